"""The three rules of whole days."""

from __future__ import annotations

import math
from collections.abc import Iterator

from workbench.verification.checked import FIXED_DAYS, Checked


def round_up(checked: Checked) -> Iterator[str]:
    """Work starts with a day, and lasts all the days that it touches."""
    as_written = checked.plan.question in FIXED_DAYS and checked.facts.in_plain_days
    for task in checked.open:
        name, days = task.activity.id, task.end - task.start
        needed = task.days if as_written else math.ceil(checked.needed(task) - 1e-9)
        if needed is None or abs(days - needed) > checked.slack:
            yield f'"{name}" does not last {days:g} days.'
        if task.start % 1 and not task.past:
            yield f'"{name}" starts within a day.'


def no_pause(checked: Checked) -> Iterator[str]:
    """Work cannot wait for someone who is away, so it lies outside their absences."""
    for person, theirs in checked.bookings:
        for task, _ in theirs if person.absences else ():
            for first, last in person.absences:
                if (
                    first < task.end
                    and task.start < last
                    and task.start < task.end
                    and not task.stuck
                ):
                    days = checked.when(max(first, task.start), min(last, task.end))
                    yield f'{person.name} is away during "{task.activity.id}" ({days}).'


def no_shared_day(checked: Checked) -> Iterator[str]:
    """A person has one activity at a time, unless fixed dates allow multitasking."""
    for person, running in () if checked.shares_days else checked.overlaps():
        if not all(task.stuck and sitting.is_fact for task, sitting in running):
            first, last = running[0][0], running[-1][0]
            both = f'"{first.activity.id}" and "{last.activity.id}"'
            yield f"{person.name} has {both} at once ({checked.day(last.start)})."
