"""Engine ``marginal``: raise capacities from their bound, cheapest team first, until one fits."""

from __future__ import annotations

import heapq
import math
from contextlib import suppress

import numpy as np

from workbench.engines.context import Context
from workbench.engines.problem import Ints, SchedulingProblem, Solution
from workbench.engines.sizing.kernel import Network
from workbench.engines.sizing.network import Interrupted, cheaper_plans, conclude, prepare


def solve(problem: SchedulingProblem, context: Context) -> None:
    if prepared := prepare(problem, context):
        with suppress(Interrupted):
            _raise_until_it_fits(problem, *prepared, context)
            conclude(context)


def _raise_until_it_fits(
    problem: SchedulingProblem, network: Network, least: Ints, context: Context
) -> None:
    resources = np.arange(len(least))

    def cost(team: tuple[int, ...]) -> float:
        return float(network.price[resources, list(team)].sum())

    def plan_for(team: Ints) -> Solution | None:
        return next(cheaper_plans(problem, network._replace(capacity=team), team, context), None)

    # What costs nothing might as well be at its limit from the start.
    free = network.price[resources, network.capacity] == network.price[resources, least]
    first = tuple(np.where(free, network.capacity, least).tolist())
    waiting, seen = [(cost(first), first)], {first}
    while waiting and waiting[0][0] < (context.best.objective if context.best else math.inf):
        price, team = heapq.heappop(waiting)
        context.report_bound(price)
        if solution := plan_for(np.array(team, dtype=np.int64)):
            context.report(solution)
            return
        for resource in np.flatnonzero(team < network.capacity).tolist():
            larger = (*team[:resource], team[resource] + 1, *team[resource + 1 :])
            if larger not in seen:
                seen.add(larger)
                heapq.heappush(waiting, (cost(larger), larger))
