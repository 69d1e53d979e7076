"""Circles of people, and what each task needs of them.

The seats that only a circle's people can hold must fit that circle at every moment (Hall's
condition). That is implied by the rules, and nearly all that they ask.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from workbench.engines.hours.problem import FULL, HoursProblem
from workbench.engines.solution import Ints

_MOST_CIRCLES = 40


def circles(problem: HoursProblem) -> Iterator[tuple[Ints, int]]:
    """For each circle that can run short: the load of each task on it, and its capacity."""
    if not len(problem.twin):
        return
    able = np.zeros((len(problem.twin), problem.people), dtype=bool)
    able[problem.seat_of, problem.person] = True
    load = (
        problem.least_by_seat(problem.load)
        * (np.diff(problem.mode_first) == 1)[problem.task_of_seat]
    )
    kinds = list(np.unique(able[load > 0], axis=0))
    found = {kind.tobytes(): kind for kind in [able.any(axis=0), *kinds[: _MOST_CIRCLES - 1]]}
    for kind in kinds:
        for other in list(found.values()):
            if len(found) < _MOST_CIRCLES:
                found.setdefault((kind | other).tobytes(), kind | other)
    for circle in found.values():
        inside = ~(able & ~circle).any(axis=1)
        loads = np.bincount(problem.task_of_seat, load * inside, problem.tasks).astype(np.int64)
        if loads.sum() > FULL * circle.sum():
            yield loads, FULL * int(circle.sum())
