"""Boosted quantiles, for long histories with estimates.

Trees and crossed effects sharpen the median and the interval. Expected hours stay the pooled
model's: they decide who gets the work, and only that model knows how much of a difference between
people is luck.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from workbench.forecasting.cache import key_of, remembered
from workbench.forecasting.crossed import Crossed
from workbench.forecasting.effects import Codes, encode
from workbench.forecasting.neighbours import Neighbours
from workbench.forecasting.pooled import Pooled
from workbench.forecasting.spread import EXACT, Spread
from workbench.forecasting.trees import Bins, Trees

FEWEST_TO_BOOST = 300

_FROM_NEIGHBOURS = 0.7
_FROM_TREES = 0.45
_CENTRE_UNSHRUNK, _LUMP_UNSHRUNK = 1.05, 1.2
"""Ridge penalties and few trees leave both a little short of what later work shows."""

_LATEST_CROSSED = 60_000
_BATCH = 20_000


class _Trees:
    """The chance of hitting the estimate exactly, and the centre and width of other outcomes."""

    def __init__(self, pieces: pd.DataFrame) -> None:
        past, weight = encode(pieces, pieces), pieces["weight"].to_numpy()
        logs = np.log(pieces["credible"].to_numpy()) - past.size
        exact = np.abs(logs) < EXACT
        latest = np.flatnonzero(~exact)[-_LATEST_CROSSED:]
        self._crossed = Crossed(past.take(latest), logs[latest], weight[latest])
        self._neighbours = Neighbours()
        features, rows = self._neighbours.learn(past, logs, weight)
        self._bins = Bins(features)
        binned, differ = self._bins(features), ~exact[rows]
        self._lump = Trees(binned, exact[rows].astype(float), 30)
        binned, nearby, rows = binned.compress(differ, axis=1), features[differ, -1], rows[differ]
        # Trees fit means; flattening far misses makes that nearly the median, and is quick.
        self._centre = Trees(binned, np.tanh((logs[rows] - _FROM_NEIGHBOURS * nearby) / 0.6), 80)
        # The trees have seen these pieces and the neighbours have not: theirs are true errors.
        errors = logs[rows] - nearby
        self._width = Trees(binned, np.abs(errors) + 0.01, 25, positive=True)
        scaled = errors / self._width.predict(binned)
        self._spread = Spread(scaled - np.median(scaled), weight[rows], float(np.var(scaled)))

    def log_ratios(self, tasks: Codes, levels: np.ndarray) -> np.ndarray:
        features = self._neighbours.describe(tasks)
        binned = self._bins(features)
        width = self._width.predict(binned)
        # The flattened miss is steeper the narrower the errors are.
        boosted = np.minimum(0.6 + 0.5 * width, 1) * self._centre.predict(binned)
        boosted += _FROM_NEIGHBOURS * features[:, -1]
        centre = _FROM_TREES * boosted + (1 - _FROM_TREES) * self._crossed.log_ratios(tasks)
        lump = self._lump.predict(binned).clip(0, 0.99)
        lump = 1 - (1 - lump) ** _LUMP_UNSHRUNK
        return self._spread.around(_CENTRE_UNSHRUNK * centre, width, lump, levels)


class Boosted:
    """Falls back on the pooled model for a task without an estimate, or a short history.

    The trees are grown only once quantiles are asked for, and kept in the cache under ``key``.
    """

    def __init__(self, pooled: Pooled, key: str | None = None) -> None:
        self._pooled, self._key = pooled, key
        self.hours = pooled.hours

    @cached_property
    def _trees(self) -> _Trees | None:
        pieces = self._pooled.pieces[self._pooled.pieces["estimate"] > 0]
        if not can_boost(pieces, FEWEST_TO_BOOST):
            return None
        return remembered(self._key and key_of(self._key, "trees"), lambda: _Trees(pieces))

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
