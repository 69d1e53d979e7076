"""``schedule``, ``size`` and ``support`` on CBC.

A quick plan gives an upper bound, which narrows every time window; the relaxed model gives a lower
bound; the time-indexed model closes the gap.
"""

from __future__ import annotations

import math

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.lower import lower_bound
from workbench.engines.scheduling.bounds.windows import time_windows
from workbench.engines.scheduling.cbc.indexed_model import MOST_ENTRIES, IndexedModel, entries
from workbench.engines.scheduling.cbc.relaxed_model import RelaxedModel
from workbench.engines.scheduling.construct import first_plan
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solvers import cbc as solver
from workbench.engines.workers.context import Context

_SHARE_FOR_RELAXATION = 0.15


def solve(problem: SchedulingProblem, context: Context) -> None:
    context.report_bound(lower_bound(problem))
    if not context.is_proven() and (
        quick := first_plan(problem, seconds=context.remaining() / 10, passes=3, seed=context.seed)
    ):
        context.report(quick)
    if not context.should_stop():
        _relaxed_bound(problem, context)
    if not context.should_stop():
        seconds = min(0.1 * context.remaining(), 3.0)
        if better := first_plan(
            problem, seconds=seconds, passes=problem.activities**2, seed=context.seed + 1
        ):
            context.report(better)
    if not context.should_stop():
        _close_the_gap(problem, context)


def _report_bound(problem: SchedulingProblem, context: Context, bound: float) -> None:
    """A bound from a model that holds only the plans up to the best, rounded up where valid."""
    step = usage.objective_step(problem)
    if step and math.isfinite(bound):
        bound = step * math.ceil(bound / step - 1e-4)
    context.report_bound(min(bound, context.best.objective if context.best else math.inf))


def _ceiling(problem: SchedulingProblem, context: Context) -> float:
    """The worst objective still worth a look. A makespan is whole, so only a shorter one is."""
    if context.best is None:
        return math.inf
    only_time = (
        problem.makespan_weight > 0 and usage.objective_step(problem) == problem.makespan_weight
    )
    return context.best.objective - problem.makespan_weight * only_time


def _relaxed_bound(problem: SchedulingProblem, context: Context) -> None:
    windows = time_windows(problem, _ceiling(problem, context))
    if windows is None:
        _report_bound(problem, context, math.inf)
    elif len(problem.cost) > problem.activities:
        seconds = _SHARE_FOR_RELAXATION * context.remaining()
        result = solver.solve(RelaxedModel(problem, windows).program, context, seconds)
        _report_bound(problem, context, result.bound)


def _close_the_gap(problem: SchedulingProblem, context: Context) -> None:
    windows = time_windows(problem, _ceiling(problem, context))
    if windows is None:
        _report_bound(problem, context, math.inf)
        return
    if entries(problem, windows) > MOST_ENTRIES:
        text = "The time-indexed model is too large for CBC; auto or cpsat will do better."
        context.note("too-large", text)
        return
    model = IndexedModel(problem, windows)
    if math.isfinite(context.bound):
        model.program.cost_at_least(context.bound)
    start = model.values(context.best) if context.best else None
    result = solver.solve(model.program, context, start=start)
    if solution := model.solution(result.values):
        context.report(solution)
    _report_bound(problem, context, result.bound)
