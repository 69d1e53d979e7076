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
_SIZE_PRIOR = np.array([0.85, 0.03, 0.036, 0.036, 0.03, 0.018])
"""A small team cannot rule out unequal tasks, and more weight on them hides its real speeds."""

_USUAL_SIZE_SPREAD = 0.7
_ROUNDS = 6


class Padding(NamedTuple):
    """One row for each case; one column for each person or pair, and a last one for a stranger."""

    padded: np.ndarray
    log_chance: np.ndarray
    mean: np.ndarray
    """What is no speed in the person's effect on log hours, for a given estimate."""
    variance: np.ndarray

    @classmethod
    def none(cls, people: int) -> Padding:
        return cls(np.zeros(1, dtype=bool), np.zeros(1), *np.zeros((2, 1, people + 1)))


def padding_cases(
    larger: np.ndarray, precision: np.ndarray, reach: float, *, certain: bool = False
) -> Padding:
    """From how much larger each one's log estimates are than usual, and how precise that is.

    ``reach`` is how far log hours follow the log estimate. With ``certain``, people are known to
    estimate their own work, so the case of no padding is left out.
    """
    larger, precision = np.append(larger, 0), np.append(precision, 0)
    padded = slice(int(certain), None)
    padding = np.repeat(_PADDING_SPREADS[padded] ** 2, len(_SIZE_SPREADS))[:, None]
    size = np.tile(_SIZE_SPREADS**2, len(_PADDING_SPREADS[padded]))[:, None]
    both = padding + size
    told = precision / (1 + both * precision)
    misfit = (np.log1p(both * precision) + told * larger**2).sum(axis=1) + np.log1p(told.sum(1))
    log_chance = np.log(np.outer(_PADDING_PRIOR[padded], _SIZE_PRIOR).ravel()) - misfit / 2
    # Hours follow an estimate only by ``reach``. That credits padding with too much work, and
    # truly larger tasks with too little.
    shared = (1 - reach) * size - reach * padding
    variance = (1 - reach) ** 2 * size + reach**2 * padding - shared**2 * told
    return Padding(padding[:, 0] > 0, log_chance, shared * told * larger, variance)


def larger_estimates(
    person: np.ndarray, skill: np.ndarray, size: np.ndarray, weight: np.ndarray
) -> np.ndarray:
    """Each task's log estimate over what the team's people usually give in that skill."""
    count = np.bincount(person, weight)
    own = np.zeros(len(count))
    for _ in range(_ROUNDS):
        larger = size - means(skill, size - own[person], weight)[skill]
        own = means(person, larger, weight)
        own -= np.average(own, weights=count / (count + 5))
    return np.asarray(larger)


def means(group: np.ndarray, values: np.ndarray, weight: np.ndarray) -> np.ndarray:
    return np.bincount(group, weight * values) / (np.bincount(group, weight) + 1e-12)


def mean_sizes(
    group: np.ndarray, larger: np.ndarray, weight: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each group's mean, and its precision."""
    own, count = means(group, larger, weight), np.bincount(group, weight)
    freedom = max(weight.sum() - np.minimum(count, 1).sum(), 0)
    noise = (weight @ (larger - own[group]) ** 2 + _USUAL_SIZE_SPREAD**2) / (freedom + 1)
    return own, count / noise
