"""Forecasters that look at each person and skill alone, and the planner's own estimate."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np
import pandas as pd

from workbench.forecasting.effects import encode
from workbench.forecasting.pooled import Pooled
from workbench.forecasting.spread import Spread
from workbench.forecasting.threads import quietly

Step = Callable[[np.ndarray], float]
"""The next value of a series of logs."""

_FEWEST_TO_FIT = 6
_LATEST = 200


def _mean(series: np.ndarray) -> float:
    return float(series.mean())


def _smoothing(series: np.ndarray) -> float:
    from statsmodels.tsa.holtwinters import SimpleExpSmoothing

    start = series[:3].mean()
    model = SimpleExpSmoothing(series, initialization_method="known", initial_level=start)
    return float(model.fit(use_brute=False).forecast(1)[0])


def _holt(series: np.ndarray) -> float:
    from statsmodels.tsa.holtwinters import Holt

    start = {"initial_level": series[:3].mean(), "initial_trend": 0}
    model = Holt(series, damped_trend=True, initialization_method="known", **start)
    return float(model.fit(damping_trend=0.9, use_brute=False).forecast(1)[0])


def _arima(series: np.ndarray) -> float:
    from statsmodels.tsa.arima.model import ARIMA

    return float(ARIMA(series, order=(1, 0, 1), trend="c").fit().forecast(1)[0])


STEPS: dict[str, Step] = {"mean": _mean, "smoothing": _smoothing, "holt": _holt, "arima": _arima}


class PerPair:
    """A time series for each person and skill: of hours over estimate, or else of hours.

    A short series gives its mean, and a pair with none gets the pooled forecast.
    """

    def __init__(self, pooled: Pooled, step: Step) -> None:
        self._pooled, self._step = pooled, step
        self._next: dict[int, float] = {}
        pieces = pooled.pieces
        self._pieces = pieces[pieces["estimate"] > 0] if pooled.uses_estimates else pieces
        self._logs = np.log(self._pieces["credible"].to_numpy()) - self._anchor(self._pieces)
        self._rows = pd.Series(self._logs).groupby(self._keys(self._pieces)).indices

    def _keys(self, tasks: pd.DataFrame) -> np.ndarray:
        codes = encode(tasks, self._pieces)
        known = (codes.person >= 0) & (codes.skill >= 0)
        known &= np.isnan(codes.size) != self._pooled.uses_estimates
        if tasks is self._pieces:
            known[:] = True
        return np.where(known, codes.person * 2**31 + codes.skill, -1)

    def _anchor(self, tasks: pd.DataFrame) -> np.ndarray:
        sized = self._pooled.uses_estimates
        return encode(tasks, self._pieces).size if sized else np.zeros(len(tasks))

    def _forecast(self, key: int) -> float:
        if key not in self._rows:
            return np.nan
        if key not in self._next:
            series = self._logs[self._rows[key]]
            value = np.nan
            if len(series) >= _FEWEST_TO_FIT and np.ptp(series[-_LATEST:]) > 0:
                value = self._fitted(series)
            # A trend is followed only a little way beyond what has been seen.
            bounds = series.min() - 0.25, series.max() + 0.25
            self._next[key] = np.clip(value, *bounds) if np.isfinite(value) else series.mean()
        return self._next[key]

    def _fitted(self, series: np.ndarray) -> float:
        if self._step is _mean:
            return _mean(series)
        with quietly(), suppress(np.linalg.LinAlgError):
            return self._step(series[-_LATEST:])
        return np.nan

    def _centre(self, tasks: pd.DataFrame) -> np.ndarray:
        which, keys = pd.factorize(self._keys(tasks))
        return np.asarray(self._anchor(tasks) + np.array([self._forecast(k) for k in keys])[which])

    @cached_property
    def _errors(self) -> np.ndarray:
        """Each piece against the mean of the rest of its series."""
        series = (self._logs[rows] for rows in self._rows.values() if len(rows) > 1)
        return np.concatenate([[], *((s - s.mean()) * len(s) / (len(s) - 1) for s in series)])

    def hours(self, tasks: pd.DataFrame) -> np.ndarray:
        uplift = np.exp(self._errors).mean() if len(self._errors) else 1
        own = np.exp(self._centre(tasks)) * uplift
        return np.where(np.isnan(own), self._pooled.hours(tasks), own)

    def quantiles(self, tasks: pd.DataFrame, levels: Sequence[float]) -> np.ndarray:
        spread = Spread.of(self._errors).at(np.asarray(levels))
        own = np.exp(self._centre(tasks)[:, None] + spread)
        return np.where(np.isnan(own), self._pooled.quantiles(tasks, levels), own)


class Planner:
    """The estimate as it stands, with the spread of past overruns. Without one, pooled."""

    def __init__(self, pooled: Pooled) -> None:
        self._pooled = pooled
        ratios = (pooled.pieces["credible"] / pooled.pieces["estimate"]).dropna()
        self._spread = Spread.of(np.log(ratios.to_numpy()))

    def hours(self, tasks: pd.DataFrame) -> np.ndarray:
        return np.where(tasks["estimate"] > 0, tasks["estimate"], self._pooled.hours(tasks))

    def quantiles(self, tasks: pd.DataFrame, levels: Sequence[float]) -> np.ndarray:
        at, estimate = np.asarray(levels), tasks["estimate"].to_numpy()[:, None]
        errors = self._spread.at(at)
        errors = np.where(at < 0.5, np.minimum(errors, 0), np.maximum(errors, 0) * (at > 0.5))
        own = estimate * np.exp(errors)
        return np.where(estimate > 0, own, self._pooled.quantiles(tasks, levels))
