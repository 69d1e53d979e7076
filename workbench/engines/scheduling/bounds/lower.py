"""Lower bounds on the objective of a scheduling problem that need no solver."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.shadow import shadow_prices
from workbench.engines.scheduling.bounds.windows import (
    Windows,
    event_arcs,
    least_peaks,
    longest_paths,
    time_windows,
)
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.usage import Usage, least
from workbench.engines.solution import Flags, Floats, Ints

_EFFORT = 2_000_000
"""Demand rows that each kind of workload bound may read, which keeps large problems quick."""


def lower_bound(
    problem: SchedulingProblem, windows: Windows | None = None, least_end: int = 0
) -> float:
    """No plan has a lower objective. Infinite if there is provably no plan.

    ``least_end`` is an offset before which no plan is over.
    """
    windows = windows or time_windows(problem)
    if windows is None:
        return math.inf
    if not problem.activities:
        return problem.solution(windows.earliest, windows.earliest).objective
    work = Workload(problem, windows)
    end = least(problem, windows.earliest + problem.duration, work.usable)
    makespan, ends = int(end.max()), usage.project_ends(problem, end)
    makespan = max(makespan, least_end)
    if len(ends) and (problem.project == problem.project[0]).all() and problem.project[0] >= 0:
        ends[problem.project[0]] = makespan
    timed = np.flatnonzero(problem.project_weight + problem.penalty + problem.bonus > 0)
    for count, worth in enumerate(work.weightings()):
        makespan = max(makespan, work.finish(worth))
        for project in timed if count * len(timed) < 200 else ():
            ends[project] = max(ends[project], work.finish(worth, problem.project == project))
    if makespan > problem.deadline.max():
        return math.inf
    total = problem.makespan_weight * makespan + least(problem, problem.cost, work.usable).sum()
    total += usage.project_costs(problem, ends).sum()
    if problem.cost.any():
        total = max(total, shadow_prices(problem, windows, makespan).bound)
    total += _least_price(problem, windows, work)
    step = usage.objective_step(problem)
    if step and abs(total) < 1e9 * step:
        return step * math.ceil(float(total) / step - 1e-5)
    return float(total)


class Workload:
    """Give each resource a worth: the work, at its least worth, must fit the worth on offer.

    Worth 1 on one resource is its energy bound, and on a group of people it is the work that only
    they can do. The best worths are the duals of the linear programme that shares out the work.
    """

    def __init__(self, problem: SchedulingProblem, windows: Windows) -> None:
        self._problem = problem
        self.usable = windows.usable
        held = usage.held(problem)
        self.held: Usage = held.only(self.usable[held.option])
        self._energy = (self.held.units * problem.duration[self.held.option]).astype(float)
        self._head = least(problem, windows.earliest, self.usable)
        floor = np.tile(np.array([-usage.NEVER, 0]), problem.activities)
        tails = longest_paths(event_arcs(problem, self.usable), floor, backward=True)
        self._tail = np.zeros_like(self._head) if tails is None else tails[1::2]
        self._used = np.bincount(self.held.resource, minlength=len(problem.capacity)) > 0
        self._rounds = int(np.clip(_EFFORT // max(len(self._energy), 1), 8, 100))

    def option_work(self, worth: Floats) -> Floats:
        weights = worth[self.held.resource] * self._energy
        return np.bincount(self.held.option, weights, len(self.usable)).astype(float)

    def least_work(self, worth: Floats) -> Floats:
        return least(self._problem, self.option_work(worth), self.usable)

    def weightings(self) -> Iterator[Floats]:
        """Worths that are likely to give a good bound, the likeliest first."""
        if not self._used.any():
            return
        if self.usable.sum() > self._problem.activities:
            worth = self.scarcity()
            yield worth
            yield from self._scarcest_groups(worth)
        work = Usage(self.held.option, self.held.resource, self._energy.astype(np.int64))
        _, resource, energy = usage.unavoidable(self._problem, work, self.usable)
        days = np.bincount(resource, energy, len(self._used)) / self._problem.capacity.clip(1)
        for busiest in np.argsort(-days)[: min(np.count_nonzero(days), self._rounds, 12)]:
            yield (np.arange(len(days)) == busiest).astype(float)

    def scarcity(self) -> Floats:
        """Worths that rise on overloaded resources until the work spreads as evenly as it can."""
        problem, owner = self._problem, self._problem.activity_of
        capacity = problem.capacity.clip(1)
        worth: Floats = self._used / capacity
        rounds = self._rounds if len(self._energy) > 100 else 12
        for progress in np.linspace(0, 1, rounds if self._used.any() else 0):
            softness = 0.3 * 0.1**progress
            work = self.option_work(worth)
            lightest = least(problem, work, self.usable)[owner]
            excess = np.clip((work - lightest) / (softness * lightest + 1e-200), 0, 50)
            share = np.exp(-excess) * self.usable
            share /= np.add.reduceat(share, problem.option_first[:-1])[owner]
            load = np.bincount(
                self.held.resource, share[self.held.option] * self._energy, len(worth)
            )
            days = load / capacity + 1e-12
            worth = worth * np.clip(days / days.max(), 0.05, 1) ** softness
            worth /= worth @ capacity
        return worth

    def _scarcest_groups(self, worth: Floats) -> Iterator[Floats]:
        """The best few groups of the form "the k scarcest resources"."""
        rank = np.empty(len(worth), dtype=np.int64)
        rank[np.argsort(-worth, kind="stable")] = np.arange(len(worth))
        used = int(self._used.sum())
        sizes = np.unique(np.geomspace(1, used, self._rounds * 2).round())
        groups = [(rank < size).astype(float) for size in sizes]
        capacity = self._problem.capacity
        groups.sort(key=lambda group: -self.least_work(group).sum() / (group @ capacity))
        yield from groups[:4]

    def finish(self, worth: Floats, among: Flags | None = None) -> int:
        """The earliest that the activities can all end, counting closures, heads and tails."""
        work = self.least_work(worth)
        chosen = work > 0 if among is None else among & (work > 0)
        if not chosen.any():
            return 0
        work, head = work[chosen], self._head[chosen]
        # A tail may lead out of the project, so it counts only towards the last end of all.
        tail = self._tail[chosen] if among is None else np.zeros_like(head)
        order = np.argsort(-head)
        work, head, tail = work[order], head[order], tail[order]
        tails = np.unique(tail)[:30, None]
        later = np.cumsum(work * (tail >= tails), axis=1)
        done = self._done_by(worth, head, later) + tails
        return math.ceil(float(done[later > 0].max()))

    def _done_by(self, worth: Floats, begin: Ints, work: Floats) -> Floats:
        """When that much work ends if it begins then and takes all that is on offer."""
        problem = self._problem
        offer = worth * problem.capacity
        closed = problem.closed.reshape(-1, 3).clip(0)
        times = np.concatenate([[0], closed[:, 1], closed[:, 2]])
        change = np.concatenate([[offer.sum()], -offer[closed[:, 0]], offer[closed[:, 0]]])
        times, moment = np.unique(times, return_inverse=True)
        rate = np.cumsum(np.bincount(moment, change)).clip(1e-12 * offer.sum())
        supplied = np.concatenate([[0], np.cumsum(rate[:-1] * np.diff(times))])
        piece = np.searchsorted(times, begin, side="right") - 1
        needed = (supplied[piece] + rate[piece] * (begin - times[piece]) + work) * (1 - 1e-10)
        piece = (np.searchsorted(supplied, needed) - 1).clip(0)
        done: Floats = times[piece] + (needed - supplied[piece]) / rate[piece]
        return done


def _least_price(problem: SchedulingProblem, windows: Windows, work: Workload) -> float:
    """The better of each resource's own least peak and all the work at the lowest unit prices."""
    if not problem.prices:
        return 0.0
    peak = least_peaks(problem, work.held, windows)
    unit_price = np.zeros(len(peak))
    for resource, price in problem.prices.items():
        if len(price) > 1:
            unit_price[resource] = ((price[1:] - price[0]) / np.arange(1, len(price))).min()
    days = (windows.latest + problem.duration)[work.usable].max()
    days -= windows.earliest[work.usable].min()
    together = work.least_work(unit_price).sum() / max(days, 1) * (1 - 1e-12)
    together += sum(price[0] for price in problem.prices.values())
    apart = sum(price[peak[resource]] for resource, price in problem.prices.items())
    return float(max(together, apart))
