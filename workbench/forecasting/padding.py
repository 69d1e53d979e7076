"""What the estimates alone say about padding.

For the same kind of work, a person's mean log hours are ``size + speed`` and their mean log
estimate is ``size + padding``. So hours over estimate mixes speed with padding, and whoever pads
also has larger estimates than the others. How widely padding and size vary is unknown, and either
may be zero, so this gives one case for each pair of spreads on a grid.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

_PADDING_SPREADS = np.array([0, 0.1, 0.17, 0.25, 0.35, 0.5, 0.75])
_PADDING_PRIOR = np.array([0.5, 0.07, 0.12, 0.13, 0.1, 0.05, 0.03])
_SIZE_SPREADS = np.array([0, 0.1, 0.2, 0.35, 0.6, 1.0])
_SIZE_PRIOR = np.array([0.5, 0.1, 0.12, 0.12, 0.1, 0.06])
_USUAL_SIZE_SPREAD = 0.7
_ROUNDS = 6


class Padding(NamedTuple):
    """One row for each case; one column for each person, and a last one for a stranger."""

    log_chance: np.ndarray
    mean: np.ndarray
    """What padding adds to the person's log of hours over estimate."""
    variance: np.ndarray

    @classmethod
    def none(cls, people: int) -> Padding:
        return cls(np.zeros(1), np.zeros((1, people + 1)), np.zeros((1, people + 1)))


def padding_cases(
    person: np.ndarray,
    skill: np.ndarray,
    size: np.ndarray,
    weight: np.ndarray,
    *,
    reach: float,
    certain: bool,
) -> Padding:
    """From each past task's log estimate, ``size``.

    ``reach`` is how far log hours follow the log estimate. With ``certain``, people are known to
    estimate their own work, so the case of no padding is left out.
    """
    larger, precision = _larger_estimates(person, skill, size, weight)
    padded = slice(int(certain), None)
    padding = np.repeat(_PADDING_SPREADS[padded] ** 2, len(_SIZE_SPREADS))[:, None]
    both = padding + np.tile(_SIZE_SPREADS**2, len(_PADDING_SPREADS[padded]))[:, None]
    told = precision / (1 + both * precision)
    misfit = (np.log1p(both * precision) + told * larger**2).sum(axis=1) + np.log1p(told.sum(1))
    log_chance = np.log(np.outer(_PADDING_PRIOR[padded], _SIZE_PRIOR).ravel()) - misfit / 2
    mean, variance = padding * told * larger, padding * (1 - padding * told)
    return Padding(log_chance, -reach * mean, reach**2 * variance)


def _larger_estimates(
    person: np.ndarray, skill: np.ndarray, size: np.ndarray, weight: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each person's log estimates over the team's in the same skills, and how precise that is."""
    count = np.bincount(person, weight)
    own = np.zeros(len(count))
    for _ in range(_ROUNDS):
        rest = size - own[person]
        usual = np.bincount(skill, weight * rest) / (np.bincount(skill, weight) + 1e-12)
        own = np.bincount(person, weight * (size - usual[skill])) / (count + 1e-12)
        own -= np.average(own, weights=count / (count + 5))
    rest = size - own[person]
    rest -= (np.bincount(skill, weight * rest) / (np.bincount(skill, weight) + 1e-12))[skill]
    freedom = max(weight.sum() - np.minimum(count, 1).sum(), 0)
    noise = (weight @ rest**2 + _USUAL_SIZE_SPREAD**2) / (freedom + 1)
    return np.append(own, 0), np.append(count, 0) / noise
