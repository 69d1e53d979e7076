"""The ``genetic`` engine: random keys, uniform crossover, mutation, and the fittest survive."""

from __future__ import annotations

import itertools
from concurrent.futures import wait
from typing import TYPE_CHECKING

import numpy as np

from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.construct.passes import open_with_a_plan, plans
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.search.encoding import Encoding
from workbench.engines.scheduling.search.layout import Array, Population
from workbench.engines.solution import Ints
from workbench.engines.workers import compiling
from workbench.engines.workers.context import Context

if TYPE_CHECKING:
    from workbench.engines.scheduling.search.island import Nursery

_PARENTS = 80
_PATIENCE = 40
"""Generations without gain before the population starts afresh."""


def solve(problem: SchedulingProblem, context: Context) -> None:
    """With the option ``generations``, the clock decides nothing unless time runs out."""
    compiling.see_to_it(context.note)
    windows = open_with_a_plan(problem, context, "genetic")
    if windows is None or not _wait_for_decoder(problem, windows, context):
        return
    from workbench.engines.scheduling.search.island import Nursery

    generations = context.options.get("generations")
    evolution = _Evolution(Nursery(Encoding(problem, windows, context.best), context, 0))
    for _ in itertools.count() if generations is None else range(generations + 1):
        if not evolution.advance():
            return


def _wait_for_decoder(problem: SchedulingProblem, windows: Windows, context: Context) -> bool:
    loaded = compiling.loading()

    def stop() -> bool:
        return loaded.done() or context.should_stop()

    if not compiling.is_compiled() and context.options.get("generations") is None:
        for plan in plans(problem, windows, stop, seed=context.seed):
            context.report(plan, "list")
    while not context.should_stop():
        if wait([loaded], timeout=0.02).done:
            loaded.result()
            return True
    return False


class _Evolution:
    """Parents fill the first half of the rows and children the second.

    A member's keys are its start days once it is decoded, so justification is inherited.
    """

    def __init__(self, nursery: Nursery) -> None:
        self._nursery, self._rng = nursery, nursery.rng
        self._members = nursery.encoding.population(2 * _PARENTS)
        self._stalled, self._record = _PATIENCE, np.inf
        self._first_plan = nursery.context.best

    def advance(self) -> bool:
        """One generation; False if it was stopped."""
        members, encoding = self._members, self._nursery.encoding
        if self._stalled >= _PATIENCE:
            keys, rows = encoding.random_genes(members, self._rng), range(2 * _PARENTS)
            if self._first_plan:
                encoding.write(self._first_plan, members, keys, 0)
            self._record, self._first_plan = np.inf, None
        else:
            keys, rows = members.start, range(_PARENTS, 2 * _PARENTS)
            self._cross()
            self._mutate(Population(*(column[_PARENTS:] for column in members)))
        if not self._nursery.grow(members, keys, rows, self._nursery.context.should_stop):
            return False
        self._select()
        self._stalled = 0 if members.fitness[0] < self._record else self._stalled + 1
        self._record = members.fitness[0]
        return True

    def _cross(self) -> None:
        members = self._members
        father, mother = self._rng.integers(_PARENTS, size=(2, _PARENTS))
        for genes in ((members.start, members.option), (members.capacity,)):
            his = self._rng.random((_PARENTS, genes[0].shape[1])) < 0.7
            for column in genes:
                column[_PARENTS:] = np.where(his, column[father], column[mother])

    def _mutate(self, children: Population) -> None:
        rng, tables = self._rng, self._nursery.encoding.tables
        row, activity = self._some(children.start)
        children.start[row, activity] = rng.integers(children.start.max() + 1, size=len(row))
        row, activity = self._some(children.option)
        chosen = tables.activities[activity]
        children.option[row, activity] = rng.integers(chosen["first_option"], chosen["last_option"])
        if len(tables.priced):
            row, pool = self._some(children.capacity)
            units, priced = children.capacity[row, pool], tables.priced[pool]
            units += rng.choice([-1, 1], len(row)) * rng.integers(1, 3 + units // 8)
            children.capacity[row, pool] = units.clip(priced["fewest"], priced["most"])

    def _some(self, genes: Array) -> tuple[Ints, Ints]:
        """One gene a child, on average."""
        rows, columns = genes.shape
        return self._rng.integers(rows, size=rows), self._rng.integers(columns, size=rows)

    def _select(self) -> None:
        """The fittest come first, children before equal parents, and copies last."""
        members = self._members
        ranking = np.lexsort((-np.arange(len(members.fitness)), members.fitness))
        seen: dict[bytes, int] = {}
        is_copy = [seen.setdefault(members.start[row].tobytes(), row) != row for row in ranking]
        ranking = ranking[np.argsort(is_copy, kind="stable")]
        for column in members:
            column[:] = column[ranking]
