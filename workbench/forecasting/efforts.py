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
from workbench.model.facts import Activity
from workbench.model.study import Study

Source = Literal["estimate", "forecast", "planner", "days"]
Pair = tuple[Activity, str]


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
        self.fitted = study_forecaster(study)
        self._forecasts: dict[tuple[str, str], tuple[float, float]] = {}
        if self.fitted:
            self._forecast(
                self.fitted,
                [
                    (activity, person)
                    for activity in self._facts.activities.values()
                    if self._is_forecast(activity)
                    for person in (*self._facts.qualified(activity), activity.person)
                    if person and person not in activity.estimates
                ],
            )
        self.notes = self._notes(study.has("timesheets"))

    def of(self, activity: Activity, person: str | None, days: int | None = None) -> Effort | None:
        """None where there is nothing to go on. ``days`` stands in for the activity's own."""
        if not person:
            return Effort(activity.hours or 0.0, activity.hours or 0.0, 0.0, "planner")
        who = self._facts.people[person]
        factor = who.hours_factor
        if (estimate := activity.estimates.get(person)) is not None:
            rate = who.rate if estimate.rate is None else estimate.rate
            return Effort(estimate.hours * factor, estimate.hours * factor, rate, "estimate")
        if self.fitted and self._is_forecast(activity):
            if (activity.id, person) not in self._forecasts:
                self._forecast(self.fitted, [(activity, person)])
            hours, fit_hours = self._forecasts[activity.id, person]
            return Effort(hours * factor, fit_hours * factor, who.rate, "forecast")
        if activity.hours is not None:
            return Effort(activity.hours * factor, activity.hours * factor, who.rate, "planner")
        days = activity.days if days is None else days
        if days is None:
            return None
        return Effort(days * who.hours_per_day, days * who.hours_per_day, who.rate, "days")

    def _is_forecast(self, activity: Activity) -> bool:
        if activity.hours is not None:
            return activity.hours > 0
        # With no estimate to scale, only past work of the same kind tells the size.
        return bool(self.fitted and activity.days != 0 and activity.skill in self.fitted.skills)

    def _forecast(self, fit: Fitted, pairs: Sequence[Pair]) -> None:
        if not pairs:
            return
        tasks = as_tasks(pairs)
        hours = fit.hours(tasks)
        cautious = fit.quantiles(tasks, [self._caution])[:, 0] if self._caution else hours
        keys = ((activity.id, person) for activity, person in pairs)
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
    names = {
        "person": [person for _, person in pairs],
        "skill": [activity.skill for activity, _ in pairs],
        "project": [activity.project for activity, _ in pairs],
    }
    estimates = np.array([activity.hours for activity, _ in pairs], dtype=float)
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
