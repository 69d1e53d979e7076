"""The time-indexed scheduling model: one binary for each option and possible start."""

from __future__ import annotations

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.cbc.objective import Objective, Term
from workbench.engines.scheduling.cbc.relaxed_model import within_budgets
from workbench.engines.scheduling.cbc.time_grid import possible_starts
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solution import Floats, Ints, Solution
from workbench.engines.solvers.program import Program

MOST_ENTRIES = 6_000_000
"""Past this many matrix entries, CBC cannot even solve the relaxation in useful time."""

_ENTRIES_FOR_DAILY_LAGS = 150_000


def entries(problem: SchedulingProblem, windows: Windows) -> int:
    """About how many matrix entries the model would have."""
    starts = np.maximum(windows.latest - windows.earliest + 1, 0)
    held = np.bincount(usage.held(problem).option, minlength=len(starts))
    return int(starts @ (3 + held * problem.duration))


class IndexedModel:
    def __init__(self, problem: SchedulingProblem, windows: Windows) -> None:
        self.problem = problem
        self.program = program = Program()
        starts = possible_starts(problem, windows)
        self._option = np.repeat(np.arange(len(starts)), [len(times) for times in starts])
        self._start = np.concatenate(starts)
        self._end = self._start + problem.duration[self._option]
        columns = program.columns(problem.cost[self._option])
        self._of = np.split(columns, np.searchsorted(self._option, problem.option_first[1:-1]))
        for theirs in self._of:
            program.row("=", 1, (theirs, 1))
        self._objective = Objective(program, problem, lambda a: [self._time(a, is_end=1, sign=-1)])
        self._lags_hold()
        within_budgets(program, problem, columns, self._option)
        self._within_capacities()

    def _time(self, activity: int, is_end: int, sign: int) -> Term:
        columns = self._of[activity]
        return columns, sign * (self._end if is_end else self._start)[columns]

    def _lags_hold(self) -> None:
        """A row for each lag and day is much the stronger form, where its size can be afforded."""
        times = (self._start, self._end)
        lags = self.problem.lags.tolist()
        size = sum(
            (len(self._of[before]) + len(self._of[after])) * len(set(self._start[self._of[after]]))
            for before, after, *_ in lags
        )
        for before, after, from_end, to_end, lag in lags:
            leading, following = self._of[before], self._of[after]
            ready, begun = times[from_end][leading] + lag, times[to_end][following]
            if not len(ready) or not len(begun) or ready.max() <= begun.min():
                continue
            if size > 2 * _ENTRIES_FOR_DAILY_LAGS:
                self.program.row(">", 0, (following, begun), (leading, -ready))
                continue
            for day in np.unique(begun[begun < ready.max()]).tolist():
                self.program.row("<", 1, (following[begun <= day], 1), (leading[ready > day], 1))

    def _within_capacities(self) -> None:
        problem, held = self.problem, usage.held(self.problem)
        for resource in np.unique(held.resource).tolist():
            demand = np.zeros(len(problem.cost), dtype=np.int64)
            demand[held.option[held.resource == resource]] = held.units[held.resource == resource]
            columns = np.flatnonzero(demand[self._option])
            start, end, units = (
                self._start[columns],
                self._end[columns],
                demand[self._option[columns]],
            )
            capacity = int(problem.capacity[resource])
            self.program.row(
                "<", 0, (columns, units * (end - start)), (self._objective.makespan, -capacity)
            )
            for day in np.unique(start).tolist():
                running = (start <= day) & (day < end)
                use = (columns[running], units[running])
                if resource in problem.prices:
                    self.program.row("<", 0, use, (self._objective.units[resource], -1))
                elif self._most_at_once(*use) > capacity:
                    self.program.row("<", capacity, use)

    def _most_at_once(self, columns: Ints, units: Ints) -> int:
        most = np.zeros(self.problem.activities, dtype=np.int64)
        np.maximum.at(most, self.problem.activity_of[self._option[columns]], units)
        return int(most.sum())

    def values(self, solution: Solution) -> Floats | None:
        """A plan as a warm start; None if it lies off the grid."""
        owner = self.problem.activity_of[self._option]
        chosen = (solution.option[owner] == self._option) & (solution.start[owner] == self._start)
        if chosen.sum() < self.problem.activities:
            return None
        values = np.zeros(len(self.program.cost))
        values[np.flatnonzero(chosen)] = 1
        self._objective.fill(values, solution)
        return values

    def solution(self, values: Floats | None) -> Solution | None:
        if values is None:
            return None
        chosen = values[: len(self._option)] > 0.5
        if chosen.sum() != self.problem.activities:
            return None
        return self.problem.solution(self._option[chosen], self._start[chosen])
