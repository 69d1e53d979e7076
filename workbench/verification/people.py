"""Rules about who does what."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from workbench.model.plan import Assignment, Plan
from workbench.model.records import Activity, Person
from workbench.verification.reading import FIXED_DATES, STAFFING, each, effort_of, exceeds, when


def _by_person(plan: Plan) -> Iterator[tuple[Person, list[Assignment]]]:
    work = defaultdict(list)
    for placed in sorted(plan.placed, key=lambda placed: placed.start_offset):
        if placed.person:
            work[placed.person].append(placed)
    return ((plan.study.facts.people[name], theirs) for name, theirs in work.items())


def _started(plan: Plan, placed: Assignment) -> bool:
    """Such work is a fact, and is at fault for nothing."""
    return plan.study.facts.activities[placed.activity].started


def _anyone_may(plan: Plan, activity: Activity) -> bool:
    unskilled = not (activity.skill or activity.estimates or activity.person)
    return bool(activity.seats) and (unskilled or plan.study.settings.anyone_can_do_anything)


def only_those_who_may(plan: Plan) -> Iterator[str]:
    for placed, activity in each(plan):
        name = placed.person
        if name is None:
            if activity.seats:
                yield f'"{activity.id}" has nobody.'
            continue
        if activity.started and name == activity.person:
            continue
        level = plan.study.facts.people[name].skills.get(activity.skill)
        skilled = level is not None and level >= activity.level
        sole = name == activity.person and not activity.skill and not activity.estimates
        if not (skilled or sole or name in activity.estimates or _anyone_may(plan, activity)):
            yield f'{name} lacks the skill for "{activity.id}".'
        if name in activity.barred:
            yield f'{name} is barred from "{activity.id}".'
        if activity.pinned and name != activity.person:
            yield f'"{activity.id}" is pinned to {activity.person}, not {name}.'


def outside_absences(plan: Plan) -> Iterator[str]:
    for person, work in _by_person(plan):
        for placed in work:
            for first, last in person.absences:
                start, end = max(first, placed.start_offset), min(last, placed.end_offset)
                if start < end and not _started(plan, placed):
                    days = when(plan, start, end)
                    yield f'{person.name} is away during "{placed.activity}" ({days}).'


def work_fits_its_days(plan: Plan) -> Iterator[str]:
    for person, work in _by_person(plan):
        for placed in work:
            room = (placed.end_offset - placed.start_offset) * person.hours_per_day
            hours = effort_of(plan, placed).fit_hours
            if exceeds(hours, room) and not _started(plan, placed):
                yield (
                    f'{person.name} needs {hours:.1f} hours for "{placed.activity}", '
                    f"whose days hold {room:g}."
                )


def one_activity_at_a_time(plan: Plan) -> Iterator[str]:
    """Or, with multitasking, no day fuller than the person's working day."""
    sharing = plan.study.settings.multitasking and plan.question in FIXED_DATES
    for person, work in _by_person(plan):
        running: list[tuple[Assignment, float]] = []
        for placed in work:
            start, days = placed.start_offset, placed.end_offset - placed.start_offset
            if days <= 0:
                continue
            running = [(other, load) for other, load in running if other.end_offset > start]
            running.append((placed, effort_of(plan, placed).fit_hours / days))
            new = [load for other, load in running if not _started(plan, other)]
            if len(running) == 1 or not new:
                continue
            total = sum(load for _, load in running)
            if not sharing:
                both = f'"{running[0][0].activity}" and "{placed.activity}"'
                yield f"{person.name} has {both} at once ({when(plan, start, start + 1)})."
            elif any(new) and exceeds(total, person.hours_per_day):
                day = when(plan, start, start + 1)
                yield f"{person.name} has {total:.1f} hours of work in one day ({day})."


def within_budgets(plan: Plan) -> Iterator[str]:
    activities = plan.study.facts.activities
    for person, work in _by_person(plan):
        new = [placed for placed in work if not _started(plan, placed)]
        adds_hours = any(effort_of(plan, placed).fit_hours for placed in new)
        adds_levels = any(activities[placed.activity].level for placed in new)
        hours = sum(effort_of(plan, placed).fit_hours for placed in work)
        if (
            adds_hours
            and person.available_hours is not None
            and exceeds(hours, person.available_hours)
        ):
            yield (
                f"{person.name} has {hours:.1f} hours of work "
                f"but {person.available_hours:g} available."
            )
        levels = sum(activities[placed.activity].level for placed in work)
        if adds_levels and person.skill_budget is not None and exceeds(levels, person.skill_budget):
            yield (
                f"The levels of {person.name}'s activities add up to {levels:g}, "
                f"over a skill budget of {person.skill_budget:g}."
            )


def enough_hours(plan: Plan) -> Iterator[str]:
    work = {person.name: theirs for person, theirs in _by_person(plan)}
    for name, person in plan.study.facts.people.items() if plan.question in STAFFING else ():
        if person.min_hours:
            hours = sum(effort_of(plan, placed).fit_hours for placed in work.get(name, ()))
            if exceeds(person.min_hours, hours):
                yield f"{name} has less than {person.min_hours:g} hours of work."
