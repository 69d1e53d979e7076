"""The assignment model over some of a problem's options."""

from __future__ import annotations

import numpy as np

from workbench.engines.cbc.program import Program
from workbench.engines.problem import AssignmentProblem, Flags, Floats, Ints, Solution


class AssignmentModel:
    """One binary for each option in ``allowed`` and for each project that may be dropped.

    With ``shortfall_cost``, an activity may also go unstaffed at that price, which keeps the
    relaxation feasible however few options are allowed.
    """

    def __init__(
        self,
        problem: AssignmentProblem,
        allowed: Flags,
        *,
        cost: Floats | None = None,
        shortfall_cost: float | None = None,
    ) -> None:
        self.problem = problem
        self.options = np.flatnonzero(allowed)
        self.program = Program()
        own_cost = cost is None
        self.program.columns((problem.cost if cost is None else cost)[self.options], np.inf)
        self.kept = self.program.columns(-problem.project_value * own_cost)
        self._one_person_each(shortfall_cost)
        self.limits = self._within_limits(allowed)

    def _one_person_each(self, shortfall_cost: float | None) -> None:
        program, problem = self.program, self.problem
        edges = np.searchsorted(self.options, problem.option_first).tolist()
        for activity, project in enumerate(problem.project.tolist()):
            theirs = list(range(edges[activity], edges[activity + 1]))
            if shortfall_cost is not None:
                theirs.append(program.column(shortfall_cost, np.inf))
            if project < 0:
                program.row("=", 1, (theirs, 1))
            else:
                program.row("=", 0, (theirs, 1), (self.kept[project], -1))

    def _within_limits(self, allowed: Flags) -> Ints:
        """Adds the limits that the allowed options could break, and returns their numbers."""
        problem = self.problem
        present = allowed[problem.limit_option]
        owner = problem.limit_of[present]
        columns = (np.cumsum(allowed) - 1)[problem.limit_option[present]]
        weights = problem.limit_weight[present]
        most = np.bincount(owner, weights, minlength=len(problem.limit))
        edges = np.searchsorted(owner, np.arange(len(problem.limit) + 1)).tolist()
        added, seen = [], set()
        for limit in np.flatnonzero(most > problem.limit + 1e-9).tolist():
            part = slice(edges[limit], edges[limit + 1])
            same = (columns[part].tobytes(), weights[part].tobytes(), problem.limit[limit])
            if same not in seen:
                seen.add(same)
                added.append(limit)
                self.program.row("<", problem.limit[limit], (columns[part], weights[part]))
        return np.array(added, dtype=np.int64)

    def cost_at_most(self, objective: float) -> None:
        terms = (np.arange(len(self.options)), self.problem.cost[self.options])
        self.program.row("<", objective, terms, (self.kept, -self.problem.project_value))

    def values(self, solution: Solution) -> Floats:
        values = np.zeros(len(self.program.cost))
        values[np.searchsorted(self.options, solution.option[solution.option >= 0])] = 1
        projects = self.problem.project[solution.option >= 0]
        values[self.kept[projects[projects >= 0]]] = 1
        return values

    def solution(self, values: Floats | None) -> Solution | None:
        """The plan that some values stand for, unless they are fractional or break a limit."""
        if values is None or np.abs(values - values.round()).max(initial=0) > 1e-5:
            return None
        problem = self.problem
        chosen = self.options[values[: len(self.options)] > 0.5]
        kept = values[self.kept] > 0.5
        option = np.full(len(problem.project), -1)
        option[problem.activity_of[chosen]] = chosen
        if ((option >= 0) != np.append(kept, True)[problem.project]).any():
            return None
        objective = problem.cost[chosen].sum() - problem.project_value[kept].sum()
        return Solution(float(objective), option, problem.start)
