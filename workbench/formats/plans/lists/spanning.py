"""Summaries that only their dates give away, as in a Gantt chart saved without its indents."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import takewhile

from workbench.formats.plans.lists.task import Task
from workbench.formats.sheets.cells import fold

_MOST_PARTS = 300
_FEWEST_PARTS = 4
_ONGOING = re.compile(
    r"manag|meeting|stand ?up|coordin|support|monitor|document|report|review|research|gesti|gestao"
    r"|reuni|suivi|leitung"
)


def nest(rows: Sequence[Task]) -> None:
    """One such row may be chance, so the list must begin with one and be mostly made of them."""
    groups = {
        task: parts
        for place, task in enumerate(rows)
        if not task.children and (parts := _parts(task, rows[place + 1 : place + _MOST_PARTS]))
    }
    summaries = {*groups, *(task for task in rows if task.children)}
    covered = {*summaries, *(part for parts in groups.values() for part in parts)}
    if len(summaries) < 2 or rows[0] not in groups or 2 * len(covered) <= len(rows):
        return
    # An inner summary comes later, and takes its parts over from the outer one.
    for task, parts in groups.items():
        for part in parts:
            part.put_under(task)


def nest_whole(rows: Sequence[Task]) -> None:
    """A first row that has just the dates and the people of all the rest is the project itself."""
    if not rows or rows[0].children or _ONGOING.search(fold(rows[0].name)):
        return
    whole, *rest = rows
    work = [leaf for task in rest for leaf in task.leaves()]
    starts, ends = [t.start for t in work if t.start], [t.end for t in work if t.end]
    if (
        len(starts) < _FEWEST_PARTS
        or not ends
        or (whole.start, whole.end) != (min(starts), max(ends))
    ):
        return
    # One person's long task beside their short ones is work all the same.
    if len(whole.people) != 1 and not _has_own_work(whole, work) and len(set(ends)) > 1:
        for task in rest:
            task.put_under(whole)


def _has_own_work(task: Task, parts: Sequence[Task]) -> bool:
    people = {name for part in parts for name in part.people}
    hours = sum(part.hours or 0 for part in parts)
    other_people = task.people and task.people.keys() != people
    return bool(other_people or (task.hours and abs(task.hours - hours) > 0.01))


def _parts(task: Task, below: Sequence[Task]) -> list[Task]:
    """The next rows, if together they have just its dates, its people and its hours."""
    start, end = task.start, task.end
    if not (start and end and below) or below[0].start != start or below[0].end == end:
        return []

    def inside(other: Task) -> bool:
        if not (other.start and other.end):
            return False
        return (min(start, other.start), max(end, other.end)) == (start, end)

    parts = list(takewhile(inside, below))
    return (
        parts if not _has_own_work(task, parts) and any(part.end == end for part in parts) else []
    )
