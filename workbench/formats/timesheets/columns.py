"""The columns that a table of bookings is read from."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from workbench.formats.mapping import mapper
from workbench.formats.mapping.mapper import Choice
from workbench.formats.mapping.profile import Holds, holds_of, is_empty, profile
from workbench.formats.mapping.timesheet_layouts import TIMESHEETS
from workbench.formats.mapping.timesheet_roles import (
    ASSIGNEE,
    AUTHOR,
    DESCRIPTION,
    FIRST_NAME,
    QUANTITY,
    WORK_DATE,
    WORKLOAD,
)
from workbench.formats.mapping.vocabulary import matching
from workbench.formats.sheets.calendar_headers import with_calendar_joined
from workbench.formats.sheets.cells import fold
from workbench.formats.sheets.durations import header_unit
from workbench.formats.sheets.sheet import Sheet
from workbench.formats.sheets.table import Table, from_sheet
from workbench.formats.timesheets import (
    grids,
    hours_columns,
    people,
    punches,
    side_by_side,
    skill_grids,
    worklogs,
)
from workbench.formats.timesheets.respelling import respelt
from workbench.formats.timesheets.spills import with_spills_joined
from workbench.formats.timesheets.split_dates import with_date_joined
from workbench.model.errors import Issue
from workbench.model.notes import Note, Option, Phrase
from workbench.model.tables import TABLES

ROLES = tuple(column.name for column in TABLES["timesheets"].columns)
CLOCK_ROLES = ("start", "end", "end_date", "break")
_TOTAL = "spent|gasto|total|totaal|totale"
ANY_AMOUNT = f"{_TOTAL}|{QUANTITY}"
_UNRECOGNISED = "no column was recognised as the {}"
_PRICE = re.compile(
    r"\b(?:rate|price|currency|taxa|preco|moeda|tarifa|precio|moneda|taux|tarif|prix|devise"
    r"|(?:stunden)?satz|preis|wahrung|(?:uur)?tarief|prijs|valuta|tariffa|prezzo)\b"
)
# A saved study keeps an export's other columns beside our own.
_NO_TOOL = replace(TIMESHEETS, layouts=())


def recognise(header: str, mapping: Mapping[str, str] | None = None) -> str | None:
    return TIMESHEETS.recognise(header, mapping) or ("day" if grids.is_day(header) else None)


def table_of(sheet: Sheet, mapping: Mapping[str, str] | None = None) -> Table:
    joined = with_calendar_joined(sheet, month_in_title=True)
    table = from_sheet(joined, partial(recognise, mapping=mapping))
    if _starts_at_a_booking(table):
        table = from_sheet(joined, partial(TIMESHEETS.recognise, mapping=mapping))
    if stacked := side_by_side.stacked(table, joined):
        return respelt(from_sheet(stacked, partial(recognise, mapping=mapping)))
    table = side_by_side.without_summary(with_spills_joined(table, joined), joined)
    return respelt(table if mapping and "date" in mapping else with_date_joined(table))


def _starts_at_a_booking(table: Table) -> bool:
    """A lone date over other dates is no day column, though it made its row the header."""
    days = [header for header in table.headers[:100] if grids.is_dated(header)]
    return len(days) == 1 and Holds.DATES in profile(table, days[0])


def choose_columns(table: Table, mapping: Mapping[str, str], *, own_log: bool = False) -> Choice:
    """The columns to read, with an issue for each required role that has none.

    The columns of a grid are in ``several``, under "day", "person", "skill" or "hours". An
    ``own_log`` needs no column of people.
    """
    if not mapping.get("hours") and worklogs.headers(table):
        choice = _choose(table, mapping, without=tuple(worklogs.COLUMNS))
        logged = {r: h for r, h in worklogs.COLUMNS.items() if r == "hours" or r not in mapping}
        if "person" in logged or "person" in choice.columns:
            return replace(choice, columns=logged | choice.columns)
    no_grid = mapping.get("hours") or table.raw.keys() <= set(ROLES)
    days = [] if no_grid else grids.day_columns(table)
    choice = _choose(table, mapping, without=("hours",) if days else ())
    if not own_log and not {"person", "hours"} & mapping.keys():
        staff = people.person_columns(table, choice)
        # Sam and Dom are days of the week too.
        if len(staff) > len(days):
            columns = {r: h for r, h in choice.columns.items() if r != "hours"}
            return replace(choice, columns=columns, several={"person": tuple(staff)})
    columns = dict(_assignee_of_issues(table, choice.columns, mapping))
    guessed = "" if "hours" in mapping else columns.get("hours", "")
    in_part = guessed and hours_columns.whole_hours_before(table, guessed)
    if in_part or (guessed and _may_be_money(table, guessed)):
        del columns["hours"]
    notes = [] if "hours" in mapping else _without_running_total(table, columns)
    columns = _with_companions(table, columns, mapping)
    if not days and not {"hours", "start"} & {*columns, *mapping} and not choice.issues:
        days = grids.period_columns(table)
    notes += _kinds_as_skill(table, columns, mapping)
    unmapped = not days and not {"hours", "skill", "start"} & {
        *mapping,
        *columns.keys() - {"hours"},
    }
    if skills := skill_grids.skill_columns(table, columns) if unmapped else []:
        columns.pop("hours", None)
    parts = []
    if unmapped and not skills and "hours" not in columns and not (choice.issues or in_part):
        parts = hours_columns.parts(table)
        if not parts and (header := hours_columns.by_unit(table, columns)):
            columns["hours"] = header
            text = f'"{header}" is read as the hours worked.'
            notes.append(table.note("hours-worked", text, column=header))
    if days:
        columns = {role: header for role, header in columns.items() if role not in CLOCK_ROLES}
    found = {*columns, *(issue.column for issue in choice.issues)}
    found |= {"hours"} if days or skills or parts or "start" in columns else set()
    found |= {"person"} if own_log else set()
    missing = [_missing(table, role, columns) for role in ("person", "hours") if role not in found]
    grid_of = {"day": days, "skill": skills, "hours": parts}
    unread = (*_unread_dates(table, columns, mapping, days), *_unread_task(table, columns, mapping))
    return replace(
        choice,
        columns=columns,
        issues=(*choice.issues, *missing),
        remarks=(*choice.remarks, *notes, *unread),
        several={role: tuple(grid) for role, grid in grid_of.items() if grid},
    )


def lacks_only_person(choice: Choice) -> bool:
    return [issue.cause for issue in choice.issues] == [_UNRECOGNISED.format("person")]


def best_header(table: Table, role: str) -> str | None:
    return next(iter(mapper.candidates(table, TIMESHEETS.role(role))), None)


def _choose(table: Table, mapping: Mapping[str, str], without: tuple[str, ...]) -> Choice:
    own_names = {"person", "hours"} <= table.raw.keys()
    vocabulary = _NO_TOOL if own_names else TIMESHEETS
    return mapper.choose(table, vocabulary, mapping, [r for r in ROLES if r not in without])


def _assignee_of_issues(
    table: Table, columns: dict[str, str], mapping: Mapping[str, str]
) -> dict[str, str]:
    """The author of a work log did the work; the author of an issue only asked for it."""
    assignees = matching(ASSIGNEE, table.headers)
    if "person" in mapping or not assignees or not matching(AUTHOR, [columns.get("person", "")]):
        return columns
    logged = matching(f"date|datum|started|{WORK_DATE}", [columns.get("date", "")])
    repeats = "task" in columns and Holds.UNIQUE not in profile(table, columns["task"])
    return columns if logged or repeats else columns | {"person": assignees[0]}


def _kinds_as_skill(
    table: Table, columns: dict[str, str], mapping: Mapping[str, str]
) -> list[Note]:
    """As a task, a year of Development would be one piece of work. Changes ``columns``."""
    header = columns.get("task", "task")
    if (
        header == "task"
        or {"skill", "estimate"} & columns.keys()
        or {"task", "skill"} & mapping.keys()
    ):
        return []
    held = profile(table, header)
    if Holds.KINDS_OF_WORK not in held or Holds.UNIQUE in held:
        return []
    columns["skill"] = columns.pop("task")
    text = f'"{header}" holds kinds of work, so it is read as the skill. If they are tasks, give '
    return [table.note("kinds-as-skill", text, Option.column("task", header), ".", column=header)]


def _without_running_total(table: Table, columns: dict[str, str]) -> list[Note]:
    """Changes ``columns``."""
    header, start, end = (
        columns.get("hours"),
        best_header(table, "start"),
        best_header(table, "end"),
    )
    if not (header and start and end and hours_columns.is_running_total(table, header, start, end)):
        return []
    del columns["hours"]
    text = f'"{header}" is a running total, so hours run from start to end.'
    return [table.note("running-total", text)]


def _may_be_money(table: Table, header: str) -> bool:
    """Beside a rate, a plain total is as likely the bill."""
    vague = matching(_TOTAL, [header]) and not header_unit(header)
    priced = any(_PRICE.search(fold(other)) for other in table.headers)
    return bool(vague and priced and Holds.DURATIONS not in profile(table, header))


def _with_companions(
    table: Table, chosen: Mapping[str, str], mapping: Mapping[str, str]
) -> dict[str, str]:
    """A last name beside a first name; clock times where nothing gives the hours."""
    columns = dict(chosen)
    first_name = matching(f"{FIRST_NAME}|nome|nombre", [columns.get("person", "")])
    wanted = ["last_name"] if first_name else []
    if "start" in columns and "end" in columns and "hours" not in mapping:
        columns.pop("hours", None)
    untold = (
        "hours" in columns and "hours" not in mapping and _says_nothing(table, columns["hours"])
    )
    if untold and len(table) and best_header(table, "start") and best_header(table, "end"):
        del columns["hours"]
    if "hours" not in columns:
        wanted += CLOCK_ROLES
    for role in wanted:
        if role not in mapping and (header := best_header(table, role)):
            columns[role] = header
    if "hours" not in columns and (times := _punches(table, mapping)):
        columns |= {"start": times[0], "end": times[-1]}
    clocked = {"start", "end"} <= columns.keys() and Holds.CLOCK in profile(table, columns["start"])
    if "hours" in columns or not clocked:
        return {role: header for role, header in columns.items() if role not in CLOCK_ROLES}
    if "date" not in {*columns, *mapping} and Holds.DATES in profile(table, columns["start"]):
        columns["date"] = columns["start"]
    return columns


def _says_nothing(table: Table, header: str) -> bool:
    """A workload that never changes is the contract's, not the day's."""
    agreed = matching(WORKLOAD, [header]) and Holds.CONSTANT in profile(table, header)
    return bool(agreed) or is_empty(table, header)


def _punches(table: Table, mapping: Mapping[str, str]) -> list[str]:
    return [] if {"start", "end"} & mapping.keys() else punches.headers(table)


def _holding(table: Table, holds: Holds, columns: Mapping[str, str]) -> list[str]:
    free = [header for header in table.headers[:100] if header not in columns.values()]
    return [header for header in free if holds in profile(table, header)]


def _missing(table: Table, role: str, columns: Mapping[str, str]) -> Issue:
    mend = Phrase("Name it with ", Option.column(role), f', or call it "{role}".')
    if not columns and any(Holds.AMOUNTS & holds_of(header) for header in table.headers[:100]):
        mend = Phrase(
            f"Row {table.header_row} looks like data. If so, add a header above it. ", mend
        )
    if role == "person":
        mend = Phrase(mend, " If it is one person's own log, give ", Option("person", "NAME"), ".")
        if table.name:
            mend = Phrase(mend, " For a sheet each, give ", Option("person", "{sheet}"), ".")
    elif timed := _holding(table, Holds.DURATIONS, columns):
        mend = Phrase(mend, f' "{timed[0]}" holds lengths of time.')
    cause = _UNRECOGNISED.format(role)
    return table.issue(cause, Phrase(mend, " ", mapper.listed_headers(table)), role)


def _unread_task(
    table: Table, columns: Mapping[str, str], mapping: Mapping[str, str]
) -> list[Note]:
    """What was done on a day is seldom a whole task, so it is offered and not taken."""
    described = [h for h in matching(DESCRIPTION, table.headers) if h not in columns.values()]
    if "task" in {*columns, *mapping} or not described or is_empty(table, described[0]):
        return []
    if {"person", "hours"} <= table.raw.keys():
        return []
    text = f'the rows have no task. If "{described[0]}" names each piece of work, give '
    return [table.note("no-task", text, Option.column("task", described[0]), ".")]


def _unread_dates(
    table: Table, columns: Mapping[str, str], mapping: Mapping[str, str], days: list[str]
) -> list[Note]:
    if (
        days
        or "date" in {*columns, *mapping}
        or not (dated := _holding(table, Holds.DATES, columns))
    ):
        return []
    text = f'the rows have no date. If "{dated[0]}" says when the work was done, give '
    return [table.note("no-date", text, Option.column("date", dated[0]), ".")]
