"""Gradient-boosted trees on binned features.

The model is a few small arrays, so it loads from the cache at once and needs no library.
"""

from __future__ import annotations

import numpy as np

_BINS = 32
_DEPTH = 4
_FEWEST_IN_LEAF = 100
_FEATURES_TRIED = 0.15
_ROWS_TRIED = 8000
"""Splits are chosen on a sample. The leaves' values come from all rows."""


class Bins:
    """Turns features into bin numbers, one row for each feature."""

    def __init__(self, features: np.ndarray) -> None:
        sample = np.sort(features[:: 1 + len(features) // _ROWS_TRIED], axis=0)
        self._edges = sample[np.arange(1, _BINS) * len(sample) // _BINS].T.copy()

    def __call__(self, features: np.ndarray) -> np.ndarray:
        binned = np.zeros(features.shape[::-1], dtype=np.uint8)
        for row, edges, values in zip(binned, self._edges, features.T, strict=True):
            values = np.ascontiguousarray(values)
            for edge in edges:
                row += values > edge
        return binned


class Trees:
    """Fits the mean of ``target``; with ``positive``, on a log scale by the gamma deviance."""

    def __init__(
        self, binned: np.ndarray, target: np.ndarray, count: int, *, positive: bool = False
    ) -> None:
        rng = np.random.default_rng(0)
        self._positive = positive
        self._start = float(np.log(target.mean()) if positive else target.mean())
        self._trees: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []
        fitted, step = np.full(len(target), self._start), 1 + len(target) // _ROWS_TRIED
        samples = [binned[:, first::step].copy() for first in range(step)]
        for number in range(count):
            missed = target * np.exp(-fitted) - 1 if positive else target - fitted
            sample = slice(number % step, None, step)
            splits = _grow(samples[number % step], missed[sample], _FEWEST_IN_LEAF / step, rng)
            leaf = _leaves(binned, *splits)
            sums, sizes = (np.bincount(leaf, each, 2**_DEPTH) for each in (missed, None))
            values = 4 / count * sums / np.maximum(sizes, 1)
            self._trees.append((*splits, values))
            fitted += values[leaf]

    def predict(self, binned: np.ndarray) -> np.ndarray:
        total = np.full(binned.shape[1], self._start)
        for feature, threshold, values in self._trees:
            total += values[_leaves(binned, feature, threshold)]
        return np.exp(total) if self._positive else total


def _grow(
    binned: np.ndarray, missed: np.ndarray, fewest: float, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Each node's feature and threshold, level by level. A node with no split sends all left."""
    node, rows = np.zeros(len(missed), dtype=np.intp), np.arange(len(missed))
    # Each row adds one large unit too, so that a single pass gives a bin's size and its sum.
    unit = 4 * np.abs(missed).sum() + 1
    counted = missed + unit
    features, thresholds = [], []
    for nodes in 2 ** np.arange(_DEPTH):
        tried = rng.choice(len(binned), max(round(_FEATURES_TRIED * len(binned)), 1), replace=False)
        values = binned[tried]
        cells = node * _BINS
        both = np.array([np.bincount(cells + row, counted, nodes * _BINS) for row in values])
        both = both.reshape(len(tried), nodes, _BINS).cumsum(axis=2)
        sizes = np.round(both / unit)
        sums = both - unit * sizes
        other_sums, other_sizes = sums[..., -1:] - sums, sizes[..., -1:] - sizes
        gain = sums**2 / np.maximum(sizes, 1) + other_sums**2 / np.maximum(other_sizes, 1)
        gain[np.minimum(sizes, other_sizes) < fewest] = -1
        gain = gain.transpose(1, 0, 2).reshape(nodes, -1)
        which, threshold = np.divmod(gain.argmax(axis=1), _BINS)
        threshold[gain.max(axis=1) < 0] = _BINS
        features.append(tried[which])
        thresholds.append(threshold)
        node = 2 * node + (values.take((which * len(rows))[node] + rows) > threshold[node])
    return np.concatenate(features), np.concatenate(thresholds).astype(np.uint8)


def _leaves(binned: np.ndarray, feature: np.ndarray, threshold: np.ndarray) -> np.ndarray:
    """Comparing whole columns of bytes is quicker than following each row down the tree."""
    node = np.zeros(binned.shape[1], dtype=np.uint8)
    for depth in range(_DEPTH):
        right = np.zeros(len(node), dtype=bool)
        for place in range(2**depth):
            split = 2**depth - 1 + place
            right |= (node == place) & (binned[feature[split]] > threshold[split])
        node = 2 * node + right
    return node.astype(np.intp)
