"""Solving an assignment problem on few of its options, with a proof for all of them.

Tolls give every option a regret. The solver sees only options of small regret, and the set widens
until the rest are ruled out.
"""

from __future__ import annotations

import math
import time
from dataclasses import replace

import numpy as np

from workbench.engines.assignment.diving import dive
from workbench.engines.assignment.drafting import Draft
from workbench.engines.assignment.model import AssignmentModel
from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.assignment.selecting import solve_projects_first
from workbench.engines.assignment.tolls import Tolls, rank
from workbench.engines.solution import PROOF_GAP, Flags, Ints, Solution
from workbench.engines.solvers.program import Solver
from workbench.engines.workers.context import Context

_FIRST_OPTIONS_AN_ACTIVITY = 3
_FEWEST_OPTIONS = 800
_ACTIVITIES_A_PROJECT = 2
"""From this many on average, it pays to choose projects first."""

_DIVE_FROM = 1000
_WINDOW = (150, 900)
"""The fewest and most activities that are staffed afresh together."""
_WITHIN_PROOF = 5e-4
"""From a gap this small, a solver is likely to do better than more dives."""

_TIE_BREAK = 1e-3
"""What a change of person costs, on a scale where all changes stay inside the proof gap."""


class Search:
    def __init__(
        self, problem: AssignmentProblem, context: Context, solver: Solver, *, priced: bool = True
    ) -> None:
        """Without ``priced``, it spends no time on tolls, which then rule little out."""
        self._given, self._context, self._solver = problem, context, solver
        tolls = Tolls(problem)
        estimate = tolls.estimate() if priced else np.zeros(len(problem.limit))
        least = float(np.minimum.reduceat(problem.cost, problem.option_first[:-1]).sum())
        size = max(abs(tolls.prices(estimate).bound), least / 1000) or 1.0
        self._all_ties = _TIE_BREAK * len(problem.project) * problem.is_change.any()
        self._scale = self._all_ties / (0.1 * PROOF_GAP * size) or max(1000 / size, 1.0)
        self._problem = replace(
            problem,
            cost=problem.cost * self._scale + _TIE_BREAK * problem.is_change,
            project_value=problem.project_value * self._scale,
        )
        tolls = self._pricing = Tolls(self._problem)
        self._tolls = estimate * self._scale
        self._prices = tolls.prices(self._tolls)
        self._count = max(_FIRST_OPTIONS_AN_ACTIVITY * len(problem.project), _FEWEST_OPTIONS)
        if len(problem.project_value):
            # Tolls bound a choice of projects loosely, so they would rule little out.
            self._count *= 4
        self._best: Solution | None = None
        self._draft = Draft(self._problem, tolls, self._prices)
        self._draft.fill_greedily()
        self._report_bound(self._prices.bound)
        if not len(self._draft.unstaffed):
            self._offer(self._draft.option)

    def dive(self, seconds: float, lane: int = 0) -> None:
        """For a large problem: one dive, then one for each of many stretches of time."""
        problem, context, count = self._problem, self._context, len(self._problem.project)
        if count < _DIVE_FROM or len(problem.project_value) or problem.has_floors:
            return
        ends, draw = time.monotonic() + seconds, np.random.default_rng([context.seed % 2**63, lane])
        by_start, in_vain = np.argsort(problem.start, kind="stable"), 0

        def stop() -> bool:
            return context.should_stop() or time.monotonic() >= ends

        given = np.full(count, -1)
        while not stop() and in_vain < count / 50:
            option = dive(problem, self._pricing, self._tolls, given, stop, draw)
            best, in_vain = self._best_known(), in_vain + 1
            if option.min() >= 0 and (not best or problem.cost[option].sum() < best.objective):
                self._offer(option)
                best, in_vain = self._best, 0
            if not best and np.count_nonzero(option < 0) < len(self._draft.unstaffed):
                self._draft.option = option
            if not best or best.objective - self._prices.bound <= _WITHIN_PROOF * best.objective:
                return
            size = int(draw.integers(*_WINDOW))
            first = int(draw.integers(-size // 2, count - size // 2))
            given = best.option.copy()
            given[by_start[max(first, 0) : first + size]] = -1

    def allow_all(self) -> None:
        """Skip the solves on few options."""
        self._count = len(self._problem.cost)

    def prove(self, seconds: float, *, projects_first: bool = False) -> None:
        context, regret = self._context, self._prices.regret
        ends = time.monotonic() + seconds
        while not context.should_stop() and time.monotonic() < ends:
            allowed = self._allowed()
            beyond = self._prices.bound + regret[~allowed].min(initial=math.inf)
            model = AssignmentModel(self._problem, allowed)
            left = ends - time.monotonic()
            if projects_first and 0 < _ACTIVITIES_A_PROJECT * len(model.kept) <= len(
                self._problem.project
            ):
                result = solve_projects_first(model, self._solver, context, left)
            else:
                result = self._solver(model.program, context, left)
            if result.values is not None:
                self._offer(model.choices(result.values))
            if result.finished and result.bound <= beyond:
                self._conclude()
                return
            self._report_bound(min(result.bound, beyond))
            if not result.finished:
                return
            self._count = len(regret) if result.values is not None else 3 * self._count

    def improve(self, seconds: float) -> None:
        """Better plans without a proof, for problems too hard to solve whole."""
        context, draft = self._context, self._draft
        ends = time.monotonic() + seconds
        draw, size = np.random.default_rng(context.seed), 60.0
        while not context.should_stop() and time.monotonic() < ends:
            if best := self._best_known():
                draft.option = best.option
            began = time.monotonic()
            solved = draft.mend_a_part(int(size), self._solver, context, draw)
            size = max(size * (1.1 if solved and time.monotonic() - began < 0.3 else 0.85), 15)
            if not len(draft.unstaffed):
                self._offer(draft.option)
            if size > 2 * len(draft.option):
                return

    def _allowed(self) -> Flags:
        regret = self._prices.regret
        allowed: Flags = (
            regret <= np.partition(regret, cut := min(self._count, len(regret) - 1))[cut]
        )
        allowed |= rank(self._problem, regret) < 2
        if best := self._best_known():
            allowed[best.option[best.option >= 0]] = True
            allowed &= self._prices.could_match(best)
        return allowed

    def _best_known(self) -> Solution | None:
        if self._context.best:
            self._keep(self._context.best.option)
        return self._best

    def _keep(self, option: Ints) -> None:
        solution = self._problem.solution(option)
        if self._best is None or solution.objective <= self._best.objective:
            self._best = solution

    def _offer(self, option: Ints) -> None:
        if self._given.reaches_floors(option):
            self._keep(option)
            self._context.report(self._given.solution(option))

    def _report_bound(self, bound: float) -> None:
        """Just short of a proof, so that the solve goes on until ties are broken too."""
        if math.isfinite(bound):
            unscaled = (bound - self._all_ties) / self._scale
            self._context.report_bound(unscaled - 2 * PROOF_GAP * abs(unscaled) - 1e-8)

    def _conclude(self) -> None:
        if self._best is None:
            self._context.prove_infeasible()
        else:
            solution = self._given.solution(self._best.option)
            self._context.refine(solution)
            self._context.report_bound(solution.objective)
