"""The arrays that the compiled code reads and writes. Activities are numbered in link order."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

Array = Any
"""Numba reads record fields as attributes, which NumPy's annotations cannot express."""

FORWARD, BACKWARD = 0, 1
MOST_UNITS = 16_000
"""Daily use, with a closure on top, is kept in 16 bits. Larger capacities use coarser units."""
CLOSED = MOST_UNITS + 100
LAG_GROUP = 3
"""Lags are read in padded groups, since a loop of varying length defeats branch prediction."""


def _record(**fields: str) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


ACTIVITY = _record(
    first_option="u4", last_option="u4", release="i4", deadline="i4", project="u4", day_value="f4"
)
OPTION = _record(
    days="i4",
    first_hold="u4",
    last_hold="u4",
    first_spend="u4",
    last_spend="u4",
    load="f4",
    spending="f4",
    extra_cost="f4",
    charge="f4",
    cost="f8",
)
HOLD = _record(row="u4", resource="u4", units="i4")
SPEND = _record(resource="u4", units="i8")
LAG = _record(event="u4", gap="i4")
CHECK = _record(event="u4", later_event="u4", gap="i4")
CLOSURE = _record(row="u4", start="i4", end="i4")
RESOURCE = _record(limit="i8", per_unit="f8")
PROJECT = _record(weight="f8", penalty="f8", bonus="f8", due="i8")
PRICED = _record(resource="u4", first_price="u4", fewest="i4", most="i4")
FACTS = _record(
    span="i8",
    stride="i8",
    free_until="i8",
    leeway="i8",
    far="i8",
    makespan_weight="f8",
    fault_cost="f8",
    tie_cost="f8",
    has_choices="?",
    has_budgets="?",
    may_overdraw="?",
    starts_follow_links="?",
)
"""``free_until`` is the deadline if time costs nothing before it, else 0. A child is dropped if its
first pass ends more than ``leeway`` after its father's. Starts ``far`` apart count as wholly
different. A fault is a day or a unit over a limit. With ``may_overdraw`` a unit over a budget is
only charged ``per_unit``, and is not repaired."""

STYLE = _record(
    share="f8",
    haste="f8",
    lateness="f8",
    load="f8",
    spending="f8",
    cost="f8",
    charge="f8",
    idle="f8",
    safe="?",
)
"""How one pass chooses options: the ``share`` of activities that it reconsiders, and the weight of
each term of their score. In a ``safe`` pass the activities still to come keep their places."""

HABITS = _record(
    thorough="f8", eager="f8", hasty="f8", safe="(2,)f8", load="f8", spending="f8", idle="f8"
)
"""What styles are drawn from: the chances of reconsidering every activity, of doing so in the first
pass, of going for speed, and of a safe pass in each direction; and the greatest weights."""


class Tables(NamedTuple):
    """The problem. Event ``2a`` is the start of activity a and ``2a + 1`` is its end.

    ``lags[lag_first[direction, e]:lag_first[direction, e + 1]]`` hold event ``e`` back while
    activities are placed. ``checks`` are the lags that close cycles, which are tested afterwards.
    The last of ``projects`` takes the activities whose project's end costs nothing.
    """

    facts: Array
    habits: Array
    activities: Array
    options: Array
    holds: Array
    spends: Array
    lag_first: Array
    lags: Array
    checks: Array
    closures: Array
    resources: Array
    projects: Array
    priced: Array
    prices: Array


class Draft(NamedTuple):
    """One schedule in the making, and all the scratch space, so that nothing is ever allocated."""

    order: Array
    option: Array
    time: Array
    capacity: Array
    peak: Array
    left: Array
    used: Array
    not_before: Array
    aim: Array
    key: Array
    counts: Array
    project_end: Array
    style: Array
    random: Array


class Population(NamedTuple):
    """A row for each member. ``order`` holds its activities by start, and by end reversed."""

    fitness: Array
    start: Array
    option: Array
    order: Array
    capacity: Array
