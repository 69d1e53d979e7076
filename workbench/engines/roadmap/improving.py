"""Local search for roadmaps: annealing that takes a few projects off and puts them back."""

from __future__ import annotations

import math
import random
import time

from workbench.engines.context import Context
from workbench.engines.roadmap.board import Board
from workbench.engines.roadmap.listing import listed
from workbench.engines.roadmap.problem import RoadmapProblem

_MOST_REMOVED = 6
_MOVES_IN_FIRST_ROUND = 40
"""For each project. Every later round is twice as long, so any time limit sees a whole cooling."""


def first_plans(problem: RoadmapProblem, context: Context) -> None:
    context.report_bound(problem.objective(problem.least_shift))
    for orders in (("wspt", "rarity"), ("weight", "rarity"), ("weight", "table")):
        if not context.should_stop() and (solution := listed(problem, *orders)):
            context.report(solution)


def solve(problem: RoadmapProblem, context: Context) -> None:
    first_plans(problem, context)
    improve(problem, context, math.inf)


def improve(problem: RoadmapProblem, context: Context, seconds: float) -> None:
    ends = time.monotonic() + min(seconds, context.remaining())
    search = _Annealing(problem, context)
    moves = _MOVES_IN_FIRST_ROUND * len(problem.weight)
    while not context.should_stop() and time.monotonic() < ends:
        search.cool(moves, ends)
        moves *= 2


class _Annealing:
    def __init__(self, problem: RoadmapProblem, context: Context) -> None:
        self._problem, self._context = problem, context
        self._random = random.Random(context.seed)
        self._board = Board(problem, problem.demand)
        self._weight, self._end = problem.weight.tolist(), problem.end.tolist()

    def cool(self, moves: int, ends: float) -> None:
        context, board, projects = self._context, self._board, list(self._problem.projects)
        if context.best:
            board.load(context.best)
        elif board.place_all(self._random.sample(projects, len(projects))):
            context.report(board.solution())
        else:
            return
        assert context.best
        objective, began = context.best.objective, time.monotonic()
        hot = (
            2 * (objective - self._problem.objective(self._problem.least_shift)) / len(projects) / 5
        )
        for move in range(moves):
            progress = max(move / moves, (time.monotonic() - began) / max(ends - began, 1e-9))
            if progress >= 1 or context.should_stop():
                return
            slack = -hot * 0.02**progress * math.log(1 - self._random.random())
            objective += self._replace(self._neighbours(), slack)
            if objective < context.best.objective - 1e-9:
                context.report(board.solution())

    def _neighbours(self) -> list[int]:
        """A few projects that run at about the same time, or, now and then, at any time."""
        draw, shift = self._random, self._board.shift
        count = draw.randint(1, _MOST_REMOVED)
        day = (shift[draw.choice(self._problem.projects)] or 0) * draw.choice((1, 1, draw.random()))
        blur = draw.choice((0.5, 1, 5)) * max(self._end)
        near = sorted(
            self._problem.projects, key=lambda p: abs((shift[p] or 0) - day) + blur * draw.random()
        )
        chosen = near[:count]
        draw.shuffle(chosen)
        return chosen

    def _replace(self, projects: list[int], slack: float) -> float:
        """Put projects on again in this order, if that adds at most ``slack``; what it added."""
        board, least = self._board, self._problem.least_shift
        before = [(project, board.shift[project] or 0, board.crew(project)) for project in projects]
        change = -sum(self._weight[p] * (shift - int(least[p])) for p, shift, _ in before)
        board.remove(projects)
        for project in projects:
            placed = board.place(project)
            change += self._weight[project] * ((board.shift[project] or 0) - int(least[project]))
            if not placed or change > slack:
                board.remove(projects)
                for old in before:
                    board.put(*old)
                return 0.0
        return float(change)
