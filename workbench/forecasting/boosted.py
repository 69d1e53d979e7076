"""Boosted quantiles, for long histories with estimates.

Trees sharpen the median and the interval. Expected hours stay the pooled model's: they decide
who gets the work, and only that model knows how much of a difference between people is luck.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from workbench.forecasting.effects import Codes, encode
from workbench.forecasting.neighbours import Neighbours
from workbench.forecasting.pooled import Pooled
from workbench.forecasting.spread import EXACT, Spread

FEWEST_TO_BOOST = 300

_FROM_NEIGHBOURS = 0.7
_BATCH = 20_000


def _boost(features: np.ndarray, target: np.ndarray, weight: Any, **options: Any) -> Any:
    from sklearn.ensemble import HistGradientBoostingRegressor
    from threadpoolctl import threadpool_limits

    trees = HistGradientBoostingRegressor(
        max_features=0.15, max_bins=63, early_stopping=False, random_state=0, **options
    )
    # Trees this small gain nothing from threads, and stall when the cores are busy.
    with threadpool_limits(1):
        return trees.fit(features, target, weight)


class _Trees:
    """The chance of hitting the estimate exactly, and the centre and width of other outcomes."""

    def __init__(self, pieces: pd.DataFrame) -> None:
        past, weight = encode(pieces, pieces), pieces["weight"].to_numpy()
        logs = np.log(pieces["credible"].to_numpy()) - past.size
        self._neighbours = Neighbours(past, logs, weight)
        features = self._neighbours.features
        logs, weight = logs[self._neighbours.described], weight[self._neighbours.described]
        exact = np.abs(logs) < EXACT
        quick = {"max_iter": 40, "max_leaf_nodes": 10, "min_samples_leaf": 60}
        self._lump = _boost(features, exact.astype(float), None, **quick)
        features, logs, weight = features[~exact], logs[~exact], weight[~exact]
        self._centre = _boost(
            features,
            logs - _FROM_NEIGHBOURS * features[:, -1],
            None,
            loss="absolute_error",
            max_iter=120,
            learning_rate=0.04,
            max_leaf_nodes=16,
            min_samples_leaf=40,
        )
        # The trees have seen these pieces and the neighbours have not: theirs are true errors.
        errors = logs - features[:, -1]
        self._width = _boost(
            features, np.abs(errors) + 0.01, None, loss="gamma", **quick | {"max_iter": 20}
        )
        scaled = errors / self._width.predict(features)
        self._spread = Spread(scaled - np.median(scaled), weight, float(np.var(scaled)))

    def log_ratios(self, tasks: Codes, levels: np.ndarray) -> np.ndarray:
        features = self._neighbours.describe(tasks)
        boosted = self._centre.predict(features) + _FROM_NEIGHBOURS * features[:, -1]
        centre = 0.65 * boosted + 0.35 * features[:, -1]
        lump = self._lump.predict(features).clip(0, 0.99)
        return self._spread.around(centre, self._width.predict(features), lump, levels)


class Boosted:
    """Falls back on the pooled model for a task without an estimate, or a short history."""

    def __init__(self, pooled: Pooled) -> None:
        self._pooled = pooled
        self.hours = pooled.hours

    @cached_property
    def _trees(self) -> _Trees | None:
        pieces = self._pooled.pieces[self._pooled.pieces["estimate"] > 0]
        return _Trees(pieces) if can_boost(pieces, FEWEST_TO_BOOST) else None

    def quantiles(self, tasks: pd.DataFrame, levels: Sequence[float]) -> np.ndarray:
        hours = self._pooled.quantiles(tasks, levels)
        codes = encode(tasks, self._pooled.pieces)
        sized = np.flatnonzero(~np.isnan(codes.size))
        for begin in range(0, len(sized), _BATCH):
            if self._trees:
                rows = sized[begin : begin + _BATCH]
                ratios = self._trees.log_ratios(codes.take(rows), np.asarray(levels))
                hours[rows] = np.exp(codes.size[rows, None] + ratios)
        return hours


def can_boost(pieces: pd.DataFrame, fewest: int) -> bool:
    """Whether enough of the latest pieces differ from their estimates to learn how."""
    latest = pieces[pieces["estimate"] > 0].tail(20_000)
    return bool(((latest["hours"] / latest["estimate"] - 1).abs() > 2 * EXACT).sum() >= fewest)
