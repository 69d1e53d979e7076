"""What the history says about each person's speed, and how sure that is.

A person's log hours on a skill are the team's, plus an effect of the person, plus an effect of
the pair. How widely either effect varies is itself unknown and may be zero, so every answer is
an average over a grid of both spreads, each weighted by how well it explains the history.
"""

from __future__ import annotations

import numpy as np

_SPREADS = np.array([0, 0.03, 0.06, 0.1, 0.14, 0.19, 0.25, 0.32, 0.42, 0.55, 0.75, 1.1])
_CHANCE_ALIKE = 0.25
_TYPICAL_SPREAD = 0.25


def _prior() -> np.ndarray:
    """Either spread is zero, or else log-normal round a typical one."""
    slab = np.exp(-(np.log(_SPREADS[1:] / _TYPICAL_SPREAD) ** 2) / (2 * 0.9**2))
    slab *= np.gradient(np.log(_SPREADS[1:]))
    one = np.append(0.3, 0.7 * slab / slab.sum())
    both: np.ndarray = np.outer(one, one).ravel()
    both[1:] *= (1 - _CHANCE_ALIKE) / both[1:].sum()
    both[0] = _CHANCE_ALIKE
    return both


_PRIOR = _prior()


class Speeds:
    """The posterior of person and pair effects, from each pair's mean residual.

    ``owner`` and ``skill`` are each pair's. A person or pair of -1 has no history.
    """

    def __init__(
        self, owner: np.ndarray, skill: np.ndarray, mean: np.ndarray, precision: np.ndarray
    ) -> None:
        people = int(owner.max()) + 1
        person_var = np.repeat(_SPREADS**2, len(_SPREADS))[:, None]
        pair_var = np.tile(_SPREADS**2, len(_SPREADS))[:, None]
        mean, precision = np.append(mean, 0), np.append(precision, 0)
        owner = np.append(owner, people)
        # What a pair tells about its person, once its own effect is allowed for.
        told = precision / (1 + _SPREADS[:, None] ** 2 * precision)
        total, pull = (
            np.tile([np.bincount(owner, row, people + 1) for row in rows], (len(_SPREADS), 1))
            for rows in (told, told * mean)
        )
        person_left = person_var / (1 + person_var * total)
        misfit = (np.log1p(_SPREADS[:, None] ** 2 * precision) + told * mean**2).sum(axis=1)
        # Each skill's level was fitted to these same means, which hides some of their spread.
        misfit += [np.log1p(np.bincount(skill, row[:-1])).sum() for row in told]
        misfit = np.tile(misfit, len(_SPREADS))
        misfit += (np.log1p(person_var * total) - person_left * pull**2).sum(axis=1)
        chance = _PRIOR * np.exp((misfit.min() - misfit) / 2)
        chance /= chance.sum()
        self.chance_alike = float(chance[0])
        kept = chance > 1e-5
        self._chance = chance[kept] / chance[kept].sum()
        self._person_mean, self._person_var = (person_left * pull)[kept], person_left[kept]
        self._pair_var, self._mean, self._precision = pair_var[kept], mean, precision

    def _given_spreads(self, person: np.ndarray, pair: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Mean and variance of the joint effect, at each point of the grid."""
        pooled = 1 / (1 + self._pair_var * self._precision[pair])
        mean = pooled * self._person_mean[:, person] + (1 - pooled) * self._mean[pair]
        return mean, pooled**2 * self._person_var[:, person] + pooled * self._pair_var

    def effect(self, person: np.ndarray, pair: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance of the log effect."""
        mean, variance = self._given_spreads(person, pair)
        overall = self._chance @ mean
        return overall, self._chance @ (variance + (mean - overall) ** 2)

    def draw(
        self, person: np.ndarray, pair: np.ndarray, count: int, rng: np.random.Generator
    ) -> np.ndarray:
        """Joint draws of the log effects of distinct pairs, one row for each draw.

        People without history are told apart by distinct negative numbers.
        """
        cell = rng.choice(len(self._chance), count, p=self._chance)
        people, which = np.unique(person, return_inverse=True)
        people = np.maximum(people, -1)
        mean, variance = self._person_mean[:, people][cell], self._person_var[:, people][cell]
        own = (mean + np.sqrt(variance) * rng.standard_normal(mean.shape))[:, which]
        pooled = (1 / (1 + self._pair_var * self._precision[pair]))[cell]
        noise = np.sqrt(pooled * self._pair_var[cell]) * rng.standard_normal(pooled.shape)
        effects: np.ndarray = pooled * own + (1 - pooled) * self._mean[pair] + noise
        return effects
