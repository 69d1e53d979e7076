"""What the history says about each person's speed, and how sure that is.

A person's log hours on a skill are the team's, plus an effect of the person, plus an effect of
the pair. How widely either effect varies is itself unknown and may be zero, so every answer is
an average over a grid of both spreads, each weighted by how well it explains the history.
Where people may pad their estimates, the grid also runs over the cases of padding, which adds to
the person's effect in the history and is no part of their speed.
"""

from __future__ import annotations

import numpy as np

from workbench.forecasting.padding import Padding, means, padding_cases

_SPREADS = np.array([0, 0.03, 0.06, 0.1, 0.14, 0.19, 0.25, 0.32, 0.42, 0.55, 0.75, 1.1])
_CHANCE_ALIKE = 0.25
_TYPICAL_SPREAD = 0.25
_MOST_CELLS = 400
_SURE_BY_SKILL = 0.8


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
        self,
        owner: np.ndarray,
        skill: np.ndarray,
        mean: np.ndarray,
        precision: np.ndarray,
        padding: Padding | None = None,
    ) -> None:
        people = int(owner.max()) + 1
        padding = padding or Padding.none(people)
        self._mean, self._precision = np.append(mean, 0), np.append(precision, 0)
        owner, variances = np.append(owner, people), _SPREADS[:, None] ** 2
        # What a pair tells about its person, once its own effect is allowed for.
        told = self._precision / (1 + variances * self._precision)
        total, pull = (
            np.array([np.bincount(owner, row, people + 1) for row in rows])
            for rows in (told, told * self._mean)
        )
        of_pairs = (np.log1p(variances * self._precision) + told * self._mean**2).sum(axis=1)
        # Each skill's level was fitted to these same means, which hides some of their spread.
        of_pairs += [np.log1p(np.bincount(skill, row[:-1])).sum() for row in told]
        misfit = np.array(
            [
                _misfit(total, pull, shift, variances[:, None] + unsure) + of_pairs - 2 * log_chance
                for _, log_chance, shift, unsure in zip(*padding, strict=True)
            ]
        )
        chance = _PRIOR.reshape(misfit.shape[1:]) * np.exp((misfit.min() - misfit) / 2)
        chance /= chance.sum()
        self.chance_alike = float(chance[:, 0, 0].sum())
        self.chance_padded = float(chance[padding.padded].sum())
        cells, self._chance = _likely(chance.ravel())
        case, by_person, by_pair = np.unravel_index(cells, chance.shape)
        self._pair_var = variances[by_pair]
        own, unsure, shift = variances[by_person], padding.variance[case], padding.mean[case]
        total, pull = total[by_pair], pull[by_pair]
        damped = 1 / (1 + (own + unsure) * total)
        surprise, sureness = (pull - total * shift) * damped, total * damped
        self._person_mean, self._person_var = own * surprise, own * (1 - own * sureness)
        self._padding_mean = shift + unsure * surprise
        # Given the speed, the history pins down the padding more closely.
        self._padding_var = unsure / (1 + unsure * total)
        self._padding_slope = -total * self._padding_var

    def _given_spreads(self, person: np.ndarray, pair: np.ndarray) -> tuple[np.ndarray, ...]:
        """At each point of the grid: the mean of the joint effect, how far it follows the
        person's speed and their padding, and the variance of the pair's own part."""
        pooled = 1 / (1 + self._pair_var * self._precision[pair])
        unpadded = self._mean[pair] - self._padding_mean[:, person]
        mean = pooled * self._person_mean[:, person] + (1 - pooled) * unpadded
        by_speed = pooled - (1 - pooled) * self._padding_slope[:, person]
        return mean, by_speed, pooled - 1, pooled * self._pair_var

    def effect(self, person: np.ndarray, pair: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance of the log effect."""
        mean, by_speed, by_padding, variance = self._given_spreads(person, pair)
        variance += by_speed**2 * self._person_var[:, person]
        variance += by_padding**2 * self._padding_var[:, person]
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

        def normal(variance: np.ndarray) -> np.ndarray:
            return np.asarray(np.sqrt(variance) * rng.standard_normal(variance.shape))

        parts = self._given_spreads(people[which], pair)
        effects, by_speed, by_padding, variance = (part[cell] for part in parts)
        effects += by_speed * normal(self._person_var[:, people][cell])[:, which] + normal(variance)
        effects += by_padding * normal(self._padding_var[:, people][cell])[:, which]
        return np.asarray(effects)


def without_padding_by_skill(
    owner: np.ndarray,
    ratios: tuple[np.ndarray, np.ndarray],
    sizes: tuple[np.ndarray, np.ndarray],
    reach: float,
) -> tuple[np.ndarray, np.ndarray, float]:
    """Pairs' mean residuals and precisions, less what people pad more in one skill than another.

    Also the chance that they do. Unless that is high, nothing is changed and it is given as 0.
    """
    (mean, precision), (size, sureness) = ratios, sizes
    # Only a pair's difference from its person's other skills says anything about this.
    rest = 1 - precision / np.bincount(owner, precision)[owner] + 1e-9
    ratio, larger = (values - means(owner, values, precision)[owner] for values in (mean, size))
    told = precision * (rest > 1e-6)
    cases = padding_cases(larger / np.sqrt(rest), sureness * (rest > 1e-6), reach)
    shifts, unsure = cases.mean[:, :-1], cases.variance[:, :-1]
    spreads = _SPREADS[:, None, None] ** 2 + unsure
    misfit = _misfit(told, told * ratio / np.sqrt(rest), shifts, spreads) - 2 * cases.log_chance
    chance = _PRIOR.reshape(len(_SPREADS), -1).sum(axis=0) @ np.exp((misfit.min() - misfit) / 2)
    chance /= chance.sum()
    padded = float(chance[cases.padded].sum())
    if padded < _SURE_BY_SKILL:
        return mean, precision, 0.0
    mean = mean - np.sqrt(rest) * (chance @ shifts)
    return mean, precision / (1 + precision * (chance @ unsure)), padded


def _misfit(
    total: np.ndarray, pull: np.ndarray, shift: np.ndarray, variance: np.ndarray
) -> np.ndarray:
    """Minus twice the log likelihood that people's effects add, given their mean and variance."""
    gain = variance * (pull - total * shift) ** 2 / (1 + variance * total)
    each = np.log1p(variance * total) - gain + shift * (total * shift - 2 * pull)
    return np.asarray(each.sum(axis=-1))


def _likely(chance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The cells that matter and their chances; an even sample of them where they are many."""
    cells = np.flatnonzero(chance > 1e-5)
    if len(cells) <= _MOST_CELLS:
        return cells, chance[cells] / chance[cells].sum()
    marks = (np.arange(_MOST_CELLS) + 0.5) / _MOST_CELLS
    cells, hits = np.unique(np.searchsorted(np.cumsum(chance), marks), return_counts=True)
    return cells, hits / _MOST_CELLS
