"""What is booked so far. Sets of days are the bits of an integer, so long horizons stay quick."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solution import Ints

Demands = Sequence[tuple[int, int]]


class Timeline:
    def __init__(self, problem: SchedulingProblem, capacity: Sequence[int]) -> None:
        self._capacity = capacity
        self._taken = [0] * len(capacity)
        self._use: dict[int, Ints] = {}
        self._short: dict[int, dict[int, int]] = {}
        for resource, start, end in problem.closed.reshape(-1, 3).clip(0).tolist():
            self._taken[resource] |= ((1 << max(end - start, 0)) - 1) << start

    def first_fit(self, demands: Demands, days: int, start: int) -> int:
        """The first offset from ``start`` on at which the units are free for that many days."""
        blocked = 0
        for resource, units in demands:
            blocked |= self._taken[resource]
            if resource in self._use:
                blocked |= self._days_short(resource, units)
        blocked >>= start
        covered = 1
        while covered < days and blocked:
            step = min(covered, days - covered)
            blocked |= blocked >> step
            covered += step
        return start + (blocked ^ (blocked + 1)).bit_length() - 1

    def book(self, demands: Demands, days: int, start: int, sign: int = 1) -> None:
        """Take the units, or with ``sign`` -1 give them back."""
        for resource, units in demands:
            if self._capacity[resource] == 1:
                self._taken[resource] ^= ((1 << days) - 1) << start
                continue
            use = self._use.get(resource, np.zeros(0, dtype=np.int64))
            if len(use) < start + days:
                use = np.concatenate([use, np.zeros(start + days + 64, dtype=np.int64)])
            use[start : start + days] += sign * units
            self._use[resource], self._short[resource] = use, {}

    def _days_short(self, resource: int, units: int) -> int:
        known = self._short[resource]
        if units not in known:
            short = self._use[resource] > self._capacity[resource] - units
            known[units] = int.from_bytes(np.packbits(short, bitorder="little").tobytes(), "little")
        return known[units]
