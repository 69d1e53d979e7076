"""Shadow prices: what scarce time and budgets add to the cost of each option.

Charge every option for the resource-days and budget that it takes, credit the plan with all that
is on offer, and let each activity take its cheapest option. That never costs more than a valid plan
does, whatever the prices (a Lagrangian bound), so the prices are raised where demand is too high.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.usage import least
from workbench.engines.solution import Floats

_EFFORT = 3_000_000
_MOST_ENDS = 4000


@dataclass(frozen=True)
class Shadow:
    """``bound`` is on the objective without its capacity prices; ``charge`` is for each option."""

    bound: float
    charge: Floats


def shadow_prices(problem: SchedulingProblem, windows: Windows, least_end: int = 0) -> Shadow:
    """``least_end`` is an offset before which no plan is over."""
    usable, owner, first = windows.usable, problem.activity_of, problem.option_first[:-1]
    held, spent = usage.held(problem), usage.spent(problem)
    option, resource = (
        np.append(held.option, spent.option),
        np.append(held.resource, spent.resource),
    )
    amount = np.append(held.units * problem.duration[held.option], spent.units).astype(float)
    market = _Market(problem, windows, least_end)
    count = len(problem.capacity)
    spread = problem.cost - least(problem, problem.cost, usable)[owner]
    stake = float(spread[usable].mean()) + 1e-12
    typical = np.bincount(resource, amount, count) / np.bincount(resource, minlength=count).clip(1)
    price, step, last = np.zeros(count), 0.1 * stake / typical.clip(1), np.zeros(count)
    best = Shadow(-np.inf, np.zeros(len(usable)))
    rounds = min(max(_EFFORT // (len(amount) + 1), 10), 20 + len(amount) // 5, 150)
    for softness in stake * np.geomspace(0.1, 0.003, rounds):
        charge = np.bincount(option, price[resource] * amount, len(usable)).astype(float)
        cheapest = least(problem, problem.cost + charge, usable)
        balance, offer = market.best_trade(price)
        bound = cheapest.sum() + balance - 1e-12 * (np.abs(cheapest).sum() + abs(balance))
        if bound > best.bound:
            best = Shadow(float(bound), charge)
        excess = (problem.cost + charge - cheapest[owner]) / softness
        share = np.exp(-excess.clip(0, 50)) * usable
        share /= np.add.reduceat(share, first)[owner]
        pull = np.sign(np.bincount(resource, share[option] * amount, count) - offer)
        pull[(price == 0) & (pull < 0)] = 0
        # Steps grow while they keep their direction, so no scale has to be known.
        step *= np.select([pull * last > 0, pull * last < 0], [1.2, 0.6], 1.0)
        price, last = (price + pull * step).clip(0), pull
        if not pull.any():
            break
    return best


class _Market:
    """A later last end costs more, and puts more resource-days on offer."""

    def __init__(self, problem: SchedulingProblem, windows: Windows, least_end: int) -> None:
        self._problem = problem
        end = least(problem, windows.earliest + problem.duration, windows.usable)
        last = int((windows.latest + problem.duration)[windows.usable].max())
        first = min(max(int(end.max()), least_end), last)
        # Each stretch of ends is priced at its first, and offers the days of its last.
        edges = np.unique(np.linspace(first, last + 1, _MOST_ENDS).astype(np.int64))
        self._ends = edges[1:] - 1
        ends = usage.project_ends(problem, end)
        self._cost = problem.makespan_weight * edges[:-1]
        if len(ends) == 1 and (problem.project == 0).all():
            self._cost = self._cost + usage.project_costs(problem, edges[:-1])
        else:
            self._cost = self._cost + usage.project_costs(problem, ends).sum()
        self._opens = int(windows.earliest[windows.usable].min())
        closed = problem.closed.reshape(-1, 3)
        sure = first if np.ptp(self._cost) else last
        days = np.diff(closed[:, 1:].clip(self._opens, sure)).ravel()
        self._lost = np.bincount(closed[:, 0], days, len(problem.capacity))
        if sure == last:
            self._ends, self._cost = self._ends[-1:], self._cost[:1]

    def best_trade(self, price: Floats) -> tuple[float, Floats]:
        """The least of time's cost less the credit, and what is then on offer."""
        capacity, renewable = self._problem.capacity, self._problem.renewable
        best = np.argmin(self._cost - self._ends * (price @ (capacity * renewable)))
        offer = capacity * np.where(renewable, self._ends[best] - self._opens - self._lost, 1.0)
        return float(self._cost[best] - price @ offer), offer.astype(float)
