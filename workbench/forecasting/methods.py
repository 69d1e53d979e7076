"""The family of forecasters, behind one interface."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

import numpy as np
import pandas as pd

from workbench.forecasting.boosted import Boosted
from workbench.forecasting.pooled import Pooled
from workbench.forecasting.series import STEPS, PerPair, Planner
from workbench.model.errors import refuse_choice

METHODS = ("planner", *STEPS, "pooled", "boosted")
DECILES = (0.1, 0.5, 0.9)


class Forecaster(Protocol):
    """``tasks`` has the columns person, skill, project and estimate."""

    def hours(self, tasks: pd.DataFrame) -> np.ndarray:
        """Expected hours."""

    def quantiles(self, tasks: pd.DataFrame, levels: Sequence[float]) -> np.ndarray:
        """One row for each task and one column for each level."""


def known_method(name: str, choices: Sequence[str] = ("auto", *METHODS)) -> str:
    if (method := name.strip().casefold()) not in choices:
        raise refuse_choice("forecaster", name, choices)
    return method


def build(method: str, pooled: Pooled, key: str | None = None) -> Forecaster:
    """Every method leans on the pooled model where it has nothing of its own to say."""
    if method in STEPS:
        return PerPair(pooled, STEPS[method])
    if method == "boosted":
        return Boosted(pooled, key)
    return Planner(pooled) if method == "planner" else pooled


def predict(forecaster: Forecaster, tasks: pd.DataFrame) -> pd.DataFrame:
    """The columns hours, p10, p50 and p90, on the tasks' own index."""
    values = np.column_stack([forecaster.hours(tasks), forecaster.quantiles(tasks, DECILES)])
    estimate = tasks["estimate"].to_numpy()[:, None]
    # Going through logs must not turn an estimate of 7 into 6.999999.
    values = np.where(np.isclose(values, estimate, rtol=1e-9, atol=0), estimate, values)
    return pd.DataFrame(values, index=tasks.index, columns=["hours", "p10", "p50", "p90"])
