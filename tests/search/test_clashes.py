"""Implied links rule out no plan."""

import itertools
import random

import pytest

from tests.search.cases import build, keeps_rules
from tests.seeds import batches
from workbench.engines.scheduling.bounds.clashes import with_implied_links
from workbench.engines.scheduling.bounds.windows import time_windows

HORIZON = 8


def tied(seed):
    rng = random.Random(seed)
    options = [[(rng.randint(0, 3), 0, {0: rng.randint(1, 3)})] for _ in range(4)]
    lags = [
        (*pair, rng.randint(0, 1), rng.randint(0, 1), rng.randint(-4, 0))
        for pair in itertools.permutations(range(4), 2)
        if rng.random() < 0.4
    ]
    return build(options, [rng.choice([3, 4])], horizon=HORIZON, lags=lags)


def every_plan(problem):
    partial = [()]
    for activity in range(problem.activities):
        longer = ((*placed, (activity, day)) for placed in partial for day in range(HORIZON + 1))
        partial = [placed for placed in longer if keeps_rules(problem, placed)]
    return partial


def test_two_tasks_of_one_person_that_must_overlap_contradict_each_other():
    problem = build(
        [[(3, 0, {0: 1})]] * 2, [1], horizon=9, lags=[(0, 1, 0, 0, -2), (1, 0, 0, 0, -2)]
    )
    assert time_windows(problem) is not None
    assert time_windows(with_implied_links(problem)) is None


@pytest.mark.parametrize("seeds", batches(15, 150))
def test_the_plans_are_the_same(seeds):
    linked = 0
    for problem in map(tied, seeds):
        tighter, plans = with_implied_links(problem), every_plan(problem)
        assert all(keeps_rules(tighter, placed) for placed in plans)
        linked += bool(plans) and len(tighter.lags) > len(problem.lags)
    assert linked >= len(seeds) / 5
