"""Cooling a roadmap with the compiled search."""

from __future__ import annotations

import time

import numpy as np

from workbench.engines.roadmap.kernel import Shape, State, anneal
from workbench.engines.roadmap.problem import NOBODY, RoadmapProblem
from workbench.engines.solution import Ints, Solution
from workbench.engines.workers.context import Context
from workbench.engines.workers.first_use import maybe_compiling

_FIRST_ROUND_SECONDS = 0.4
_MOVES_BETWEEN_CHECKS = 1500
_HOT, _COLD = 0.4, 0.04
"""Temperatures, as shares of the mean weighted wait of a project."""


class Annealing:
    def __init__(self, problem: RoadmapProblem) -> None:
        self._problem = problem
        members = [[a for a in theirs if problem.options[a]] for theirs in problem.members]
        self._activities = np.array([a for theirs in members for a in theirs], dtype=np.int64)
        ranked = [
            [own[who] for who in sorted(own, key=problem.demand.__getitem__)]
            for own in (problem.options[activity] for activity in self._activities)
        ]
        self._options = np.array([option for theirs in ranked for option in theirs], dtype=np.int64)
        self._shape = Shape(
            member_first=np.cumsum([0, *map(len, members)]),
            start=problem.start[self._activities],
            duration=problem.duration[self._activities],
            option_first=np.cumsum([0, *map(len, ranked)]),
            person=problem.person[self._options],
            use=problem.use[self._options],
            weight=problem.weight,
            least_shift=problem.least_shift,
            most_shift=problem.most_shift,
            gaps=problem.gaps,
            blur=float(
                np.mean(
                    [problem.end[p] - problem.start[m].min() for p, m in enumerate(problem.members)]
                )
            ),
        )

    def run(self, context: Context, seconds: float) -> None:
        """Cool from the best plan again and again: briefly at first, then for all the time left."""
        ends = time.monotonic() + min(seconds, context.remaining())
        if best := context.best:
            maybe_compiling(context, lambda: anneal(self._shape, self._state(best), 1.0, 0, 0))
        draw, length = np.random.default_rng(context.seed), _FIRST_ROUND_SECONDS
        while context.best and not context.should_stop() and (left := ends - time.monotonic()) > 0:
            self._cool(context.best, context, length if left > 2 * length else left, draw)
            length *= 3

    def _cool(
        self, start: Solution, context: Context, seconds: float, draw: np.random.Generator
    ) -> None:
        problem, state, began = self._problem, self._state(start), time.monotonic()
        wait = (start.objective - problem.objective(problem.least_shift)) / len(problem.weight)
        while not context.should_stop() and (progress := (time.monotonic() - began) / seconds) < 1:
            temperature = wait * _HOT * (_COLD / _HOT) ** progress
            anneal(
                self._shape, state, temperature, _MOVES_BETWEEN_CHECKS, int(draw.integers(2**31))
            )
            if context.best and problem.objective(state.best_shift) < context.best.objective:
                context.report(self._solution(state.best_shift, state.best_option))

    def _state(self, solution: Solution) -> State:
        problem = self._problem
        days = int((problem.most_shift + problem.end).max())
        busy = np.zeros((len(problem.budget), days), dtype=bool)
        for who, away in enumerate(problem.absent):
            busy[who, [day for day in range(min(away.bit_length(), days)) if away >> day & 1]] = (
                True
            )
        left, chosen = problem.budget.copy(), solution.option[self._activities]
        for activity, option in zip(self._activities, chosen, strict=True):
            who, begin = problem.person[option], solution.start[activity]
            busy[who, begin : begin + problem.duration[activity]] = True
            left[who] -= problem.use[option]
        place = np.zeros(len(problem.person), dtype=np.int64)
        place[self._options] = np.arange(len(self._options))
        shift = problem.shifts(solution)
        return State(shift, place[chosen], busy, left, shift.copy(), place[chosen])

    def _solution(self, shift: Ints, option: Ints) -> Solution:
        person = np.full(len(self._problem.start), NOBODY)
        person[self._activities] = self._shape.person[option]
        return self._problem.solution(shift, person.tolist())
