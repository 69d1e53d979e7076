"""Choosing projects first and people second.

Once the projects are chosen, the relaxed staffing is nearly whole. So a search over projects alone
gives a sharp bound, and few of its choices need to be staffed exactly.
"""

from __future__ import annotations

import math
import time
from dataclasses import replace

import numpy as np

from workbench.engines.assignment.model import AssignmentModel
from workbench.engines.solvers.program import Result, Solver
from workbench.engines.workers.context import Context

_MOST_CHOICES = 10


def solve_projects_first(
    model: AssignmentModel, solver: Solver, context: Context, seconds: float
) -> Result:
    ends = time.monotonic() + seconds
    relaxed = model.program.copy()
    relaxed.whole = np.isin(np.arange(len(relaxed.whole)), model.kept).tolist()
    best, objective = Result(), math.inf
    for _ in range(_MOST_CHOICES):
        chosen = solver(relaxed, context, ends - time.monotonic())
        if chosen.values is None or chosen.bound >= objective:
            return replace(best, bound=min(chosen.bound, objective), finished=chosen.finished)
        kept = chosen.values[model.kept].round()
        agreement = (model.kept, 2 * kept - 1)
        exact = model.program.copy()
        exact.row("=", kept.sum(), agreement)
        staffed = solver(exact, context, ends - time.monotonic())
        if staffed.values is not None and (cost := np.dot(exact.cost, staffed.values)) < objective:
            best, objective = staffed, float(cost)
        if not (chosen.finished and staffed.finished):
            return replace(best, bound=min(chosen.bound, objective), finished=False)
        if objective <= chosen.bound + 1e-10 * abs(objective) < math.inf:
            return replace(best, bound=objective, finished=True)
        relaxed.row("<", kept.sum() - 1, agreement)
    whole = solver(model.program, context, ends - time.monotonic())
    return (
        whole
        if whole.finished
        else replace(best, bound=min(chosen.bound, objective), finished=False)
    )
