"""``allocate`` and ``select`` on CBC.

Few options ever matter, so CBC sees only those. The relaxation is grown from each activity's
cheapest options until no other prices in. Its prices then give every option a regret: a plan that
uses the option costs at least the bound plus that regret. The integer search runs on options of
small regret, and widens until the rest are ruled out, so the proof covers the whole problem.
"""

from __future__ import annotations

import math
import time
from dataclasses import dataclass

import numpy as np

from workbench.engines.cbc.assignment_model import AssignmentModel
from workbench.engines.context import Context
from workbench.engines.problem import AssignmentProblem, Flags, Floats, Ints, Solution

_FIRST_OPTIONS = 5
_ADDED_OPTIONS = 3
_WHOLE_BELOW = 1500
_FIRST_SEARCH_SECONDS = 2.0


@dataclass(frozen=True)
class _Prices:
    bound: float
    regret: Floats


def solve(problem: AssignmentProblem, context: Context) -> None:
    began = time.monotonic()
    if not len(problem.project):
        context.prove_optimal(Solution(0.0, problem.project, problem.start))
        return
    prices = _relax(problem, context)
    if prices is None:
        return
    _search(problem, prices, context)
    if context.best and context.is_proven() and not context.stop_requested.is_set():
        _change_least(problem, prices, context, max(3 * (time.monotonic() - began), 2.0))


def _rank(problem: AssignmentProblem, score: Floats) -> Ints:
    """Each option's place among those of its activity, lowest score first."""
    # Ties are spread evenly; in table order they would all crowd onto the first person.
    spread = np.random.default_rng(0).random(len(score))
    order = np.lexsort((spread, score, problem.activity_of))
    rank = np.empty(len(score), dtype=np.int64)
    rank[order] = np.arange(len(score)) - problem.option_first[problem.activity_of]
    return rank


def _relax(problem: AssignmentProblem, context: Context) -> _Prices | None:
    allowed = _rank(problem, problem.cost) < _FIRST_OPTIONS
    allowed |= len(allowed) < _WHOLE_BELOW
    shortfall = 10 * float(problem.cost.max()) + 1
    while not context.stop_requested.is_set():
        model = AssignmentModel(problem, allowed, shortfall_cost=shortfall)
        result = model.program.relax(context)
        if result.values is None:
            return None
        activities = len(problem.project)
        toll = np.zeros(len(problem.limit))
        toll[model.limits] = np.maximum(-result.duals[activities:], 0)
        tolls = toll[problem.limit_of] * problem.limit_weight
        priced = problem.cost + np.bincount(problem.limit_option, tolls, minlength=len(allowed))
        prices = _prices(problem, priced, float(toll @ problem.limit))
        context.report_bound(prices.bound)
        if solution := model.solution(result.values):
            context.report(solution)
        gain = result.duals[problem.activity_of] - priced
        wanted = ~allowed & (gain > 1e-7 * shortfall)
        if not wanted.any() or context.is_proven():
            return prices
        short = result.duals[problem.activity_of] > shortfall / 2
        best_new = _rank(problem, np.where(allowed, np.inf, priced))
        allowed |= wanted & (best_new < _ADDED_OPTIONS * (1 + 2 * short))
    return None


def _prices(problem: AssignmentProblem, priced: Floats, refund: float) -> _Prices:
    """The Lagrangian bound, which is valid for any tolls, however roughly they were solved."""
    least = np.minimum.reduceat(priced, problem.option_first[:-1])
    by_project = np.bincount(problem.project + 1, least, minlength=len(problem.project_value) + 1)
    loss = by_project[1:] - problem.project_value
    regret = (
        priced - (least - np.append(np.maximum(loss, 0), 0)[problem.project])[problem.activity_of]
    )
    return _Prices(float(by_project[0] + np.minimum(loss, 0).sum() - refund), regret)


def _could_match(prices: _Prices, solution: Solution) -> Flags:
    """The options that a plan no worse than this one could use."""
    return prices.regret <= solution.objective - prices.bound + 1e-7 * (1 + abs(prices.bound))


def _search(problem: AssignmentProblem, prices: _Prices, context: Context) -> None:
    ordered = np.sort(prices.regret)
    count = max(2 * len(problem.project), _WHOLE_BELOW // 3)
    seconds = _FIRST_SEARCH_SECONDS
    while not context.should_stop():
        allowed = prices.regret <= ordered[min(count, len(ordered) - 1)]
        if best := context.best:
            allowed &= _could_match(prices, best)
            allowed[best.option[best.option >= 0]] = True
        beyond = prices.bound + prices.regret[~allowed].min(initial=math.inf)
        model = AssignmentModel(problem, allowed)
        # A short first search gives an early plan, since CBC shows none until it returns.
        result = model.program.solve(context, seconds, start=model.values(best) if best else None)
        if solution := model.solution(result.values):
            context.report(solution)
        context.report_bound(min(result.bound, beyond))
        if not result.finished and seconds == math.inf:
            return
        if result.finished and allowed.all():
            return
        if context.best:
            count, seconds = len(ordered), math.inf
        else:
            count *= 3
            seconds = math.inf if allowed.all() else 2 * seconds


def _change_least(
    problem: AssignmentProblem, prices: _Prices, context: Context, seconds: float
) -> None:
    """Among plans as cheap as the best, find the one nearest to the current plan."""
    best = context.best
    assert best

    def changes(solution: Solution) -> int:
        return int(problem.is_change[solution.option[solution.option >= 0]].sum())

    allowed = _could_match(prices, best)
    allowed[best.option[best.option >= 0]] = True
    unchosen = allowed & (best.option[problem.activity_of] != np.arange(len(allowed)))
    if not changes(best) or not (unchosen & ~problem.is_change).any():
        return
    model = AssignmentModel(problem, allowed, cost=problem.is_change.astype(float))
    slack = 1e-9 * (1 + abs(best.objective))
    model.cost_at_most(best.objective + slack)
    result = model.program.solve(context, seconds, start=model.values(best))
    nearer = model.solution(result.values)
    if (
        nearer
        and changes(nearer) < changes(best)
        and nearer.objective <= best.objective + 2 * slack
    ):
        context.refine(nearer)
