"""What holds in hours, in place of the rules of whole days."""

from __future__ import annotations

import math
from collections.abc import Iterator

from workbench.verification.checked import Checked, Task
from workbench.verification.timing import is_pinned


def _pausing_for(checked: Checked, task: Task) -> tuple[str, ...]:
    """On fixed dates, the pauses of the current people set the end."""
    return (
        tuple(s.person for s in task.activity.seats if s.person) if checked.fixed else task.people
    )


def lasts_its_work(checked: Checked) -> Iterator[str]:
    for task in checked.open:
        worked = checked.worked(_pausing_for(checked, task), task.start, task.end)
        if abs(worked - (needed := checked.needed(task))) > checked.slack:
            yield f'"{task.activity.id}" has {worked:g} working days, not {needed:g}.'


def pauses_lie_inside(checked: Checked) -> Iterator[str]:
    for task in (task for task in checked.open if task.end > task.start):
        first, last = math.floor(task.start + 1e-9), math.ceil(task.end - 1e-9) - 1
        if checked.is_away(task.people, first) and not is_pinned(checked, task):
            yield f'"{task.activity.id}" starts while one of its people is away.'
        if checked.is_away(_pausing_for(checked, task), last):
            yield f'"{task.activity.id}" goes on after its work is done.'
