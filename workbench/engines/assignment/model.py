"""The assignment model over some of a problem's options."""

from __future__ import annotations

import numpy as np

from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.solution import Flags, Floats, Ints
from workbench.engines.solvers.program import Program


class AssignmentModel:
    """One binary for each option in ``allowed`` and for each project that may be dropped.

    An option outside ``allowed`` cannot be chosen. With ``shortfall_cost``, an activity that
    cannot be dropped may go unstaffed at that price.
    """

    def __init__(
        self, problem: AssignmentProblem, allowed: Flags, shortfall_cost: float | None = None
    ) -> None:
        self._problem = problem
        self._options = np.flatnonzero(allowed)
        self.program = Program()
        self.program.columns(problem.cost[self._options])
        self.kept = self.program.columns(-problem.project_value)
        self._one_person_each(shortfall_cost)
        self._within_limits(allowed)

    def _one_person_each(self, shortfall_cost: float | None) -> None:
        program, problem = self.program, self._problem
        edges = np.searchsorted(self._options, problem.option_first).tolist()
        for activity, project in enumerate(problem.project.tolist()):
            theirs = list(range(edges[activity], edges[activity + 1]))
            if project >= 0:
                program.row("=", 0, (theirs, 1), (self.kept[project], -1))
            elif shortfall_cost is None:
                program.row("=", 1, (theirs, 1))
            else:
                program.row("=", 1, ([*theirs, program.column(shortfall_cost)], 1))

    def _within_limits(self, allowed: Flags) -> None:
        """Only those that the allowed options could break, and each once."""
        problem = self._problem
        present = allowed[problem.limit_option]
        owner = problem.limit_of[present]
        columns = (np.cumsum(allowed) - 1)[problem.limit_option[present]]
        weights = problem.limit_weight[present]
        most = np.bincount(owner, np.maximum(weights, 0), minlength=len(problem.limit))
        edges = np.searchsorted(owner, np.arange(len(problem.limit) + 1)).tolist()
        seen = set()
        for limit in np.flatnonzero(most > problem.limit + 1e-9).tolist():
            part = slice(edges[limit], edges[limit + 1])
            same = (columns[part].tobytes(), weights[part].tobytes(), problem.limit[limit])
            if same not in seen:
                seen.add(same)
                self.program.row("<", problem.limit[limit], (columns[part], weights[part]))

    def choices(self, values: Floats) -> Ints:
        """Each activity's option, or -1."""
        chosen = self._options[values[: len(self._options)] > 0.5]
        option = np.full(len(self._problem.project), -1)
        option[self._problem.activity_of[chosen]] = chosen
        return option
