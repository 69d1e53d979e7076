"""The parts of a scheduling objective that both CBC models state in the same way."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solution import Floats, Ints, Solution
from workbench.engines.solvers.program import Program

Term = tuple[ArrayLike, ArrayLike]


class Objective:
    """Columns for the makespan, each project's lateness and each chosen capacity.

    ``minus_end`` gives the terms of an activity's end, with their sign changed.
    """

    def __init__(
        self, program: Program, problem: SchedulingProblem, minus_end: Callable[[int], list[Term]]
    ) -> None:
        self._program, self._problem, self._minus_end = program, problem, minus_end
        self.makespan = program.column(problem.makespan_weight, problem.horizon)
        self._no_earlier_than(self.makespan, self._last_activities())
        self._projects = [self._project(index) for index in range(len(problem.due))]
        self.units = {resource: self._units(price) for resource, price in problem.prices.items()}

    def _last_activities(self) -> Ints:
        before, _, from_end, _, lag = self._problem.lags.T
        followed = before[(from_end == 1) & (lag > 0)]
        # Zero lags may form a ring, which would leave no activity to be last.
        forward = (from_end == 1) & (lag == 0) & (before < self._problem.lags[:, 1])
        return np.setdiff1d(np.arange(self._problem.activities), [*followed, *before[forward]])

    def _no_earlier_than(self, column: int, activities: Iterable[int]) -> None:
        for activity in activities:
            self._program.row(">", 0, (column, 1), *self._minus_end(activity))

    def _project(self, index: int) -> tuple[int, int, int, int]:
        program, problem = self._program, self._problem
        due, most = int(problem.due[index]), problem.horizon + abs(int(problem.due[index]))
        end = program.column(problem.project_weight[index], problem.horizon)
        late = program.column(problem.penalty[index], most)
        early = program.column(-problem.bonus[index], most)
        is_late = program.column(0)
        self._no_earlier_than(end, np.flatnonzero(problem.project == index).tolist())
        program.row("=", due, ([end, late, early], [1, -1, 1]))
        # Where the bonus tops the penalty, being both late and early would pay.
        program.row("<", 0, ([late, is_late], [1, -most]))
        program.row("<", most, ([early, is_late], [1, most]))
        return end, late, early, is_late

    def _units(self, price: Floats) -> Ints:
        """Columns that add up to the capacity: one at a flat price, else one for each unit."""
        steps = np.diff(price)
        if len(steps) and np.allclose(steps, steps[0], rtol=1e-12, atol=0):
            return self._program.columns(steps[0], len(steps))
        units = self._program.columns(steps)
        for earlier, later in pairwise(units):
            self._program.row(">", 0, ([earlier, later], [1, -1]))
        return units

    def fill(self, values: Floats, solution: Solution) -> None:
        """Set these columns to their values in a plan."""
        problem = self._problem
        end = solution.start + problem.duration[solution.option]
        values[self.makespan] = end.max()
        ends = usage.project_ends(problem, end)
        for columns, finish, due in zip(self._projects, ends, problem.due, strict=True):
            values[list(columns)] = finish, max(finish - due, 0), max(due - finish, 0), finish > due
        peaks = problem.peaks(solution.option, solution.start)
        for resource, units in self.units.items():
            peak = peaks[resource]
            values[units] = peak if len(units) == 1 else np.arange(len(units)) < peak
