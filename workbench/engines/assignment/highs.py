"""HiGHS, which ``auto`` runs beside CBC on assignments that CBC does not settle at once."""

from __future__ import annotations

import math
import time

from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.solvers.highs import solve
from workbench.engines.workers.context import Context

_HEAD_START_SECONDS = 0.25
_LONGEST_WAIT_SECONDS = 2.0
_NO_HEAD_START_FROM = 3000
_DIVES_TOO_FROM = 5000


def solve_assignment(problem: AssignmentProblem, context: Context) -> None:
    if len(problem.cost) >= _NO_HEAD_START_FROM or _outlasts_head_start(context):
        from workbench.engines.assignment.search import Search

        search = Search(problem, context, solve)
        if len(problem.project) >= _DIVES_TOO_FROM:
            search.dive(context.remaining(), lane=1)
        search.prove(math.inf)


def _outlasts_head_start(context: Context) -> bool:
    """CBC settles most small studies within it, and so they give the same plan every time."""
    waits_until = time.monotonic() + _LONGEST_WAIT_SECONDS
    while context.bound == -math.inf and time.monotonic() < waits_until:
        if context.stop_requested.wait(0.005):
            return False
    return not context.stop_requested.wait(_HEAD_START_SECONDS)
