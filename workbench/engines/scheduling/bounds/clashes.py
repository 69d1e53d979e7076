"""Links that every plan keeps, though nobody wrote them.

Two activities that cannot share a day must follow one another. Where maximum lags forbid one order,
the other is a link, which in turn may settle more pairs.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solution import Flags, Floats, Ints

_MOST_ACTIVITIES = 500


def with_implied_links(problem: SchedulingProblem) -> SchedulingProblem:
    """The same plans. If there are none, the lags may come to contradict each other."""
    count, lags = problem.activities, problem.lags.reshape(-1, 5)
    if len(problem.duration) > count or count > _MOST_ACTIVITIES or not (lags[:, 4] < 0).any():
        return problem
    days, gap, clash = problem.duration, _least_gaps(problem), _clashing(problem)
    found = np.zeros((count, count), dtype=bool)
    while (gap.diagonal() <= 0).all():
        # The row's activity must lead if the column's cannot end before it starts.
        forced = clash & (gap > -days) & (gap < days[:, None])
        if not forced.any():
            break
        found |= forced
        gap = _closed(np.where(forced, days[:, None], gap))
    before, after = np.nonzero(found)
    rows = np.column_stack([before, after, np.tile([1, 0, 0], (len(before), 1))])
    if (gap.diagonal() <= 0).all():
        rows = rows[_are_needed(found, gap, days)]
    return replace(problem, lags=np.vstack([lags, rows]))


def _least_gaps(problem: SchedulingProblem) -> Floats:
    """From the start of the row's activity to that of the column's."""
    before, after, from_end, to_end, lag = problem.lags.reshape(-1, 5).T
    gap = np.full((problem.activities,) * 2, -np.inf)
    np.fill_diagonal(gap, 0)
    lag = lag + from_end * problem.duration[before] - to_end * problem.duration[after]
    np.maximum.at(gap, (before, after), lag)
    return _closed(gap)


def _closed(gap: Floats) -> Floats:
    for via in range(len(gap)):
        np.maximum(gap, gap[:, via, None] + gap[via], out=gap)
    return gap


def _clashing(problem: SchedulingProblem) -> Flags:
    held = usage.held(problem)
    clash = np.zeros((problem.activities,) * 2, dtype=bool)
    for resource in np.unique(held.resource):
        rows = held.only(held.resource == resource)
        pairs = np.ix_(rows.option, rows.option)
        clash[pairs] |= rows.units[:, None] + rows.units > problem.capacity[resource]
    np.fill_diagonal(clash, False)
    return clash


def _are_needed(found: Flags, gap: Floats, days: Ints) -> Flags:
    """Leaves out each link that a chain through a third activity gives anyway."""
    follows = ((gap >= days[:, None]) & (days[:, None] > 0)).astype(np.float32)
    needed: Flags = (found.astype(np.float32) @ follows == 0)[found]
    return needed
