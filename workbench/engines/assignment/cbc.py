"""``allocate`` and ``select`` on CBC."""

from __future__ import annotations

import math

from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.assignment.search import Search
from workbench.engines.solvers import cbc as solver
from workbench.engines.workers.context import Context

_SHARE_FOR_FIRST_TRY = 0.35


def solve(problem: AssignmentProblem, context: Context) -> None:
    if not len(problem.project):
        context.prove_optimal(problem.solution(problem.project))
        return
    search = Search(problem, context, solver.solve)
    search.prove(_SHARE_FOR_FIRST_TRY * context.remaining(), projects_first=True)
    search.improve(0.7 * context.remaining())
    search.prove(math.inf, projects_first=True)
