"""The bound from blended options is never false, and sees what budgets forbid."""

import pytest

from tests.search.cases import build, solved
from tests.seeds import batches
from workbench.engines.scheduling.bounds.blended import least_end
from workbench.engines.scheduling.bounds.windows import time_windows
from workbench.engines.scheduling.usage import NEVER


def test_a_budget_for_two_quick_options_in_a_chain_of_four():
    options = [[(5, 0, {}), (1, 0, {0: 1})]] * 4
    chain = [(a, a + 1, 1, 0, 0) for a in range(3)]
    problem = build(options, [2], horizon=30, renewable=[False], lags=chain)
    assert least_end(problem, time_windows(problem), 60) == 1 + 1 + 5 + 5


@pytest.mark.parametrize("seeds", batches(12, 100))
def test_no_plan_ends_before_it(seeds):
    told = 0
    for problem, plans, _ in (solved(seed) for seed in seeds if solved(seed)[1]):
        soonest = min(max(day + problem.duration[o] for o, day in placed) for placed in plans)
        bound = least_end(problem, time_windows(problem), 60)
        assert bound <= soonest
        told += bound > 0
    assert told


@pytest.mark.parametrize(("second", "possible"), [(1, False), (2, True)])
def test_two_budgets_that_must_cover_four_tasks_between_them(second, possible):
    options = [[(1, 0, {0: 1}), (1, 0, {1: 1})]] * 4
    problem = build(options, [2, second], horizon=9, renewable=[False, False])
    assert least_end(problem, time_windows(problem), 60) == (1 if possible else NEVER)
