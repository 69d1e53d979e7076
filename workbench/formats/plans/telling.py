"""Whether a table with tasks, people and hours is a plan or a record of past work."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping

from workbench.formats.mapping.plan_layouts import TRACKERS
from workbench.formats.mapping.plan_roles import PLANS
from workbench.formats.mapping.profile import Holds, profile
from workbench.formats.plans.lists.finding import SIZES, Found
from workbench.formats.sheets import dates
from workbench.formats.timesheets import columns as timesheets

_ONLY_IN_PLANS = {"predecessors", "successors", "done", "outline", "period"}
_MOSTLY_IN_PLANS = {"due", "points", "priority", "status", "remaining", "parent"}


def looks_like_timesheets(found: Found) -> bool:
    table, columns, roles = found.table, found.choice.columns, found.roles
    tracker = found.choice.layout and found.choice.layout.name in TRACKERS
    if not tracker and roles & _ONLY_IN_PLANS:
        return False
    log = timesheets.choose_columns(table, {})
    log = timesheets.choose_columns(table, {}, own_log=True) if log.issues else log
    if log.issues:
        return False
    if tracker:
        return _repeats(found, "activity")
    if log.layout or not roles & {"task", "activity"}:
        return True
    if {"start", "end"} <= roles:
        starts, ends = (table[columns[r]].map(dates.days).values() for r in ("start", "end"))
        one_day = sum(start == end for start, end in zip(starts, ends, strict=True))
        return Holds.CLOCK in profile(table, columns["start"]) and one_day > 0.8 * len(table)
    if grid := log.several.get("day") or log.several.get("person"):
        planned = roles & SIZES or {"status", "priority"} <= roles
        return not planned and any(Holds.AMOUNTS in profile(table, h) for h in grid)
    return _is_list_of_bookings(found, log.columns)


def _is_list_of_bookings(found: Found, log: Mapping[str, str]) -> bool:
    table, columns, roles = found.table, found.choice.columns, found.roles
    repeats = _repeats(found, "task" if "task" in roles else "activity")
    if "spent" in roles and not roles & SIZES:
        return "status" not in roles or repeats
    if "resolved" in roles and profile(table, columns["resolved"]).filled == 1:
        return True
    if "days" in roles and log.get("hours") == columns["days"] and "date" in log:
        # A timer writes 1:30:00, and a planner 3 or 3d.
        lengths = profile(table, columns["days"]).sample
        return any(isinstance(cell, dt.time | dt.timedelta) or ":" in str(cell) for cell in lengths)
    dated = "date" in log and log["date"] != columns.get("start")
    roles = roles - {"due"} if dated and log["date"] == columns.get("due") else roles
    person = columns.get("person", "")
    assigned = min(PLANS.role("person").ranks(person), default=2) < 2 and person.lower() != "person"
    planned = roles & {"start", "due", "days", "phase"}
    if assigned or roles & _MOSTLY_IN_PLANS:
        return repeats and not planned
    return dated or (repeats and not planned)


def _repeats(found: Found, role: str) -> bool:
    if not (header := found.choice.columns.get(role)):
        return False
    names = found.table[header].texts()[~found.table[header].blank()]
    return len(set(names)) < 0.8 * len(names)
