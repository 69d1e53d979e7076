"""Engine ``list``: projects one by one in a fixed order, each as early as people are free."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from workbench.engines.roadmap.board import Board
from workbench.engines.roadmap.problem import RoadmapProblem
from workbench.engines.solution import Floats, Solution
from workbench.engines.workers.context import Context


def _size(problem: RoadmapProblem) -> Floats:
    return np.bincount(problem.project).astype(float)


def _length(problem: RoadmapProblem) -> Floats:
    first = [problem.start[members].min() for members in problem.members]
    return np.array(problem.end - first, dtype=float)


def _rarity(problem: RoadmapProblem) -> Floats:
    rarity = [1 / len(people) if people else 0 for people in problem.options]
    return np.bincount(problem.project, rarity).astype(float)


PROJECT_ORDERS: dict[str, Callable[[RoadmapProblem], Floats]] = {
    "weight": lambda problem: -problem.weight,
    "wspt": lambda problem: -problem.weight / np.maximum(_length(problem), 1),
    "smallest": _size,
    "largest": lambda problem: -_size(problem),
    "shortest": _length,
    "longest": lambda problem: -_length(problem),
    "rarity": lambda problem: -_rarity(problem),
}
"""The lowest key goes first, and ties keep table order."""

PEOPLE_ORDERS = ("table", "rarity", "idleness")


def listed(problem: RoadmapProblem, projects: str, people: str) -> Solution | None:
    order = np.argsort(PROJECT_ORDERS[projects](problem), kind="stable").tolist()
    # Asking the least wanted people first keeps those with rare skills free.
    board = Board(problem, problem.demand if people == "rarity" else range(len(problem.budget)))
    if not board.place_all(order):
        return None
    if people == "idleness":
        worked = [
            (busy ^ away).bit_count() for busy, away in zip(board.busy, problem.absent, strict=True)
        ]
        board = Board(problem, worked)
    return board.solution() if people != "idleness" or board.place_all(order) else None


def solve(problem: RoadmapProblem, context: Context) -> None:
    context.report_bound(problem.objective(problem.least_shift))
    if solution := listed(problem, *context.options["ordering"]):
        context.report(solution)
