"""How trackers and planning tools lay out their exports."""

from __future__ import annotations

from workbench.formats.mapping.vocabulary import Layout

_BLOCKS = "(?:blocks?|blocker|gantt end to start|finish to start|precedes|predecessor)"
_DEPENDS = "(?:depends?(?: on)?|dependency|dependent|requires?)"
_JIRA_ROLES = {
    "activity": "issue key,work item key,key,activity",
    "task": "summary",
    "person": "assignee",
    "project": "project name,project,project key",
    "start": "custom field start date,start date,custom field target start,target start",
    "end": "custom field target end,target end,custom field end date,end date",
    "predecessors": f"inward issue link {_BLOCKS},outward issue link {_DEPENDS},blocked by",
    "successors": f"outward issue link {_BLOCKS},inward issue link {_DEPENDS},blocks",
    "parent": "parent,parent id,parent key,custom field epic link,epic link,custom field parent link",
    "other_id": "issue id,work item id,custom field epic name,epic name",
    "subtask": "",
    "phase": "",
}
_SECONDS = dict.fromkeys(("hours", "remaining", "spent"), "seconds")

# fmt: off
LAYOUTS = (
    Layout("Jira", "summary,issue key|issue id|work item key|issue type", _JIRA_ROLES, _SECONDS),
    Layout("Jira", "issue key,status,original estimate|remaining estimate", _JIRA_ROLES, _SECONDS),
    Layout("Jira", "resumo|resumen|resume|zusammenfassung|samenvatting|riepilogo,"
           "chave d[aeo] (?:item|problema)|clave de incidencia|cle de ticket|vorgangsschlussel", {
        "activity": "chave d[aeo] (?:item|problema)|clave de incidencia|cle de ticket|vorgangsschlussel",
        "task": "resumo|resumen|resume|zusammenfassung|samenvatting|riepilogo",
        "other_id": "id d[aeo] (?:item|problema)|id de la incidencia|id de ticket|vorgangs id",
        "project": "nome do projeto|nombre del proyecto|nom du projet|projektname",
        "type": "tipo de (?:item|problema|incidencia)|type de ticket|vorgangstyp",
        "subtask": "",
    }, _SECONDS),
    Layout("Azure DevOps", "work item type,title|title 1", {
        "activity": "id", "task": "title,title 1", "hours": "original estimate",
        "points": "story points,effort,size", "project": "team project", "phase": "",
        "skill": "", "end": "finish date", "resolved": "closed date",
    }, dict.fromkeys(("hours", "remaining", "spent"), "hours")),
    Layout("Linear", "id,team,title,cycle number|cycle name|creator|triaged", {
        "points": "estimate", "hours": "", "start": "", "end": "", "phase": "",
        "person": "assignee", "resolved": "completed",
    }),
    Layout("Asana", "task id,name,completed at|section column", {
        "task": "name", "person": "assignee,assignee email", "status": "section column,status",
        "resolved": "completed at", "phase": "", "subtask": "",
    }),
    Layout("Trello", "card name,card id|list name|board name", {
        "activity": "card id", "task": "card name", "person": "members", "status": "list name",
        "project": "board name", "done": "due complete",
    }),
    Layout("ClickUp", "task id,task name,time estimated|assignees,date created|list name", {
        "hours": "time estimated", "spent": "time spent,time logged", "phase": "",
    }, dict.fromkeys(("hours", "spent"), "milliseconds")),
    Layout("GitLab", "title,issue id,state,time estimate|weight", {
        "activity": "issue id", "person": "assignee", "points": "weight", "phase": "",
    }, _SECONDS),
    Layout("GitHub Projects", "title,assignees,url|repository|status|labels", {
        "activity": "url,number", "task": "title", "project": "repository", "subtask": "",
        "end": "end date,target date", "phase": "", "done": "",
    }),
    Layout("GanttProject", "name,begin date,end date", {"person": "resources,coordinator"}),
)
# fmt: on

TRACKERS = frozenset(
    ("Jira", "Azure DevOps", "Linear", "Asana", "Trello", "GitHub Projects", "ClickUp", "GitLab")
)
ONE_ASSIGNEE = frozenset(("Jira", "Azure DevOps", "Linear", "Asana"))
"""In these, ``Silva, Ana`` is one person."""
DUE_IS_END = frozenset(("Asana", "Trello"))
"""Their timelines show a card with only a due date as that one day."""
NO_USUAL_UNIT = frozenset(("GitHub Projects", "Trello"))
"""A plain estimate is a field that each team fills in its own way."""
