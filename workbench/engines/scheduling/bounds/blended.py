"""A bound on the last end if each activity could blend its options.

Links, total work and budgets then form a linear programme. It tells much where budgets keep most
activities from their quickest option, which the other bounds do not see.
"""

from __future__ import annotations

import math

import numpy as np
from ortools.linear_solver import pywraplp

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.problem import SchedulingProblem

_MOST_OPTIONS = 3000
_ROUNDING = 1e-4


def least_end(problem: SchedulingProblem, windows: Windows, seconds: float) -> int:
    """An offset before which no plan is over: 0 if this says nothing, ``NEVER`` if none exists."""
    spent, held = usage.spent(problem), usage.held(problem)
    if not len(spent.option) or not problem.activities < len(problem.duration) <= _MOST_OPTIONS:
        return 0
    solver, days = pywraplp.Solver.CreateSolver("GLOP"), problem.duration.tolist()
    share = [solver.NumVar(0, int(usable), "") for usable in windows.usable]
    first = usage.least(problem, windows.earliest, windows.usable).tolist()
    start, end = ([solver.NumVar(day, math.inf, "") for day in first] for _ in range(2))
    last = solver.NumVar(0, math.inf, "")
    for activity in range(problem.activities):
        options = problem.options(activity)
        solver.Add(sum(share[o] for o in options) == 1)
        solver.Add(start[activity] + sum(days[o] * share[o] for o in options) == end[activity])
        solver.Add(end[activity] <= last)
    for before, after, from_end, to_end, lag in problem.lags.reshape(-1, 5).tolist():
        solver.Add((start, end)[from_end][before] + lag <= (start, end)[to_end][after])
    limits = [
        solver.Constraint(-math.inf, most * (1 + _ROUNDING)) for most in problem.capacity.tolist()
    ]
    for resource in np.flatnonzero(problem.renewable).tolist():
        limits[resource].SetUb(0)
        limits[resource].SetCoefficient(last, -float(problem.capacity[resource]))
    for rows, amounts in ((spent, spent.units), (held, held.units * problem.duration[held.option])):
        for option, resource, amount in zip(rows.option, rows.resource, amounts, strict=True):
            limits[resource].SetCoefficient(share[option], float(amount))
    solver.Minimize(last)
    solver.SetTimeLimit(max(int(1000 * seconds), 1))
    if (status := solver.Solve()) != solver.OPTIMAL:
        return usage.NEVER if status == solver.INFEASIBLE else 0
    return math.ceil(float(last.solution_value()) * (1 - _ROUNDING) - _ROUNDING)
