"""HiGHS, which ``auto`` runs beside CBC on assignments that CBC does not settle at once."""

from __future__ import annotations

import math
import time

from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.solvers.highs import solve
from workbench.engines.workers.context import Context

_HEAD_START_SECONDS = 0.2
_LONGEST_WAIT_SECONDS = 2.0
_IDLE_UP_TO = 800
"""Options up to which HiGHS sits out the head start, unless projects compete."""
_NO_HEAD_START_FROM = 3000
_DIVES_TOO_FROM = 5000
_WHOLE_UP_TO = 10_000


def solve_assignment(problem: AssignmentProblem, context: Context) -> None:
    options, selects, began = len(problem.cost), len(problem.project_value) > 0, time.monotonic()
    if options < _NO_HEAD_START_FROM and (selects or options > _IDLE_UP_TO):
        unheard = Context(context.remaining(), seed=context.seed)
        unheard.stop_requested = context.stop_requested
        _search(problem, unheard, priced=not selects)
        if _outlasts_head_start(context, began):
            if unheard.best:
                (context.refine if unheard.is_proven() else context.report)(unheard.best)
            context.report_bound(unheard.bound)
    elif options >= _NO_HEAD_START_FROM or _outlasts_head_start(context, began):
        _search(problem, context, priced=True)


def _search(problem: AssignmentProblem, context: Context, *, priced: bool) -> None:
    from workbench.engines.assignment.search import Search

    whole = problem.is_packing and len(problem.cost) <= _WHOLE_UP_TO
    search = Search(problem, context, solve, priced=priced and not whole)
    if whole:
        search.allow_all()
    if len(problem.project) >= _DIVES_TOO_FROM:
        search.dive(context.remaining(), lane=1)
    search.prove(math.inf)


def _outlasts_head_start(context: Context, began: float) -> bool:
    """CBC settles most small studies within it, and so they give the same plan every time."""
    waits_until = time.monotonic() + min(_LONGEST_WAIT_SECONDS, context.remaining() / 2)
    while context.bound == -math.inf and time.monotonic() < waits_until:
        if context.stop_requested.wait(0.025):
            return False
        began = time.monotonic()
    return not context.stop_requested.wait(max(began + _HEAD_START_SECONDS - time.monotonic(), 0))
