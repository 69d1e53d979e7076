"""What the rules need to know of a plan, worked out once from its study."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from workbench.forecasting.work import Demand, Past, Work
from workbench.model.plan import Assignment, Member, Plan
from workbench.model.records import Activity, Mode, Person, Seat

FIXED_DATES = ("allocate", "select")
FIXED_DAYS = (*FIXED_DATES, "roadmap")
STAFFING = (*FIXED_DATES, "schedule")
"""The questions that take ``max_changes`` and ``min_hours``."""


def exceeds(amount: float, limit: float) -> bool:
    return amount > limit and amount > limit + 1e-6 * max(1.0, abs(limit))


def differs(one: float, other: float) -> bool:
    return one != other and (exceeds(one, other) or exceeds(other, one))


class Sitting(NamedTuple):
    """One person in one seat. ``is_fact`` if the work has begun and the plan had no say in it."""

    seat: Seat
    member: Member
    demand: Demand
    is_fact: bool


class Task(NamedTuple):
    """One placed activity.

    Attributes
    ----------
    start, end
        When the part that is ``left`` takes people's time.
    days
        The length that its mode, its crews or the activity states.
    stuck
        It has begun and the plan cannot move it, so it is at fault for no clash.
    """

    placed: Assignment
    activity: Activity
    mode: Mode | None
    past: Past | None
    left: float
    start: float
    end: float
    days: float | None
    stuck: bool
    people: tuple[str, ...]
    sittings: list[Sitting]


Booking = tuple[Task, Sitting]


class Checked:
    """``slack`` is a second and a half of the working day, since plans are rounded to a second."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.work = plan, Work.of(plan.study)
        self.facts, self.settings = plan.study.facts, plan.study.settings
        self.fixed, self.whole = plan.question in FIXED_DATES, plan.study.timing.rounds_up
        self.shares_days = not self.whole or (self.fixed and self.settings.multitasking)
        self.slack = 1.5 / (3600 * max(self.settings.hours_per_day, 1))
        self._away: dict[tuple[str, ...], list[int]] = {}
        self.tasks = [self._task(placed) for placed in plan.placed]
        self.open = [task for task in self.tasks if task.left]

    def _task(self, placed: Assignment) -> Task:
        activity, members = self.facts.activities[placed.activity], placed.people
        people, begun = tuple([member.person for member in members]), activity.begun
        # Where the study has no progress, work that is under way may simply be pinned whole.
        split = begun and (placed.resume_at is not None or not self.facts.in_plain_days)
        past = self.work.past(activity) if split else None
        left, seats, days = past.left if past else 1.0, activity.seats, activity.length
        mode = (
            next((m for m in activity.modes if m.name == placed.mode), None)
            if placed.mode
            else None
        )
        if not left:
            days = min((mode.length for mode in activity.modes), default=days)
            seats = tuple(seat for seat in seats if seat.person in people)
        elif mode:
            days = mode.length
        elif placed.crews:
            days = math.ceil(max(self._crew_days(placed, activity)) - 1e-9)
        elif self.fixed and days is None:
            days = self.work.length(activity)
        sittings = [
            Sitting(seat, member, demand, begun and bool(seat.person or not past))
            for seat, member in zip(seats, members, strict=False)
            if (demand := self.work.demand(activity, seat, member.person, days))
        ]
        stuck = begun and (self.fixed or not past)
        start, end = placed.rest_at, placed.end_at
        return Task(placed, activity, mode, past, left, start, end, days, stuck, people, sittings)

    def _crew_days(self, placed: Assignment, activity: Activity) -> Iterator[float]:
        for crew in placed.crews:
            boosts = self.facts.resources[crew.resource].boosts
            pace = crew.units + sum(boosts[name] * units for name, units in crew.helpers.items())
            yield activity.workloads[crew.resource] / pace

    @cached_property
    def bookings(self) -> list[tuple[Person, list[Booking]]]:
        """Each person who has seats, and those seats from the earliest on."""
        held = defaultdict(list)
        for task in sorted(self.tasks, key=lambda task: task.start):
            for sitting in task.sittings:
                held[sitting.member.person].append((task, sitting))
        return [(self.facts.people[name], theirs) for name, theirs in held.items()]

    def overlaps(self) -> Iterator[tuple[Person, list[Booking]]]:
        """All that a person has on at each start, if it is more than one thing."""
        for person, theirs in self.bookings:
            running: list[tuple[float, Booking]] = []
            for booking in theirs:
                task = booking[0]
                start, end = self.clock((person.name,), task.start, task.end)
                if task.left and end > start + self.slack:
                    running = [one for one in running if one[0] > start + self.slack]
                    running.append((end, booking))
                    if len(running) > 1:
                        yield person, [booking for _, booking in running]

    def needed(self, task: Task) -> float:
        """The working days that the rest of its work takes, before any rounding."""
        days = task.days
        if days is None and not task.sittings:
            days = self.work.length(task.activity)
        for sitting in () if self.fixed else task.sittings:
            days = max(days or 0, sitting.demand.length)
        return task.left * (days or 0)

    def day_of(self, sitting: Sitting) -> float:
        """The hours of this work that fill the person's day."""
        name, stated = sitting.member.person, sitting.demand.effort.source == "days"
        return self.facts.people[name].hours_per_day if stated else self.work.day[name]

    @cached_property
    def _weekdays(self) -> list[int]:
        return list(self.plan.study.calendar.weekdays(self.plan.end_offset + 2).tolist())

    def _days_away(self, people: tuple[str, ...]) -> list[int]:
        if (known := self._away.get(people)) is None:
            days: set[int] = set()
            for who in map(self.facts.people.__getitem__, people):
                for first, last in who.absences:
                    days.update(range(first, min(last, self.plan.end_offset + 2)))
                if who.days_off:
                    days.update(d for d, name in enumerate(self._weekdays) if name in who.days_off)
            known = self._away[people] = sorted(days)
        return known

    def is_away(self, people: tuple[str, ...], day: int) -> bool:
        return self.worked(people, day, day + 1) == 0

    def clock(self, people: tuple[str, ...], start: float, end: float) -> tuple[float, float]:
        """Two moments on a clock that stops while their work pauses."""
        if self.whole or not (away := self._days_away(people)):
            return start, end
        return _without(away, start), _without(away, end)

    def worked(self, people: tuple[str, ...], start: float, end: float) -> float:
        first, last = self.clock(people, start, end)
        return last - first

    def when(self, start: float, end: float) -> str:
        return self.plan.study.calendar.describe(math.floor(start), math.ceil(end))

    def day(self, moment: float) -> str:
        return self.when(moment, math.floor(moment) + 1)


def _without(days: list[int], moment: float) -> float:
    """The time up to a moment, less these days."""
    today = math.floor(moment)
    before = bisect_left(days, today)
    return (today if days[before : before + 1] == [today] else moment) - before
