"""What a plan takes for granted."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from workbench.forecasting.efforts import efforts
from workbench.model.plan import Plan
from workbench.reporting.blocks import Block, Table, Text, counted
from workbench.reporting.headline import named

_SOURCES = {
    "forecast": "forecasts from timesheets",
    "estimate": "estimates given for the person",
    "planner": "the planner's estimate",
    "days": "full time over the activity's days",
}


def assumptions(plan: Plan) -> Iterator[Block]:
    study = plan.study
    lines = [
        *_calendar(plan),
        *_hours(plan),
        *_pay(plan),
        *plan.notes,
        *study.notes,
        *study.warnings,
    ]
    yield Text(items=list(dict.fromkeys(map(str, lines))))
    working = {placed.person for placed in plan.placed}
    people = [
        {
            "person": person.name,
            "rate an hour": person.rate,
            "hours a day": person.hours_per_day,
            "available hours": person.available_hours,
            "days away": sum(end - start for start, end in person.absences),
            "skills": ", ".join(person.skills),
        }
        for person in study.facts.people.values()
        if person.name in working
    ]
    if people:
        yield Table(pd.DataFrame(people).dropna(axis="columns", how="all"), "People in the plan")


def _calendar(plan: Plan) -> Iterator[str]:
    settings, calendar = plan.study.settings, plan.study.calendar
    if calendar.start_date:
        holidays = f"public holidays of {settings.holidays} are off"
        holidays = holidays if settings.holidays else "no public holidays are set"
        yield f"Day 1 is {calendar.first_day(0)}. The week is {settings.workdays}; {holidays}."
    if settings.closed_dates:
        yield f"Also closed: {settings.closed_dates}."
    if plan.study.facts.deadline is not None:
        yield f"All work must finish by {calendar.describe_end(plan.study.facts.deadline)}."
    if plan.study.facts.people:
        shared = settings.multitasking and plan.question in ("allocate", "select")
        rule = "may share a day between activities" if shared else "does one activity at a time"
        yield f"Hours in a working day: {settings.hours_per_day:g}. A person {rule}."


def _pay(plan: Plan) -> Iterator[str]:
    working = {placed.person for placed in plan.placed if placed.person}
    if working and plan.cost:
        idle = [name for name in plan.study.facts.people if name not in working]
        without = f" Without work in this plan: {named(idle)}." * bool(idle)
        yield f"Cost is rate times hours worked: time without work is not counted.{without}"


def _hours(plan: Plan) -> Iterator[str]:
    known, activities = efforts(plan.study), plan.study.facts.activities
    found = (
        known.of(
            activities[placed.activity], placed.person, placed.end_offset - placed.start_offset
        )
        for placed in plan.placed
        if placed.person
    )
    for source, count in Counter(effort.source for effort in found if effort).most_common():
        yield f"Hours of {counted(count, 'activity', 'activities')}: {_SOURCES[source]}."
