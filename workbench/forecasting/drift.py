"""Change over time: how fast old work should fade, and where the team's level has moved to."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from workbench.forecasting.effects import Codes, Effects

_HALF_LIVES = (0.3, 0.12, 0.05)
"""As shares of the history."""

_TRIALS = ((0.55, 0.7), (0.7, 0.85), (0.85, 1.0))
_FEWEST_PIECES = 12
_FEWEST_FOR_TREND = 6
_SURE_TREND = 3
_MOST_LEARNT = np.log(4)
_PERIODS = 24


def clearly_lower(errors: np.ndarray, others: np.ndarray, sureness: float = 2) -> bool:
    """Whether errors on the same tasks are lower by more than luck, in standard errors."""
    gain = others - errors
    return len(gain) > 2 and bool(gain.mean() > sureness * gain.std(ddof=1) / np.sqrt(len(gain)))


class Trial(NamedTuple):
    """The latest work as it was forecast from earlier work, in logs of hours over estimate."""

    rows: np.ndarray
    team: np.ndarray
    speed: np.ndarray


def up_to_date(
    past: Codes, logs: np.ndarray, weight: np.ndarray, *, sized: bool
) -> tuple[np.ndarray, np.ndarray, Trial | None]:
    """Logs as they would be at each person's present speed, and weights that fade with age.

    Each is done only where it clearly forecast later work better, as the trial shows.
    """
    count = len(logs)
    if count < _FEWEST_PIECES:
        return logs, weight, None

    def adjusted(end: int, learning: bool, half_life: float) -> tuple[np.ndarray, np.ndarray]:
        early = past.take(slice(end))
        learnt = _learnt(early, logs[:end], weight[:end]) if learning else 0
        faded = _faded(early.person, half_life * count) if half_life < np.inf else 1
        return logs[:end] + learnt, weight[:end] * faded

    def tried(learning: bool, half_life: float) -> Trial:
        parts = []
        for begin, end in _TRIALS:
            cut = int(begin * count)
            late = np.arange(cut, int(end * count))
            fit = Effects(past.take(slice(cut)), *adjusted(cut, learning, half_life), sized=sized)
            parts.append((late, fit.team(past.take(late)), fit.speed(past.take(late))[0]))
        return Trial(*map(np.concatenate, zip(*parts, strict=True)))

    def beats(one: Trial, other: Trial) -> bool:
        errors = (weight[t.rows] * (logs[t.rows] - t.team - t.speed) ** 2 for t in (one, other))
        return clearly_lower(next(errors), next(errors))

    learning, fading, best = False, np.inf, tried(False, np.inf)
    if _learnt(past, logs, weight).any() and beats(trial := tried(True, fading), best):
        learning, best = True, trial
    for half_life in _HALF_LIVES:
        if not beats(trial := tried(learning, half_life), best):
            break
        fading, best = half_life, trial
    return *adjusted(count, learning, fading), best


def _learnt(past: Codes, logs: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """How far each piece's person has moved since, where their trend is beyond doubt.

    Gains flatten with practice, so the trend is in the square root of the pieces done.
    """
    person = past.person
    practice = np.sqrt(pd.Series(person).groupby(person).cumcount().to_numpy() + 1)
    pair = pd.factorize(person * (past.skill.max() + 1) + past.skill)[0]
    x, y = (
        values - (np.bincount(pair, weight * values) / np.bincount(pair, weight))[pair]
        for values in (practice, logs)
    )
    xx, xy, yy, count = (np.bincount(person, weight * v) for v in (x * x, x * y, y * y, 1))
    slope = xy / (xx + 1e-9)
    # Each skill's own level uses up one task, so many skills done once or twice show no trend.
    count -= np.bincount(person, weight / np.bincount(pair)[pair]) - 1
    noise = (yy - slope * xy) / np.maximum(count - 2, 1)
    sure = (slope * xy > _SURE_TREND**2 * noise + 1e-9) & (count >= _FEWEST_FOR_TREND)
    moved = (slope * sure)[person] * (np.sqrt(np.bincount(person))[person] - practice)
    # A trend seen over neighbouring tasks is not followed beyond all that the person has shown.
    reach = (_highest(logs, person) + _highest(-logs, person)).clip(max=_MOST_LEARNT)
    return np.asarray(np.clip(moved, -reach, reach))


def _faded(person: np.ndarray, half_life: float) -> np.ndarray:
    """Age counts back from each person's latest work, so time away erases nobody's record."""
    order = np.arange(len(person))
    age = _highest(order, person) - order
    return np.asarray(0.5 ** (age / half_life))


def _highest(values: np.ndarray, person: np.ndarray) -> np.ndarray:
    """For each piece, the highest of its person's values."""
    highest = np.full(person.max() + 1, values.min())
    np.maximum.at(highest, person, values)
    return np.asarray(highest[person])


def drift(errors: np.ndarray, weight: np.ndarray) -> float:
    """The level that the whole team's errors have reached, by exponential smoothing."""
    if len(errors) < 2 * _PERIODS:
        return 0.0
    period = np.arange(len(errors)) * _PERIODS // len(errors)
    means = np.bincount(period, weight * errors) / (np.bincount(period, weight) + 1e-9)
    # Trying every smoothing weight takes far less time than importing an optimiser.
    smoothing = np.linspace(0, 1, 101)
    level, missed = np.zeros((2, len(smoothing)))
    for mean in means:
        missed += (mean - level) ** 2
        level += smoothing * (mean - level)
    # A plan looks months ahead, by when a passing wave has partly ebbed.
    return float(level[missed.argmin()]) / 2 if missed.min() < 0.8 * means @ means else 0.0
