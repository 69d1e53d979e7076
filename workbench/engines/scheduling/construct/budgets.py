"""Options that together keep within the non-renewable resources."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence

from workbench.engines.scheduling.construct.timeline import Demands


class Budgets:
    """Reserves an option for each activity, so that early choices cannot starve late ones."""

    def __init__(self, spends: Sequence[Demands], capacity: Sequence[int], held: list[int]) -> None:
        self._spends = spends
        self.held = held
        self.left = list(capacity)
        for option in held:
            self._spend(option, 1)

    def _spend(self, option: int, sign: int) -> None:
        for resource, units in self._spends[option]:
            self.left[resource] -= sign * units

    def switch(self, activity: int, option: int) -> None:
        self._spend(self.held[activity], -1)
        self._spend(option, 1)
        self.held[activity] = option

    def allows(self, activity: int, option: int) -> bool:
        freed = dict(self._spends[self.held[activity]])
        spends = self._spends[option]
        return all(units <= self.left[r] + freed.get(r, 0) for r, units in spends)

    def repair(
        self,
        choices: Sequence[Sequence[int]],
        rng: random.Random,
        give_up: Callable[[], bool],
    ) -> bool:
        """Switch options until no budget is overdrawn. One that stays so weighs ever more."""
        weight = [1.0] * len(self.left)
        flexible = [activity for activity, options in enumerate(choices) if len(options) > 1]
        for _ in range(60):
            rng.shuffle(flexible)
            overdrawn = [resource for resource, left in enumerate(self.left) if left < 0]
            if not overdrawn or give_up():
                break
            for resource in overdrawn:
                weight[resource] *= 1 + 0.4 * rng.random()
            for activity in flexible:
                if any(self.left[r] < 0 for r, _ in self._spends[self.held[activity]]):
                    self._spend(self.held[activity], -1)
                    self.held[activity] = min(
                        choices[activity], key=lambda o: (self._harm(o, weight), rng.random())
                    )
                    self._spend(self.held[activity], 1)
        return min(self.left, default=0) >= 0

    def _harm(self, option: int, weight: Sequence[float]) -> float:
        return sum(
            weight[resource] * (min(units, max(units - self.left[resource], 0)) + 0.05 * units)
            for resource, units in self._spends[option]
        )
