"""Links that cannot stand as written give way, each with a note."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from workbench.formats.plans.lists.fields import Fields, counted, listed
from workbench.formats.plans.lists.spans import calendar_of
from workbench.formats.plans.lists.task import Task, Wait
from workbench.model.calendar import Calendar

Event = tuple[Task, bool]
"""A task's start, or with True its finish."""


def _named(waits: Sequence[Wait]) -> str:
    return listed(f"{wait.predecessor.key} -> {wait.successor.key}" for wait in waits)


def without_circles(fields: Fields, tasks: Sequence[Task], waits: Sequence[Wait]) -> list[Wait]:
    """Of links by which a task would wait for itself, the one that points furthest up goes."""
    inner = [
        w
        for w in waits
        if w.predecessor in (w.successor, *w.successor.above())
        or w.successor in w.predecessor.above()
    ]
    kept = [wait for wait in waits if wait not in inner]
    closing = []
    linked = {each for w in kept for t in (w.predecessor, w.successor) for each in (t, *t.above())}
    involved = [task for task in tasks if task in linked]
    while ring := _circle(involved, kept):
        closing.append(max(ring, key=lambda wait: wait.predecessor.row - wait.successor.row))
        kept.remove(closing[-1])
    if inner:
        text = f"links of a task to itself or its own summary are not used: {_named(inner)}"
        fields.note("inner-links", text)
    if closing:
        fields.note("circular-links", f"links that close a circle are not used: {_named(closing)}")
    return kept


def _circle(tasks: Sequence[Task], waits: Sequence[Wait]) -> list[Wait]:
    after: defaultdict[Event, dict[Event, Wait | None]] = defaultdict(dict)
    for task in tasks:
        after[task, True][task, False] = None
        if task.parent:
            after[task, False][task.parent, False] = after[task.parent, True][task, True] = None
    for wait in waits:
        after[wait.successor, wait.type[1] == "F"][wait.predecessor, wait.type[0] == "F"] = wait
    try:
        TopologicalSorter(after).prepare()
    except CycleError as error:
        return [link for early, late in pairwise(error.args[1]) if (link := after[late][early])]
    return []


def yield_to_dates(fields: Fields, waits: Sequence[Wait]) -> None:
    """A link that the dates break keeps the overlap that they show."""
    calendar = calendar_of(fields)
    dated = [(span[0], wait) for wait in waits if (span := _span(wait.successor, calendar))]
    broken = []
    for _, wait in sorted(dated, key=lambda pair: (pair[0], pair[1].successor.row)):
        task = wait.successor
        before, own = _span(wait.predecessor, calendar), _span(task, calendar)
        if not before or not own or task.done:
            continue
        short = before[wait.type[0] == "F"] + wait.lag - own[wait.type[1] == "F"]
        if short < 1e-9:
            continue
        # Dates show only the day: half a day, or a milestone, may follow within it.
        part = (task.start_part or 0) + short
        days = task.days or 0
        dates = calendar.end_offset(task.end) - int(own[0]) if task.end else math.ceil(days)
        if not task.children and part <= min(max(dates, 1) - days, 1) + 1e-9:
            task.start_part = min(part, 1)
        else:
            wait.lag = round(wait.lag - short, 6)
            broken.append(wait)
    if broken:
        count = counted(len(broken), "link")
        text = f"the dates break {count}, so the overlap is allowed: {_named(broken)}"
        fields.note("broken-links", text)


def _span(task: Task, calendar: Calendar) -> tuple[float, float] | None:
    spans = [
        (start := calendar.start_offset(t.start) + (t.start_part or 0), start + t.days)
        for t in task.leaves()
        if t.start and t.days is not None
    ]
    return (min(s for s, _ in spans), max(e for _, e in spans)) if spans else None
