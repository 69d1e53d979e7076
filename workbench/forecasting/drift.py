"""Change over time: how fast old work should fade, and where the team's level has moved to."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd

from workbench.forecasting.effects import Codes, Effects

_HALF_LIVES = (0.3, 0.12, 0.05)
"""As shares of the history."""

_TRIALS = ((0.55, 0.7), (0.7, 0.85), (0.85, 1.0))
_FEWEST_PIECES = 12
_PERIODS = 24


def clearly_lower(errors: np.ndarray, others: np.ndarray, sureness: float = 2) -> bool:
    """Whether errors on the same tasks are lower by more than luck, in standard errors."""
    gain = others - errors
    return len(gain) > 2 and bool(gain.mean() > sureness * gain.std(ddof=1) / np.sqrt(len(gain)))


def recency(past: Codes, logs: np.ndarray, weight: np.ndarray, *, sized: bool) -> np.ndarray:
    """A weight for each piece. Work fades only where that clearly forecast later work better."""
    count = len(logs)
    if count < _FEWEST_PIECES:
        return np.ones(count)

    def trial(half_life: float) -> np.ndarray:
        errors = []
        for begin, end in _TRIALS:
            early, late = slice(int(begin * count)), slice(int(begin * count), int(end * count))
            faded = weight[early] * _faded(past.person[early], half_life * count)
            effects = Effects(past.take(early), logs[early], faded, sized=sized)
            forecast = effects.team(past.take(late)) + effects.speed(past.take(late))[0]
            errors.append(weight[late] * (logs[late] - forecast) ** 2)
        return np.concatenate(errors)

    best, least = np.inf, trial(np.inf)
    for half_life in _HALF_LIVES:
        errors = trial(half_life)
        if not clearly_lower(errors, least):
            break
        best, least = half_life, errors
    return _faded(past.person, best * count)


def _faded(person: np.ndarray, half_life: float) -> np.ndarray:
    """Age counts back from each person's latest work, so time away erases nobody's record."""
    order = pd.Series(np.arange(len(person)))
    age = (order.groupby(person).transform("max") - order).to_numpy()
    return np.asarray(0.5 ** (age / half_life))


@contextmanager
def quietly() -> Iterator[None]:
    """statsmodels warns on short or constant series, which are normal here."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield


def drift(errors: np.ndarray, weight: np.ndarray) -> float:
    """The level that the whole team's errors have reached, by exponential smoothing."""
    if len(errors) < 2 * _PERIODS:
        return 0.0
    from statsmodels.tsa.holtwinters import SimpleExpSmoothing

    period = np.arange(len(errors)) * _PERIODS // len(errors)
    means = np.bincount(period, weight * errors) / (np.bincount(period, weight) + 1e-9)
    with quietly():
        fit = SimpleExpSmoothing(means, initialization_method="known", initial_level=0).fit()
    # A plan looks months ahead, by when a passing wave has partly ebbed.
    return float(fit.forecast(1)[0]) / 2 if fit.sse < 0.8 * means @ means else 0.0
