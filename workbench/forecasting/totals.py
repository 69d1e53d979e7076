"""From typical hours to expected hours, so that forecasts add up to what is spent.

The effects are fitted to logs, where a tenfold overrun counts for little. In a total it counts in
full, and it is commonest in a team's and a person's early work. So these factors are fitted to
the hours themselves, by Poisson regression, and recent work counts for more.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from workbench.forecasting.drift import Trial
from workbench.forecasting.effects import Codes, look_up

_WORTH_OF_BELL = 10
_FEWEST_FOR_SLOPES = 500
_HALF_LIFE, _SHORTEST_HALF_LIFE = 0.3, 500
"""As a share of the history, and in tasks."""

_TASKS_TO_SETTLE = 100
"""After so many tasks, half of a newcomer's extra hours are gone."""

_AHEAD = 5
_SPREAD = {"level": 10.0, "size": 0.03, "novelty": 0.3, "lasting": 0.3}
_LEAST_LASTING = 0.3


class Totals:
    """``fitted`` are the hours that the effects give for past tasks, and ``hours`` those spent."""

    def __init__(
        self,
        past: Codes,
        fitted: np.ndarray,
        hours: np.ndarray,
        weight: np.ndarray,
        *,
        noise: float,
        fading: bool,
        sized: bool,
    ) -> None:
        count = len(hours)
        if fading:
            half_life = max(_HALF_LIFE * count, _SHORTEST_HALF_LIFE)
            weight = weight * 0.5 ** (np.arange(count)[::-1] / half_life)
        size = np.nan_to_num(past.size)
        self._size_range, self._done = (size.min(), size.max()), np.bincount(past.person)
        self._by_size = self._by_novelty = 0.0
        self._middle = float(np.average(size, weights=weight * fitted))
        if count >= _FEWEST_FOR_SLOPES and sized:
            novelty = _novelty(pd.Series(past.person).groupby(past.person).cumcount().to_numpy())
            terms = {"size": size - self._middle, "novelty": novelty}
            self._by_size, by_novelty = _poisson(terms, fitted, hours, weight)[0]
            # Nobody is given work for being new to it.
            self._by_novelty = max(by_novelty, 0.0)
            fitted = fitted * np.exp(self._by_size * terms["size"] + self._by_novelty * novelty)
        stake = weight * fitted
        evidence = stake.sum() ** 2 / (stake @ fitted)
        trust = evidence / (evidence + _WORTH_OF_BELL)
        self._level = trust * (weight @ hours) / stake.sum() + (1 - trust) * np.exp(noise / 2)

    def of_team(self, tasks: Codes) -> np.ndarray:
        """The factor on each task's typical hours."""
        size = np.clip(np.nan_to_num(tasks.size), *self._size_range)
        return np.asarray(self._level * np.exp(self._by_size * (size - self._middle)))

    def of_person(self, tasks: Codes) -> np.ndarray:
        """The factor for how new each task's person is."""
        done = look_up(self._done, tasks.person)
        return np.asarray(np.exp(self._by_novelty * _novelty(done + _AHEAD)))


def lasting(
    trial: Trial | None, anchor: np.ndarray, hours: np.ndarray, weight: np.ndarray
) -> float:
    """The part of a measured difference between people that showed again in their later hours.

    It is 1 unless the trial clearly says less. Real people change projects and habits.
    """
    if trial is None or len(trial.rows) < _FEWEST_FOR_SLOPES / 2:
        return 1.0
    rows = trial.rows
    forecast = np.exp(anchor[rows] + trial.team + trial.speed)
    (slope,), (error,) = _poisson({"lasting": trial.speed}, forecast, hours[rows], weight[rows])
    return max(1 + slope, _LEAST_LASTING) if slope < -2 * error else 1.0


def _novelty(done: np.ndarray) -> np.ndarray:
    return np.asarray(1 / (1 + done / _TASKS_TO_SETTLE))


def _poisson(
    terms: dict[str, np.ndarray], fitted: np.ndarray, hours: np.ndarray, weight: np.ndarray
) -> tuple[list[float], list[float]]:
    """Each term's slope in the log of mean hours, shrunk towards zero, and its standard error."""
    design = np.column_stack([np.ones(len(hours)), *terms.values()])
    prior = np.diag([_SPREAD[name] ** -2 for name in ("level", *terms)])
    slopes = np.zeros(len(prior))
    slopes[0] = np.log(weight @ hours / (weight @ fitted))
    for _ in range(5):
        mean = weight * fitted * np.exp(design @ slopes)
        missed = weight * hours - mean
        dispersion = missed @ missed / mean.sum() + 1e-6
        curvature = (design.T * mean) @ design / dispersion + prior
        step = np.linalg.solve(curvature, design.T @ missed / dispersion - prior @ slopes)
        slopes += step.clip(-1, 1)
    return slopes[1:].tolist(), np.sqrt(np.diag(np.linalg.inv(curvature)))[1:].tolist()
