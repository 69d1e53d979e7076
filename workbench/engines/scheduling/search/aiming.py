"""Shortening a plan where budgets are tight: fix the end a day sooner, and spend less.

The last end alone is a poor guide, since most changes leave it as it is. What a plan with a fixed
end spends tells the search of every small gain.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.windows import time_windows
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.search.encoding import Encoding
from workbench.engines.scheduling.search.island import Island
from workbench.engines.workers.context import Context

_SHARE_BEFORE, _SHARE_FOR_TRIAL = 0.05, 0.12
_FEWEST_SECONDS = 0.5
_FINE = 1.2
"""What an overdrawn unit costs on top of its worth, which balances one budget against another."""


def search(
    encoding: Encoding, context: Context, lane: int, seconds: float, stop: Callable[[], bool]
) -> None:
    """An island's search, which aims at fixed ends instead if budgets are what holds it back."""
    problem, ends = encoding.problem, time.monotonic() + seconds
    island = Island(encoding, context, lane)
    has_budgets = encoding.tables.facts[0]["has_budgets"]
    if has_budgets and usage.is_only_makespan(problem) and seconds >= _FEWEST_SECONDS:
        island.run(_SHARE_BEFORE * seconds, stop)
        for length in (_SHARE_FOR_TRIAL * seconds, seconds):
            until = min(time.monotonic() + length, ends)
            if not aim(problem, context, int(island.rng.integers(2**31)), until, stop):
                break
    island.run(ends - time.monotonic(), stop)


def aim(
    problem: SchedulingProblem, context: Context, seed: int, ends: float, stop: Callable[[], bool]
) -> bool:
    """Whether the last target could be met at all, if only by overdrawing."""
    spent, worth = usage.spent(problem), 100 / problem.capacity.clip(1)
    cost = np.zeros(len(problem.duration))
    np.add.at(cost, spent.option, spent.units * worth[spent.resource])
    on_time = False

    def is_settled() -> bool:
        beaten = context.best is not None and context.best.objective <= target
        return beaten or trial.best is not None or stop()

    while context.best and not stop() and (left := ends - time.monotonic()) > 0:
        target = round(context.best.objective) - 1
        deadline = problem.deadline.clip(None, target)
        sooner = replace(problem, cost=cost, makespan_weight=0.0, deadline=deadline, horizon=target)
        windows = time_windows(sooner)
        if windows is None:
            return False
        trial = Context(left, seed=context.seed)
        island = Island(Encoding(sooner, windows, None, fines=_FINE * worth), trial, seed)
        island.run(left, is_settled)
        if trial.best:
            context.report(problem.solution(trial.best.option, trial.best.start), "genetic")
        elif not is_settled() and (nearest := island.fittest):
            return bool((nearest.start + problem.duration[nearest.option] <= deadline).all())
        on_time = True
    return on_time
