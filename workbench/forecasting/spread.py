"""How far real hours fall from a forecast: the history's own errors, not a bell curve."""

from __future__ import annotations

from statistics import NormalDist

import numpy as np

from workbench.forecasting.effects import USUAL_NOISE

LEVELS = np.concatenate(
    [[0.0005, 0.002, 0.005], np.linspace(0.01, 0.99, 99), [0.995, 0.998, 0.9995]]
)
NORMAL = np.array([NormalDist().inv_cdf(level) for level in LEVELS])

NORMAL_90 = NormalDist().inv_cdf(0.9)

EXACT = 0.005
"""Within this log distance, work is taken to have been booked at its estimate."""

_WORTH_OF_BELL = 8


class Spread:
    """The distribution of log errors. A bell curve of ``noise`` fills in for a short history."""

    def __init__(self, errors: np.ndarray, weight: np.ndarray, noise: float) -> None:
        total = weight.sum()
        self._curve = NORMAL * np.sqrt(noise)
        if total > 0:
            order = np.argsort(errors)
            reached = (np.cumsum(weight[order]) - weight[order] / 2) / total
            trust = total / (total + _WORTH_OF_BELL)
            seen = np.interp(LEVELS, reached, errors[order])
            self._curve += weight @ errors / (total + 1)
            self._curve = trust * seen + (1 - trust) * self._curve

    @classmethod
    def of(cls, errors: np.ndarray) -> Spread:
        """From errors of equal weight, of which there may be none."""
        noise = (errors @ errors + USUAL_NOISE**2) / (len(errors) + 1)
        return cls(errors, np.ones(len(errors)), noise)

    def at(self, levels: np.ndarray) -> np.ndarray:
        return np.asarray(np.interp(levels, LEVELS, self._curve))

    def around(
        self, centre: np.ndarray, width: np.ndarray, lump: np.ndarray, levels: np.ndarray
    ) -> np.ndarray:
        """Quantiles of log ratios, where the share ``lump`` is booked at exactly its estimate."""
        centre, width, lump = centre[:, None], width[:, None], lump[:, None]
        below = (1 - lump) * np.interp(-centre / width, self._curve, LEVELS, left=0, right=1)
        under = centre + width * self.at(levels / (1 - lump))
        over = centre + width * self.at((levels - lump) / (1 - lump))
        return np.where(levels < below, under, np.where(levels < below + lump, 0, over))
