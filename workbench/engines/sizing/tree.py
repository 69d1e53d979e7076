"""Engine ``branch-and-bound``: one search, in which capacity rises as activities are placed."""

from __future__ import annotations

from contextlib import suppress

from workbench.engines.context import Context
from workbench.engines.problem import SchedulingProblem
from workbench.engines.sizing.network import Interrupted, cheaper_plans, conclude, prepare


def solve(problem: SchedulingProblem, context: Context) -> None:
    if prepared := prepare(problem, context):
        with suppress(Interrupted):
            for solution in cheaper_plans(problem, *prepared, context):
                context.report(solution)
            conclude(context)
