"""Every scheduling engine against exhaustive search, on problems that mix all features."""

import math
import os

import pytest

from tests.search.cases import check, solve, solved
from tests.seeds import batches, one_by_one
from workbench.engines.scheduling.bounds.lower import lower_bound
from workbench.engines.scheduling.bounds.windows import time_windows
from workbench.engines.scheduling.construct import first_plan

SEEDS = range(int(os.environ.get("WORKBENCH_SEEDS", 80)))


@pytest.mark.parametrize("seeds", batches(12, len(SEEDS)))
def test_the_cases_include_feasible_and_infeasible_ones(seeds):
    infeasible = sum(solved(seed)[2] == math.inf for seed in seeds)
    assert len(seeds) / 10 < infeasible < len(seeds) / 2


@pytest.mark.parametrize("seed", one_by_one(12, SEEDS))
def test_windows_keep_every_plan_under_the_ceiling(seed):
    problem, plans, best = solved(seed)
    for ceiling in (best, best + 2.5, math.inf):
        windows = time_windows(problem, ceiling)
        steps = {step for placed, value in plans.items() if value <= ceiling for step in placed}
        assert all(windows.earliest[o] <= start <= windows.latest[o] for o, start in steps)


@pytest.mark.parametrize("seed", one_by_one(12, SEEDS))
def test_the_lower_bound_is_never_above_the_optimum(seed):
    problem, _, best = solved(seed)
    assert lower_bound(problem) <= best + 1e-9


@pytest.mark.parametrize("seeds", batches(12, len(SEEDS)))
def test_first_plans_are_valid_and_nearly_always_found(seeds):
    feasible = [solved(seed)[0] for seed in seeds if solved(seed)[1]]
    found = [(problem, first_plan(problem, seconds=30, passes=5)) for problem in feasible]
    for problem, plan in found:
        if plan:
            check(problem, plan)
    assert sum(plan is not None for _, plan in found) >= 0.97 * len(feasible)


@pytest.mark.parametrize("engine", ["cpsat", "auto"])
@pytest.mark.parametrize("seed", one_by_one(12, SEEDS))
def test_exact_engines_equal_exhaustive_search(engine, seed):
    problem, plans, best = solved(seed)
    outcome = solve(problem, engine, threads=1 + seed % 2)
    if not plans:
        assert outcome.infeasible
        return
    assert outcome.optimal
    check(problem, outcome.best)
    assert outcome.best.objective == pytest.approx(best, rel=1e-6, abs=1e-9)
    assert outcome.bound <= best + 1e-9


@pytest.mark.parametrize("seeds", batches(12, len(SEEDS)))
def test_genetic_plans_are_valid_and_nearly_always_optimal(seeds):
    feasible = [solved(seed) for seed in seeds if solved(seed)[1]]
    misses = 0
    for problem, _, best in feasible:
        plan = solve(problem, "genetic", seconds=600, generations=10).best
        if plan:
            check(problem, plan)
        misses += not plan or plan.objective > best + 1e-9
    assert misses <= 0.03 * len(feasible)
