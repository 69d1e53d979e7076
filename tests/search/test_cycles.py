"""Solving each cycle of lags alone gives only valid plans and true proofs."""

import pytest

from tests.search.cases import build, check, solved
from tests.seeds import batches
from workbench.engines.scheduling.cpsat.cycles import settle_cycles
from workbench.engines.workers.context import Context


@pytest.mark.parametrize(("most_apart", "possible"), [(3, False), (4, True)])
def test_three_tasks_of_one_person_within_a_maximum_lag(most_apart, possible):
    lags = [(a, b, 0, 0, -most_apart) for a in range(1, 4) for b in range(1, 4) if a != b]
    problem, context = build([[(2, 0, {0: 1})]] * 5, [1], horizon=30, lags=lags), Context(60)
    settle_cycles(problem, context, 60)
    if possible:
        check(problem, context.best)
    else:
        assert context.best is None
        assert context.is_proven()


@pytest.mark.parametrize("seeds", batches(12, 300))
def test_against_exhaustive_search(seeds):
    for problem, plans, _ in map(solved, seeds):
        context = Context(60)
        settle_cycles(problem, context, 0.5)
        assert not (plans and context.is_proven())
        if context.best:
            check(problem, context.best)
