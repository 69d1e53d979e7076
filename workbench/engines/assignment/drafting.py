"""Draft plans, in which work may still lack a person: made greedily, then mended in parts."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from workbench.engines.assignment.model import AssignmentModel
from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.assignment.tolls import Prices, Tolls, rank
from workbench.engines.solution import Flags, Ints, Solution
from workbench.engines.solvers.program import Solver
from workbench.engines.workers.context import Context

_OPTIONS_IN_A_PART = 7
_SECONDS_FOR_A_PART = 1.0


def quick_plan(problem: AssignmentProblem) -> Solution | None:
    """The better of a greedy plan and the current one, if either keeps every limit."""
    plans = filter(None, (_current_plan(problem), _greedy_plan(problem)))
    return min(plans, key=lambda plan: plan.objective, default=None)


def _current_plan(problem: AssignmentProblem) -> Solution | None:
    option = np.lexsort((problem.cost, problem.is_change, problem.activity_of))
    option = option[problem.option_first[:-1]]
    return problem.solution(option) if problem.keeps_limits(option).all() else None


def _greedy_plan(problem: AssignmentProblem) -> Solution | None:
    if not len(problem.project):
        return problem.solution(problem.project)
    tolls = Tolls(problem)
    draft = Draft(problem, tolls, tolls.prices(tolls.estimate()))
    draft.fill_greedily()
    valid = not len(draft.unstaffed) and problem.reaches_floors(draft.option)
    return problem.solution(draft.option) if valid else None


class Draft:
    def __init__(self, problem: AssignmentProblem, tolls: Tolls, prices: Prices) -> None:
        self._problem, self._prices, self._use = problem, prices, tolls.use
        self._by_option = tolls.by_option
        self._place = rank(problem, prices.tolled)
        self.option = np.full(len(problem.project), -1)

    @property
    def unstaffed(self) -> Ints:
        return np.flatnonzero((self.option < 0) & (self._problem.project < 0))

    def fill_greedily(self) -> None:
        """Required work first, then the most promising projects; within each, by start."""
        problem, prices = self._problem, self._prices
        room = np.where(problem.limit < 0, np.inf, problem.limit + 1e-9)
        edges, limits, weights = (
            self._by_option.indptr,
            self._by_option.indices,
            self._by_option.data,
        )
        in_order = np.lexsort((self._place, problem.activity_of)).tolist()
        first = problem.option_first.tolist()
        for project in [-1, *np.argsort(prices.loss).tolist()]:
            theirs, before = np.flatnonzero(problem.project == project), room.copy()
            for activity in theirs[np.argsort(problem.start[theirs], kind="stable")].tolist():
                for option in in_order[first[activity] : first[activity + 1]]:
                    part = slice(edges[option], edges[option + 1])
                    if (room[limits[part]] >= weights[part]).all():
                        room[limits[part]] -= weights[part]
                        self.option[activity] = option
                        break
            chosen = self.option[theirs]
            if project >= 0 and (
                chosen.min() < 0 or problem.cost[chosen].sum() >= problem.project_value[project]
            ):
                self.option[theirs], room = -1, before

    def mend_a_part(
        self, size: int, solver: Solver, context: Context, draw: np.random.Generator
    ) -> bool:
        """Solve a few related activities again, the rest fixed; whether that ended in time."""
        problem = self._problem
        free = self._related(size, draw)
        fixed = np.zeros(len(problem.cost))
        fixed[self.option[~free & (self.option >= 0)]] = 1
        room = problem.limit - self._use @ fixed
        fits = free[problem.activity_of]
        too_large = problem.limit_weight > np.maximum(room, 0)[problem.limit_of] + 1e-9
        fits[problem.limit_option[too_large]] = False
        allowed = fits & (
            rank(problem, np.where(fits, self._prices.tolled, np.inf)) < _OPTIONS_IN_A_PART
        )
        allowed[self.option[free & (self.option >= 0)]] = True
        # A project with fixed work stays, so its free activities are required for now.
        held = np.isin(problem.project, problem.project[~free & (self.option >= 0)])
        project = np.where(held, -1, problem.project)
        spare = len(problem.project_value)
        open_projects = np.isin(np.arange(spare), project[free])
        part = replace(
            problem,
            limit=room,
            project=np.where(free, project, spare),
            project_value=np.append(problem.project_value * open_projects, 0),
        )
        shortfall = 5 * float(problem.cost.max() + problem.project_value.max(initial=0)) + 1
        model = AssignmentModel(part, allowed, shortfall if len(self.unstaffed) else None)
        result = solver(model.program, context, _SECONDS_FOR_A_PART)
        if result.values is not None:
            option = np.where(free, model.choices(result.values), self.option)
            whole = (option[held & (problem.project >= 0)] >= 0).all()
            if whole and self._score(option, shortfall) <= self._score(self.option, shortfall):
                self.option = option
        return result.finished

    def _score(self, option: Ints, shortfall: float) -> float:
        missing = int(((option < 0) & (self._problem.project < 0)).sum())
        return self._problem.solution(option).objective + shortfall * missing

    def _related(self, size: int, draw: np.random.Generator) -> Flags:
        """From one troubled activity, those that hold what it would like, and so on outwards."""
        problem = self._problem
        staffed = self.option >= 0
        regret = (
            np.where(staffed, self._prices.regret[self.option], 0)
            + 1e-3 * problem.cost.mean()
            + 1e-9
        )
        unstaffed = self.unstaffed
        seed = (
            draw.choice(unstaffed)
            if len(unstaffed)
            else draw.choice(len(regret), p=regret / regret.sum())
        )
        free = np.zeros(len(staffed), dtype=bool)
        free[seed] = True
        dropped = np.unique(problem.project[~staffed & (problem.project >= 0)])
        if len(dropped) and not len(unstaffed) and draw.random() < 0.5:
            free = np.isin(problem.project, [draw.choice(dropped), draw.choice(problem.project)])
            free &= problem.project >= 0
        elif not staffed[seed] and problem.project[seed] >= 0:
            free = problem.project == problem.project[seed]
        liking = np.exp(-self._place / 2.0)
        while free.sum() < min(size, staffed.sum()):
            wanted = self._use @ (liking * free[problem.activity_of])
            closeness = np.where(staffed & ~free, (self._by_option @ wanted)[self.option] + 1e-9, 0)
            count = min(1 + free.sum() // 3, np.count_nonzero(closeness))
            free[np.argsort(-closeness * draw.random(len(free)))[:count]] = True
        return free
