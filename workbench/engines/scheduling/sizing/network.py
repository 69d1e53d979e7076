"""Setting up the compiled search for a ``size`` problem."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.lower import lower_bound
from workbench.engines.scheduling.bounds.windows import least_peaks, time_windows
from workbench.engines.scheduling.construct import first_plan
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.sizing.kernel import EXHAUSTED, FOUND, Network, Path, explore
from workbench.engines.solution import Ints, Solution
from workbench.engines.workers.context import Context
from workbench.engines.workers.first_use import maybe_compiling

_NODES_BETWEEN_CHECKS = 5000


class Interrupted(Exception):
    """The search was stopped before it was complete."""


def prepare(problem: SchedulingProblem, context: Context) -> tuple[Network, Ints] | None:
    """Report a first plan and bound. Unless they settle it: the network, and the least peaks."""
    context.report_bound(lower_bound(problem))
    if not context.is_proven() and (
        quick := first_plan(problem, seconds=context.remaining() / 10, passes=3, seed=context.seed)
    ):
        context.report(quick)
    windows = time_windows(problem)
    if windows is None or context.is_proven():
        return None
    held, spent = usage.held(problem), usage.spent(problem)
    pools, budgets = np.flatnonzero(problem.renewable), np.flatnonzero(~problem.renewable)
    demand = np.zeros((len(problem.duration), len(problem.capacity)), dtype=np.int64)
    for rows in (held, spent):
        demand[rows.option, rows.resource] = rows.units
    least_spent = np.minimum.reduceat(demand[:, budgets], problem.option_first[:-1])
    closed = np.zeros((problem.horizon + 2, len(problem.capacity)), dtype=np.int64)
    for resource, start, end in problem.closed.tolist():
        closed[start + 1 : end + 1, resource] = 1
    price = np.zeros((len(problem.capacity), problem.capacity[pools].max(initial=0) + 1))
    for resource, prices in problem.prices.items():
        price[resource, : len(prices)] = prices
    touching = np.concatenate([problem.lags[:, 0], problem.lags[:, 1]])
    order = np.argsort(touching, kind="stable")
    rank = _forward_rank(problem)
    dense = np.ascontiguousarray
    network = Network(
        option_first=problem.option_first,
        duration=problem.duration,
        earliest=windows.earliest,
        latest=windows.latest,
        held=dense(demand[:, pools]),
        spent=dense(demand[:, budgets]),
        budget=problem.capacity[budgets] - least_spent.sum(axis=0),
        least_spent=dense(least_spent),
        closed_before=dense(closed.cumsum(axis=0)[:, pools]),
        lags=dense(np.vstack([problem.lags, problem.lags])[order]),
        lag_first=np.searchsorted(touching[order], np.arange(problem.activities + 1)),
        rank=np.arange(problem.activities) if rank is None else rank,
        forward=rank is not None,
        capacity=problem.capacity[pools],
        price=dense(price[pools]),
        last_end=int((windows.latest + problem.duration)[windows.usable].max()),
    )
    peak = least_peaks(problem, held, windows)[pools]
    maybe_compiling(context, lambda: explore(network, _root(problem, network, peak), 0.0, 0))
    return network, peak


def _forward_rank(problem: SchedulingProblem) -> Ints | None:
    """Each activity's place in an order that all lags follow, if they all push starts later."""
    if problem.lags[:, 3].any() or (problem.lags[:, 4] < 0).any():
        return None
    sorter = TopologicalSorter[int](dict.fromkeys(range(problem.activities), ()))
    for before, after in problem.lags[:, :2].tolist():
        sorter.add(after, before)
    try:
        return np.argsort(list(sorter.static_order()))
    except CycleError:
        return None


def _root(problem: SchedulingProblem, network: Network, peak: Ints) -> Path:
    activities = problem.activities

    def zeros(*shape: int) -> Ints:
        return np.zeros(shape, dtype=np.int64)

    return Path(
        depth=zeros(1),
        activity=zeros(activities + 1),
        trying=zeros(activities + 1),
        at=zeros(activities + 1),
        peak=zeros(activities + 1, len(peak)) + peak,
        option=zeros(activities) - 1,
        start=zeros(activities),
        profile=zeros(problem.horizon + 1, len(peak)),
        used=zeros(len(network.budget)),
    )


def cheaper_plans(
    problem: SchedulingProblem, network: Network, peak: Ints, context: Context
) -> Iterator[Solution]:
    """Plans that beat the context's best, given that ``peak`` units are paid for anyway."""
    path = _root(problem, network, peak)
    while not context.should_stop():
        best = context.best.objective if context.best else np.inf
        state = explore(network, path, best * (1 - 1e-9), _NODES_BETWEEN_CHECKS)
        if state == EXHAUSTED:
            return
        if state == FOUND:
            yield problem.solution(path.option, path.start)
    raise Interrupted


def conclude(context: Context) -> None:
    """Every cheaper plan has been ruled out."""
    context.report_bound(context.best.objective if context.best else np.inf)
