"""What the number of someone's tasks says about their finish, beyond the hours.

Where estimates are rough, many small tasks take longer than their hours say and a few large ones
less. How much is learnt from past runs of tasks; with good estimates it is nothing.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np
import pandas as pd

from workbench.forecasting.choice import Fitted
from workbench.forecasting.pace_errors import LONG, PaceErrors
from workbench.forecasting.weeks import smoothed

_SIZE_HALF_LIFE = 12.0
_FEWEST_TASKS = 5
_ROUGH = 0.6
"""The variance of log hours over estimate from which the usual weight is expected in full."""
_USUAL_WEIGHT, _USUAL_DOUBT, _MOST_WEIGHT = 0.45, 0.08, 0.6
_WORTH_OF_PACE = 60
_TRUSTED_RATIO = np.log(4)


class TaskCounts:
    """What past runs of tasks show.

    Attributes
    ----------
    weight
        How far a run's hours are drawn towards its count times the usual size.
    shift
        The log of how much longer runs took than their drawn hours at the pace would have.
    """

    def __init__(self, errors: PaceErrors, fitted: Fitted) -> None:
        self._errors, weeks = errors, errors.weeks
        tasks = _tasks(errors, fitted)
        begun = np.zeros(weeks.hours.shape)
        np.add.at(begun, (tasks["week"], tasks["column"]), 1)
        hours, count = (smoothed(series, _SIZE_HALF_LIFE) for series in (weeks.hours, begun))
        self._sizes = np.where((count >= 2) & (hours > 0), hours, np.nan) / np.maximum(count, 2)
        self.weight, self.shift = 0.0, errors.shift
        if len(tasks):
            self._learn(tasks)

    def factor(self, person: str, tasks: int, hours: float) -> float:
        """On the days of a run of tasks."""
        size = self._sizes[-1, self._errors.columns[person]]
        if tasks < _FEWEST_TASKS or hours <= 0 or np.isnan(size):
            return 1.0
        smaller = np.log(size * tasks / hours)
        # Far larger or smaller items are another kind of thing, such as epics after tickets.
        reach = max(min(abs(smaller), 3 * _TRUSTED_RATIO - 2 * abs(smaller)), 0)
        return float(np.exp(self.weight * np.sign(smaller) * reach))

    def _learn(self, tasks: pd.DataFrame) -> None:
        rough = min(np.log(tasks["actual"] / tasks["forecast"]).var(ddof=0) / _ROUGH, 1) ** 2
        runs = [self._runs(own) for _, own in tasks.groupby("column")]
        smaller, errors, overruns = np.concatenate(runs, axis=1)
        usual, prior = _USUAL_WEIGHT * rough, _USUAL_DOUBT**2 * rough
        if len(errors) < _FEWEST_TASKS:
            self.weight = float(usual)
            return
        apart = smaller - smaller.mean()
        # Runs that begin a week apart are mostly the same run.
        noise = max(errors.var(), 0.01) * LONG / 5
        weight = (usual * noise + prior * (apart @ errors)) / (noise + prior * (apart @ apart))
        self.weight = float(np.clip(weight, 0, _MOST_WEIGHT))
        # The log of a drawn total lies half its variance below that of the expected total.
        seen = np.mean(errors - self.weight * smaller) + overruns.var() / 2
        self.shift += float(seen - self.shift) * len(errors) / (len(errors) + _WORTH_OF_PACE)

    def _runs(self, tasks: pd.DataFrame) -> np.ndarray:
        """For each week: how small the next tasks were; the errors in days and hours."""
        column = int(tasks["column"].iloc[0])
        after = self._errors.origins(column, LONG)
        pace = self._errors.weeks.pace[after, column]
        hours, actual = (np.append(0, tasks[name].cumsum()) for name in ("forecast", "actual"))
        first = np.searchsorted(tasks["week"], after, side="right")
        last = np.maximum(np.searchsorted(hours, hours[first] + LONG * pace), first + _FEWEST_TASKS)
        whole = last < len(hours)
        after, pace, first, last = after[whole], pace[whole], first[whole], last[whole]
        forecast = hours[last] - hours[first]
        days = self._errors.days_to_book(column, after, actual[last] - actual[first])
        smaller = np.log(self._sizes[after, column] * (last - first) / forecast)
        errors = np.log(np.maximum(days, 0.5) * pace / forecast)
        overruns = np.log((actual[last] - actual[first]) / forecast)
        return np.asarray(np.stack([smaller, errors, overruns])[:, np.isfinite(smaller)])


def _tasks(errors: PaceErrors, fitted: Fitted) -> pd.DataFrame:
    """Past tasks in the order in which they began, forecast as their estimate scaled."""
    pieces = fitted.pieces[fitted.pieces["hours"] > 0].sort_values("began", kind="stable")
    tasks = pd.DataFrame(
        {
            "week": (pieces["began"] - errors.weeks.firsts[0]) // 7,
            "column": pieces["person"].astype(object).map(errors.columns).astype(float),
            "actual": pieces["hours"],
            "forecast": pieces["estimate"].where(pieces["estimate"] > 0),
        }
    )
    tasks = tasks[tasks["week"].between(0, len(errors.weeks.hours) - 1) & (tasks["column"] >= 0)]
    if (estimated := tasks.dropna()).empty or len(estimated) < len(tasks) / 2:
        # Without past estimates nothing shows whether they are rough.
        tasks = estimated = estimated.head(0)
    ratio = estimated["actual"].sum() / max(estimated["forecast"].sum(), 1e-9)
    forecast = (tasks["forecast"] * ratio).fillna(tasks["actual"])
    return tasks.assign(forecast=forecast).astype({"week": int, "column": int})


@lru_cache(maxsize=2)
def task_counts(errors: PaceErrors, fitted: Fitted) -> TaskCounts:
    return TaskCounts(errors, fitted)
