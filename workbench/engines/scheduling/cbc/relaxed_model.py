"""The scheduling problem with daily capacities relaxed to total work: a quick lower bound."""

from __future__ import annotations

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.cbc.objective import Objective, Term
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solution import Ints
from workbench.engines.solvers.program import Program


class RelaxedModel:
    """One binary for each option and one start for each activity."""

    def __init__(self, problem: SchedulingProblem, windows: Windows) -> None:
        self.problem = problem
        self.program = program = Program()
        self._chosen = program.columns(problem.cost)
        self._start = program.columns(np.zeros(problem.activities), problem.horizon, whole=False)
        self._one_option_in_its_window(windows)
        self._lags_hold()
        self._objective = Objective(program, problem, lambda a: self._time(a, is_end=1, sign=-1))
        within_budgets(program, problem, self._chosen, np.arange(len(problem.cost)))
        self._work_fits(windows)

    def _time(self, activity: int, is_end: int, sign: int) -> list[Term]:
        options = self.problem.options(activity)
        length = (self._chosen[options], sign * self.problem.duration[options])
        return [(self._start[activity], sign), *[length] * is_end]

    def _one_option_in_its_window(self, windows: Windows) -> None:
        self.program.row("=", 0, (self._chosen[~windows.usable], 1))
        for activity in range(self.problem.activities):
            options = self.problem.options(activity)
            chosen, start = self._chosen[options], (self._start[activity], 1)
            self.program.row("=", 1, (chosen, 1))
            self.program.row(">", 0, start, (chosen, -windows.earliest[options]))
            self.program.row("<", 0, start, (chosen, -windows.latest[options]))

    def _lags_hold(self) -> None:
        for before, after, from_end, to_end, lag in self.problem.lags.tolist():
            self.program.row(
                ">", lag, *self._time(after, to_end, 1), *self._time(before, from_end, -1)
            )

    def _work_fits(self, windows: Windows) -> None:
        problem, held = self.problem, usage.held(self.problem)
        last_end = int((windows.latest + problem.duration)[windows.usable].max())
        for resource in np.unique(held.resource).tolist():
            theirs = held.only(held.resource == resource)
            work = (self._chosen[theirs.option], theirs.units * problem.duration[theirs.option])
            self.program.row("<", 0, work, (self._objective.makespan, -problem.capacity[resource]))
            if resource in problem.prices:
                self.program.row("<", 0, work, (self._objective.units[resource], -last_end))


def within_budgets(
    program: Program, problem: SchedulingProblem, columns: Ints, option: Ints
) -> None:
    """Non-renewable resources, for columns that each choose the given option."""
    spent = usage.spent(problem)
    for resource in np.unique(spent.resource).tolist():
        units = np.zeros(len(problem.cost))
        units[spent.option[spent.resource == resource]] = spent.units[spent.resource == resource]
        users = units[option] > 0
        program.row("<", problem.capacity[resource], (columns[users], units[option][users]))
