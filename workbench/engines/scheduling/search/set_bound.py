"""A bound on the last end, from the sets of options that can run on the same day.

Give each activity a worth, earned evenly while it runs. If no set earns more than one a day, the
plan lasts at least the total worth. The best worths are the duals of a linear programme over all
sets (Mingozzi and others, 1998), solved here by column generation. A bound is only ever taken from
worths and a proven ceiling on what a set earns, so it holds wherever the work is cut short.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.search.kernels import sets
from workbench.engines.scheduling.usage import least, most
from workbench.engines.solution import Flags, Floats, Ints

_MOST_ACTIVITIES, _MOST_OPTIONS, _MOST_RESOURCES = 600, 1500, 64
_TABLE_CELLS = 4_500_000
_LARGEST_SET = 64
_SETS_KEPT = 1500
_QUICK_NODES, _EXACT_NODES = 2000, 30_000
_SMOOTHING = 0.7
"""Sets are priced this far towards the best worths so far, which steadies the duals."""


def least_ends(
    problem: SchedulingProblem, windows: Windows, known: float, stop: Callable[[], bool]
) -> Iterator[int]:
    """Ever later offsets, beyond ``known``, before which no plan is over."""
    usable = windows.usable
    if problem.activities > _MOST_ACTIVITIES or usable.sum() > _MOST_OPTIONS:
        return
    shortest = least(problem, problem.duration, usable)
    options = np.flatnonzero(usable & (shortest > 0)[problem.activity_of])
    if not len(options) or problem.renewable.sum() > _MOST_RESOURCES:
        return
    activities, row = np.unique(problem.activity_of[options], return_inverse=True)
    days = shortest[activities].astype(float)
    rate = days[row] / problem.duration[options]
    pricing, opens = _Pricing(problem, usable, options), int(windows.earliest[options].min())
    # Uneven amounts keep the simplex method from stalling on ties.
    level = days * (1 + 1e-5 * np.random.default_rng(0).random(len(days)))
    inverse, dual = np.eye(len(days)), np.ones(len(days))
    centre = np.full(len(days), np.inf)
    np.minimum.at(centre, row, pricing.size / rate)
    best, smoothing, nodes = 0.0, 1.0, _EXACT_NODES
    kept = np.zeros((0, _LARGEST_SET), np.int64)
    while not stop():
        worth = smoothing * centre + (1 - smoothing) * dual.clip(0)
        ceiling, found = pricing.heaviest(worth[row] * rate, nodes)
        if ceiling > 0 and (bound := days @ worth / ceiling) > best:
            best, centre = bound, worth / ceiling
            if (end := opens + math.ceil(best * (1 - 1e-9))) > known:
                known = end
                yield end
        kept = np.concatenate([found, kept])[:_SETS_KEPT]
        before = days @ dual
        sets.pivot(kept, row, rate, inverse, level, dual, 3 * len(days))
        if opens + days @ dual < known + 1e-3:
            return  # The programme's optimum is no higher.
        if days @ dual < before - 1e-6:
            smoothing = _SMOOTHING
        elif smoothing:
            smoothing = max(smoothing - 0.25, 0.0)
        elif (nodes := 4 * nodes) > 20 * _EXACT_NODES:
            return


class _Pricing:
    """Finds heavy sets, and a weight that no set exceeds."""

    def __init__(self, problem: SchedulingProblem, usable: Flags, options: Ints) -> None:
        held = usage.held(problem)
        demand = np.zeros((len(usable), len(problem.capacity)), np.int64)
        np.add.at(demand, (held.option, held.resource), held.units)
        demand, capacity = demand[options], problem.capacity.clip(1)
        busy = problem.duration[options] @ (demand / capacity)
        scarce = np.argsort(-busy)
        scarce = scarce[demand[:, scarce].sum(axis=0) > capacity[scarce]]
        self._demand, self._capacity = demand[:, scarce], capacity[scarce].astype(np.int64)
        owner = problem.activity_of[options]
        self._together = ~_kept_apart(problem, usable)[np.ix_(owner, owner)]
        stress = (busy[scarce] / busy.max(initial=1e-9)) ** 4
        self.size: Floats = (self._demand / self._capacity) @ stress + 1e-3
        self._coarsen()

    def _coarsen(self) -> None:
        """Demands on the four busiest resources, rounded down so that what fitted still does."""
        units, count = self._capacity[:4].clip(None, 1000), len(self._demand)
        while np.prod(units + 1) > min(_TABLE_CELLS // count, 150 * count):
            units[units.argmax()] -= 1
        self._coarse = np.zeros((count, 4), np.int64)
        self._coarse[:, : len(units)] = self._demand[:, :4] * units // self._capacity[:4]
        self._shape = np.append(units + 1, np.ones(4 - len(units), np.int64))
        self._cells = np.array(np.ravel_multi_index(tuple(self._coarse.T), tuple(self._shape)))
        self._table = np.empty((count + 1, self._shape.prod()))

    def heaviest(self, weight: Floats, nodes: int) -> tuple[float, Ints]:
        order = np.argsort(-weight / np.sqrt(self.size))[: np.count_nonzero(weight > 0)]
        weight, cells = weight[order], self._cells[order].astype(np.int64)
        sets.fill_table(weight, self._coarse[order], self._shape, self._table)
        demand = np.ascontiguousarray(self._demand[order])
        together = np.ascontiguousarray(self._together[order][:, order])
        given = (weight, demand, self._capacity, together, cells, self._table)
        varied, best = np.full((2, len(order), _LARGEST_SET), -1, np.int64)
        sets.heaviest_sets(*given, _QUICK_NODES, False, varied)
        ceiling = sets.heaviest_sets(*given, nodes, True, best)
        found = np.concatenate([best[best[:, 0] >= 0], varied])
        return ceiling, np.append(order, -1)[found]


def _kept_apart(problem: SchedulingProblem, usable: Flags) -> Flags:
    """The pairs of activities of which the lags make one end before the other starts."""
    before, after, from_end, to_end, lag = problem.lags.reshape(-1, 5).T
    shortest, longest = (pick(problem, problem.duration, usable) for pick in (least, most))
    lag = lag - to_end * longest[after]
    from_start, since_end = np.full((2, problem.activities, problem.activities), -np.inf)
    np.maximum.at(from_start, (before, after), lag + from_end * shortest[before])
    np.maximum.at(since_end, (before, after), lag - (1 - from_end) * longest[before])
    for via in range(problem.activities):
        for gaps in (from_start, since_end):
            rows = np.flatnonzero(gaps[:, via] > -np.inf)
            gaps[rows] = np.maximum(gaps[rows], gaps[rows, via, None] + from_start[via])
    follows = (since_end >= 0) | np.eye(problem.activities, dtype=bool)
    apart: Flags = follows | follows.T
    return apart
