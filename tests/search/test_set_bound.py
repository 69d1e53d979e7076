"""The bound from sets that can run together, and bounds raised from below, are never false."""

import itertools
import math
import os
import random
from unittest import mock

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.search.cases import build, solved
from tests.seeds import batches
from workbench.engines.scheduling.bounds.lower import lower_bound
from workbench.engines.scheduling.bounds.windows import time_windows
from workbench.engines.scheduling.cpsat.engine import improve
from workbench.engines.workers import compiling
from workbench.engines.workers.context import Context


@pytest.fixture(scope="module")
def set_bound():
    # Loading sets Numba's cache folder, which later workers must not inherit.
    with mock.patch.dict(os.environ):
        compiling.loading().result()
    from workbench.engines.scheduling.search import set_bound

    return set_bound


def least_end(set_bound, problem):
    return max(set_bound.least_ends(problem, time_windows(problem), 0, lambda: False), default=0)


def crowded(seed):
    """Nine activities on up to six pools, and the optimum of the programme over every set."""
    rng = random.Random(seed)
    capacity = [rng.choice([3, 10, 57]) for _ in range(rng.randint(1, 6))]

    def option():
        needs = {r: rng.randint(0, (2 * most + 2) // 3) for r, most in enumerate(capacity)}
        return rng.randint(10, 90), 0, needs

    options = [[option() for _ in range(rng.choice([1, 1, 2]))] for _ in range(9)]
    links = [pair for pair in itertools.combinations(range(9), 2) if rng.random() < 0.1]
    ordered = set(links)
    for via, first, last in itertools.product(range(9), repeat=3):
        if (first, via) in ordered and (via, last) in ordered:
            ordered.add((first, last))
    columns = [
        [1 / pick[0] if pick else 0 for pick in picks]
        for picks in itertools.product(*([None, *choices] for choices in options))
        if not any(picks[a] and picks[b] for a, b in ordered)
        and all(sum(p[2][r] for p in picks if p) <= most for r, most in enumerate(capacity))
    ]
    optimum = linprog(np.ones(len(columns)), -np.array(columns).T, -np.ones(9)).fun
    return build(options, capacity, horizon=1000, lags=[(*p, 1, 0, 0) for p in links]), optimum


def test_work_that_cannot_share_a_day_is_counted_in_full(set_bound):
    problem = build([[(4, 0, {0: 6})]] * 5, [10], horizon=40)
    assert lower_bound(problem) == 12
    assert least_end(set_bound, problem) == 20


@pytest.mark.parametrize("seeds", batches(12, 400))
def test_no_plan_ends_before_the_bound(set_bound, seeds):
    met = 0
    for problem, plans, best in (solved(seed) for seed in seeds if solved(seed)[1]):
        soonest = min(max(start + problem.duration[o] for o, start in plan) for plan in plans)
        end = least_end(set_bound, problem)
        assert end <= soonest
        assert lower_bound(problem, least_end=soonest) <= best + 1e-9
        met += end == soonest
    assert met > len(seeds) / 10


@pytest.mark.parametrize("seeds", batches(8, 200))
def test_the_bound_is_the_optimum_over_all_sets(set_bound, seeds):
    for problem, optimum in map(crowded, seeds):
        assert math.ceil(optimum - 0.01) <= least_end(set_bound, problem) <= math.ceil(optimum)


@pytest.mark.parametrize("limit", ["_EXACT_NODES", "_LARGEST_SET", "_TABLE_CELLS"])
@pytest.mark.parametrize("seeds", batches(8, 200))
def test_the_bound_holds_when_pricing_is_cut_short(set_bound, monkeypatch, limit, seeds):
    monkeypatch.setattr(set_bound, "_QUICK_NODES", 1)
    monkeypatch.setattr(set_bound, limit, 40 if limit == "_TABLE_CELLS" else 1)
    for problem, optimum in map(crowded, seeds):
        assert 0 < least_end(set_bound, problem) <= math.ceil(optimum)


@pytest.mark.parametrize("seeds", batches(12, 200))
def test_bounds_from_below_rise_to_the_optimum_and_no_further(seeds):
    for problem, plans, best in (solved(seed) for seed in seeds if solved(seed)[1]):
        context = Context(60)
        context.report(problem.solution(*zip(*max(plans, key=plans.get), strict=True)))
        improve(problem, context, threads=1, seed=0, relax=False, at_most=best - 1.5)
        assert best - 1.5 <= context.bound <= best + 1e-9
        improve(problem, context, threads=1, seed=0, relax=False, at_most=best + 0.01)
        assert context.is_proven()
        assert context.bound <= best + 1e-9
