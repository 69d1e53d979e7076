"""Setting CP-SAT up, and stopping it on request."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

_WATCH_SECONDS = 0.01


def new_solver(seconds: float, threads: int, seed: int, relaxation: int) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = threads
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level = relaxation
    if threads > 1 and relaxation != 1:
        solver.parameters.extra_subsolvers.append("max_lp" if relaxation else "no_lp")
    return solver


def solve_watched(
    solver: cp_model.CpSolver,
    model: cp_model.CpModel,
    reporter: cp_model.CpSolverSolutionCallback | None,
    should_stop: Callable[[], bool],
) -> Any:
    """Solve, while another thread passes on the wish to stop."""
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(_WATCH_SECONDS):
            if should_stop():
                solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    try:
        return solver.solve(model, reporter)
    finally:
        finished.set()
