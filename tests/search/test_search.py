"""The compiled search on problems too large to enumerate."""

import os
import subprocess
import sys

import numpy as np
import pytest

from tests.search.cases import build, check, mixed, solve, stretched
from tests.seeds import one_by_one
from workbench.engines.scheduling.bounds.lower import lower_bound
from workbench.engines.scheduling.bounds.windows import time_windows
from workbench.engines.scheduling.construct import first_plan
from workbench.engines.scheduling.search.encoding import Encoding
from workbench.engines.workers import compiling
from workbench.engines.workers.context import Context
from workbench.engines.workers.runner import Job, run

SEEDS = range(int(os.environ.get("WORKBENCH_SEEDS", 80)) // 2)


def island_alone(problem, context):
    """Runs in a worker. Every plan that the search calls valid goes to the checker."""
    compiling.loading().result()
    from workbench.engines.scheduling.search.island import Island

    def checked(kind, plan):
        if kind == "plan":
            check(problem, plan)
            context.report(plan)

    if windows := time_windows(problem):
        own = Context(60, send=checked)
        Island(Encoding(problem, windows, None), own, 0).run(0.04, own.should_stop)


@pytest.mark.parametrize("seed", one_by_one(12, SEEDS))
def test_every_plan_of_the_search_is_valid_at_any_scale(seed):
    """Durations cross the 32 and 64 days of a vector step, and units the 16 bits of a day."""
    days, units = (1, 13, 45)[seed % 3], (1, 1, 1, 20_001)[seed % 4]
    problem = stretched(mixed(seed, count=14, horizon=(14, 40)[seed % 5 > 0]), days, units)
    outcome = run(problem, [Job("genetic", "cpsat", f"{__name__}:island_alone")], 600)
    assert not outcome.failures
    if quick := first_plan(problem, seconds=0.1):
        check(problem, quick)
    if outcome.best:
        assert lower_bound(problem) <= outcome.best.objective + 1e-6


def packing(seed, count=24):
    rng = np.random.default_rng(seed)
    options = [
        [(rng.integers(1, 70), 0, {r: rng.integers(1, 7) for r in range(3)})] for _ in range(count)
    ]
    lags = [(a, b, 1, 0, 0) for b in range(count) for a in range(b) if rng.random() < 0.05]
    return build(options, [10, 10, 10], horizon=70 * count, lags=lags, closed=[(0, 60, 70)])


def test_a_seed_and_a_number_of_generations_repeat_exactly():
    problem = packing(1)
    one, again, other = (
        solve(problem, "genetic", 600, seed=seed, generations=8) for seed in (5, 5, 6)
    )
    assert one.best.start.tolist() == again.best.start.tolist()
    assert [step[1] for step in one.trace] == [step[1] for step in again.trace]
    assert one.best.start.tolist() != other.best.start.tolist()


def test_genetic_schedules_are_active_and_beat_the_list():
    problem = packing(2, count=16)
    plan = solve(problem, "genetic", 600, generations=20).best
    check(problem, plan)
    assert plan.objective < first_plan(problem).objective
    ends = [0, 70, *(plan.start + problem.duration).tolist()]
    for activity, start in enumerate(plan.start):
        for earlier in {end for end in ends if end < start}:
            moved = plan.start.copy()
            moved[activity] = earlier
            with pytest.raises(AssertionError):
                check(problem, problem.solution(plan.option, moved))


def test_auto_names_the_engine_that_found_the_plan():
    in_a_row = build([[(2, 0, {0: 1})], [(3, 0, {0: 1})]], [1], horizon=5)
    outcome = solve(in_a_row, "auto")
    assert (outcome.best.objective, outcome.optimal, outcome.engine) == (5, True, "list")


def test_work_that_only_two_people_can_do_bounds_the_makespan():
    """Thirty days of it, and one of the two is away for four: (30 + 4) / 2."""
    shared = [[(3, 0, {0: 1}), (3, 0, {1: 1})]] * 10
    anyone = [[(1, 0, {person: 1}) for person in range(5)]] * 6
    assert lower_bound(build(shared + anyone, [1] * 5, horizon=50, closed=[(0, 2, 6)])) == 17


def test_a_deadline_raises_the_bound_on_cost():
    """The cheap person has time for 20 of the 40 activities."""
    options = [[(1, 1, {0: 1}), (1, 5, {1: 1}), (1, 5, {2: 1})]] * 40
    problem = build(options, [1, 1, 1], horizon=20, makespan_weight=0.0)
    assert 0.98 * 120 <= lower_bound(problem) <= 120


_WHILE_COMPILING = """
from tests.search.cases import check, solve
from tests.search.test_search import packing
from workbench.engines.workers import compiling

compiling._marker("busy").touch()
for engine in ("genetic", "auto"):
    outcome = solve(packing(3), engine, 3)
    check(packing(3), outcome.best)
    assert [note.code for note in outcome.remarks] == ["compiling"]
    compiling._marker("busy").touch()
"""


def test_a_solve_during_compilation_has_a_plan_and_says_so(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    root = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    subprocess.run([sys.executable, "-c", _WHILE_COMPILING], env=environment, cwd=root, check=True)
