"""Whether a table with tasks, people and hours is a plan or a record of past work."""

from __future__ import annotations

from workbench.formats.mapping.plan_layouts import TRACKERS
from workbench.formats.mapping.plan_roles import PLANS
from workbench.formats.mapping.profile import Holds, profile
from workbench.formats.plans.lists.finding import Found
from workbench.formats.sheets import dates
from workbench.formats.timesheets import columns as timesheets

_ONLY_IN_PLANS = {"predecessors", "successors", "done", "outline", "period"}
_MOSTLY_IN_PLANS = {"due", "points", "priority", "status", "remaining", "parent"}


def looks_like_timesheets(found: Found) -> bool:
    table, columns, roles = found.table, found.choice.columns, found.roles
    log = timesheets.choose_columns(table, {})
    tracker = found.choice.layout and found.choice.layout.name in TRACKERS
    if log.issues or (not tracker and roles & _ONLY_IN_PLANS):
        return False
    key = columns.get("activity") if tracker or "task" not in roles else columns["task"]
    names = table[key].texts()[~table[key].blank()] if key else []
    repeats = len(set(names)) < 0.8 * len(names)
    if tracker:
        return repeats
    if log.layout or not key:
        return True
    if {"start", "end"} <= roles:
        starts, ends = (table[columns[r]].map(dates.days).values() for r in ("start", "end"))
        one_day = sum(start == end for start, end in zip(starts, ends, strict=True))
        return Holds.CLOCK in profile(table, columns["start"]) and one_day > 0.8 * len(table)
    if "spent" in roles and not roles & {"days", "hours", "points"}:
        return "status" not in roles or repeats
    owned = 0 in PLANS.role("person").ranks(columns.get("person", ""))
    assigned = owned and columns["person"].lower() != "person"
    if assigned or roles & _MOSTLY_IN_PLANS:
        return repeats and not roles & {"start", "due", "days", "phase"}
    return ("date" in log.columns and log.columns["date"] != columns.get("start")) or (
        repeats and "phase" not in roles
    )
