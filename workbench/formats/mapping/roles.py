"""Which column of an export plays which role."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from workbench.formats.sheets.cells import clean, fold, squash
from workbench.formats.sheets.durations import UNIT_OF_WORD, header_unit
from workbench.formats.sheets.table import Table
from workbench.model.errors import Issue, did_you_mean, refuse_choice
from workbench.model.tables import TABLES

_ID = r"(?: (?:name|id|key|code|number|no|nr))?"
_LOG = r"(?:(?:time log|time entry|worklog|work|task|actual|task actual|entry) )?"
_ACTUAL = (
    r"(?:actuals?|worked|spent|logged|booked|tracked|real|reais|realizad[oa]s?|trabalhad[oa]s?)"
)
_PLANNED = r"(?:estimated?|estimates|est|plan|planned|estimad[oa]s?|estimativa|previst[oa]s?)"

# Best first. Headers are folded, and units of time are taken out of them, so "" is a bare unit.
PATTERNS: dict[str, tuple[str, ...]] = {
    "person": (
        "person|pessoa",
        "full name|display name|nome completo|vollstandiger name",
        "(?:user|employee|member|team member|staff|staff member|worker|developer|author|person"
        "|resource|consultant|engineer)(?: name)?|who|recurso(?: humano)?|colaborador|funcionario"
        "|usuario|utilizador|desenvolvedor|membro|profissional"
        "|mitarbeiter(?:in)?|benutzer|mitglied",
        "first name|vorname",
        f"(?:user|employee|member|staff|worker|developer|person|resource){_ID}",
        "assignee|assigned to|owner|responsavel|bearbeiter|zugewiesene person",
        f"(?:assignee|assigned to|owner){_ID}",
        "name|nome",
        "e ?mail",
    ),
    "hours": (
        f"(?:developer|person|user|employee|resource) (?:time |effort )?{_ACTUAL}",
        "",
        f"(?:task )?(?:(?:time|effort|work|tempo|esforco) )?{_ACTUAL}(?: time| effort| work)?"
        "|timespent|tempo gasto|benotigte zeit|arbeitszeit|arbeitsstunden|ist",
        "(?:time log )?(?:duration|delta|elapsed)|duracao|dauer",
        "(?:duration|time|duracao) decimal|decimal|dauer dezimal",
        "effort|esforco|work|time|tempo|total(?: time| de)?|aufwand|zeit",
    ),
    "skill": (
        "skill|competencia|habilidade",
        "(?:task|work|activity|issue) type|(?:type|kind) of work|tipo d[ae] "
        "(?:tarefa|atividade|actividade|trabalho|item|problema)|vorgangstyp|tatigkeit",
        "sub ?category|subcategoria",
        "category|categoria|phase(?: short)?(?: name)?|fase|discipline|kategorie",
        "type|kind|tipo",
        "tags?|etiquetas?",
    ),
    "task": (
        "task",
        "(?:task|issue|ticket|work item|plan item) (?:key|number|no|nr)"
        "|chave d[aeo] (?:item|problema)|vorgangsschlussel",
        "(?:task|issue|ticket|work item|plan item|activity) (?:id|code)|key",
        "task name|issue|ticket|work item|(?:nome da )?tarefa|activity|ac?tividade|aufgabe",
    ),
    "project": ("project", "project name|(?:nome do )?projec?to|projekt", f"project{_ID}"),
    "date": (
        "date|datum",
        "(?:work|entry|log|spent|worklog) date|date worked|spent on|data|day|dia",
        f"{_LOG}start date|started(?: on| at)?|date started|data de inicio|startdatum",
        f"{_LOG}(?:completed?|resolved|resolution|finish|end)(?: on| date)|resolved|completed"
        "|resolvido",
        "week(?: of| start| starting| ending| commencing| beginning)?|semana|timestamp",
    ),
    "estimate": (
        "estimate",
        f"(?:task |issue )?(?:original )?(?:time |effort |tempo |esforco )?{_PLANNED}"
        "(?: time| effort| work| duration| original)?|timeoriginalestimate"
        "|(?:ursprungliche )?schatzung",
    ),
    "finished": (
        "finished",
        "done|completed?|closed|concluid[oa]",
        "status category",
        "(?:task |issue )?status(?: code)?|estado|situacao",
    ),
    "start": (
        "start time|time in|clock in|(?:hora )?(?:de )?(?:inicio|entrada)",
        "start|from|begin|in|von|beginn|startzeit",
        f"{_LOG}start date|started(?: on| at)?",
    ),
    "end": (
        "(?:end|stop|finish) time|time out|clock out|(?:hora )?(?:de )?(?:fim|termino|saida)",
        "end|to|stop|finish|until|out|bis|ende|endzeit",
        f"{_LOG}(?:end|stop) date|ended(?: on| at)?",
    ),
    "end_date": ("(?:end|stop|finish) date|data (?:de fim|de termino|final)|enddatum",),
    "break": ("(?:lunch |unpaid )?breaks?(?: time| duration)?|lunch|pause|pausa|intervalo|almoco",),
    "last_name": ("last name|surname|family name|sobrenome|apelido|nachname",),
}
ROLES = tuple(column.name for column in TABLES["timesheets"].columns)
CLOCK_ROLES = ("start", "end", "end_date", "break")
_TIMED = ("hours", "estimate", "break")
# In capitals, "DEVELOPERID" shows no break between its words, so spaces count for nothing.
_COMPILED = {
    role: [re.compile(re.sub(r" \??", "", pattern)) for pattern in patterns]
    for role, patterns in PATTERNS.items()
}
_ANSWERS = frozenset(("yes", "no", "true", "false"))
_TIMERS = (
    ("description", "task", "billable", "start date"),
    ("description", "task", "member", "start date", "stop date"),
    ("descricao", "tarefa", "faturavel", "data de inicio"),
    ("beschreibung", "aufgabe", "abrechenbar", "startdatum"),
)
_PLURAL_UNITS = ("days", "dias", "tage")


@dataclass(frozen=True)
class Choice:
    """Role to header. ``issues`` say what stops the table from being read."""

    columns: dict[str, str]
    issues: tuple[Issue, ...] = ()
    notes: tuple[str, ...] = ()


@lru_cache(maxsize=4096)
def ranks(header: str) -> dict[str, int]:
    """The roles that a header may play; a lower rank is more certain."""
    if len(header) > 80 or not (plain := fold(header)):
        return {}
    words = fold(re.sub(r"(?i)\b(h+:mm(:ss)?|mm:ss)\b", " h ", header)).split()
    rest = [word for word in words if word not in UNIT_OF_WORD]
    untimed = " ".join(word for word in rest if word not in ("in", "em") or len(rest) == len(words))
    lone_unit = not untimed and (
        (len(plain) == 1 and plain != "h") or UNIT_OF_WORD.get(plain) in ("days", "weeks")
    )
    unbracketed = squash(re.sub(r"\(.*\)", "", header))
    found = {}
    for role, patterns in _COMPILED.items():
        if role in _TIMED and lone_unit and plain not in _PLURAL_UNITS:
            continue
        joined = untimed.replace(" ", "") if role in _TIMED else unbracketed
        for rank, pattern in enumerate(patterns):
            if pattern.fullmatch(joined):
                found[role] = rank
                break
    if "hours" in found and lone_unit:
        found["hours"] = len(PATTERNS["hours"])
    return found


def recognise(header: str, mapping: Mapping[str, str] | None = None) -> str | None:
    for role, mapped in (mapping or {}).items():
        if mapped and squash(mapped) == squash(header):
            return role
    return next(iter(ranks(header)), None)


def checked_mapping(mapping: Mapping[str, str | None] | None) -> dict[str, str]:
    checked = {}
    for role, header in (mapping or {}).items():
        if (name := role.strip().lower()) not in PATTERNS:
            raise refuse_choice("role", role, PATTERNS)
        checked[name] = "" if header is None else clean(str(header))
    return checked


def choose(table: Table, mapping: Mapping[str, str], roles: tuple[str, ...] = ROLES) -> Choice:
    """The user's mapping, and a guess for each of ``roles`` that it leaves open."""
    columns, issues = _mapped(table, mapping)
    notes = []
    habits = _tracker_habits(table)
    for role in roles:
        if role in mapping:
            continue
        taken = set(columns.values())
        best = habits[role] if role in habits else _best(table, role, taken)
        best = [header for header in best if header not in taken]
        if not best:
            continue
        if role == "hours" and len({_without_unit(header) for header in best}) == 1:
            # "Logged Hours" and "Logged Seconds" say the same.
            units = [header_unit(header) for header in best]
            if "hours" in units and len(set(units)) == len(best):
                best = [best[units.index("hours")]]
        rivals = best[1:] or [f"{best[0]} (2)"] * (best[0] in table.repeated)
        if rivals and role in ("person", "hours"):
            cause = f'both "{best[0]}" and "{rivals[0]}" could be the {role}'
            issues.append(table.issue(cause, f"Name one with --map {role}=COLUMN.", role))
            continue
        if rivals:
            notes.append(f'{table.label}: {role} is taken from "{best[0]}", not "{rivals[0]}".')
        columns[role] = best[0]
    _add_companions(table, columns, mapping, roles)
    return Choice(columns, tuple(issues), tuple(notes))


def _without_unit(header: str) -> tuple[str, ...]:
    return tuple(word for word in fold(header).split() if word not in UNIT_OF_WORD)


def _mapped(table: Table, mapping: Mapping[str, str]) -> tuple[dict[str, str], list[Issue]]:
    columns, issues = {}, []
    for role, wanted in mapping.items():
        alike = [header for header in table.headers if squash(header) == squash(wanted)]
        if wanted in table.raw or (wanted and len(alike) == 1):
            columns[role] = wanted if wanted in table.raw else alike[0]
        elif wanted:
            mend = did_you_mean(wanted, table.headers, listed_headers(table))
            issues.append(table.issue(f'there is no column "{wanted}"', mend, role))
    return columns, issues


def listed_headers(table: Table) -> str:
    return f"The columns are: {', '.join(table.headers[:40])}."


def _best(table: Table, role: str, taken: set[str] | None = None) -> list[str]:
    """The headers that fit a role best. An empty column yields, unless it has the role's name."""
    scores = {}
    for header in table.headers:
        rank = ranks(header).get(role)
        if rank is None or header in (taken or ()) or not _plausible(table, header, role):
            continue
        own_name = fold(header) == role
        empty = not own_name and _is_empty(table, header)
        scores[header] = (empty, not own_name, rank)
    return [header for header, score in scores.items() if score == min(scores.values())]


def _is_empty(table: Table, header: str) -> bool:
    return len(table) > 0 and all(clean(cell) in ("", "-") for cell in table.raw[header].distinct)


def _plausible(table: Table, header: str, role: str) -> bool:
    """Some headers fit two meanings, and only their cells tell."""
    words = fold(header)
    if role == "person" and words != role:
        # Harvest's "Employee?" says whether, not who.
        said = {squash(cell) for cell in table.raw[header].distinct[:50]} - {""}
        return not said or not said <= _ANSWERS
    if role == "date" and words in ("day", "dia", "week", "semana", "data", "completed"):
        sample = (str(cell) for cell in table.raw[header].distinct[:50])
        return any(len(re.findall(r"\d", text)) >= 4 and "W" not in text[:6] for text in sample)
    if role == "hours" and words in ("time", "hora"):
        sample = (str(cell) for cell in table.raw[header].distinct[:50])
        return not any(re.search(r"(?i)\d ?[ap]\.?m|\d{4}-", text) for text in sample)
    return True


def _tracker_habits(table: Table) -> dict[str, list[str]]:
    """Where a tracker uses a common word in its own way."""
    by_words = {fold(header): header for header in table.headers}
    if {"task", "notes", "first name", "last name", "client"} <= by_words.keys():
        # Harvest's tasks are kinds of work, such as Design.
        return {"person": [by_words["first name"]], "skill": [by_words["task"]], "task": []}
    for description, task, *signs in _TIMERS:
        timer = {description, *signs} <= by_words.keys()
        if timer and (task not in by_words or _is_empty(table, by_words[task])):
            # Without tasks, users of Toggl and Clockify name their work in the description.
            return {"task": [by_words[description]]}
    return {}


def _add_companions(
    table: Table, columns: dict[str, str], mapping: Mapping[str, str], roles: tuple[str, ...]
) -> None:
    """A last name beside a first name; clock times where nothing gives the hours."""
    wanted = (
        ["last_name"]
        if fold(columns.get("person", "")) in ("first name", "nome", "vorname")
        else []
    )
    clocked = "start" in columns and "end" in columns
    if clocked and "hours" not in mapping:
        columns.pop("hours", None)
    if "hours" in roles and "hours" not in columns:
        wanted += CLOCK_ROLES
    for role in wanted:
        if role not in mapping and (best := _best(table, role)):
            columns[role] = best[0]
    if "hours" in columns or not ("start" in columns and "end" in columns):
        for role in CLOCK_ROLES:
            columns.pop(role, None)


def start_header(table: Table) -> str | None:
    return next(iter(_best(table, "start")), None)
