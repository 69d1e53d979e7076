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
            group.clear() if task.bare else group.append(task)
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
        # A plain Total may have the whole team beside it.
        labelled = (plan_words.TOTAL if task.people else plan_words.NAMED_TOTAL).fullmatch(name)
        adds_up = labelled and _adds_up(task, above, 2 if task.people else 1)
        if labelled and (adds_up or (task.bare and name.endswith("total"))):
            yield place
        elif task.name and not plan_words.TOTAL.fullmatch(name):
            above.append(task)


def _adds_up(task: Task, above: Sequence[Task], fewest: int) -> bool:
    return any(
        abs(own - total) < 0.01
        for size in ("hours", "days", "points")
        if (own := getattr(task, size))
        for total in [*accumulate(getattr(t, size) or 0 for t in reversed(above))][fewest - 1 :]
    )
