"""Whether a table with tasks, people and hours is a plan or a record of past work."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Mapping

from workbench.formats.mapping.mapper import Choice
from workbench.formats.mapping.plan_layouts import TRACKERS
from workbench.formats.mapping.plan_roles import PLANS
from workbench.formats.mapping.profile import Holds, is_empty, profile
from workbench.formats.plans.lists.companions import people_columns
from workbench.formats.plans.lists.finding import SIZES, Found
from workbench.formats.sheets import dates
from workbench.formats.sheets.cells import as_text, fold
from workbench.formats.sheets.durations import header_unit
from workbench.formats.sheets.sheet import Sheet
from workbench.formats.sheets.table import Table
from workbench.formats.timesheets import columns as timesheets

_ONLY_IN_PLANS = {"predecessors", "successors", "done", "outline"}
_MOSTLY_IN_PLANS = {"due", "points", "priority", "status", "remaining", "parent"}
_IN_THE_PAST = re.compile(
    r"\b(?:worked|performed|(?:realizad|executad|trabalhad|trabajad)[oa]s?|(?:effectue|realise)e?s?"
    r"|geleistete?|gewerkte?|uitgevoerde?|(?:svolt|lavorat)[aeio])\b"
)
_NO_YEAR = re.compile(r"\d\d?[/.]\d\d?\.?")
_SHORT = re.compile(r"(?i)\d ?(?:h|min)")


def looks_like_timesheets(found: Found, sheet: Sheet | None) -> bool:
    """``sheet`` is as the file has it, since timesheets have their own ways with a header."""
    columns, roles = found.choice.columns, found.roles
    tracker = found.choice.layout and found.choice.layout.name in TRACKERS
    if not tracker and roles & _ONLY_IN_PLANS:
        return False
    table = timesheets.table_of(sheet) if sheet else found.table
    if (log := _as_log(table)) is None:
        return False
    booked = log.columns.get("hours", "")
    if "hours" in roles and booked in table.raw and is_empty(table, booked):
        return False
    if tracker:
        return _repeats(found, "activity")
    if "period" in roles and _has_planned_periods(found, table, log):
        return False
    if log.layout or not roles & {"task", "activity"}:
        return True
    timed = {"date", "start", "end"} <= log.columns.keys() and not roles & {"status", "priority"}
    if timed and Holds.DATES not in profile(table, log.columns["start"]):
        return True
    if {"start", "end"} <= roles:
        return _is_clocked(found)
    if _has_people_for_tasks(found, log):
        return True
    if grid := log.several.get("day") or log.several.get("person"):
        # The only size may be one of the people, as in "Ana (h)".
        own = grid if "date" in log.columns else people_columns(found.table)
        sized = any(columns[role] not in own for role in roles & SIZES)
        planned = sized or {"status", "priority"} <= roles
        return not planned and any(Holds.AMOUNTS in profile(table, h) for h in grid)
    return _is_list_of_bookings(found, log.columns)


def only_a_plan(columns: Mapping[str, str]) -> bool:
    """Whether a list has a column that a log would not have, such as an end or an estimate."""
    telling = _ONLY_IN_PLANS | _MOSTLY_IN_PLANS | {"start", "end"}
    # A bare Date is a due date, and bare Hours an estimate, only for want of better words.
    worded = any(0 in PLANS.role(role).ranks(columns.get(role, "?")) for role in ("due", "hours"))
    return worded or bool(columns.keys() & (telling - {"due"}))


def _as_log(table: Table) -> Choice | None:
    log = timesheets.choose_columns(table, {})
    if log.issues and "person" not in log.columns:
        log = timesheets.choose_columns(table, {}, own_log=True)
    # With who and when, a choice between two columns of hours is only a question to ask.
    asks = {"person", "date"} <= log.columns.keys() and timesheets.best_header(table, "hours")
    return log if asks or not log.issues else None


def _has_planned_periods(found: Found, table: Table, log: Choice) -> bool:
    """A log may have a Week beside its dates, or dates with no year."""
    if "spent" in found.roles and found.roles & SIZES == {"period"}:
        return False
    if not (header := log.columns.get("date")):
        return True
    days = profile(table, header)
    if header == found.choice.columns["period"]:
        return not all(_NO_YEAR.fullmatch(as_text(cell)) for cell in days.sample)
    return not (Holds.DATES in days and "person" in log.columns)


def _is_clocked(found: Found) -> bool:
    table, columns = found.table, found.choice.columns
    starts, ends = (table[columns[r]].map(dates.days).values() for r in ("start", "end"))
    one_day = sum(start == end for start, end in zip(starts, ends, strict=True))
    return Holds.CLOCK in profile(table, columns["start"]) and one_day > 0.8 * len(table)


def _has_people_for_tasks(found: Found, log: Choice) -> bool:
    """What would have to be the tasks are the people, and nothing else speaks of a plan."""
    named = found.choice.columns.get("task")
    if named not in {log.columns.get("person", ""), log.columns.get("last_name", "")}:
        return False
    dated = log.columns.get("date")
    others = {role for role in found.roles if found.choice.columns[role] != dated}
    if others & (_MOSTLY_IN_PLANS | {"start", "end", "person", "phase"}):
        return False
    # Under Name there may be either.
    either = PLANS.role("task").ranks(named or "")
    weekly = "day" in log.several and dated
    return not either or bool(weekly) or "last_name" in log.columns


def _is_list_of_bookings(found: Found, log: Mapping[str, str]) -> bool:
    table, columns, roles = found.table, found.choice.columns, found.roles - {"period"}
    repeats = _repeats(found, "task" if "task" in roles else "activity")
    if "spent" in roles and not roles & SIZES:
        return "status" not in roles or repeats
    if "resolved" in roles and profile(table, columns["resolved"]).filled == 1:
        return True
    dated = "date" in log and log["date"] != columns.get("start")
    roles = roles - {"due"} if dated and log["date"] == columns.get("due") else roles
    person = columns.get("person", "")
    assigned = min(PLANS.role("person").ranks(person), default=2) < 2 and person.lower() != "person"
    if "days" in roles and log.get("hours") == columns["days"] and "date" in log:
        # A timer writes 1:30:00, a diary 2h, and a planner 3 or 3d.
        lengths = profile(table, columns["days"]).sample
        if any(isinstance(cell, dt.time | dt.timedelta) or ":" in str(cell) for cell in lengths):
            return True
        unit = header_unit(columns["days"])
        short = unit in ("hours", "minutes") or all(_SHORT.search(str(c)) for c in lengths)
        plain = not unit and Holds.NUMBERS in profile(table, columns["days"])
        if not (dated and (short or (plain and repeats and person and not assigned))):
            return False
        roles = roles - {"days"}
    planned = roles & {"start", "due", "days", "phase"}
    if roles & _MOSTLY_IN_PLANS:
        return repeats and not planned
    if assigned:
        past = any(_IN_THE_PAST.search(fold(log.get(role, ""))) for role in ("task", "hours"))
        return (repeats or (dated and past)) and not planned
    return dated or (repeats and not planned)


def _repeats(found: Found, role: str) -> bool:
    if not (header := found.choice.columns.get(role)):
        return False
    names = found.table[header].texts()[~found.table[header].blank()]
    return len(set(names)) < 0.8 * len(names)
