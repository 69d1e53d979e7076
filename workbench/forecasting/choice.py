"""Fitting a forecaster to timesheets."""

from __future__ import annotations

import numpy as np
import pandas as pd

from workbench.forecasting.history import gather, weigh


class Fitted:
    def __init__(self, timesheets: pd.DataFrame) -> None:
        pieces = weigh(gather(timesheets))
        self.pieces = pieces = pieces[pieces["weight"] > 0]
        self.skills = set(pieces["skill"])
        self.notes = (f"Hours are forecast from {len(pieces):,} pieces of past work.",)

    def hours(self, tasks: pd.DataFrame) -> np.ndarray:
        p = self.pieces
        sized = p[p["estimate"] > 0]
        ratio = sized["hours"].sum() / sized["estimate"].sum() if len(sized) else 1.0
        lift = np.log(sized["hours"] / sized["estimate"])
        by = (lift - lift.mean()).groupby(sized["person"].astype(object))
        own = tasks["person"].map(np.exp(by.sum() / (by.size() + 6))).fillna(1.0)
        return np.asarray((tasks["estimate"] * ratio).fillna(p["hours"].mean()) * own, dtype=float)

    def quantiles(self, tasks: pd.DataFrame, levels: list[float]) -> np.ndarray:
        errors = self.pieces["hours"] / self.hours(self.pieces.astype({"person": object}))
        return np.outer(self.hours(tasks), np.quantile(errors, levels))


def fitted(timesheets: pd.DataFrame, method: str) -> Fitted | None:
    fit = Fitted(timesheets)
    return fit if len(fit.pieces) else None
