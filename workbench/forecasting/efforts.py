"""How many hours an activity takes one person, and what they cost."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from workbench.forecasting.choice import Fitted, fitted
from workbench.forecasting.methods import known_method
from workbench.model.errors import InputError
from workbench.model.records import Activity, Seat
from workbench.model.study import Study

Source = Literal["estimate", "forecast", "planner", "days"]
Pair = tuple[Activity, str]


class Task(NamedTuple):
    """What a forecast knows of a seat."""

    skill: str
    project: str
    estimate: float | None


class Effort(NamedTuple):
    """``hours`` are expected, and priced; ``fit_hours`` must fit into the person's time."""

    hours: float
    fit_hours: float
    rate: float
    source: Source

    @property
    def cost(self) -> float:
        return self.hours * self.rate


class Efforts:
    """The hours of a study: an ``estimates`` row, else a forecast, the planner's, or full time."""

    def __init__(self, study: Study) -> None:
        # Holding the study itself would keep it alive in the cache below.
        self._facts, self._caution = study.facts, study.settings.caution
        self._longest_day: dict[tuple[str, ...], float] = {}
        self._day = study.settings.hours_per_day
        self.fitted = study_forecaster(study)
        self._forecasts: dict[tuple[Task, str], tuple[float, float]] = {}
        if self.fitted:
            wanted = {
                (task, person): None
                for activity in self._facts.activities.values()
                for seat in activity.seats
                if (task := self._task(activity, seat))
                for person in (*self._facts.qualified_for(activity, seat), seat.person)
                if person and person not in activity.estimates
            }
            self._forecast(self.fitted, list(wanted))
        self.notes = self._notes(study.has("timesheets"))

    def of(
        self, activity: Activity, person: str | None, days: float | None = None
    ) -> Effort | None:
        """For an activity's only seat, or with nobody on it."""
        if not person:
            return Effort(activity.hours or 0.0, activity.hours or 0.0, 0.0, "planner")
        alone = Seat(activity.skill, activity.level, "", activity.hours, None)
        return self.of_seat(activity, (activity.seats or (alone,))[0], person, days)

    def of_seat(
        self, activity: Activity, seat: Seat, person: str, days: float | None = None
    ) -> Effort | None:
        """With its done part. None where there is nothing to go on.

        ``days`` stands in for the activity's own.
        """
        who = self._facts.people[person]
        factor, rate = who.hours_factor, who.cash_rate
        if (estimate := activity.estimates.get(person)) is not None:
            rate = rate if estimate.rate is None or who.salaried else estimate.rate
            return Effort(estimate.hours * factor, estimate.hours * factor, rate, "estimate")
        if self.fitted and (task := self._task(activity, seat)):
            if (task, person) not in self._forecasts:
                self._forecast(self.fitted, [(task, person)])
            hours, fit_hours = self._forecasts[task, person]
            return Effort(hours * factor, fit_hours * factor, rate, "forecast")
        if seat.hours is not None:
            hours = seat.hours * (1 if activity.finished else factor)
            return Effort(hours, hours, rate, "planner")
        in_hours = self._facts.timing == "hours"
        days = (activity.length if in_hours else activity.days) if days is None else days
        if days is None:
            return None
        hours = days * self.usual_day(activity, seat) * ((in_hours and seat.share) or 1)
        return Effort(hours, hours, rate, "days")

    def usual_day(self, activity: Activity, seat: Seat) -> float:
        """The hours in one of its ``days``, which are the same whoever does the work."""
        people = self._facts.people
        if seat.person:
            return people[seat.person].full_day
        able = self._facts.qualified_for(activity, seat)
        if able not in self._longest_day:
            longest = max((people[name].full_day for name in able), default=self._day)
            self._longest_day[able] = min(longest, self._day)
        return self._longest_day[able]

    def is_forecast(self, activity: Activity, seat: Seat) -> bool:
        if self.fitted is None or activity.finished:
            return False
        if seat.hours is not None:
            return seat.hours > 0
        # With no estimate to scale, only past work of the same kind tells the size.
        return activity.days != 0 and seat.skill in self.fitted.skills

    def _task(self, activity: Activity, seat: Seat) -> Task | None:
        forecast = self.is_forecast(activity, seat)
        return Task(seat.skill, activity.project, seat.hours) if forecast else None

    def _forecast(self, fit: Fitted, keys: Sequence[tuple[Task, str]]) -> None:
        if not keys:
            return
        tasks = _task_table(keys)
        hours = fit.hours(tasks)
        cautious = fit.quantiles(tasks, [self._caution])[:, 0] if self._caution else hours
        values = zip(hours.tolist(), cautious.tolist(), strict=True)
        self._forecasts.update(zip(keys, values, strict=True))

    def _notes(self, has_timesheets: bool) -> tuple[str, ...]:
        notes = list(self.fitted.notes) if self.fitted and self._forecasts else []
        if has_timesheets and not self.fitted:
            notes.append("The timesheets hold no finished work, so no hours are forecast.")
        if self._caution and self._forecasts:
            notes.append(
                f"Time is set aside so that each forecast activity fits in {self._caution:.0%} "
                "of cases; costs use expected hours."
            )
        elif self._caution:
            notes.append("The caution setting has no effect: no hours are forecast.")
        return tuple(notes)


def as_tasks(pairs: Sequence[Pair]) -> pd.DataFrame:
    """Activities and who would do them, as the table that forecasters take."""
    return _task_table([(Task(a.skill, a.project, a.hours), person) for a, person in pairs])


def _task_table(keys: Sequence[tuple[Task, str]]) -> pd.DataFrame:
    names = {
        "person": [person for _, person in keys],
        "skill": [task.skill for task, _ in keys],
        "project": [task.project for task, _ in keys],
    }
    estimates = np.array([task.estimate for task, _ in keys], dtype=float)
    return pd.DataFrame(names, dtype=object).assign(estimate=estimates)


def study_forecaster(study: Study) -> Fitted | None:
    """The forecaster that a study's settings ask for; None without usable timesheets."""
    try:
        method = known_method(study.settings.forecaster)
    except InputError as error:
        row = int((study.table("settings")["key"] == "forecaster").idxmax())
        place = (replace(i, table="settings", row=row, column="value") for i in error.issues)
        raise study.error(place) from None
    return fitted(study.timesheets, method) if study.has("timesheets") else None


_BY_STUDY: WeakKeyDictionary[Study, Efforts] = WeakKeyDictionary()


def efforts(study: Study) -> Efforts:
    """The efforts of a study, worked out once."""
    if (known := _BY_STUDY.get(study)) is None:
        known = _BY_STUDY[study] = Efforts(study)
    return known
