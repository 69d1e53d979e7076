"""One team's backlog as a queue, in which new work keeps arriving and competes with the old.

In each draw the team closes work at a drawn rate. That is shared among the open issues and the
newcomers by their ages' weights, all scaled alike until the closings add up to the rate. So no
capacity is made up or lost: with no arrivals, all of it goes to the backlog.
"""

from __future__ import annotations

import datetime as dt
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from workbench.throughput.adherence import Adherence, adherence, overtaking
from workbench.throughput.ageing import Ageing
from workbench.throughput.events import at_year_end
from workbench.throughput.history import RECENT_DAYS, History, day_number
from workbench.throughput.rate import Rate, fit_rate

HORIZON_WEEKS = 520
"""What is not done by then has no date."""
PATHS = 500
LEAST_FOCUS = 0.02
URGENT_DAYS = 5
"""Work that is closed within so many working days of being opened never waited for a plan."""

_WEEKS = np.array([0, *np.geomspace(0.2, HORIZON_WEEKS, 28)])
_PUSHES = np.exp(np.linspace(-6, 9, 38))
"""The factors on every issue's weight, among which the one that fits the rate is looked for."""
_MOMENTS = (np.arange(24) + 0.5) / 24
_INFLOW_SPREAD = 0.05
_NEARLY_EVEN = 0.4
_MONTHS_COMPARED = 13
_STEADY_FROM = (0.6, 0.9)
"""The part of the variance of monthly closings that chance explains."""
_NO_LIMIT_FROM = (0, 0.65, 0.8), (0, 0.65, 1)
_DEMAND_LED = 0.4
_GROWING = 1.2
_FOCUS_WEEKS, _MOST_OF_IT = 26, 0.9


class Backlog(NamedTuple):
    """For each open piece of work: its age in working days, its load on the queue, and its size."""

    ages: np.ndarray
    loads: np.ndarray
    sizes: np.ndarray


class Queue:
    """``unit`` is what sizes count: hours, points or items.

    Forecasts begin on ``start``, or else on the day after the history.
    """

    def __init__(self, history: History, unit: str, start: dt.date | None = None) -> None:
        self.history, self.sizes = history, history.sizes(unit)
        self._eve = day_number(start) - 1 if start else history.today
        self._paths: dict[int, np.ndarray] = {}
        self._adherence: dict[bool, Adherence] = {}

    @cached_property
    def ageing(self) -> Ageing:
        return Ageing(self.history)

    def adherence(self, *, scheduled: bool) -> Adherence:
        if scheduled not in self._adherence:
            self._adherence[scheduled] = adherence(self.history, scheduled=scheduled)
        return self._adherence[scheduled]

    @cached_property
    def rate(self) -> Rate:
        """In the unit of the sizes."""
        return self._fitted(self.sizes)

    @cached_property
    def loads(self) -> np.ndarray:
        """Each issue's size, or 1 for each in a team whose count of closings is the steadier."""
        by_size, by_count = (self._unevenness(s) for s in (self.sizes, np.ones(len(self.sizes))))
        return self.sizes if by_size <= by_count + 1e-9 else np.ones(len(self.sizes))

    def _unevenness(self, sizes: np.ndarray) -> float:
        history = self.history
        fortnights = history.daily(history.closed, history.done, sizes).reshape(-1, 14).sum(axis=1)
        return float(np.abs(np.diff(fortnights)).sum() / max(fortnights.sum(), 1e-9))

    @cached_property
    def _rate_of_loads(self) -> Rate:
        return self.rate if self.loads is self.sizes else self._fitted(self.loads)

    def _fitted(self, sizes: np.ndarray) -> Rate:
        history = self.history
        closed, counts = (
            history.daily(history.closed, history.completed, each) for each in (sizes, None)
        )
        return fit_rate(closed, history.working, counts=counts, today=history.today)

    @property
    def days_a_week(self) -> float:
        return self.rate.working_days

    @property
    def per_day(self) -> float:
        """The size that it closes in a working day."""
        return self.rate.per_week / self.days_a_week

    @cached_property
    def _pace(self) -> np.ndarray:
        """For each coming week of work, the share of the rate that the new year leaves."""
        days = self._eve + np.arange(8 * HORIZON_WEEKS)
        worked = self.history.calendar.working_days_until(days)
        weeks = (worked - worked[0]) / self.days_a_week
        quiet = np.cumsum(np.diff(weeks, prepend=0) * at_year_end(days))
        shares = np.diff(np.interp(np.arange(HORIZON_WEEKS + 1), weeks, quiet))
        return np.asarray(1 - shares * (1 - self.rate.year_end))

    def paths(self, weeks: int, draws: int) -> np.ndarray:
        """For each draw, the size that is closed in each coming week of work."""
        paths = self.rate.paths(weeks, draws, np.random.default_rng(0))
        return np.asarray(paths * self._pace[:weeks])

    def closed_by_week(self, seed: int) -> np.ndarray:
        """For each path, the load closed at the start and after each coming week."""
        if seed not in self._paths:
            rng = np.random.default_rng([seed, 1])
            weekly = self._rate_of_loads.paths(HORIZON_WEEKS, PATHS, rng) * self._pace
            self._paths[seed] = np.pad(np.cumsum(weekly, axis=1), ((0, 0), (1, 0)))
        return self._paths[seed]

    def usual_days_by_week(self, seed: int) -> np.ndarray:
        """The same, in working days at the usual rate."""
        per_day = self._rate_of_loads.per_week / self.days_a_week
        return np.asarray(self.closed_by_week(seed) / per_day)

    @cached_property
    def inflow(self) -> float:
        """The work that arrives for each unit that is closed: the last quarter's and year's."""
        history = self.history
        wanted = (history.is_open | history.done) & ~history.imported
        came = history.daily(history.opened, wanted, self.loads)
        went = history.daily(history.closed, history.done, self.loads)
        one = self.loads.mean()
        ratios = [came[-days:].sum() / max(went[-days:].sum(), one) for days in (91, 364)]
        return float(np.sqrt(ratios[0] * ratios[1]))

    @property
    def is_growing(self) -> bool:
        return self.inflow > _GROWING

    @cached_property
    def _coming_inflow(self) -> float:
        """Drawn towards 1 where it is near that: a team that has kept up mostly goes on so."""
        uneven = np.log(max(self.inflow, 1e-9))
        return float(np.exp(uneven * -np.expm1(-((uneven / _NEARLY_EVEN) ** 2))))

    @cached_property
    def _overtaking(self) -> float:
        """The most of the rate that new work takes. Where it is most of it, age alone decides."""
        return float(np.interp(overtaking(self.history, self.loads), *_NO_LIMIT_FROM))

    @property
    def rivalry(self) -> float:
        """From 0 to 1: how hard new work competes with the backlog."""
        return min(self.inflow, self._overtaking)

    @cached_property
    def urgent_share(self) -> float:
        """The part of recent closings that was closed as it came."""
        history = self.history
        recent = history.done & (history.closed > history.today - RECENT_DAYS)
        urgent = recent & (history.ages < URGENT_DAYS) & ~history.imported
        return float(self.sizes[urgent].sum() / (self.sizes[recent].sum() + self.sizes.mean()))

    @cached_property
    def steadiness(self) -> float:
        """1 where each person closes as much month after month as chance allows; 0 if far from it.

        In most real teams people turn to whatever waits, so who holds an issue says little.
        """
        history = self.history
        months = (history.today - history.closed[history.done]) // 28
        kept = months < min(months.max(), _MONTHS_COMPARED)
        counts = pd.crosstab(history.column("person")[history.done][kept], months[kept])
        if counts.shape[1] < 2:
            return 1.0
        counts = counts.reindex(columns=np.arange(months[kept].max() + 1), fill_value=0)
        by_chance = counts.mean(axis=1).sum() / max(counts.var(axis=1).sum(), 1e-9)
        return float(np.interp(by_chance, _STEADY_FROM, (0, 1)))

    @cached_property
    def usual_age(self) -> float:
        """For work whose opening day is not known."""
        ages = self.history.ages[self.history.is_open | self.history.done]
        return float(np.median(ages[ages >= 0])) + 1 if (ages >= 0).any() else 1.0

    @cached_property
    def backlog(self) -> Backlog:
        """The issues that are open in the history."""
        is_open = self.history.is_open
        ages = np.nan_to_num(self.history.ages[is_open] + 1, nan=self.usual_age)
        return Backlog(ages, self.loads[is_open], self.sizes[is_open])

    @cached_property
    def focus(self) -> float:
        """The share of the team's work that goes to its backlog, until most of that is done."""
        history = self.history
        if not self.inflow or not history.is_open.any():
            return 1 - self.urgent_share
        closed, served = (np.median(each, axis=0) for each in self._served(self.backlog, 0))
        most = np.interp(_MOST_OF_IT * self.backlog.loads.sum(), served, _WEEKS)
        weeks = np.clip(most, _WEEKS[1], _FOCUS_WEEKS)
        share = np.interp(weeks, _WEEKS, served) / max(np.interp(weeks, _WEEKS, closed), 1e-9)
        # Where the queue counts issues, those that wait are often larger than those that do not.
        fresh = history.done & (history.ages < weeks * self.days_a_week / 2)
        old, new = (self._size_of_a_load(each) for each in (history.is_open, fresh))
        return float(np.clip(share * old / (share * old + (1 - share) * new), LEAST_FOCUS, 1))

    def _size_of_a_load(self, among: np.ndarray) -> float:
        among = among if among.any() else ~among
        return float(self.sizes[among].sum() / self.loads[among].sum())

    def _served(self, backlog: Backlog, seed: int) -> tuple[np.ndarray, np.ndarray]:
        """For each path and each of ``_WEEKS``: all that is closed, and the backlog's part.

        Once the backlog is done, that part goes on growing by what the newcomers leave over.
        """
        weekly = self.closed_by_week(seed)
        whole = np.minimum(_WEEKS.astype(int), HORIZON_WEEKS - 1)
        closed = weekly[:, whole] + (weekly[:, whole + 1] - weekly[:, whole]) * (_WEEKS - whole)
        days = _WEEKS * self.days_a_week
        old = self._closed_of(backlog, days, _PUSHES)
        new = -np.expm1(-_PUSHES[:, None, None] * self.ageing.hazard(0, days[:, None] * _MOMENTS))
        luck = np.random.default_rng([seed, 2]).standard_normal((PATHS, 1, 1))
        inflow = self._coming_inflow * np.exp(_INFLOW_SPREAD * luck)
        # However fast a backlog grows, what joins its end takes nothing from its front.
        most = self._overtaking * np.maximum(inflow, 1) ** self._overtaking
        left = closed[:, None] * (1 - np.minimum(inflow * new.mean(axis=2), most))
        spare = left - old
        above = np.clip((spare > 0).sum(axis=1, keepdims=True), 1, len(_PUSHES) - 1)
        (low, high), (more, less) = (
            [np.take_along_axis(each, at, axis=1)[:, 0] for at in (above - 1, above)]
            for each in (spare, left)
        )
        part = np.clip(low / np.maximum(low - high, 1e-12), 0, 1)
        return closed, np.maximum.accumulate(more + part * (less - more), axis=1)

    def _closed_of(self, backlog: Backlog, days: np.ndarray, pushes: np.ndarray) -> np.ndarray:
        """The load of a backlog that is closed, for each push and each number of days."""
        ages, cohort = np.unique(backlog.ages, return_inverse=True)
        hazards = self.ageing.hazard(ages, days[:, None])
        closed = -np.expm1(-pushes[:, None, None] * hazards) @ np.bincount(cohort, backlog.loads)
        return np.asarray(closed)

    def closing_days(
        self,
        backlog: Backlog,
        waits: np.ndarray,
        order: np.ndarray,
        seed: int,
        first_draw: int = 0,
        share: float | None = None,
    ) -> np.ndarray:
        """For each draw, the working days until the first closing, the second and so on.

        ``waits`` are drawn from the ageing, and ``order`` says which work is closed at each turn.
        Both have a row for each draw. Past the horizon, the days are infinite. With a ``share``,
        the backlog has just that part of the rate, and nothing competes with it.
        """
        if share or not self.inflow:
            # A count of issues holds for the usual mix only, and those that wait are often larger.
            size_of_a_load = self.rate.per_week / self._rate_of_loads.per_week
            needed = np.cumsum(backlog.sizes[order], axis=1) / size_of_a_load
            weeks = np.arange(HORIZON_WEEKS + 1.0)
            served = (share or 1) * self.closed_by_week(seed)
        else:
            weeks, served = _WEEKS, self._served(backlog, seed)[1]
            needed = np.cumsum(backlog.loads[order], axis=1)
            needed -= self.rivalry * self._luck_of_turns(backlog, waits)
        needed = np.maximum.accumulate(np.maximum(needed, 1e-9), axis=1)
        taken = [
            np.interp(row, served[draw % PATHS], weeks, right=np.inf)
            for draw, row in enumerate(needed, first_draw)
        ]
        days = np.array(taken) * self.days_a_week
        # A team that keeps up with its inflow closes more when more waits, as the ageing has it.
        led = 0 if share else _DEMAND_LED * self.rivalry**4
        return np.asarray(days ** (1 - led) * np.sort(waits, axis=1) ** led)

    def _luck_of_turns(self, backlog: Backlog, waits: np.ndarray) -> np.ndarray:
        """Among new work, the backlog's turns come by chance: by what load each is early."""
        by_age = np.argsort(waits, axis=1)
        days = np.array([0, *np.geomspace(0.2, 1e7, 80)])
        expected = self._closed_of(backlog, days, np.ones(1))[0]
        in_turn = np.take_along_axis(waits, by_age, axis=1)
        closed = np.cumsum(backlog.loads[by_age], axis=1)
        return np.asarray(closed - np.interp(in_turn, days, expected))
