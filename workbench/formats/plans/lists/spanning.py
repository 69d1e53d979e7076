"""Summaries that only their dates give away, as in a Gantt chart saved without its indents."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from workbench.formats.plans.lists.task import Task

_MOST_PARTS = 300


def nest(rows: Sequence[Task]) -> None:
    """One such row may be chance, so the list must begin with one and be mostly made of them."""
    groups = {
        task: parts
        for place, task in enumerate(rows)
        if (parts := _parts(task, rows[place + 1 : place + _MOST_PARTS]))
    }
    covered = {*groups, *(part for parts in groups.values() for part in parts)}
    if len(groups) < 2 or rows[0] not in groups or 2 * len(covered) <= len(rows):
        return
    # An inner summary comes later, and takes its parts over from the outer one.
    for task, parts in groups.items():
        for part in parts:
            part.put_under(task)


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
    people = {name for part in parts for name in part.people}
    hours = sum(part.hours or 0 for part in parts)
    own_work = (task.people and task.people.keys() != people) or (
        task.hours and abs(task.hours - hours) > 0.01
    )
    return parts if not own_work and any(part.end == end for part in parts) else []
