"""How soon an issue is closed, by its age. The longer it has waited, the longer it will."""

from __future__ import annotations

import numpy as np

from workbench.throughput.history import History

_BANDS = np.array([0, 1, 2, 3, 5, 10, 15, 20, 30, 45, 65, 100, 150, 260, 520, 1100, 20_000.0])
"""Ages in working days."""
_USUAL_SHAPE = np.sqrt((_BANDS[:-1] + 0.5) * (_BANDS[1:] + 0.5)) ** -0.8
"""In public trackers, the rate of closing falls about so with age."""
_WORTH_OF_SHAPE = 10
"""In closings."""
_HALF_LIFE, _MEMORY = 180, 520
_ENDLESS = 1e12


class Ageing:
    """A life table: the closings of each age band over the days that issues spent in it.

    Recent days count more, and each band leans on the one before. An issue that was dropped, or
    closed in bulk, counts for the days that it waited and not as a closing.
    """

    def __init__(self, history: History) -> None:
        since = history.working_days_since(history.opened)
        kept = since - history.ages < _MEMORY
        since, done = since[kept] + 1, history.done[kept]
        ages = history.ages[kept] + np.where(history.is_open[kept], 1, 0.5)
        decay = np.log(2) / _HALF_LIFE
        edges = np.clip(_BANDS, np.minimum(since - _MEMORY, ages)[:, None], ages[:, None])
        waited = np.diff(np.exp(decay * (edges - since[:, None])) / decay).sum(axis=0)
        weights = np.exp(decay * (ages - since))[done]
        closings = np.histogram(ages[done], _BANDS, weights=weights)[0]
        expected = waited * _USUAL_SHAPE
        level, rates = max(closings.sum(), 1) / max(expected.sum(), 1), []
        for closed, usual, shape in zip(closings, expected, _USUAL_SHAPE, strict=True):
            level = (closed + _WORTH_OF_SHAPE) / (usual + _WORTH_OF_SHAPE / level)
            rates.append(level * shape)
        self._ages = np.append(_BANDS, _ENDLESS)
        self._hazard = np.cumsum([0, *np.diff(self._ages) * [*rates, rates[-1]]])

    def hazard(self, ages: np.ndarray | float, days: np.ndarray | float) -> np.ndarray:
        """Over so many more working days: the chance of still being open is ``exp(-hazard)``."""
        before, after = (np.interp(age, self._ages, self._hazard) for age in (ages, ages + days))
        return np.asarray(after - before)

    def waits(self, ages: np.ndarray, hazards: np.ndarray) -> np.ndarray:
        """The working days in which each hazard builds up. Exponential ones give drawn waits."""
        reached = np.interp(ages, self._ages, self._hazard) + hazards
        return np.asarray(np.interp(reached, self._hazard, self._ages) - ages)
