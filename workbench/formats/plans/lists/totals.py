"""Rows of a task list that only sum up the rows above them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate

from workbench.formats.mapping import plan_words
from workbench.formats.plans.lists.task import Task
from workbench.formats.sheets.cells import fold


def group_spans(tasks: Sequence[Task]) -> Iterator[int]:
    """Rows with no name or person that only span the dates of the group above them."""
    group: list[Task] = []
    for place, task in enumerate(tasks):
        if task.name or task.label or task.people:
            group = [] if task.bare else [*group, task]
            continue
        starts, ends = [t.start for t in group if t.start], [t.end for t in group if t.end]
        if starts and ends and (task.start, task.end) == (min(starts), max(ends)):
            yield place
        group = []


def named_totals(tasks: Sequence[Task]) -> Iterator[int]:
    """``Total Design`` is one if it adds up the rows above, and ``Design total`` also if empty."""
    above: list[Task] = []
    for place, task in enumerate(tasks):
        name = fold(task.name)
        labelled = not task.people and plan_words.NAMED_TOTAL.fullmatch(name)
        if labelled and (_adds_up(task, above) or (task.bare and name.endswith("total"))):
            yield place
        elif task.name and not plan_words.TOTAL.fullmatch(name):
            above.append(task)


def _adds_up(task: Task, above: Sequence[Task]) -> bool:
    return any(
        abs(own - total) < 0.01
        for size in ("hours", "days", "points")
        if (own := getattr(task, size))
        for total in accumulate(getattr(other, size) or 0 for other in reversed(above))
    )
