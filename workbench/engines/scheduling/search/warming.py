"""Runs every compiled function once."""

from __future__ import annotations

import numpy as np

from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.search.encoding import Encoding
from workbench.engines.scheduling.search.island import Nursery
from workbench.engines.scheduling.search.set_bound import least_ends
from workbench.engines.workers.context import Context


def warm_up() -> None:
    """Compile the kernels, or load them from the cache, by searching a one-activity problem."""
    zero, one, none = np.zeros(1, np.int64), np.ones(1, np.int64), np.zeros(0, np.int64)
    first, rates = np.arange(2), np.zeros(0)
    problem = SchedulingProblem(
        *(first, one, np.zeros(1), first, zero, one, one, np.ones(1, bool), none, none),
        *(zero, one, 1, 1.0, -one, rates, none, rates, rates),
    )
    encoding = Encoding(problem, Windows(zero, zero), None)
    nursery, members = Nursery(encoding, Context(0), 0), encoding.population(1)
    nursery.grow(members, encoding.random_genes(members, nursery.rng), range(1), lambda: False)
    list(least_ends(problem, Windows(zero, zero), 0, lambda: False))
