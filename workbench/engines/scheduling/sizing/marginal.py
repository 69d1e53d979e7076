"""Engine ``marginal``: raise capacities from their bound, cheapest team first, until one fits."""

from __future__ import annotations

import heapq
from contextlib import suppress

import numpy as np

from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.sizing.kernel import Network
from workbench.engines.scheduling.sizing.network import (
    Interrupted,
    cheaper_plans,
    conclude,
    prepare,
)
from workbench.engines.solution import Ints
from workbench.engines.workers.context import Context


def solve(problem: SchedulingProblem, context: Context) -> None:
    if prepared := prepare(problem, context):
        network, least = prepared
        with suppress(Interrupted):
            _Teams(problem, network, context).raise_until_one_fits(least)
            conclude(context)


class _Teams:
    def __init__(self, problem: SchedulingProblem, network: Network, context: Context) -> None:
        self._problem, self._network, self._context = problem, network, context
        self._too_small = np.zeros((0, len(network.capacity)), dtype=np.int64)

    def raise_until_one_fits(self, least: Ints) -> None:
        context, first = self._context, tuple(least.tolist())
        waiting, seen = [(self._cost(first), first)], {first}
        while waiting and not context.is_proven():
            if context.should_stop():
                raise Interrupted
            price, team = heapq.heappop(waiting)
            context.report_bound(min(price, context.best.objective) if context.best else price)
            short = None if context.is_proven() else self._largest_that_fails(np.array(team))
            if short is None:
                return
            for resource in np.flatnonzero(short < self._network.capacity).tolist():
                larger = (*team[:resource], int(short[resource]) + 1, *team[resource + 1 :])
                if larger not in seen:
                    seen.add(larger)
                    heapq.heappush(waiting, (self._cost(larger), larger))

    def _cost(self, team: tuple[int, ...]) -> float:
        return float(self._network.price[np.arange(len(team)), list(team)].sum())

    def _largest_that_fails(self, team: Ints) -> Ints | None:
        """None if this team fits; else one at least as large that does not, to skip all below."""
        known = self._too_small[(self._too_small >= team).all(axis=1)]
        if len(known):
            widest: Ints = known[(known - team).min(axis=1).argmax()]
            return widest
        if self._fits(team):
            return None
        for resource, most in enumerate(self._network.capacity.tolist()):
            fails, fits = int(team[resource]), most + 1
            while fails + 1 < fits:
                team[resource] = (fails + fits) // 2
                fails, fits = (
                    (fails, team[resource]) if self._fits(team) else (team[resource], fits)
                )
            team[resource] = fails
        self._too_small = np.vstack([self._too_small, team])
        return team

    def _fits(self, team: Ints) -> bool:
        # Without prices, the search stops at the first plan within these capacities.
        free = self._network._replace(capacity=team, price=np.zeros_like(self._network.price))
        plan = next(cheaper_plans(self._problem, free, team, self._context), None)
        if plan:
            self._context.report(plan)
        return plan is not None
