"""One core of the search that ``auto`` runs: ever longer rounds, each from fresh members."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

import numpy as np

from workbench.engines.scheduling.search.encoding import Encoding
from workbench.engines.scheduling.search.kernels.breeding import evolve
from workbench.engines.scheduling.search.layout import Array, Population
from workbench.engines.solution import Solution
from workbench.engines.workers.context import Context

_SLICE_SECONDS = 0.01
_FIRST_ROUND_CHILDREN = 1500
_GROWTH = 6
_FEWEST_MEMBERS, _MOST_MEMBERS = 10, 600
_APART = 0.45
"""At the start of a round, members must differ in this share of their starts. It falls to 0."""


class Nursery:
    """A draft to work in, and the best valid plan that has come out of it."""

    def __init__(self, encoding: Encoding, context: Context, seed: int) -> None:
        self.encoding, self.context = encoding, context
        self.rng = np.random.default_rng([context.seed % 2**63, seed])
        self.draft = encoding.draft(int(self.rng.integers(2**63)))
        self.best = encoding.population(1)
        self._reported = math.inf

    def grow(self, members: Population, keys: Array, rows: range, stop: Callable[[], bool]) -> bool:
        """Decode rows of genes into members; False if stopped before the last."""
        tables = self.encoding.tables
        batch = 1 + 300_000 // (len(tables.options) + len(tables.holds))
        for first in rows[::batch]:
            last = min(first + batch, rows.stop)
            evolve(tables, self.draft, members, self.best, keys, (first, last), 0, 0.0)
            self.report()
            if stop():
                return False
        return True

    def report(self) -> None:
        if self.best.fitness[0] < self._reported:
            self._reported = self.best.fitness[0]
            self.context.report(self.encoding.read(self.best, 0), "genetic")


class Island(Nursery):
    """Short rounds give good plans early, for proofs; the last and longest gives the best."""

    def __init__(self, encoding: Encoding, context: Context, seed: int) -> None:
        super().__init__(encoding, context, seed)
        self._children_a_second = 2e6 / len(encoding.tables.options)
        self._children = _FIRST_ROUND_CHILDREN
        self._batch = 1
        self.fittest: Solution | None = None
        """Of the last round. It may break rules."""

    def run(self, seconds: float, stop: Callable[[], bool]) -> None:
        ends = time.monotonic() + seconds
        while not stop() and (left := ends - time.monotonic()) > 0:
            length = self._children / self._children_a_second
            self._round(length if 4 * length < left else left, stop)
            self._children = min(self._children * _GROWTH, 2_000_000)

    def _round(self, seconds: float, stop: Callable[[], bool]) -> None:
        began, size = time.monotonic(), self.encoding.problem.activities
        count = int(seconds * self._children_a_second / (100 + 2 * size))
        members = self.encoding.population(min(max(count, _FEWEST_MEMBERS), _MOST_MEMBERS))
        keys = self.encoding.random_genes(members, self.rng)
        if not self.grow(members, keys, range(len(keys)), stop):
            return
        # The best plan would soon crowd out the rest, so it joins late if there is time to spare.
        joins = 0.6 if count > _FEWEST_MEMBERS else 0.0
        joined: Solution | None = None
        while not stop() and (progress := (time.monotonic() - began) / seconds) < 1:
            best = self.context.best
            if progress >= joins and best and best is not joined:
                joined = best
                self._admit(best, members, keys)
            self._breed(members, _APART * (1 - progress))
        self.fittest = self.encoding.read(members, int(members.fitness.argmin()))

    def _admit(self, plan: Solution, members: Population, keys: Array) -> None:
        if plan.objective < members.fitness.min():
            row = int(members.fitness.argmax())
            self.encoding.write(plan, members, keys, row)
            self.grow(members, keys, range(row, row + 1), lambda: False)

    def _breed(self, members: Population, apart: float) -> None:
        began = time.perf_counter()
        tables, keys = self.encoding.tables, members.start
        evolve(tables, self.draft, members, self.best, keys, (0, 0), self._batch, apart)
        pace = self._batch / max(time.perf_counter() - began, 1e-6)
        self._children_a_second += 0.2 * (pace - self._children_a_second)
        self._batch = min(1 + int(self._children_a_second * _SLICE_SECONDS), 2 * self._batch)
        self.report()
