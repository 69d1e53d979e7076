"""Groups of activities that maximum lags tie together, each solved alone.

If one group has no plan, the whole has none. Otherwise the groups, kept rigid, are easy to place.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from workbench.engines.scheduling.cpsat.engine import improve
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solution import Flags, owners
from workbench.engines.workers.context import Context


def settle_cycles(problem: SchedulingProblem, context: Context, seconds: float) -> None:
    """Look for a first plan, or a proof that there is none."""
    lags, count = problem.lags.reshape(-1, 5), problem.activities
    graph = coo_array((np.ones(len(lags)), (lags[:, 0], lags[:, 1])), shape=(count, count))
    group = connected_components(graph, connection="strong")[1]
    sizes, clock, rigid = np.bincount(group), Context(seconds), []

    def needless() -> bool:
        return context.should_stop() or context.best is not None

    def has_a_plan() -> bool:
        return needless() or trial.best is not None

    for number in sorted(np.flatnonzero(sizes > 1), key=sizes.__getitem__):
        trial = Context(clock.remaining())
        part = _alone(problem, group == number)
        improve(part, trial, threads=1, seed=context.seed, relax=False, give_up=needless)
        if trial.best is None:
            if trial.is_proven():
                context.prove_infeasible()
            return
        members, start = np.flatnonzero(group == number), trial.best.start
        first = members[start.argmin()]
        for other, gap in zip(members, start - start.min(), strict=True):
            rigid += [(first, other, 0, 0, gap), (other, first, 0, 0, -gap)] * int(other != first)
    if rigid:
        blocks = replace(problem, lags=np.vstack([lags, np.array(rigid)]))
        # Its bounds hold only for rigid groups, so it reports to a context of its own.
        trial = Context(clock.remaining())
        improve(blocks, trial, threads=1, seed=context.seed, relax=False, give_up=has_a_plan)
        if trial.best:
            context.report(trial.best, "cpsat")


def _alone(problem: SchedulingProblem, members: Flags) -> SchedulingProblem:
    """Without dates or costs. Any plan can then be shifted, so one start may be fixed."""
    options, count = members[problem.activity_of], int(members.sum())
    demands = options[owners(problem.demand_first)]
    lags = problem.lags.reshape(-1, 5)
    lags = lags[members[lags[:, :2]].all(axis=1)]
    lags[:, :2] = (np.cumsum(members) - 1)[lags[:, :2]]
    longest = int(problem.duration[problem.options(int(members.argmax()))].max())
    horizon = 2 * problem.horizon + longest
    release, deadline = np.zeros(count, np.int64), np.full(count, horizon)
    release[0], deadline[0] = problem.horizon, problem.horizon + longest
    return replace(
        problem,
        option_first=np.append(0, np.cumsum(np.diff(problem.option_first)[members])),
        duration=problem.duration[options],
        cost=np.zeros(options.sum()),
        demand_first=np.append(0, np.cumsum(np.diff(problem.demand_first)[options])),
        demand_resource=problem.demand_resource[demands],
        demand_units=problem.demand_units[demands],
        closed=problem.closed[:0],
        lags=lags,
        release=release,
        deadline=deadline,
        horizon=horizon,
        makespan_weight=0.0,
        project=np.full(count, -1),
        project_weight=np.zeros(0),
        due=problem.due[:0],
        penalty=np.zeros(0),
        bonus=np.zeros(0),
        prices={},
    )
