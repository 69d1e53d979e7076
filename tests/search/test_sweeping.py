"""The sweep finds the cheapest plan at any prices, or gives up."""

import itertools
import random

import numpy as np
import pytest

from tests.seeds import batches
from workbench.engines.assignment.sweeping import sweep
from workbench.engines.solvers.program import Program

TASKS, PEOPLE = 6, 3


def crowded(seed):
    """Overlapping tasks and budgets of hours; their starts; and the least cost, if there is one."""
    rng, program = random.Random(seed), Program()
    start = [rng.randint(0, 7) for _ in range(TASKS)]
    end = [day + rng.randint(1, 3) for day in start]
    cost = np.array([[rng.randint(1, 30) for _ in range(PEOPLE)] for _ in start])
    hours = np.array([[rng.randint(2, 16) / 2 for _ in range(PEOPLE)] for _ in start])
    budget = [rng.randint(6, 16) for _ in range(PEOPLE)]
    column = program.columns(cost.ravel()).reshape(TASKS, PEOPLE)
    for theirs in column:
        program.row("=", 1, (theirs, 1))
    for person in range(PEOPLE):
        program.row("<", budget[person], (column[:, person], hours[:, person]))
        for day in set(start):
            busy = [task for task in range(TASKS) if start[task] <= day < end[task]]
            program.row("<", 1, (column[busy, person], 1))

    def is_valid(who):
        pairs = (p for p in itertools.combinations(range(TASKS), 2) if who[p[0]] == who[p[1]])
        used = np.bincount(who, hours[range(TASKS), who], PEOPLE)
        return (used <= budget).all() and all(
            end[a] <= start[b] or end[b] <= start[a] for a, b in pairs
        )

    plans = filter(is_valid, itertools.product(range(PEOPLE), repeat=TASKS))
    return program, np.array(start), min((cost[range(TASKS), p].sum() for p in plans), default=None)


@pytest.mark.parametrize("seeds", batches(20, 200))
def test_against_exhaustive_search(seeds):
    solved = 0
    for seed in seeds:
        program, start, least = crowded(seed)
        draw = np.random.default_rng(seed)
        prices = draw.uniform(-1, 2, len(program.rows)) * (seed % 3)
        if result := sweep(program, start, prices):
            assert program.allows(result.values)
            assert result.bound == least
            solved += 1
        else:
            assert least is None
    assert len(seeds) / 3 < solved < len(seeds)
