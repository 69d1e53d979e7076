"""Aiming at ever earlier ends reaches the optimum, and reports no plan that overdraws."""

import itertools
import math
import random
import time

import numpy as np
import pytest

from tests.search.cases import build, check
from tests.seeds import one_by_one
from workbench.engines.workers import compiling
from workbench.engines.workers.context import Context
from workbench.engines.workers.runner import Job, run

TASKS, BUDGET = 7, 30


def one_after_another(seed):
    """One person's tasks, whose quicker options spend more of two budgets; and the least end."""
    rng = random.Random(seed)

    def choices():
        days = sorted(rng.sample(range(1, 10), 3), reverse=True)
        spent = [[rng.randint(0, 2), rng.randint(3, 6), rng.randint(7, 10)] for _ in range(2)]
        return [(d, 0, {0: 1, 1: a, 2: b}) for d, a, b in zip(days, *spent, strict=True)]

    options = [choices() for _ in range(TASKS)]
    least = min(
        sum(days for days, _, _ in picks)
        for picks in itertools.product(*options)
        if all(sum(needs[budget] for *_, needs in picks) <= BUDGET for budget in (1, 2))
    )
    renewable = [True, False, False]
    return build(options, [1, BUDGET, BUDGET], horizon=70, renewable=renewable), least


def aiming_alone(problem, context):
    """Runs in a worker, from the slowest plan."""
    compiling.loading().result()
    from workbench.engines.scheduling.search.aiming import aim

    def checked(kind, plan):
        if kind == "plan":
            check(problem, plan)
            context.report(plan)

    own, slowest = Context(120, send=checked), problem.option_first[:-1]
    days = problem.duration[slowest]
    own.report(problem.solution(slowest, np.cumsum(days) - days))
    own.report_bound(context.options["least"])
    aim(problem, own, 0, time.monotonic() + 120, own.should_stop)


@pytest.mark.parametrize("seed", one_by_one(3, range(20)))
def test_against_exhaustive_search(seed):
    problem, least = one_after_another(seed)
    job = Job("genetic", "cpsat", f"{__name__}:aiming_alone", options={"least": least})
    outcome = run(problem, [job], 600)
    assert not outcome.failures
    assert math.isclose(outcome.best.objective, least)
