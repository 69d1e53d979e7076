"""How far dates at a measured pace have strayed, learnt by walking through the history."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np

from workbench.forecasting.weeks import Weeks

SHORT, LONG = 10.0, 30.0
"""The horizons that are tried, in working days."""
_MEAN_TO_SPREAD = np.sqrt(np.pi / 2)
_HALF_LIFE = 6
"""In weeks. A team that has settled down is not judged by its unruly first months."""
_WORTH_OF_TEAM = 6
_WORTH_OF_PRIOR = 2
_USUAL_SHARED = 0.2
_WORTH_OF_NO_SHIFT = 60


class PaceErrors:
    """Errors are logs of the days that some hours really took over the days at the pace."""

    def __init__(self, weeks: Weeks) -> None:
        self.weeks = weeks
        self.columns = {name: column for column, name in enumerate(weeks.people)}
        self._hours, self._days = (
            np.cumsum(series, axis=0) for series in (weeks.hours, weeks.days)
        )
        self._last = len(weeks.hours) - 1 - np.argmax(weeks.worked[::-1] > 0, axis=0)
        self._errors = {horizon: self._trial(horizon) for horizon in (SHORT, LONG)}
        self._spreads = {horizon: self._spread(horizon) for horizon in (SHORT, LONG)}

    def days_to_book(self, column: int, after: np.ndarray, hours: np.ndarray) -> np.ndarray:
        booked, days = (
            sums[: self._last[column] + 1, column] for sums in (self._hours, self._days)
        )
        return np.asarray(np.interp(booked[after] + hours, booked, days) - days[after])

    def origins(self, column: int, horizon: float) -> np.ndarray:
        """Weeks with enough log after them that slow spells are seen as well as fast ones."""
        days = self._days[:, column]
        ahead = days[self._last[column]] - days
        at_work = self.weeks.regular[:, column] & (self.weeks.days[:, column] > 0)
        return np.flatnonzero(at_work & (ahead >= 2 * horizon))

    def _trial(self, horizon: float) -> np.ndarray:
        errors = np.full(self._hours.shape, np.nan)
        for column in self.columns.values():
            after = self.origins(column, horizon)
            days = self.days_to_book(column, after, horizon * self.weeks.pace[after, column])
            errors[after, column] = np.log(np.maximum(days, 0.5) / horizon)
        return errors

    def _spread(self, horizon: float) -> np.ndarray:
        """Each person's, leaning on the team's, which leans on how uneven the weeks are."""
        weeks, misses = self.weeks, np.abs(self._errors[horizon])
        overlap = horizon / 5
        recent = 0.5 ** (np.arange(len(misses))[::-1] / _HALF_LIFE)
        # The latest weeks have no error yet, so the last one that has counts in full.
        tried = recent / max(recent[(misses >= 0).any(axis=1)], default=1) / overlap
        own, count = tried @ np.nan_to_num(misses), tried @ (misses >= 0)
        strays = recent @ (np.abs(weeks.hours - weeks.pace * weeks.days) * weeks.regular)
        uneven = strays.sum() / max((recent @ (weeks.hours * weeks.regular)).sum(), 1e-9)
        prior = uneven * np.sqrt(1 / overlap + 1 / weeks.half_life)
        team = (own.sum() + _WORTH_OF_PRIOR * prior) / (count.sum() + _WORTH_OF_PRIOR)
        return np.asarray(
            _MEAN_TO_SPREAD * (own + _WORTH_OF_TEAM * team) / (count + _WORTH_OF_TEAM)
        )

    def spread(self, person: str, days: float) -> float:
        """The log spread over so many days: weeks even out, and a change of pace does not."""
        short, long = (self._spreads[h][self.columns[person]] ** 2 for h in (SHORT, LONG))
        passing = np.clip((short - long) / (1 / SHORT - 1 / LONG), 0, long * LONG)
        return float(np.sqrt(max(long + passing * (1 / max(days, 5) - 1 / LONG), 0)))

    @cached_property
    def shared(self) -> float:
        """The correlation between two people's errors in the same weeks."""
        errors = self._errors[SHORT]
        count, squares = np.isfinite(errors).sum(axis=1), np.nansum(errors**2, axis=1)
        together = count > 1
        if not together.any() or squares[together].sum() < 1e-9:
            return _USUAL_SHARED
        products = (np.nansum(errors, axis=1) ** 2 - squares)[together] / (count[together] - 1)
        seen, trust = (
            products.sum() / squares[together].sum(),
            together.sum() / (together.sum() + 10),
        )
        return float(np.clip(trust * seen + (1 - trust) * _USUAL_SHARED, 0, 0.9))

    @cached_property
    def shift(self) -> float:
        """The mean error: above zero where the pace has tended to flag."""
        errors = self._errors[LONG]
        return float(np.nansum(errors) / (np.isfinite(errors).sum() + _WORTH_OF_NO_SHIFT))


@lru_cache(maxsize=4)
def errors_of(weeks: Weeks) -> PaceErrors:
    return PaceErrors(weeks)
