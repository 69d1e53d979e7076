"""Engine ``branch-and-bound``: one search, in which capacity rises as activities are placed."""

from __future__ import annotations

from contextlib import suppress

from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.sizing.network import (
    Interrupted,
    cheaper_plans,
    conclude,
    prepare,
)
from workbench.engines.workers.context import Context


def solve(problem: SchedulingProblem, context: Context) -> None:
    if prepared := prepare(problem, context):
        with suppress(Interrupted):
            for solution in cheaper_plans(problem, *prepared, context):
                context.report(solution)
            conclude(context)
