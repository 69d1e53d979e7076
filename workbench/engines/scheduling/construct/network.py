"""The order in which activities may be placed, even where lags form cycles."""

from __future__ import annotations

import heapq
from collections.abc import Sequence

import numpy as np

from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.usage import least
from workbench.engines.solution import Flags


def leading_lags(problem: SchedulingProblem, windows: Windows) -> Flags:
    """Lags, free of cycles, whose ``before`` is placed first. The rest are checked afterwards."""
    before, after, _, _, lag = problem.lags.reshape(-1, 5).T
    start = least(problem, windows.earliest, windows.usable).tolist()
    end = least(problem, windows.earliest + problem.duration, windows.usable).tolist()
    leaving: list[list[tuple[int, bool]]] = [[] for _ in start]
    firm, waits = [0] * len(start), [0] * len(start)
    for tail, head, gap in zip(before.tolist(), after.tolist(), lag.tolist(), strict=True):
        if tail != head:
            leaving[tail].append((head, gap >= 0))
            firm[head] += gap >= 0
            waits[head] += 1

    def claim(activity: int) -> tuple[bool, bool, int, int, int]:
        # A cycle is cut at a maximum lag if possible, and else at its earliest activity.
        return waits[activity] > 0, firm[activity] > 0, start[activity], end[activity], activity

    rank, ranked = np.full(len(start), -1), 0
    claims = sorted(claim(activity) for activity in range(len(start)))
    while ranked < len(start):
        activity = heapq.heappop(claims)[-1]
        if rank[activity] >= 0:
            continue
        rank[activity], ranked = ranked, ranked + 1
        for head, is_firm in leaving[activity]:
            firm[head] -= is_firm
            waits[head] -= 1
            if not waits[head] or (is_firm and not firm[head]):
                heapq.heappush(claims, claim(head))
    leads: Flags = rank[before] < rank[after]
    return leads


def ordered(followers: Sequence[Sequence[int]], priority: Sequence[float]) -> list[int]:
    """All activities, lowest priority number first, but none before one that it follows."""
    waits = [0] * len(followers)
    for heads in followers:
        for head in heads:
            waits[head] += 1
    ready = sorted((priority[a], a) for a, count in enumerate(waits) if not count)
    order = []
    while ready:
        activity = heapq.heappop(ready)[1]
        order.append(activity)
        for head in followers[activity]:
            waits[head] -= 1
            if not waits[head]:
                heapq.heappush(ready, (priority[head], head))
    return order
