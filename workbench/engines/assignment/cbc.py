"""``allocate`` and ``select`` on CBC."""

from __future__ import annotations

import math
from functools import partial

from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.assignment.search import Search
from workbench.engines.assignment.sweeping import sweep
from workbench.engines.solvers import cbc as solver
from workbench.engines.solvers.program import Program, Result
from workbench.engines.workers.context import Context

_SHARE_FOR_DIVES = 0.9
_SHARE_FOR_FIRST_TRY = 0.35
_FEW_OPTIONS = 800
_SECONDS_FOR_A_PLAIN_TRY = 0.2


def solve(problem: AssignmentProblem, context: Context) -> None:
    if not len(problem.project):
        context.prove_optimal(problem.solution(problem.project))
        return
    if len(problem.cost) <= _FEW_OPTIONS and not len(problem.project_value):
        # A sweep or plain branching settles most small studies before tolls and cuts can be found.
        trial = Context(min(_SECONDS_FOR_A_PLAIN_TRY, 0.1 * context.remaining()), seed=context.seed)
        Search(problem, trial, partial(_solve_small, problem), priced=False).prove(math.inf)
        if trial.best and trial.is_proven():
            context.prove_optimal(trial.best)
            return
    search = Search(problem, context, solver.solve)
    search.dive(_SHARE_FOR_DIVES * context.remaining())
    search.prove(_SHARE_FOR_FIRST_TRY * context.remaining(), projects_first=True)
    search.improve(0.7 * context.remaining())
    search.prove(math.inf, projects_first=True)


def _solve_small(
    problem: AssignmentProblem, program: Program, context: Context, seconds: float = math.inf
) -> Result:
    if problem.cost.any() and not (problem.has_floors or problem.is_packing or program.trivial()):
        prices = solver.row_prices(program, context)
        if prices is not None and (swept := sweep(program, problem.start, prices)):
            return swept
    return solver.solve(program, context, seconds, plain=True)
