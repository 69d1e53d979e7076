"""Better plans without a proof: openings, then ever longer climbs."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable

import numpy as np

from workbench.engines.hours.incumbent import Incumbent
from workbench.engines.hours.kernels.layout import Recipe
from workbench.engines.hours.machine import Machine, Score
from workbench.engines.hours.network import Network
from workbench.engines.hours.problem import Booking

Stop = Callable[[], bool]

_SECONDS_A_BATCH = 0.01


class Search:
    """One thread's search."""

    def __init__(
        self, network: Network, incumbent: Incumbent, seed: int, *, compiled: bool
    ) -> None:
        self._network, self._incumbent = network, incumbent
        self.machine = Machine(network, compiled=compiled)
        self._draw = np.random.default_rng(seed)
        self._opening: tuple[Score, Recipe] | None = None
        self._rounds = 0

    def try_out(self, recipes: Iterable[Recipe], stop: Stop) -> None:
        for recipe in recipes:
            score = self._offer(recipe, "list")
            if self._opening is None or score < self._opening[0]:
                self._opening = score, recipe
            if stop():
                return

    def _offer(self, recipe: Recipe, finder: str) -> Score:
        score = self.machine.score(recipe)
        self._incumbent.offer(self.machine.last_plan(recipe), finder)
        return score

    def _recipe_of(self, plan: Booking) -> Recipe:
        order = self._network.ordered(plan.start, plan.end)
        bias = self._opening and np.array(self._opening[1].bias, dtype=float)
        return self.machine.recipe(order, bias, mode=plan.option, wish=plan.holder)

    def improve(self, stop: Stop) -> None:
        """Rounds take turns to go on from the best plan, and to start afresh with more memory."""
        while self._opening and not stop():
            best, afresh = self._incumbent.best, self._rounds % 2 == 0
            recipe = self._opening[1] if afresh or best is None else self._recipe_of(best)
            memory = min(2 ** (self._rounds // 2), 2000) if afresh else 1
            patience = 200 + 10 * (self._network.problem.tasks + memory) * (1 + self._rounds // 4)
            self._climb(recipe, memory, patience, stop, tidy=False)
            self._rounds += 1

    def tidy(self, stop: Stop) -> None:
        """Break ties, with the objective held."""
        if not (best := self._incumbent.best):
            return
        problem = self._network.problem
        recipe = self._recipe_of(best)
        self._offer(recipe, "search")
        self._climb(
            recipe, 1, (40 if self.machine.compiled else 4) * (problem.tasks + 10), stop, tidy=True
        )

    def _climb(self, recipe: Recipe, memory: int, patience: int, stop: Stop, *, tidy: bool) -> None:
        climb = self.machine.new_climb(recipe, memory, int(self._draw.integers(2**31)), tidy=tidy)
        steps, offered = 1, 0
        while climb.clock[0] - climb.clock[1] < patience and not stop():
            began = time.monotonic()
            self.machine.climb_on(climb, steps, tidy=tidy)
            quick = time.monotonic() - began < _SECONDS_A_BATCH
            steps = min(2 * steps, patience) if quick else max(steps // 2, 1)
            if climb.clock[1] > offered:
                offered = climb.clock[1]
                self._offer(climb.best, "search")
