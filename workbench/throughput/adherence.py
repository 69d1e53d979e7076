"""How far a team follows its own order, learnt from what it closed after past days."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from workbench.model.order import levels, places
from workbench.throughput.history import RECENT_DAYS, History

_STEP_DAYS, _STEPS = 28, 13
_ASSUMED_FROM_TOP = 0.5
_MOST_FROM_TOP = 0.98
_FEW_PASSED, _MOST_TRIED = 0.1, 300


class Adherence(NamedTuple):
    """Of the closings, ``from_top`` are the first in the order; the rest go by age alone.

    Of the work at the top, ``passed_over`` is left to its age all the same. ``closings`` is how
    many this was learnt from.
    """

    from_top: float
    passed_over: float
    closings: int


def adherence(history: History, *, scheduled: bool) -> Adherence:
    """For work that has a sprint or a version, or for work that has only a rank or a priority.

    The two are kept apart, since closed issues have a sprint and a version for having been done.
    """
    ranks = history.column("rank").astype(float)
    keys = [ranks, history.column("priority")]
    if scheduled:
        keys[:0] = [
            places(history.column(name).tolist(), ranks.tolist()) for name in ("sprint", "version")
        ]
    level = levels(*keys)
    counts = np.zeros(5)
    for step in range(1, _STEPS + 1):
        counts += _tally(history, level, history.today - step * _STEP_DAYS)
    closings, hits, lucky_hits, left, unlucky_left = counts.tolist()
    beyond_luck = (hits - lucky_hits + _ASSUMED_FROM_TOP) / (closings - lucky_hits + 1)
    from_top = min(max(beyond_luck, 0), _MOST_FROM_TOP)
    return Adherence(from_top, min((left + 1 - from_top) / (unlucky_left + 1), 1), int(closings))


def _tally(history: History, level: np.ndarray, day: int) -> np.ndarray:
    """What became of the work that was open on a day.

    That is: the closings of the next weeks; those from the top, and how many luck would give; the
    top work still open once twice as much was closed, and how much luck would leave.
    """
    waiting = ~(history.opened > day) & (history.closed > day) & (history.is_open | history.done)
    level, closed = level[waiting], history.closed[waiting]
    soon = closed <= day + _STEP_DAYS
    if not soon.any():
        return np.zeros(5)
    top = level <= np.sort(level)[soon.sum() - 1]
    if top.all():
        return np.zeros(5)
    tally = [soon.sum(), (soon & top).sum(), soon.sum() * top.mean(), 0, 0]
    then = np.sort(closed)[min(2 * top.sum(), len(closed)) - 1]
    if np.isfinite(then):
        tally[3:] = (top & (closed > then)).sum(), top.sum() * (closed > then).mean()
    return np.array(tally, dtype=float)


def turns(
    waits: np.ndarray,
    level: np.ndarray,
    from_top: np.ndarray,
    passed_over: np.ndarray,
) -> np.ndarray:
    """A key to sort each draw's work by: when its turn comes, by the order or by its age.

    ``waits`` and ``passed_over`` have a row for each draw.
    """
    if level.max() == level.min():
        return waits
    by_age = _positions(waits)
    in_order = _positions(level * (len(level) + 1) + by_age) / np.maximum(from_top, 1e-9)
    in_order[passed_over] = np.inf
    return np.asarray(np.minimum(in_order, by_age / (1 - from_top)))


def _positions(keys: np.ndarray) -> np.ndarray:
    """From 1, within each row."""
    positions = np.empty(keys.shape)
    np.put_along_axis(positions, np.argsort(keys, axis=1), np.arange(keys.shape[1]) + 1, axis=1)
    return positions


def patient_share(history: History, loads: np.ndarray) -> float:
    """The part of recent closings that waited for all older work, beyond what luck would give.

    Such work joins the end of the queue, and so delays nothing that is open today.
    """
    recent = history.done & ~history.imported & (history.closed > history.today - RECENT_DAYS)
    tried = np.flatnonzero(recent & np.isfinite(history.opened))
    tried = tried[:: len(tried) // _MOST_TRIED + 1]
    live = (history.is_open | history.done) & (
        history.closed > history.opened[tried].min(initial=np.inf)
    )
    came, went = history.opened[tried, None], history.closed[tried, None]
    ahead = (history.opened[live] < came) & (history.closed[live] > came)
    count, passed = ahead.sum(axis=1), (ahead & (history.closed[live] > went)).sum(axis=1)
    weights = loads[tried] * (count > 0)
    by_luck = weights @ ((np.floor(_FEW_PASSED * count) + 1) / (count + 1))
    patient = weights @ (passed <= _FEW_PASSED * count)
    return float(max(patient - by_luck, 0) / (weights.sum() - by_luck + loads.mean()))
