"""What the rules need to know of one assignment with exact times."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from workbench.forecasting.work import Demand, Past, Work
from workbench.model.plan import Assignment, Member, Plan
from workbench.model.records import Activity, Seat
from workbench.verification.reading import FIXED_DATES, each, mode_of


class Sitting(NamedTuple):
    seat: Seat
    member: Member
    demand: Demand


class Task(NamedTuple):
    """``days`` is the length that its mode, its crews or the activity states."""

    placed: Assignment
    activity: Activity
    past: Past | None
    days: float | None
    sittings: list[Sitting]

    @property
    def left(self) -> float:
        return self.past.left if self.past else 1.0

    @property
    def people(self) -> list[str]:
        return [member.person for member in self.placed.people]


class Checked:
    """``slack`` is a second and a half of the working day, since plans are rounded to a second."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.facts, self.work = plan, plan.study.facts, Work.of(plan.study)
        self.fixed, self.whole = plan.question in FIXED_DATES, plan.study.timing == "days"
        self.slack = 1.5 / (3600 * max(plan.study.settings.hours_per_day, 1))
        self.tasks = [self._task(placed, activity) for placed, activity in each(plan)]
        self.open = [task for task in self.tasks if task.left]

    def _task(self, placed: Assignment, activity: Activity) -> Task:
        past, days = self.work.past(activity), activity.length
        seats = list(activity.seats)
        if past and not past.left:
            days = min((mode.length for mode in activity.modes), default=days)
            seats = [seat for seat in seats if seat.person in {m.person for m in placed.people}]
        elif mode := mode_of(placed, activity):
            days = mode.length
        elif placed.crews:
            days = math.ceil(max(self._crew_days(placed, activity)) - 1e-9)
        elif self.fixed and days is None:
            days = self.work.length(activity)
        demands = (
            (seat, member, self.work.demand(activity, seat, member.person, days))
            for seat, member in zip(seats, placed.people, strict=False)
        )
        return Task(placed, activity, past, days, [Sitting(s, m, d) for s, m, d in demands if d])

    def _crew_days(self, placed: Assignment, activity: Activity) -> Iterator[float]:
        for crew in placed.crews:
            boosts = self.facts.resources[crew.resource].boosts
            pace = crew.units + sum(boosts[name] * units for name, units in crew.helpers.items())
            yield activity.workloads[crew.resource] / pace

    @cached_property
    def _weekdays(self) -> list[int]:
        return list(self.plan.study.calendar.weekdays(self.plan.end_offset + 2).tolist())

    def is_away(self, people: Iterable[str], day: int) -> bool:
        return any(
            who.is_away(day, day + 1) or (who.days_off and self._weekdays[day] in who.days_off)
            for who in map(self.facts.people.__getitem__, people)
        )

    def present(self, people: Iterable[str], start: float, end: float) -> float:
        """The working time between two moments in which none of them is away."""
        known = self.facts.people
        if not (
            people := [name for name in people if known[name].absences or known[name].days_off]
        ):
            return end - start
        days = range(math.floor(start), math.ceil(end))
        return sum(min(end, d + 1) - max(start, d) for d in days if not self.is_away(people, d))

    def when(self, start: float, end: float) -> str:
        return self.plan.study.calendar.describe(math.floor(start), math.ceil(end))
