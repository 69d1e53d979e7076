"""The starts that a time-indexed model has to consider."""

from __future__ import annotations

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solution import Flags, Ints


def subset_sums(problem: SchedulingProblem) -> Flags:
    """For each offset, whether some best plan could start an activity there.

    Where activities only ever wait for one another to finish, each start in a plan pushed left is a
    sum of durations. Lags, releases and absences break that, and then every offset counts.
    """
    _, _, from_end, to_end, lag = problem.lags.T
    plain = from_end.all() and not to_end.any() and not lag.any()
    if not plain or problem.release.any() or len(problem.closed):
        return np.ones(problem.horizon + 1, dtype=bool)
    sums, within = 1, (1 << problem.horizon + 1) - 1
    for activity in range(problem.activities):
        before = sums
        for duration in set(problem.duration[problem.options(activity)].tolist()):
            sums |= before << duration & within
    return np.array([bit == "1" for bit in reversed(f"{sums:0{problem.horizon + 1}b}")])


def possible_starts(problem: SchedulingProblem, windows: Windows) -> list[Ints]:
    """For each option, the grid points in its window at which nothing that it holds is closed."""
    grid = np.flatnonzero(subset_sums(problem))
    held = usage.held(problem).by_option(len(problem.duration))
    starts = []
    for option, duration in enumerate(problem.duration.tolist()):
        first, last = np.searchsorted(grid, [windows.earliest[option], windows.latest[option] + 1])
        times = grid[first:last]
        for resource, _ in held[option]:
            for _, begin, end in problem.closed[problem.closed[:, 0] == resource].tolist():
                times = times[(times + duration <= begin) | (times >= end)]
        starts.append(times)
    return starts
