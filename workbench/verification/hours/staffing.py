"""Rules about who holds each seat, and how full that makes their days."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from workbench.verification.hours.reading import Checked, Sitting, Task
from workbench.verification.reading import differs, exceeds
from workbench.verification.totals import cost_of_resources


def every_seat_has_its_own_person(checked: Checked) -> Iterator[str]:
    for task in checked.tasks:
        name, wanted = task.activity.id, len(task.activity.seats)
        if task.left and not len(task.people) == len(task.sittings) == wanted:
            yield f'"{name}" has {len(task.people)} people, not {wanted}.'
        if len(set(task.people)) < len(task.people):
            yield f'Somebody holds two seats of "{name}".'
        if task.placed.person != next(iter(task.people), None):
            yield f'The person of "{name}" is not the first of its people.'


def only_those_who_may(checked: Checked) -> Iterator[str]:
    anyone = checked.plan.study.settings.anyone_can_do_anything
    for task in checked.tasks:
        activity = task.activity
        if not task.left and set(task.people) - {seat.person for seat in activity.seats}:
            yield f'"{activity.id}" is finished, and its people have changed.'
        estimated = activity.estimates if len(activity.seats) == 1 else {}
        for seat, member, _ in task.sittings:
            name = member.person
            levelled = checked.plan.goal == "least_change" and seat.person not in activity.barred
            if seat.person and (task.past or levelled):
                if name != seat.person:
                    yield f'"{activity.id}" must stay with {seat.person}, not go to {name}.'
                continue
            level = checked.facts.people[name].skills.get(seat.skill)
            vacated = seat.person in activity.barred and checked.facts.timing == "hours"
            unskilled = not seat.skill and not estimated and (vacated or seat.person in ("", name))
            if not (
                anyone
                or unskilled
                or name in estimated
                or (level is not None and level >= seat.level)
            ):
                yield f'{name} lacks the skill for "{activity.id}".'
            if name in activity.barred:
                yield f'{name} is barred from "{activity.id}".'
            if activity.pinned and seat.person not in ("", name):
                yield f'"{activity.id}" is pinned to {seat.person}, not {name}.'


def _load(checked: Checked, task: Task, sitting: Sitting) -> float:
    """On fixed dates, hours with no stated share are spread over the person's days there."""
    sharing = not checked.whole or checked.plan.study.settings.multitasking
    if not checked.fixed or sitting.seat.share or not sharing:
        return sitting.demand.share
    name = sitting.member.person
    room = checked.present([name], task.placed.rest_at, task.placed.end_at)
    return full_days(checked, task, sitting) / room if room else 0.0


def full_days(checked: Checked, task: Task, sitting: Sitting) -> float:
    """The work that is left, in the person's whole days."""
    name, effort = sitting.member.person, sitting.demand.effort
    day = (
        checked.facts.people[name].hours_per_day
        if effort.source == "days"
        else checked.work.day[name]
    )
    return task.left * effort.fit_hours / day


def shares_fit_the_day(checked: Checked) -> Iterator[str]:
    """On fixed dates, begun work may overfill a day without being at fault."""
    booked = defaultdict(list)
    for task in checked.open:
        for sitting in task.sittings:
            excused = checked.fixed and bool(task.past and sitting.seat.person)
            load = _load(checked, task, sitting)
            booked[sitting.member.person].append(
                (task.placed.rest_at, task.placed.end_at, load, excused)
            )
    for name, theirs in booked.items():
        moments = sorted({moment for start, end, *_ in theirs for moment in (start, end)})
        waiting, running = sorted(theirs, reverse=True), []
        for start, end in pairwise(moments):
            while waiting and waiting[-1][0] <= start:
                running.append(waiting.pop())
            running = [one for one in running if one[1] > start]
            total = sum(one[2] for one in running)
            full = len(running) > 1 and total > 1 + 2e-6 * len(running)
            at_fault = full and any(load and not excused for *_, load, excused in running)
            if at_fault and checked.present([name], start, end) > checked.slack:
                yield f"{name} is booked for {total:.0%} of their day ({checked.when(start, end)})."


def within_budgets(checked: Checked) -> Iterator[str]:
    used: Counter[tuple[str, str]] = Counter()
    added = set()
    for task in checked.tasks:
        for seat, member, demand in task.sittings:
            for kind, amount in (("hours", demand.effort.fit_hours), ("levels", seat.level)):
                used[member.person, kind] += amount  # type: ignore[assignment]
                if amount and not (task.past and seat.person):
                    added.add((member.person, kind))
    for name, person in checked.facts.people.items():
        for kind, most in (("hours", person.available_hours), ("levels", person.skill_budget)):
            if (name, kind) in added and most is not None and exceeds(used[name, kind], most):
                yield f"{name} has {used[name, kind]:.1f} {kind} of work but {most:g} available."
        if exceeds(person.min_hours, used[name, "hours"]):
            yield f"{name} has less than {person.min_hours:g} hours of work."


def right_hours_and_costs(checked: Checked) -> Iterator[str]:
    for task in checked.tasks:
        name, placed = task.activity.id, task.placed
        for _, member, demand in task.sittings:
            if differs(member.hours, demand.effort.hours) or differs(
                member.cost, demand.effort.cost
            ):
                yield f'The hours or the cost of {member.person} on "{name}" are wrong.'
        hours = sum(member.hours for member in placed.people)
        hours += sum(s.hours or 0 for s in task.activity.seats if not s.person and not task.left)
        if differs(placed.hours, hours := hours if placed.people else task.activity.hours or 0):
            yield f'"{name}" takes {hours:g} hours, not {placed.hours:g}.'
        cost = sum(m.cost for m in placed.people) + cost_of_resources(
            checked.plan, placed, task.activity
        )
        if differs(placed.cost, cost):
            yield f'"{name}" costs {cost:g}, not {placed.cost:g}.'
