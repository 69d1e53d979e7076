"""Timesheets as weekly series: the hours that each person booked, and the days they could work."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from workbench.forecasting.cutoff import SHORTEST_PAST_DAYS
from workbench.model.study import Study

MOST_WEEKS = 104
_USUAL_HALF_LIFE, _SHORT_HALF_LIFE = 10.0, 2.0
_CLEARLY_LOWER = 0.8
_WEEKS_AHEAD = 6
_FEWEST_TRIALS = 12
_LATELY = 8
_LONG_SILENCE = 16
_EPOCH = dt.date(1970, 1, 1)


@dataclass(frozen=True, eq=False)
class Weeks:
    """One row a week, the oldest first, and one column a person.

    Attributes
    ----------
    end
        The day after the last week, in days since 1970.
    days
        Their working days; none before their first entry or in a long silence that ended.
    """

    people: tuple[str, ...]
    end: int
    hours: np.ndarray
    days: np.ndarray

    @property
    def firsts(self) -> np.ndarray:
        """The first day of each week, in days since 1970."""
        return self.end - 7 * np.arange(len(self.hours), 0, -1)

    @cached_property
    def half_life(self) -> float:
        """In weeks: short only if that forecast the team's next six weeks clearly better."""
        booked, days = _ahead(self.hours), _ahead(self.days)
        tried = (self.regular & (booked > 0) & (days > 0))[:-_WEEKS_AHEAD]
        if tried.sum() < _FEWEST_TRIALS:
            return _USUAL_HALF_LIFE
        real = booked[:-_WEEKS_AHEAD][tried] / days[:-_WEEKS_AHEAD][tried]

        def error(half_life: float) -> float:
            level = self.per_day(self.hours, half_life)[:-_WEEKS_AHEAD][tried]
            return round(float(np.abs(np.log(level / real)).mean()), 6)

        shifting = error(_SHORT_HALF_LIFE) < _CLEARLY_LOWER * error(_USUAL_HALF_LIFE)
        return _SHORT_HALF_LIFE if shifting else _USUAL_HALF_LIFE

    def per_day(self, amounts: np.ndarray, half_life: float) -> np.ndarray:
        """After each week, the exponentially smoothed amount for each working day."""
        return np.asarray(
            smoothed(amounts, half_life) / np.maximum(smoothed(self.days, half_life), 1e-9)
        )

    @cached_property
    def booked_weeks(self) -> np.ndarray:
        """After each week, in how many of the last 26 they booked anything."""
        return _trailing(self.hours > 0, 26)

    @cached_property
    def regular(self) -> np.ndarray:
        """After each week, whether they had been booking often and lately enough for a pace."""
        lately = _trailing(self.hours, _LATELY) > 0
        return np.asarray((self.booked_weeks >= 3) & lately & (_trailing(self.days, 12) > 0))

    @cached_property
    def pace(self) -> np.ndarray:
        """After each week, their smoothed hours a day, drawn towards the team's as far as unsure.

        Someone whose weeks are all alike keeps exactly their own.
        """
        own = self.per_day(self.hours, self.half_life)
        logs = np.log(np.maximum(own, 1e-9))
        count = np.maximum(self.regular.sum(axis=1, keepdims=True), 1)
        team = (logs * self.regular).sum(axis=1, keepdims=True) / count
        apart = ((logs - team) ** 2 * self.regular).sum(axis=1, keepdims=True)
        between = (apart + 0.25) / count
        strays = smoothed((self.hours - own * self.days) ** 2, self.half_life / 2)
        unsure = strays / np.maximum(smoothed(self.hours, self.half_life), 1e-9) ** 2
        pull = unsure / (unsure + between)
        return np.where(self.regular, np.exp(logs + pull * (team - logs)), own)


def smoothed(series: np.ndarray, half_life: float) -> np.ndarray:
    """Running sums of each column, in which a week counts half after ``half_life`` more."""
    sums, kept = series.astype(float), 0.5 ** (1 / half_life)
    for week in range(1, len(sums)):
        sums[week] += kept * sums[week - 1]
    return sums


def _trailing(series: np.ndarray, weeks: int) -> np.ndarray:
    sums: np.ndarray = np.cumsum(series, axis=0, dtype=float)
    sums[weeks:] -= sums[:-weeks].copy()
    return sums.round(9)


def _ahead(series: np.ndarray) -> np.ndarray:
    return np.roll(_trailing(series, _WEEKS_AHEAD), -_WEEKS_AHEAD, axis=0)


def day_number(date: dt.date) -> int:
    return (date - _EPOCH).days


def as_date(number: int) -> dt.date:
    return _EPOCH + dt.timedelta(days=int(number))


def weekly(study: Study, before: dt.date | None) -> Weeks | None:
    """The weeks up to the last entry before a day; None without dated hours.

    A log that only begins around that day is taken whole.
    """
    rows = study.timesheets.dropna(subset="date")
    dates = rows["date"].to_numpy("datetime64[D]").astype(np.int64)
    booked = dates[rows["hours"].to_numpy() > 0]
    if not len(booked):
        return None
    if before and booked.min() <= day_number(before) - SHORTEST_PAST_DAYS:
        booked = booked[booked < day_number(before)]
    end = int(booked.max()) + 1
    count = max(min((end - 1 - int(booked.min())) // 7 + 1, MOST_WEEKS), 2)
    first = end - 7 * count
    kept = (dates >= first) & (dates < end)
    column, people = pd.factorize(rows["person"][kept])
    daily = np.zeros((7 * count, len(people)))
    np.add.at(daily, (dates[kept] - first, column), rows["hours"].to_numpy()[kept])
    could = _could_work(study, tuple(people), first, end) & (np.cumsum(daily > 0, axis=0) > 0)
    hours = np.maximum(daily.reshape(count, 7, -1).sum(axis=1), 0)
    days = could.reshape(count, 7, -1).sum(axis=1) * ~_silences(hours)
    return Weeks(tuple(people), end, hours, days.astype(float))


def _could_work(study: Study, people: tuple[str, ...], first: int, end: int) -> np.ndarray:
    """Holidays, own days off and recorded absences do not lower a pace: plans pause for them."""
    numbers = np.arange(first, end)
    open_days = np.array([study.calendar.is_working(as_date(int(day))) for day in numbers])
    could = np.tile(open_days[:, None], len(people))
    columns = {name: column for column, name in enumerate(people)}
    for name, person in study.facts.people.items():
        if person.days_off and name in columns:
            could[np.isin((numbers + 3) % 7, list(person.days_off)), columns[name]] = False
    for name, start, last in study.absences[["person", "start", "end"]].itertuples(index=False):
        if name in columns and isinstance(start, dt.date) and isinstance(last, dt.date):
            away = (numbers >= day_number(start)) & (numbers <= day_number(last))
            could[away, columns[name]] = False
    return could


def _silences(hours: np.ndarray) -> np.ndarray:
    """Weeks inside a long gap between entries: they were elsewhere, not slow."""
    week = np.arange(len(hours))[:, None]
    last = np.maximum.accumulate(np.where(hours > 0, week, -1))
    following = np.minimum.accumulate(np.where(hours > 0, week, len(hours))[::-1])[::-1]
    return np.asarray((following - last > _LONG_SILENCE) & (following < len(hours)))
