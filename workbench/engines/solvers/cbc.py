"""The one place that hands a program to CBC."""

from __future__ import annotations

import math
import time

import mip
import numpy as np
from mip.cbc import cbc_set_parameter

from workbench.engines.solution import Floats
from workbench.engines.solvers.program import Program, Result
from workbench.engines.workers.context import Context

_SHARE_OF_TIME_LEFT = 0.9
"""CBC returns somewhat after its limit, and a plan that arrives too late is lost."""


def to_mip(program: Program, *, relaxed: bool = False, scale: float = 1.0) -> mip.Model:
    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    columns = zip(program.cost, program.upper, program.whole, strict=True)
    made = [
        model.add_var(f"x{index}", 0, upper, scale * cost, "I" if whole and not relaxed else "C")
        for index, (cost, upper, whole) in enumerate(columns)
    ]
    for numbers, weights, sense, limit in program.rows:
        terms = {made[n]: weight for n, weight in zip(numbers, weights, strict=True) if weight}
        model.add_constr(mip.LinExpr(expr=terms, const=-limit, sense=sense))
    if program.contradictory:
        model.add_constr(model.add_var("contradiction", 0, 0) >= 1)
    return model


def relaxed_bound(program: Program, context: Context) -> float:
    """The optimum of the linear relaxation, if it is found in time."""
    model = to_mip(program, relaxed=True)
    status = model.optimize(max_seconds=max(context.remaining(), 0.01), relax=True)
    return float(model.objective_value) if status.name == "OPTIMAL" else -math.inf


def solve(
    program: Program,
    context: Context,
    seconds: float = math.inf,
    *,
    start: Floats | None = None,
    plain: bool = False,
) -> Result:
    if trivial := program.trivial():
        return trivial
    # CBC's tolerances are absolute, and would blur tiny amounts.
    largest = max(map(abs, program.cost))
    scale = 100 / largest if 0 < largest < 1 else 1
    model = to_mip(program, scale=scale)
    model.max_mip_gap = 0
    model.max_mip_gap_abs = 1e-9
    model.seed = context.seed
    # Its knapsack cover cuts can cut off the best plan, and so prove a worse one optimal.
    cbc_set_parameter(model.solver, "knapsack", "off")
    # Preprocessing drops the columns that a warm start names.
    model.preprocess = int(start is None and not plain)
    if plain or 10 * sum(program.whole) < len(program.whole):
        # With so few whole columns, plain branching is quickest.
        model.cuts = model.pump_passes = 0
    if start is not None:
        model.start = [(model.vars[int(i)], float(start[i])) for i in np.flatnonzero(start)]
    allowed = min(seconds, context.remaining() * _SHARE_OF_TIME_LEFT)
    if allowed <= 0 or context.stop_requested.is_set():
        return Result()
    began = time.monotonic()
    status = model.optimize(max_seconds=allowed).name
    # Cut short inside a relaxation, CBC can mistake the interruption for a proof.
    in_time = time.monotonic() - began < 0.95 * allowed
    if status == "INFEASIBLE" and in_time:
        return Result(bound=math.inf, finished=True)
    values = None
    if status in ("OPTIMAL", "FEASIBLE"):
        values = np.array([variable.x for variable in model.vars], dtype=float)
        values = values if program.allows(values) else None
    if status == "OPTIMAL" and in_time and values is not None:
        return Result(values, float(np.dot(program.cost, values)), finished=True)
    # It drops an interrupted node as if it were infeasible, so its last bound can be anything
    # up to its own plan. Callers have bounds of their own.
    return Result(values)


def row_prices(program: Program, context: Context) -> Floats | None:
    """What a unit more of each row would save in the linear relaxation, if that has an optimum."""
    model = to_mip(program, relaxed=True)
    status = model.optimize(max_seconds=max(context.remaining(), 0.01), relax=True)
    if status.name != "OPTIMAL":
        return None
    return -np.array([row.pi for row in model.constrs], dtype=float)
