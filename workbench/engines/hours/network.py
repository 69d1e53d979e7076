"""The links of a problem: the order that they set, and how early and late each task can be."""

from __future__ import annotations

import heapq
from functools import cached_property

import numpy as np

from workbench.engines.hours.problem import HoursProblem
from workbench.engines.solution import Floats, Ints

_SWEEPS = 30


class Network:
    """``follows`` lists, for each task, those that come after it in any order of placing."""

    def __init__(self, problem: HoursProblem) -> None:
        self.problem = problem
        lags = problem.lags
        # A pinned task takes its place before those that lead to it.
        ordering = lags[~problem.pinned[lags[:, 1]] & (lags[:, 0] != lags[:, 1])]
        self.follows = self._lists(ordering)
        order = self.ordered(np.zeros(problem.tasks))
        if len(order) < problem.tasks:
            self.follows = self._lists(ordering[ordering[:, 4] >= 0])
            order = self._breaking_circles()
            place = np.argsort(order)
            self.follows = self._lists(ordering[place[ordering[:, 0]] < place[ordering[:, 1]]])
        place = np.argsort(order)
        self._lags = lags[np.argsort(place[lags[:, 0]], kind="stable")].tolist()

    def _lists(self, lags: Ints) -> list[list[int]]:
        follows: list[list[int]] = [[] for _ in range(self.problem.tasks)]
        for before, after in lags[:, :2].tolist():
            follows[before].append(after)
        return follows

    def _breaking_circles(self) -> list[int]:
        """Depth first, so that only links that close a circle point backwards."""
        seen, order = set(), []
        for root in range(self.problem.tasks):
            stack = [] if root in seen else [(root, iter(self.follows[root]))]
            seen.add(root)
            while stack:
                after = next((task for task in stack[-1][1] if task not in seen), None)
                if after is None:
                    order.append(stack.pop()[0])
                else:
                    seen.add(after)
                    stack.append((after, iter(self.follows[after])))
        return order[::-1]

    def ordered(self, *keys: Floats | Ints) -> list[int]:
        """Pinned tasks first, then by the keys, as far as the links allow."""
        by_keys = np.lexsort((*keys[::-1], ~self.problem.pinned))
        tasks, rank = by_keys.tolist(), np.argsort(by_keys).tolist()
        waits = [0] * len(tasks)
        for theirs in self.follows:
            for after in theirs:
                waits[after] += 1
        ready = [place for place, task in enumerate(tasks) if not waits[task]]
        order = []
        while ready:
            order.append(task := tasks[heapq.heappop(ready)])
            for after in self.follows[task]:
                waits[after] -= 1
                if not waits[after]:
                    heapq.heappush(ready, rank[after])
        return order

    @cached_property
    def _is_rigid(self) -> list[bool]:
        """Whether a task's end is always its start plus its shortest length."""
        problem = self.problem
        task, pausing = problem.task_of_seat[problem.seat_of], np.diff(problem.away_first) > 0
        varies = (problem.length > problem.shortest[task]) | pausing[problem.person]
        rigid = np.ones(problem.tasks, dtype=bool)
        rigid[task[varies]] = False
        rigid[
            problem.task_of_mode[problem.shortest_mode > problem.shortest[problem.task_of_mode]]
        ] = False
        return list(rigid.tolist())

    @cached_property
    def earliest(self) -> tuple[Ints, Ints]:
        """Starts and ends that no plan can beat."""
        problem, length, rigid = self.problem, self.problem.shortest.tolist(), self._is_rigid
        start = problem.release.tolist()
        end = np.maximum(problem.release + problem.shortest, problem.earliest_end).tolist()
        for _ in range(_SWEEPS):
            moved = False
            for before, after, from_end, to_end, lag in self._lags:
                moment = lag + (end if from_end else start)[before]
                if moment > (end if to_end else start)[after]:
                    moved, end[after] = True, max(end[after], moment + length[after] * (not to_end))
                    if rigid[after] or not to_end:
                        start[after] = moment - length[after] * to_end
            if not moved:
                break
        return np.array(start, dtype=np.int64), np.array(end, dtype=np.int64)

    def latest(self, last_ends: Ints) -> tuple[Ints, Ints]:
        """Starts and ends that no plan can pass, if each task ends by ``last_ends``."""
        problem, length, rigid = self.problem, self.problem.shortest.tolist(), self._is_rigid
        end = np.minimum(last_ends, problem.deadline).tolist()
        start = np.minimum(end - problem.shortest, problem.latest_start).tolist()
        for _ in range(_SWEEPS):
            moved = False
            for before, after, from_end, to_end, lag in reversed(self._lags):
                moment = (end if to_end else start)[after] - lag
                if moment < (end if from_end else start)[before]:
                    moved = True
                    start[before] = min(start[before], moment - length[before] * from_end)
                    if rigid[before] or from_end:
                        end[before] = min(end[before], moment + length[before] * (not from_end))
            if not moved:
                break
        return np.array(start, dtype=np.int64), np.array(end, dtype=np.int64)

    def passed_back(self, values: np.ndarray) -> Floats:
        """For each task, the least value among itself and all that wait for it."""
        least = values.tolist()
        for before, after, *_ in reversed(self._lags):
            least[before] = min(least[before], least[after])
        return np.array(least, dtype=float)
