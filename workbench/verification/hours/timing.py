"""Rules about exact times: lengths, pauses, the past, windows and links."""

from __future__ import annotations

import math
from collections.abc import Iterator

from workbench.verification.hours.reading import Checked, Task
from workbench.verification.hours.staffing import full_days


def offsets_are_the_days_touched(checked: Checked) -> Iterator[str]:
    for placed in checked.plan.placed:
        first = (
            math.floor(placed.start_at) if placed.end_at > placed.start_at else placed.end_offset
        )
        in_order = (
            0
            <= placed.start_at
            <= placed.rest_at + checked.slack
            <= placed.end_at + 2 * checked.slack
        )
        if not in_order or (placed.start_offset, placed.end_offset) != (
            first,
            math.ceil(placed.end_at - 1e-9),
        ):
            yield f'The days of "{placed.activity}" do not match its start and end.'


def the_past_stays(checked: Checked) -> Iterator[str]:
    now, slack = checked.facts.status or 0, checked.slack
    for placed, activity, past, *_ in checked.tasks:
        if past is None:
            if placed.resume_at is not None or (
                placed.start_at < now - slack and not checked.fixed
            ):
                yield f'"{activity.id}" has not begun, but starts before the status date.'
        elif abs(placed.start_at - past.start) > slack:
            yield f'"{activity.id}" has begun, and its start has moved.'
        elif not past.left and abs(placed.end_at - past.resume) > slack:
            yield f'"{activity.id}" is finished, and its end has moved.'
        elif placed.rest_at < past.resume - slack:
            yield f'The rest of "{activity.id}" is planned in the past.'


def _planned(task: Task) -> float | None:
    return task.past.planned_resume if task.past else task.activity.start_at


def _is_pinned(checked: Checked, task: Task) -> bool:
    still_to_come = (task.activity.start_at or 0) >= (checked.facts.status or 0)
    return checked.fixed or (task.activity.start_pinned and not task.past and still_to_come)


def starts_allowed(checked: Checked) -> Iterator[str]:
    for task in checked.open:
        name, start, planned = task.activity.id, task.placed.rest_at, _planned(task) or 0
        if _is_pinned(checked, task):
            if abs(start - planned) > checked.slack:
                yield f'"{name}" has left its fixed start.'
        elif task.placed.end_at > start and checked.is_away(task.people, math.floor(start + 1e-9)):
            yield f'"{name}" starts while one of its people is away.'
        if checked.plan.goal == "least_change" and start < planned - checked.slack:
            yield f'"{name}" starts earlier than in the current plan.'


def lasts_its_work(checked: Checked) -> Iterator[str]:
    for task in checked.open:
        name, start, end = task.activity.id, task.placed.rest_at, task.placed.end_at
        lengths = [] if checked.fixed else [sitting.demand.length for sitting in task.sittings]
        own = (
            task.days
            if task.days is not None or task.sittings
            else checked.work.length(task.activity)
        )
        needed = task.left * max([*lengths, own or 0])
        # On fixed dates, the pauses of the current people set the stretch.
        people = (
            [s.person for s in task.activity.seats if s.person] if checked.fixed else task.people
        )
        worked = end - start if checked.whole else checked.present(people, start, end)
        if abs(worked - checked.work.rounded(needed)) > checked.slack:
            yield f'"{name}" has {worked:g} working days, not {needed:g}.'
        elif (
            not checked.whole and end > start and checked.is_away(people, math.ceil(end - 1e-9) - 1)
        ):
            yield f'"{name}" goes on after its work is done.'
        yield from _work_fits(checked, task)


def _work_fits(checked: Checked, task: Task) -> Iterator[str]:
    if not (checked.fixed or checked.whole):
        return
    start, end = task.placed.rest_at, task.placed.end_at
    room = checked.present(task.people, start, end)
    for sitting in task.sittings:
        name = sitting.member.person
        if (
            checked.whole
            and checked.present([name], start, end) < end - start
            and not (task.past and checked.fixed)
        ):
            yield f'{name} is away during "{task.activity.id}".'
        need = full_days(checked, task, sitting) / (sitting.seat.share or 1)
        if need > room + checked.slack and not (
            task.past and (sitting.seat.person or checked.whole)
        ):
            yield f'{name} needs {need:.2f} days for "{task.activity.id}", which has {room:.2f}.'


def within_windows(checked: Checked) -> Iterator[str]:
    for placed, activity, past, *_ in checked.open:
        if not past and placed.start_at < activity.release - checked.slack:
            yield f'"{activity.id}" starts before its release.'
        excused = past and checked.fixed
        if (
            activity.deadline is not None
            and placed.end_at > activity.deadline + checked.slack
            and not excused
        ):
            yield f'"{activity.id}" ends after its deadline.'


def links_hold(checked: Checked) -> Iterator[str]:
    """What has happened breaks no link. On fixed dates, nor does the rest of begun work."""
    tasks = {task.activity.id: task for task in checked.tasks}

    def event(task: Task, finish: bool) -> tuple[float, bool]:
        return (
            (task.placed.end_at, not task.left)
            if finish
            else (task.placed.start_at, bool(task.past))
        )

    for link in checked.facts.links:
        before, after = tasks.get(link.predecessor), tasks.get(link.successor)
        if not before or not after or (checked.fixed and (before.past or after.past)):
            continue
        (first, first_is_fact), (second, is_fact) = (
            event(before, link.from_finish),
            event(after, link.to_finish),
        )
        least, most = (link.min_lag, link.max_lag) if checked.whole else (link.least, link.most)
        if most is None or (first_is_fact and first + most < (checked.facts.status or 0)):
            most = math.inf
        if not is_fact and not least - checked.slack <= second - first <= most + checked.slack:
            yield (
                f'The {link.type} link from "{link.predecessor}" to "{link.successor}" '
                f"is broken by a lag of {second - first:g} days."
            )
