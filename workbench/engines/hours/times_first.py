"""For teams: choose the times first and the people second.

With people pooled into circles, the problem is one for the whole-day engines, whose search is far
quicker than any that also picks teams. Its bound holds here too, and many of its plans can be
staffed.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from workbench.engines.hours.circles import circles
from workbench.engines.hours.incumbent import Incumbent
from workbench.engines.hours.network import Network
from workbench.engines.hours.problem import FULL, Aim, HoursProblem
from workbench.engines.hours.search import Search, Stop
from workbench.engines.scheduling.bounds.windows import time_windows
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.search.encoding import Encoding
from workbench.engines.solution import Solution
from workbench.engines.workers.context import Context

_MOST_TICKS = 20_000
_MOST_TASKS = 150
_PATIENCE = 10_000
_PLANS_A_ROUND = 3


def suits(problem: HoursProblem, incumbent: Incumbent) -> bool:
    """Teams, and lengths that do not depend on who is in them."""
    lengths = problem.shortest[problem.task_of_seat[problem.seat_of]]
    return bool(
        problem.aim == Aim.FINISH
        and incumbent.best
        and incumbent.best.end.max() <= _MOST_TICKS
        and problem.tasks == len(problem.mode_length) <= _MOST_TASKS
        and np.diff(problem.seat_first).max() > 1
        and len(problem.person) > len(problem.twin)
        and (problem.length <= lengths).all()
        and (problem.load == FULL).all()
        and not (problem.away.any() or len(problem.use_pool))
    )


def pooled(problem: HoursProblem, horizon: int) -> SchedulingProblem:
    found = [
        (loads // (step := np.gcd.reduce(loads)), most // step) for loads, most in circles(problem)
    ]
    units = np.array([loads for loads, _ in found], dtype=np.int64).reshape(-1, problem.tasks).T
    task, circle = np.nonzero(units)
    none, rates = np.zeros(0, np.int64), np.zeros(0)
    return SchedulingProblem(
        option_first=np.arange(problem.tasks + 1),
        duration=problem.shortest,
        cost=np.zeros(problem.tasks),
        demand_first=np.searchsorted(task, np.arange(problem.tasks + 1)),
        demand_resource=circle.copy(),
        demand_units=units[task, circle],
        capacity=np.array([most for _, most in found], dtype=np.int64),
        renewable=np.ones(len(found), dtype=bool),
        closed=none.reshape(-1, 3),
        lags=problem.lags,
        release=np.maximum(problem.release, problem.earliest_end - problem.shortest),
        deadline=np.minimum(
            np.minimum(problem.deadline, problem.latest_start + problem.shortest), horizon
        ),
        horizon=horizon,
        makespan_weight=1.0,
        project=np.full(problem.tasks, -1),
        project_weight=rates,
        due=none,
        penalty=rates,
        bonus=rates,
    )


def find_plans(
    network: Network, incumbent: Incumbent, search: Search, seed: int, stop: Stop
) -> None:
    """Many short runs, since a plan that cannot be staffed says little of others as short."""
    from workbench.engines.scheduling.search.island import Island

    assert incumbent.best
    problem = pooled(network.problem, int(incumbent.best.end.max()))
    if (windows := time_windows(problem)) is None:
        return
    encoding, draw = Encoding(problem, windows, None), np.random.default_rng(seed)
    found: list[Solution] = []

    def keep(kind: str, payload: Any) -> None:
        found.extend([payload] * (kind == "plan"))

    def has_enough() -> bool:
        return stop() or (
            bool(found) and found[-1].objective <= incumbent.bound * network.problem.day + 1e-6
        )

    while not stop():
        found.clear()
        seconds = problem.activities * 1e-3 * 2 ** draw.uniform(-1, 3)
        Island(encoding, Context(seconds, send=keep), int(draw.integers(2**31))).run(
            seconds, has_enough
        )
        for plan in found[: -_PLANS_A_ROUND - 1 : -1]:
            if plan.objective < incumbent.best.end.max() and not stop():
                holder, _ = search.machine.people_for(
                    plan.start, _PATIENCE, int(draw.integers(2**31))
                )
                search.try_out(
                    [search.machine.recipe(network.ordered(plan.start), wish=holder)],
                    stop,
                    "search",
                )


def prove(problem: HoursProblem, incumbent: Incumbent, threads: int, stop: Stop) -> None:
    """Raise the bound to the optimum with pooled people."""
    from workbench.engines.scheduling.bounds.lower import lower_bound
    from workbench.engines.scheduling.cpsat.engine import improve

    assert incumbent.best
    finish = int(incumbent.best.end.max())
    sooner = pooled(problem, finish - 1)

    def pass_on(kind: str, bound: Any) -> None:
        if kind == "bound":
            incumbent.raise_bound(min(bound, finish) / problem.day)

    context = Context(incumbent.context.remaining(), send=pass_on)
    context.report_bound(lower_bound(sooner))
    if not context.is_proven():
        improve(sooner, context, threads=threads, seed=incumbent.context.seed, give_up=stop)
