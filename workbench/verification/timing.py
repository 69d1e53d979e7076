"""Rules about when things happen: the past, starts, windows and links."""

from __future__ import annotations

import math
from collections.abc import Iterator

from workbench.verification.checked import Checked, Task


def starts_before_it_ends(checked: Checked) -> Iterator[str]:
    slack = checked.slack
    for task in checked.tasks:
        if not 0 <= task.placed.start_at <= task.start + slack <= task.end + 2 * slack:
            yield f'The start and end of "{task.activity.id}" are out of order.'


def the_past_stays(checked: Checked) -> Iterator[str]:
    now, slack = checked.facts.status or 0, checked.slack
    for task in checked.tasks:
        name, placed, past = task.activity.id, task.placed, task.past
        if past is None:
            if placed.resume_at is not None or (task.start < now - slack and not checked.fixed):
                yield f'"{name}" has not begun, but starts before the status date.'
        elif abs(placed.start_at - past.start) > slack:
            yield f'"{name}" has begun, and its start has moved.'
        elif not past.left and abs(task.end - past.resume) > slack:
            yield f'"{name}" is finished, and its end has moved.'
        elif task.start < past.resume - slack:
            yield f'The rest of "{name}" is planned in the past.'


def is_pinned(checked: Checked, task: Task) -> bool:
    """A pin on a day that has passed no longer holds."""
    if checked.fixed or not task.activity.start_pinned:
        return checked.fixed
    return not task.past and (task.activity.start_at or 0) >= (checked.facts.status or 0)


def starts_allowed(checked: Checked) -> Iterator[str]:
    never_earlier = checked.plan.goal == "least_change" or checked.plan.question == "roadmap"
    for task in checked.open:
        planned = task.past.planned_resume if task.past else task.activity.start_at
        shift = task.start - (planned or 0)
        if abs(shift) > checked.slack and is_pinned(checked, task):
            yield f'"{task.activity.id}" has left its fixed start.'
        if never_earlier and shift < -checked.slack:
            yield f'"{task.activity.id}" starts earlier than its earliest position.'


def projects_move_as_one(checked: Checked) -> Iterator[str]:
    shifts: dict[str, float] = {}
    for task in checked.open if checked.plan.question == "roadmap" else ():
        shift = task.start - (task.activity.start or 0)
        if shifts.setdefault(task.activity.project, shift) != shift:
            yield f'"{task.activity.id}" has moved apart from its project.'


def within_windows(checked: Checked) -> Iterator[str]:
    for task in checked.open:
        activity = task.activity
        if not task.past and task.start < activity.release - checked.slack:
            yield f'"{activity.id}" starts before its release.'
        late = activity.deadline is not None and task.end > activity.deadline + checked.slack
        if late and not (task.past and checked.fixed):
            yield f'"{activity.id}" ends after its deadline.'


def _event(task: Task, finish: bool) -> tuple[float, bool]:
    """Its start or finish, and whether that has happened."""
    return (task.end, not task.left) if finish else (task.placed.start_at, bool(task.past))


def links_hold(checked: Checked) -> Iterator[str]:
    """What has happened breaks no link. On fixed dates, nor does the rest of begun work."""
    tasks = {task.activity.id: task for task in checked.tasks}
    for link in checked.facts.links:
        before, after = tasks.get(link.predecessor), tasks.get(link.successor)
        if not before or not after or (checked.fixed and (before.past or after.past)):
            continue
        first, first_happened = _event(before, link.from_finish)
        second, happened = _event(after, link.to_finish)
        least, most = (link.min_lag, link.max_lag) if checked.whole else (link.least, link.most)
        if most is None or (first_happened and first + most < (checked.facts.status or 0)):
            most = math.inf
        if not happened and not least - checked.slack <= second - first <= most + checked.slack:
            yield (
                f'The {link.type} link from "{link.predecessor}" to "{link.successor}" '
                f"is broken by a lag of {second - first:g} days."
            )
