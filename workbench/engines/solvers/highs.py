"""The one place that hands a program to HiGHS."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from workbench.engines.solvers.program import Program, Result
from workbench.engines.workers.context import Context


def solve(program: Program, context: Context, seconds: float = math.inf) -> Result:
    import highspy

    if plain := program.trivial():
        return plain
    highs = highspy.Highs()
    allowed = min(seconds, 0.95 * context.remaining())
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": allowed}
    for name, value in {**options, "random_seed": context.seed}.items():
        highs.setOptionValue(name, value)
    count = len(program.cost)
    every = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.array(program.upper))
    highs.changeColsCost(count, every, np.array(program.cost))
    highs.changeColsIntegrality(count, every, np.array(program.whole, dtype=np.uint8))
    columns, weights, senses, limits = zip(*program.rows, strict=True)
    lower = np.where(np.array(senses) == "<", -np.inf, limits)
    upper = np.where(np.array(senses) == ">", np.inf, limits)
    edges = np.cumsum([0, *map(len, columns)], dtype=np.int32)
    entries = (np.concatenate(columns, dtype=np.int32), np.concatenate(weights))
    highs.addRows(len(limits), lower, upper, edges[-1], edges[:-1], *entries)

    def stop_if_asked(event: Any) -> None:
        if context.should_stop():
            event.interrupt()

    highs.cbMipInterrupt.subscribe(stop_if_asked)
    highs.run()
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Result(bound=math.inf, finished=True)
    values = np.array(highs.getSolution().col_value)
    if not highs.getSolution().value_valid or not program.allows(values):
        return Result()
    if status == highspy.HighsModelStatus.kOptimal:
        return Result(values, float(np.dot(program.cost, values.round())), finished=True)
    return Result(values, highs.getInfo().mip_dual_bound)
