"""The roadmap master on CP-SAT: one integer shift for each project."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from workbench.engines.roadmap.problem import RoadmapProblem
from workbench.engines.roadmap.proving import Knowledge, Proposal, prove
from workbench.engines.solvers.cpsat import new_solver, solve_watched
from workbench.engines.workers.context import Context

_USE_STEPS = 10**6
_WEIGHT_STEPS = 10**9


def solve(problem: RoadmapProblem, context: Context) -> None:
    prove(problem, context, _propose)


def _propose(known: Knowledge, context: Context, seconds: float) -> Proposal:
    problem = known.problem
    allowed = [known.open_shifts(p, int(known.last_shift[p])).tolist() for p in problem.projects]
    if not all(allowed):
        return Proposal(math.inf, finished=True)
    master = _Master(known, allowed)
    if context.best:
        for variable, shift in zip(
            master.shift, problem.shifts(context.best).tolist(), strict=True
        ):
            master.model.add_hint(variable, shift)
    solver = new_solver(min(seconds, 0.95 * context.remaining()), context.threads, context.seed, 1)
    status = solve_watched(solver, master.model, None, context.should_stop)
    if status == cp_model.INFEASIBLE:
        return Proposal(math.inf, finished=True)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Proposal(-math.inf, finished=False)
    bound = problem.objective([0] * len(allowed)) + solver.best_objective_bound / master.scale
    shift = np.array([solver.value(variable) for variable in master.shift], dtype=np.int64)
    person = {a: who for (a, who), given in master.given.items() if solver.value(given)}
    return Proposal(bound, status == cp_model.OPTIMAL, shift, person)


def _stretches(days: int) -> Iterator[tuple[int, int]]:
    """The start and length of each run of days in a mask."""
    while days:
        lowest = days & -days
        run = days & ~(days + lowest)
        yield lowest.bit_length() - 1, run.bit_count()
        days ^= run


class _Master:
    def __init__(self, known: Knowledge, allowed: list[list[int]]) -> None:
        self._problem = problem = known.problem
        self.model = model = cp_model.CpModel()
        domains = (cp_model.Domain.from_values(shifts) for shifts in allowed)
        self.shift = [model.new_int_var_from_domain(domain, "") for domain in domains]
        self.given: dict[tuple[int, int], cp_model.IntVar] = {}
        for before, after, gap in problem.gaps.tolist():
            model.add(self.shift[after] - self.shift[before] >= gap)
        for people, activities in known.groups.items():
            if activities:
                self._no_more_work_than_people(
                    people, [self._interval(a, True) for a in activities]
                )
        self._name_people(known.named)
        whole = (problem.weight == problem.weight.round()).all()
        self.scale = 1.0 if whole else _WEIGHT_STEPS / problem.weight.max()
        # Weights are rounded down, so that the solver's bound stays a bound.
        weights = np.floor(problem.weight * self.scale).astype(np.int64).tolist()
        model.minimize(cp_model.LinearExpr.weighted_sum(self.shift, weights))

    def _interval(self, activity: int, present: Any) -> cp_model.IntervalVar:
        problem = self._problem
        start = self.shift[problem.project[activity]] + int(problem.start[activity])
        length = int(problem.duration[activity])
        return self.model.new_optional_fixed_size_interval_var(start, length, present, "")

    def _no_more_work_than_people(
        self, people: frozenset[int], work: list[cp_model.IntervalVar]
    ) -> None:
        away = (stretch for who in people for stretch in _stretches(self._problem.absent[who]))
        intervals = [*work, *(self.model.new_fixed_size_interval_var(*s, "") for s in away)]
        self.model.add_cumulative(intervals, [1] * len(intervals), len(people))

    def _name_people(self, named: set[int]) -> None:
        problem, model = self._problem, self.model
        theirs: defaultdict[int, list[int]] = defaultdict(list)
        for activity in sorted(named):
            for who in problem.options[activity]:
                self.given[activity, who] = model.new_bool_var("")
                theirs[who].append(activity)
            model.add_exactly_one(self.given[activity, who] for who in problem.options[activity])
        for who, activities in theirs.items():
            work = [self._interval(a, self.given[a, who]) for a in activities if problem.days[a]]
            self._no_more_work_than_people(frozenset([who]), work)
            uses = problem.use[[problem.options[activity][who] for activity in activities]]
            for use, limit in zip(uses.T, problem.budget[who], strict=True):
                if limit < use.sum():
                    steps = np.floor(use * _USE_STEPS).astype(np.int64).tolist()
                    given = [self.given[activity, who] for activity in activities]
                    total = cp_model.LinearExpr.weighted_sum(given, steps)
                    model.add(total <= math.floor(limit * _USE_STEPS))
