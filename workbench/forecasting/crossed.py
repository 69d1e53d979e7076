"""The typical log ratio as a sum of many small crossed effects, by robust ridge regression."""

from __future__ import annotations

import numpy as np
import pandas as pd

from workbench.forecasting.effects import Codes
from workbench.forecasting.neighbours import group_keys

# What the effect varies by, what it multiplies, and its usual spread.
_TERMS = (
    ("", "level", 0.3),
    ("", "size", 0.2),
    ("", "bend", 0.1),
    ("skill", "level", 0.2),
    ("skill", "size", 0.05),
    ("skill", "bend", 0.06),
    ("skill band", "level", 0.06),
    ("skill estimate", "level", 0.05),
    ("estimate", "level", 0.08),
    ("person", "level", 0.12),
    ("person", "size", 0.12),
    ("person estimate", "level", 0.06),
    ("person skill", "level", 0.28),
    ("person skill", "size", 0.14),
    ("person skill band", "level", 0.06),
    ("person skill estimate", "level", 0.12),
    ("project", "level", 0.08),
    ("project", "size", 0.05),
    ("project estimate", "level", 0.04),
    ("project person", "level", 0.04),
    ("project skill", "level", 0.12),
    ("project skill", "size", 0.06),
    ("project skill band", "level", 0.06),
    ("project skill estimate", "level", 0.1),
    ("project person skill", "level", 0.12),
    ("person", "period", 0.14),
    ("project", "period", 0.07),
    ("person skill", "period", 0.15),
    ("project skill", "period", 0.06),
)
_PERIODS = 16
_CARRIED_ON = 0.8
"""How much of the latest period's own effects lasts into the plan."""

_HALF_LIFE = 0.5
_NOISE = 0.33
_ROBUST = 0.5
_STEPS = 15


class Crossed:
    def __init__(self, past: Codes, logs: np.ndarray, weight: np.ndarray) -> None:
        count = len(logs)
        self._middle, self._size_range = past.size.mean(), (past.size.min(), past.size.max())
        terms = self._terms(past, np.arange(count) * _PERIODS // count, 1)
        groups = [pd.factorize(keys) for keys, _ in terms]
        self._keys = [pd.Index(names) for _, names in groups]
        firsts = np.cumsum([0, *map(len, self._keys)])[:-1]
        columns = np.array([codes for codes, _ in groups]) + firsts[:, None]
        values = np.array([values for _, values in terms])
        weight = weight * 0.5 ** (np.arange(count)[::-1] / count / _HALF_LIFE)
        effects = np.zeros(columns.max() + 1)
        for _ in range(3):
            missed = logs - np.einsum("ij,ij->j", values, effects[columns])
            # Weighing by the inverse of the miss draws the fit towards the median.
            robust = weight * _ROBUST / np.maximum(np.abs(missed), _ROBUST)
            effects = _improved(effects, columns, values, missed, robust)
        self._effects = np.split(effects, firsts[1:])

    def _terms(
        self, tasks: Codes, period: np.ndarray | int, carried: float
    ) -> list[tuple[np.ndarray, np.ndarray]]:
        """Each task's group in each term, and its value there in units of the term's spread."""
        size = np.clip(tasks.size, *self._size_range) - self._middle
        ones = np.ones(len(size))
        values = {"level": ones, "size": size, "bend": np.abs(size) - 0.8, "period": carried * ones}
        return [
            (
                group_keys(tasks, by.split()) * _PERIODS + (period if kind == "period" else 0),
                values[kind] * spread,
            )
            for by, kind, spread in _TERMS
        ]

    def log_ratios(self, tasks: Codes) -> np.ndarray:
        total = np.zeros(len(tasks.size))
        terms = self._terms(tasks, _PERIODS - 1, _CARRIED_ON)
        for (keys, values), known, effects in zip(terms, self._keys, self._effects, strict=True):
            total += values * np.append(effects, 0)[known.get_indexer(keys)]
        return total


def _improved(
    effects: np.ndarray,
    columns: np.ndarray,
    values: np.ndarray,
    missed: np.ndarray,
    weight: np.ndarray,
) -> np.ndarray:
    """Steps of preconditioned conjugate gradients towards the weighted ridge solution."""
    weighted = values * weight

    def summed(each: np.ndarray) -> np.ndarray:
        return np.bincount(columns.ravel(), (weighted * each).ravel())

    diagonal = summed(values) + _NOISE
    gradient = summed(missed) - _NOISE * effects
    direction, before = np.zeros(len(effects)), 1.0
    for _ in range(_STEPS):
        if (size := gradient @ (gradient / diagonal)) < 1e-12:
            break
        direction, before = gradient / diagonal + size / before * direction, size
        bent = summed(np.einsum("ij,ij->j", values, direction[columns])) + _NOISE * direction
        length = size / (direction @ bent)
        effects, gradient = effects + length * direction, gradient - length * bent
    return effects
