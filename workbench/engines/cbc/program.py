"""A mixed-integer program as arrays, and the one place that hands one to CBC."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from workbench.engines.context import Context
from workbench.engines.problem import PROOF_GAP, Floats, Ints

Sense = Literal["<", "=", ">"]

_SHARE_OF_TIME_LEFT = 0.9
"""CBC returns somewhat after its limit, and a plan that arrives too late is lost."""


@dataclass(frozen=True)
class Result:
    """``bound`` is infinite if the program is infeasible. ``duals`` come with a relaxation."""

    values: Floats | None = None
    bound: float = -math.inf
    finished: bool = False
    duals: Floats = field(default_factory=lambda: np.zeros(0))


class Program:
    """Minimise a linear cost over columns that lie between zero and their upper bounds."""

    def __init__(self) -> None:
        self.cost: list[float] = []
        self.upper: list[float] = []
        self.whole: list[bool] = []
        self.rows: list[tuple[list[int], list[float], Sense, float]] = []
        self.nonzeros = 0
        self._contradictory = False

    def columns(self, cost: ArrayLike, upper: float = 1.0, *, whole: bool = True) -> Ints:
        """Add a column for each cost, and return their numbers."""
        costs = np.atleast_1d(np.asarray(cost, dtype=float)).tolist()
        first = len(self.cost)
        self.cost += costs
        self.upper += [float(upper)] * len(costs)
        self.whole += [whole] * len(costs)
        return np.arange(first, len(self.cost), dtype=np.int64)

    def column(self, cost: float, upper: float = 1.0, *, whole: bool = True) -> int:
        return int(self.columns(cost, upper, whole=whole)[0])

    def row(self, sense: Sense, limit: float, *terms: tuple[ArrayLike, ArrayLike]) -> None:
        """Bound a sum of terms, each some columns and their weights. Repeated columns add up."""
        total: dict[int, float] = {}
        for columns, weights in terms:
            listed = np.atleast_1d(columns).tolist()
            factors = np.asarray(weights, dtype=float).tolist()
            factors = factors if isinstance(factors, list) else [factors] * len(listed)
            if not total and len(unique := dict(zip(listed, factors, strict=True))) == len(listed):
                total = unique
                continue
            for column, factor in zip(listed, factors, strict=True):
                total[column] = total.get(column, 0.0) + factor
        if not any(total.values()):
            self._contradictory |= not {"<": limit >= 0, "=": limit == 0, ">": limit <= 0}[sense]
            return
        self.rows.append((list(total), list(total.values()), sense, float(limit)))
        self.nonzeros += len(total)

    def cost_at_least(self, bound: float) -> None:
        """Tell CBC of a bound, so that it stops at a plan that meets it."""
        priced = np.flatnonzero(self.cost)
        if len(priced) == 1:
            self.row(">", bound, (priced, self.cost[priced[0]]))

    def to_mip(self, *, relaxed: bool = False) -> Any:
        import mip

        model = mip.Model(solver_name=mip.CBC)
        model.verbose = 0
        columns = zip(self.cost, self.upper, self.whole, strict=True)
        made = [
            model.add_var(f"x{index}", 0, upper, cost, "I" if whole and not relaxed else "C")
            for index, (cost, upper, whole) in enumerate(columns)
        ]
        for numbers, weights, sense, limit in self.rows:
            terms = {made[n]: weight for n, weight in zip(numbers, weights, strict=True) if weight}
            model.add_constr(mip.LinExpr(expr=terms, const=-limit, sense=sense))
        if self._contradictory:
            model.add_constr(model.add_var("contradiction", 0, 0) >= 1)
        return model

    def relax(self, context: Context) -> Result:
        """Solve the linear relaxation."""
        if self._contradictory:
            return Result(bound=math.inf, finished=True)
        model = self.to_mip(relaxed=True)
        status = model.optimize(max_seconds=max(context.remaining(), 0.01), relax=True).name
        if status == "INFEASIBLE":
            return Result(bound=math.inf, finished=True)
        if status != "OPTIMAL":
            return Result()
        duals = np.array([row.pi for row in model.constrs], dtype=float)
        return Result(_values(model), model.objective_value, True, duals)

    def solve(
        self,
        context: Context,
        seconds: float = math.inf,
        *,
        start: Floats | None = None,
        cuts: bool = True,
    ) -> Result:
        if self._contradictory or not self.rows:
            return self._trivial()
        model = self.to_mip()
        model.max_mip_gap = PROOF_GAP / 10
        model.max_mip_gap_abs = 1e-9
        model.seed = context.seed
        model.preprocess = 0
        model.cuts = -1 if cuts else 0
        if start is not None:
            model.start = [(model.vars[int(i)], float(start[i])) for i in np.flatnonzero(start)]
        allowed = min(seconds, context.remaining() * _SHARE_OF_TIME_LEFT)
        if allowed <= 0 or context.should_stop():
            return Result()
        began = time.monotonic()
        status = model.optimize(max_seconds=allowed).name
        # Cut short inside a relaxation, CBC can mistake the interruption for a proof.
        in_time = time.monotonic() - began < allowed
        if status == "INFEASIBLE" and in_time:
            return Result(bound=math.inf, finished=True)
        if status == "OPTIMAL" and in_time:
            return Result(_values(model), model.objective_value, True)
        values = _values(model) if status in ("OPTIMAL", "FEASIBLE") else None
        bound = model.objective_bound if status in ("FEASIBLE", "NO_SOLUTION_FOUND") else None
        ceiling = 1e30 if values is None else float(np.dot(self.cost, values))
        trusted = bound is not None and -1e30 < bound < ceiling
        return Result(values, bound if trusted and bound is not None else -math.inf)

    def _trivial(self) -> Result:
        if self._contradictory:
            return Result(bound=math.inf, finished=True)
        values = np.where(np.array(self.cost) < 0, self.upper, 0.0)
        return Result(values, float(np.dot(self.cost, values)), True)


def _values(model: Any) -> Floats:
    return np.array([variable.x for variable in model.vars], dtype=float)
