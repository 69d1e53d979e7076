# ruff: noqa: E501
"""Made-up timesheets: one more for each kind of fault, and one or more in each tool's shape.

Each has the rows that it must give, worked out by hand, for the columns named before them.
"""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Sample:
    text: str
    columns: str
    rows: list
    options: dict = field(default_factory=dict)
    asks: str = ""  # What the message must name while the options are left out.
    note: str = ""


ALL = "person hours date task skill project"

FAULTS = {
    "total row": Sample(
        "Fecha;Empleado;Proyecto;Comentario;Horas\n16/03/2026;Ada;Web;menú;2,5\n17/03/2026;Bo;Web;;1\n18/03/2026;Ada;App;;4\n--;Todos;--;Total del mes;7,5\n",
        "person hours", [["Ada", 2.5], ["Bo", 1], ["Ada", 4]],
    ),
    "total above each person": Sample(
        "Worker,Day,Ticket,Logged\nAda Vos,,,5h\nAda Vos,2026-03-16,W-1,2h\nAda Vos,2026-03-17,W-2,3h\nBo Lind,,,1h 30m\nBo Lind,2026-03-16,W-3,1h 30m\n",
        "person hours", [["Ada Vos", 2], ["Ada Vos", 3], ["Bo Lind", 1.5]],
    ),
    "wrong person": Sample(
        "Key,Summary,Reporter,Assignee,Worklog Author Name,Worklog Started,Worklog Time Spent (h)\nW-1,Menu,Pia,Cy,Ada,2026-03-16 09:00,2\nW-1,Menu,Pia,Cy,Bo,2026-03-17 09:00,1.5\n",
        "person hours date task", [["Ada", 2, "2026-03-16", "W-1"], ["Bo", 1.5, "2026-03-17", "W-1"]],
    ),
    "money as hours": Sample(
        'Employee,Date,Job,Total,Time worked,Rate\nAda,2026-03-16,Web,"$1,120.00",7:00,$160\nBo,2026-03-16,Web,$90.00,1:30,$60\n',
        "person hours", [["Ada", 7], ["Bo", 1.5]],
    ),
    "money without a sign": Sample(
        "Name,Date,Qty,Rate,Total\nAda,2026-03-16,0.25,60,15\nBo,2026-03-16,0.5,40,20\nBo,2026-03-17,2,40,80\n",
        "person hours", [["Ada", 0.25], ["Bo", 0.5], ["Bo", 2]],
    ),
    "unit unchecked": Sample(
        "Who,When,Task,Time logged\nAda,2026-03-16,Menu,15\nAda,2026-03-16,Menu,20\nBo,2026-03-17,Cart,90\nBo,2026-03-17,Cart,10\n",
        "person hours", [["Ada", 0.25], ["Ada", 1 / 3], ["Bo", 1.5], ["Bo", 1 / 6]],
        {"unit": "minutes"}, asks="--unit minutes",
    ),
    "activity as task": Sample(
        "Datum;Medewerker;Activiteit;Uren\n16-03-2026;Ada;Ontwerp;2\n17-03-2026;Ada;Ontwikkeling;3,5\n18-03-2026;Ada;Ontwikkeling;4\n19-03-2026;Bo;Testen;1\n",
        "hours task skill", [[2, "", "Ontwerp"], [3.5, "", "Ontwikkeling"], [4, "", "Ontwikkeling"], [1, "", "Testen"]],
    ),
    "constant skill": Sample(
        "Staff,Hours,Work type,Ticket,Labels\nAda,1,Regular,W-1,api\nAda,2,Regular,W-2,ui\nBo,3,Regular,W-3,api\n",
        "skill", [["api"], ["ui"], ["api"]],
    ),
    "date unread": Sample(
        "Giorno;Dipendente;Commessa;Ore lavorate\nlun 16/03/2026;Ada;Negozio;7,5\nmar 17/03/2026;Bo;Negozio;6\n",
        "person hours date project", [["Ada", 7.5, "2026-03-16", "Negozio"], ["Bo", 6, "2026-03-17", "Negozio"]],
    ),
    "date under an unknown header": Sample(
        "Kirjattu,Person,Hours\n2026-03-16,Ada,1\n", "hours", [[1]], note='--map "date=Kirjattu"',
    ),
    "placeholder as name": Sample(
        "User,Project,Task,Category,Hours\nAda,(No project),N/A,\u2014,1\nAda,Web,N/A,Design,2\nAda,Web,Menu,Design,3\n",
        "project task skill", [["", "", ""], ["Web", "", "Design"], ["Web", "Menu", "Design"]],
    ),
    "empty column wins": Sample(
        "Employee,Email,Hours,Duration,Task ID,Task name\n,ada@example.org,,1:30,,Menu\n,bo@example.org,,0:45,,Cart\n",
        "person hours task", [["ada@example.org", 1.5, "Menu"], ["bo@example.org", 0.75, "Cart"]],
    ),
    "open taken as finished": Sample(
        "Issue,Owner,Actual hours,% Done,State,Completed\nW-1,Ada,5,100,Fixed,2026-03-16\nW-2,Bo,2,40,In Review,\nW-3,Bo,1,0,Submitted,\n",
        "finished", [[True], [False], [False]],
    ),
    "several people in a cell": Sample(
        'Date,Who,Hours\n2026-03-16,"Ada, Bo and Cy",3\n2026-03-17,Ada,1\n2026-03-18,Bo/Ada,4\n',
        "person hours", [["Ada", 1], ["Bo", 1], ["Cy", 1], ["Ada", 1], ["Bo", 2], ["Ada", 2]], note="equal part",
    ),
    "one person with a comma": Sample(
        'Employee,Hours\n"Vos, Ada",3\n"García López, Ana María",1\nRui Reis e Silva,2\n',
        "person", [["Vos, Ada"], ["García López, Ana María"], ["Rui Reis e Silva"]],
    ),
    "tag order": Sample(
        "Member,Hours,Labels\nAda,1,ui;bug;web\nBo,2,web; UI; bug\nBo,1,ui\n",
        "skill", [["ui;bug;web"], ["ui;bug;web"], ["ui"]],
    ),
    "language refused": Sample(
        "Projekt;Datum;Benutzer;Aktivität;Ticket;Kommentar;Stunden\nLaden;16.03.2026;Ada Vos;Abstimmung;Fehler #4: Menü;;1,25\n",
        ALL, [["Ada Vos", 1.25, "2026-03-16", "Fehler #4: Menü", "Abstimmung", "Laden"]],
    ),
    "month names": Sample(
        "Collaborateur;Jour;Durée\nAda;mardi 3 févr. 2026;1h30\nAda;1er août 2026;2 h\nBo;14 juil. 2026 à 09:30;45 min\nBo;3 mrt 2026;1\nBo;5 giugno 2026;1\n",
        "hours date", [[1.5, "2026-02-03"], [2, "2026-08-01"], [0.75, "2026-07-14"], [1, "2026-03-03"], [1, "2026-06-05"]],
    ),
    "two duration columns": Sample(
        "User,Tracked time,Time tracked (min)\nAda,01:30,90\nBo,00:20,20\n", "hours", [[1.5], [1 / 3]],
    ),
    "two duration columns that differ": Sample(
        "User,Tracked time,Time worked\nAda,01:30,02:00\nBo,00:20,00:20\n", "hours", [[2], [1 / 3]],
        {"mapping": {"hours": "Time worked"}}, asks="--map hours=",
    ),
    "milliseconds": Sample(
        "user\tstart\tduration\nada\t1773651600000\t1834211\nbo\t1773738000000\t7200000\n",
        "hours date", [[1834211 / 3_600_000, "2026-03-16"], [2, "2026-03-17"]],
        {"unit": "milliseconds"}, asks="--unit milliseconds",
    ),
    "hours header unknown": Sample(
        "Resource,Work Date,Quantity,Unit\nAda,2026-03-16,7.5,Hour\nBo,2026-03-16,4,Hour\n", "hours", [[7.5], [4]],
    ),
    "column for each person": Sample(
        "Team hours, March\n\nWeek,Task,Ada Vos (h),Jan,Sam,Total\n1,Menu,2,,1:30,3.5\n2,Cart,-,4,,4\nTotal,,2,4,1.5,7.5\n",
        "person hours task", [["Ada Vos", 2, "Menu"], ["Sam", 1.5, "Menu"], ["Jan", 4, "Cart"]],
    ),
    "one person's log": Sample(
        "Day,From,To,Break,What\n2026-03-16,09:00,17:30,0:30,Menu\n2026-03-17,10:00,12:00,,Cart\n",
        "person hours date", [["Ada", 8, "2026-03-16"], ["Ada", 2, "2026-03-17"]], {"person": "Ada"}, asks="--person",
    ),
    "one person's log with a total": Sample(
        "Date,Notes,Hours\n2026-03-16,Menu,2\n2026-03-17,Cart,3\n,March,5\n",
        "person hours", [["Ada", 2], ["Ada", 3]], {"person": "Ada"}, asks="--person",
    ),
    "whole line quoted": Sample(
        'User,Notes,Date,Hours;;\r\nAda,menu,2026-03-16,1;;\r\n"Bo,""cart, then tests"",2026-03-17,2";;\r\n',
        "person hours", [["Ada", 1], ["Bo", 2]],
    ),
    "separator inside quotes": Sample(
        'User,Comment,Hours\nAda,"a|b|c\nd|e|f\ng|h|i\nj|k|l\nm|n|o",1\n', "person hours", [["Ada", 1]],
    ),
    "times that lost their format": Sample(
        "User,Duration\nAda,0.104166667\nBo,0.25\n", "hours", [[2.5], [6]],
    ),
}  # fmt: skip

TOOLS = {
    "Redmine time entries": Sample(
        "Project,Date,Created,Week,Author,User,Activity,Issue,Tracker,Parent task,Status,Category,Target version,Comment,Hours\n"
        'Shop,03/16/2026,03/20/2026 09:00 AM,12,Pia Roos,Ada Vos,Pairing,Bug #4: Menu,Bug,"",Closed,UI,1.0,"",1:30\n'
        'Shop,03/17/2026,03/20/2026 09:01 AM,12,Pia Roos,Bo Lind,Hand-over,"","","","","","",call,0:45\n',
        ALL, [["Ada Vos", 1.5, "2026-03-16", "Bug #4: Menu", "Pairing", "Shop"], ["Bo Lind", 0.75, "2026-03-17", "", "Hand-over", "Shop"]],
    ),
    "Redmine time entries, Portuguese": Sample(
        "Projeto;Data;Usuário;Atividade;Tarefa;Comentário;Horas\nLoja;16/03/2026;Ada Vos;Homologação;Defeito #4: Menu;;1,50\nLoja;17/03/2026;Bo Lind;Levantamento;Defeito #5: Cesto;;2,00\n",
        "task skill", [["Defeito #4: Menu", "Homologação"], ["Defeito #5: Cesto", "Levantamento"]],
    ),
    "Redmine report": Sample(
        'User,Activity,2026-2,2026-3,Total time\nAda Vos,Design,1.00,2.00,3.00\nAda Vos,Development,"",4.00,4.00\nAda Vos,"",1.00,6.00,7.00\nBo Lind,Design,2.00,"",2.00\nBo Lind,"",2.00,"",2.00\nTotal time,"",3.00,6.00,9.00\n',
        "person hours skill", [["Ada Vos", 3, "Design"], ["Ada Vos", 4, "Development"], ["Bo Lind", 2, "Design"]],
    ),
    "Redmine issues": Sample(
        "#,Project,Tracker,Status,Priority,Subject,Author,Assignee,Updated,Start date,Estimated time,Total estimated time,Spent time,Total spent time,% Done\n"
        "7,Shop,Feature,Resolved,Normal,Menu,Pia Roos,Ada Vos,03/20/2026 09:00 AM,03/16/2026,30.00,50.00,41.50,60.00,100\n"
        "8,Shop,Bug,Feedback,High,Cart,Pia Roos,Bo Lind,03/21/2026 09:00 AM,03/17/2026,20.00,20.00,28.00,28.00,50\n",
        "person hours task estimate finished", [["Ada Vos", 41.5, "7", 30, True], ["Bo Lind", 28, "8", 20, False]],
    ),
    "OpenProject cost report": Sample(
        "Cost report (16.03.2026)\nDate (Spent),User,Activity,Logged for,Comment,Project,Logged by,Units,Cost type,Costs\n"
        "2026-03-16,Ada Vos,Specification,Task #4: Menu,,Shop,Pia Roos,2.5,Labor,125.0\n2026-03-17,Bo Lind,Other,Bug #5: Cart,,Shop,Pia Roos,1.0,Labor,50.0\n,,,,,,,3.5,,175.0\n",
        ALL, [["Ada Vos", 2.5, "2026-03-16", "Task #4: Menu", "Specification", "Shop"], ["Bo Lind", 1, "2026-03-17", "Bug #5: Cart", "Other", "Shop"]],
    ),
    "OpenProject work packages": Sample(
        "ID,Subject,Type,Status,Author,Assignee,Accountable,Work,Remaining work,Spent time\n4,Menu,Task,Closed,Pia,Ada,Pia,8 h,0 h,9.5 h\n5,Cart,Bug,In progress,Pia,Bo,Pia,1d 2h,4 h,6 h\n",
        "person hours task skill estimate finished", [["Ada", 9.5, "4", "Task", 8, True], ["Bo", 6, "5", "Bug", 10, False]],
    ),
    "Kimai, in seconds": Sample(
        "Date,From,To,Duration,Rate,Internal rate,User,Username,Customer,Project,Activity,Description,Exported,Billable,Tags,Hourly rate,Fixed rate,Type,category\n"
        "2026-03-16,09:00,10:30,5400,90,60,Ada Vos,ada,Acme,Shop,Workshop,Menu,No,Yes,,60,,timesheet,work\n2026-03-17,23:30,00:15,2700,45,30,Bo Lind,bo,Acme,Shop,Hotline,,No,Yes,,60,,timesheet,work\n",
        "person hours date skill", [["Ada Vos", 1.5, "2026-03-16", "Workshop"], ["Bo Lind", 0.75, "2026-03-17", "Hotline"]],
    ),
    "Kimai, German": Sample(
        "Datum;Von;Bis;Dauer;Währung;Preis;Name;Benutzer;Kunde;Projekt;Tätigkeit;Beschreibung;Abrechenbar;Typ;Kategorie\n"
        "16.03.2026;09:00;10:30;1,50;EUR;90,00;Ada Vos;ada;Acme;Laden;Beratung;Menü;Ja;timesheet;work\n17.03.2026;13:00;13:45;0,75;EUR;45,00;Bo Lind;bo;Acme;Laden;Wartung;Korb;Ja;timesheet;work\n",
        ALL, [["Ada Vos", 1.5, "2026-03-16", "Menü", "Beratung", "Laden"], ["Bo Lind", 0.75, "2026-03-17", "Korb", "Wartung", "Laden"]],
    ),
    "GitLab issues": Sample(
        "ID,IID,Title,Description,Type,URL,State,Confidential,Locked,Milestone,Labels,Author,Author Username,Assignee,Assignee Username,Created At (UTC),Updated At (UTC),Closed At (UTC),Due Date,Start Date,Parent ID,Parent IID,Parent Title,Time Estimate,Time Spent,Weight\n"
        "901,4,Menu,,Issue,https://example.org/shop/-/issues/4,Closed,No,No,1.0,ui,Pia Roos,pia,Ada Vos,ada,2026-03-01 09:00:00,2026-03-16 09:00:00,2026-03-16 09:00:00,,,,,,7200,5400,2\n"
        '902,5,Cart,,Issue,https://example.org/shop/-/issues/5,Open,No,No,1.0,api,Pia Roos,pia,"Bo Lind, Cy Marsh","bo, cy",2026-03-01 09:00:00,2026-03-17 09:00:00,,,,,,,28800,14400,3\n',
        "person hours skill estimate finished", [["Ada Vos", 1.5, "ui", 2, True], ["Bo Lind", 2, "api", 8, False], ["Cy Marsh", 2, "api", 8, False]],
    ),
    "GitLab time logs": Sample(
        "spentAt,timeSpent,user.username,issue.iid,issue.title,project.name,summary\n2026-03-16T12:00:00Z,5400,ada,4,Menu,Shop,\n2026-03-17T12:00:00Z,900,bo,5,Cart,Shop,\n",
        "person hours date task project", [["ada", 1.5, "2026-03-16", "4", "Shop"], ["bo", 0.25, "2026-03-17", "5", "Shop"]],
        {"unit": "seconds"}, asks="--unit seconds",
    ),
    "ClickUp time entries": Sample(
        "User ID,Username,Time Entry ID,Description,Billable,Time Labels,Start,Start Text,Stop,Stop Text,Time Tracked,Time Tracked Text,Space Name,Folder Name,List Name,Task ID,Task Name,Task Status,Start Date,Task Time Estimated,Task Time Spent,User Total Time Tracked,Tags\n"
        '81,Ada Vos,4001,,TRUE,[],1772445600000,"03/02/2026, 10:00:00 AM GMT",1772451000000,"03/02/2026, 11:30:00 AM GMT",5400000,1 h 30 m,Web,hidden,Shop,86a1x,Menu,complete,1772000000000,7200000,9000000,9000000,[ui]\n'
        '82,Bo Lind,4002,,TRUE,[],1772532000000,"03/03/2026, 10:00:00 AM GMT",1772533800000,"03/03/2026, 10:30:00 AM GMT",1800000,30 m,Web,hidden,Shop,86a2y,Cart,in progress,,3600000,1800000,1800000,[]\n',
        f"{ALL} estimate finished", [["Ada Vos", 1.5, "2026-03-02", "86a1x", "[ui]", "Shop", 2, True], ["Bo Lind", 0.5, "2026-03-03", "86a2y", "", "Shop", 1, False]],
    ),
    "ClickUp tasks": Sample(
        "Task ID,Task Name,Status,Date Created,Assignees,Tags,List Name,Time Estimated,Time Estimated Text,Time Spent,Time Spent Text,Rolled Up Time\n"
        '86a1x,Menu,complete,1772000000000,[Ada Vos],[ui],Shop,7200000,2 h,5400000,1 h 30 m,5400000\n86a2y,Cart,to do,1772000000000,"[Ada Vos,Bo Lind]",[api],Shop,3600000,1 h,3600000,1 h,3600000\n',
        "person hours estimate", [["Ada Vos", 1.5, 2], ["Ada Vos", 0.5, 1], ["Bo Lind", 0.5, 1]],
    ),
    "YouTrack work items": Sample(
        "Group name,Item,Item summary,Work author,Date,Work type,Estimation time,Spent time\nShop,SH-4,Menu,Ada Vos,16 Mar 2026,Development,240,90\nShop,SH-5,Cart,Bo Lind,17 Mar 2026,Testing,60,45\n",
        "person hours date task skill estimate", [["Ada Vos", 1.5, "2026-03-16", "SH-4", "Development", 4], ["Bo Lind", 0.75, "2026-03-17", "SH-5", "Testing", 1]],
    ),
    "YouTrack issues": Sample(
        "Issue Id,Project,Tags,Summary,Reporter,Created,Updated,Resolved,Priority,Type,State,Assignee,Estimation,Spent time,Description,Votes\n"
        'SH-4,Shop,,Menu,pia,"Monday, March 2, 2026 9:00:00 AM UTC",,"Monday, March 16, 2026 5:00:00 PM UTC",Normal,Bug,Fixed,ada,1d,1d 2h 30m,,0\nSH-5,Shop,,Cart,pia,"Monday, March 2, 2026 9:00:00 AM UTC",,,Normal,Task,Open,Unassigned,?,?,,0\n',
        "person hours date estimate finished", [["ada", 10.5, "2026-03-16", 8, True]],
    ),
    "Hubstaff timesheet": Sample(
        "Member,Organization,Time Zone,Projects,Task Summary,Start,Stop,Duration,Activity,Idle,Manual,Notes,Reasons,Type,Payment Type\n"
        "Ada Vos,Acme,Europe/Berlin,Shop,Menu,2026-03-16T09:00:00+01:00,2026-03-16T10:30:00+01:00,1:30:00,61%,2%,0%,,,Time entry,Paid\nBo Lind,Acme,Europe/Berlin,Shop,,2026-03-17T09:00:00+01:00,2026-03-17T17:00:00+01:00,8:00:00,48%,0%,0%,,,Time entry,Paid\n",
        "person hours date task project", [["Ada Vos", 1.5, "2026-03-16", "Menu", "Shop"], ["Bo Lind", 8, "2026-03-17", "", "Shop"]],
    ),
    "Hubstaff weekly": Sample(
        "Organization,Member,2026-03-16,2026-03-17,2026-03-18,Total worked,Activity,Spent total,Currency\nAcme,Ada Vos,7:30:00,0:00:00,1:00:00,8:30:00,0.61,425.00,USD\n",
        "hours date", [[7.5, "2026-03-16"], [0, "2026-03-17"], [1, "2026-03-18"]],
    ),
    "Hubstaff, activity without its sign": Sample(
        "Date,Member,Project,To-do,Time,Activity,Spent\n2026-03-16,Ada Vos,Shop,,8:00:00,0.61,400\n2026-03-17,Ada Vos,Shop,,7:00:00,0.61,350\n",
        "hours task skill", [[8, "", ""], [7, "", ""]],
    ),
}  # fmt: skip
