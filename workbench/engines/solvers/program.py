"""A mixed-integer program that is tied to no solver."""

from __future__ import annotations

import copy
import math
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike

from workbench.engines.solution import Floats, Ints
from workbench.engines.workers.context import Context

Sense = Literal["<", "=", ">"]


@dataclass(frozen=True)
class Result:
    """``bound`` is infinite if the program is infeasible."""

    values: Floats | None = None
    bound: float = -math.inf
    finished: bool = False


class Program:
    """Minimise a linear cost over columns that lie between zero and their upper bounds."""

    def __init__(self) -> None:
        self.cost: list[float] = []
        self.upper: list[float] = []
        self.whole: list[bool] = []
        self.rows: list[tuple[list[int], list[float], Sense, float]] = []
        self.nonzeros = 0
        self.contradictory = False

    def copy(self) -> Program:
        twin = Program()
        twin.__dict__ = {name: copy.copy(value) for name, value in vars(self).items()}
        return twin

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
            self.contradictory |= not {"<": limit >= 0, "=": limit == 0, ">": limit <= 0}[sense]
            return
        self.rows.append((list(total), list(total.values()), sense, float(limit)))
        self.nonzeros += len(total)

    def cost_at_least(self, bound: float) -> None:
        """Tell CBC of a bound, so that it stops at a plan that meets it."""
        priced = np.flatnonzero(self.cost)
        if len(priced) == 1:
            self.row(">", bound, (priced, self.cost[priced[0]]))

    def allows(self, values: Floats) -> bool:
        """Whether values keep every row. A solver that is cut short can return some that do not."""
        rounded = np.where(self.whole, values.round(), values)
        listed = rounded.tolist()
        for columns, weights, sense, limit in self.rows:
            over = sum(listed[c] * w for c, w in zip(columns, weights, strict=True)) - limit
            if {"<": over, "=": abs(over), ">": -over}[sense] > 1e-6 * max(abs(limit), 1):
                return False
        return bool(np.abs(rounded - values).max(initial=0) < 1e-4)

    def trivial(self) -> Result | None:
        """The answer if there is no row for a solver to work on."""
        if self.contradictory:
            return Result(bound=math.inf, finished=True)
        if self.rows:
            return None
        values = np.where(np.array(self.cost) < 0, self.upper, 0.0)
        return Result(values, float(np.dot(self.cost, values)), True)


class Solver(Protocol):
    def __call__(self, program: Program, context: Context, seconds: float = math.inf) -> Result: ...
