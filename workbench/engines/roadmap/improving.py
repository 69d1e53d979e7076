"""Good roadmaps without a proof: the best of a few lists, then annealing."""

from __future__ import annotations

import math
import random
import time

from workbench.engines.roadmap.board import Board
from workbench.engines.roadmap.listing import listed
from workbench.engines.roadmap.problem import RoadmapProblem
from workbench.engines.workers.context import Context

_HEAD_START_SECONDS = 0.5


def first_plans(problem: RoadmapProblem, context: Context) -> None:
    context.report_bound(problem.objective(problem.least_shift))
    for orders in (("wspt", "rarity"), ("weight", "rarity"), ("weight", "table")):
        if not context.should_stop() and (solution := listed(problem, *orders)):
            context.report(solution)


def solve(problem: RoadmapProblem, context: Context) -> None:
    """Runs beside an exact engine, which settles most roadmaps before this need load anything."""
    if not context.stop_requested.wait(_HEAD_START_SECONDS):
        first_plans(problem, context)
        improve(problem, context, math.inf)


def improve(problem: RoadmapProblem, context: Context, seconds: float) -> None:
    ends = time.monotonic() + seconds
    board, draw = Board(problem, problem.demand), random.Random(context.seed)
    while not context.best and not context.should_stop() and time.monotonic() < ends:
        if board.place_all(draw.sample(problem.projects, len(problem.projects))):
            context.report(board.solution())
    if not context.should_stop():
        from workbench.engines.roadmap.annealing import Annealing

        Annealing(problem).run(context, ends - time.monotonic())
