"""Each aim in whole numbers. Weights are rounded down, so the solver's bounds stay true."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from workbench.engines.hours.cpsat.variables import Variables
from workbench.engines.hours.problem import FULL, Aim

_LARGEST_SUM = 1e14


class Sum(NamedTuple):
    """``expression / scale`` is at most the true value, and equal to it if ``exact``."""

    expression: Any
    scale: float
    exact: bool = True


def _weighted(terms: Sequence[tuple[float, Any]], reach: int, unit: int = 1) -> Sum:
    weights = np.array([weight for weight, _ in terms], dtype=float)
    finest = _LARGEST_SUM / (max(weights.sum(), 1e-9) * reach)
    for scale in (1, 100, 10_000):
        scaled = weights * scale
        if scale <= finest and np.allclose(scaled, scaled.round(), rtol=1e-12, atol=0):
            return Sum(sum(round(w * scale) * term for w, term in terms), scale * unit)
    return Sum(sum(math.floor(w * finest) * term for w, term in terms), finest * unit, False)


class Objectives:
    def __init__(self, variables: Variables) -> None:
        self._v, self._problem, self._model = variables, variables.problem, variables.model
        self._reach = max(*variables.last, self._problem.finished_by, 1)
        if self._problem.most_changes < self._problem.tasks:
            self._model.add(self.changes.expression <= self._problem.most_changes)

    @cached_property
    def main(self) -> Sum:
        problem = self._problem
        if problem.aim == Aim.DELAY:
            starts = zip(self._v.start, problem.planned.tolist(), strict=True)
            return Sum(
                sum(start - planned for start, planned in starts if planned >= 0), problem.day
            )
        if problem.aim == Aim.ANY_PLAN:
            return Sum(0, 1)
        return (
            self.finish
            if problem.aim == Aim.FINISH
            else self._cost()
            if problem.aim == Aim.COST
            else self._lateness()
        )

    @cached_property
    def finish(self) -> Sum:
        v, problem = self._v, self._problem
        finish = self._model.new_int_var(problem.finished_by, self._reach, "")
        for end in v.end:
            self._model.add(finish >= end)
        work = defaultdict(list)
        for c, chosen in v.holds.items():
            work[int(problem.person[c])].append(
                int(problem.length[c] * problem.load[c] // FULL) * chosen
            )
        for theirs in work.values():
            self._model.add(sum(theirs) <= finish - min(v.first))
        return Sum(finish, problem.day)

    @cached_property
    def changes(self) -> Sum:
        v, changed = self._v, []
        for task in range(self._problem.tasks):
            if others := [v.holds[c] for c in v.candidates(task) if self._problem.is_change[c]]:
                changed.append(self._model.new_bool_var(""))
                self._model.add_max_equality(changed[-1], others)
        self._changed = changed
        return Sum(sum(changed), 1)

    @cached_property
    def priority(self) -> Sum:
        return _weighted(
            list(zip(self._problem.urgency.tolist(), self._v.end, strict=True)), self._reach
        )

    def _cost(self) -> Sum:
        v, problem = self._v, self._problem
        terms = [(problem.cost[c], chosen) for c, chosen in v.holds.items()]
        terms += zip(problem.mode_cost.tolist(), v.mode, strict=True)
        if problem.change_cost and self.changes:
            terms += [(problem.change_cost, changed) for changed in self._changed]
        return _weighted(terms, 1)

    def _lateness(self) -> Sum:
        problem, terms = self._problem, []
        for group, (due, weight) in enumerate(
            zip(problem.due.tolist(), problem.weight.tolist(), strict=True)
        ):
            late = self._model.new_int_var(0, max(self._reach - due, 0), "")
            for task in problem.group_task[
                problem.group_first[group] : problem.group_first[group + 1]
            ]:
                self._model.add(late >= self._v.end[task] - due)
            terms.append((weight, late))
        return _weighted(terms, self._reach - min(problem.due.min(initial=0), 0), problem.day)
