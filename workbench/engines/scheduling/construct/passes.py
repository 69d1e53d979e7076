"""Passes under varied priorities: first any valid plan, then better ones."""

from __future__ import annotations

import math
import random
import sys
import time
from collections.abc import Callable, Iterator

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.lower import lower_bound
from workbench.engines.scheduling.bounds.windows import Windows, time_windows
from workbench.engines.scheduling.construct.budgets import Budgets
from workbench.engines.scheduling.construct.network import ordered
from workbench.engines.scheduling.construct.placing import Pass, Placer, Policy
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.usage import least, most
from workbench.engines.solution import Floats, Solution
from workbench.engines.workers.context import Context

_LIST_PASSES = 60
_ATTEMPTS = 2000
_OPENING_EFFORT = 1000
"""Options that the passes of an opening may look at, if that is more than one pass."""
_MANY_MAXIMUM_LAGS = 50
"""With more, a pass goes back so often that the engines are better left to themselves."""


def first_plan(
    problem: SchedulingProblem,
    *,
    seconds: float = 1.0,
    passes: int = 1,
    seed: int = 0,
    windows: Windows | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Solution | None:
    """The best plan of up to ``passes`` passes within ``seconds``; None proves nothing.

    While there is no plan, further passes are tried for as long as the time lasts.
    """
    ends = time.monotonic() + seconds
    windows = windows or time_windows(problem)
    if windows is None:
        return None

    def stop() -> bool:
        return time.monotonic() > ends or should_stop()

    found = plans(problem, windows, stop, passes=passes, attempts=_ATTEMPTS, seed=seed)
    return min(found, key=lambda plan: plan.objective, default=None)


def solve(problem: SchedulingProblem, context: Context) -> None:
    """The ``list`` engine."""
    if windows := open_with_a_plan(problem, context, "list"):
        stop, seed = context.should_stop, context.seed
        for plan in plans(
            problem, windows, stop, passes=_LIST_PASSES, attempts=_ATTEMPTS, seed=seed
        ):
            context.report(plan)


def open_with_a_plan(problem: SchedulingProblem, context: Context, credit: str) -> Windows | None:
    """How every engine begins: report a quick plan and a bound. None if that settles it."""
    windows = time_windows(problem)
    if windows is None:
        context.prove_infeasible()
        return None
    passes = min(1 + _OPENING_EFFORT // (len(problem.duration) + 1), 4)
    attempts = 3 * passes
    if np.count_nonzero(problem.lags.reshape(-1, 5)[:, 4] < 0) > _MANY_MAXIMUM_LAGS:
        passes = attempts = 1
    stop, seed = context.should_stop, context.seed
    for plan in plans(problem, windows, stop, passes=passes, attempts=attempts, seed=seed):
        context.report(plan, credit)
    if not stop():
        context.report_bound(lower_bound(problem, windows))
    return None if stop() else windows


def plans(
    problem: SchedulingProblem,
    windows: Windows,
    stop: Callable[[], bool],
    *,
    seed: int,
    passes: int = sys.maxsize,
    attempts: int = 0,
) -> Iterator[Solution]:
    """Ever better plans from so many passes, or from up to ``attempts`` while there is none."""
    if not problem.activities:
        yield problem.solution(windows.earliest, windows.earliest)
        return
    placer, rng = Placer(problem, windows), random.Random(seed)
    planner = _Planner(placer, windows, np.random.default_rng(rng.getrandbits(32)))
    capacity, reserve = problem.capacity.tolist(), planner.frugal_options()
    best: Solution | None = None
    for count in range(max(passes, attempts)):
        if stop() or (best and count >= passes):
            return
        budgets = Budgets(placer.spends, capacity, list(reserve))
        repaired = budgets.repair(placer.choices, rng, stop)
        if count % 2 == 0:
            reserve = list(budgets.held)
        if not repaired:
            continue
        attempt = Pass(placer, planner.policy(count, best), budgets)
        if attempt.run(stop):
            plan = problem.solution(np.array(attempt.option), np.array(attempt.start))
            if best is None or plan.objective < best.objective:
                best = plan
                yield plan
        planner.hurry(attempt.troubled)


def urgency(problem: SchedulingProblem, windows: Windows) -> Floats:
    """About when each activity should end: its latest end, were all due as early as can be."""
    usable = windows.usable
    end = least(problem, windows.earliest + problem.duration, usable)
    last = most(problem, windows.latest + problem.duration, usable)
    # Latest ends that hang on the distant horizon alone would dwarf any noise added to them.
    free = last > (last.max() + end.max()) / 2
    due: Floats = np.where(free, last - last.max() + end.max(), np.minimum(last, end.max())) * 1.0
    return due


def day_values(problem: SchedulingProblem) -> Floats:
    """The most that a day's delay of each activity can cost."""
    by_project = problem.project_weight + np.maximum(problem.penalty, problem.bonus)
    values: Floats = problem.makespan_weight + np.append(by_project, 0.0)[problem.project]
    return values


class _Planner:
    """Draws the policy of each pass, and learns from those that miss a deadline."""

    def __init__(self, placer: Placer, windows: Windows, rng: np.random.Generator) -> None:
        self._placer, self._rng = placer, rng
        self._problem = problem = placer.problem
        self._usable = windows.usable
        self._urgency = urgency(problem, windows)
        self._last_end = most(problem, windows.latest + problem.duration, self._usable)
        self._first_end = least(problem, windows.earliest + problem.duration, self._usable)
        self._day = max(float(problem.duration[self._usable].mean()), 1.0)
        self._hurry = np.zeros(problem.activities)
        self._crowding = self._share(usage.held(problem)) * problem.duration
        self._spending = self._share(usage.spent(problem))
        self._extra_cost = (
            problem.cost - least(problem, problem.cost, self._usable)[problem.activity_of]
        )

    def _share(self, rows: usage.Usage) -> Floats:
        """How much of the resources each option takes, counting sought-after ones for more."""
        problem = self._problem
        share = rows.units / problem.capacity[rows.resource].clip(1)
        choices = np.diff(problem.option_first)[problem.activity_of[rows.option]]
        sought = np.bincount(rows.resource, share / choices, len(problem.capacity))
        share *= sought[rows.resource] / max(sought.max(initial=0), 1e-9)
        return np.bincount(rows.option, share, len(problem.duration)).astype(float)

    def frugal_options(self) -> list[int]:
        spending = self._spending.tolist()
        return [min(options, key=spending.__getitem__) for options in self._placer.choices]

    def hurry(self, troubled: list[int]) -> None:
        self._hurry *= 0.95
        self._hurry[troubled] += self._day * self._rng.random(len(troubled))
        for activity in set(troubled):
            for other, *_ in self._placer.waits_for[activity]:
                self._hurry[other] = max(self._hurry[other], self._hurry[activity])

    def policy(self, count: int, best: Solution | None) -> Policy:
        problem, rng = self._problem, self._rng
        noise = rng.random(problem.activities) * self._day * rng.random() * 3 * (count > 0)
        priority = self._urgency - self._hurry + noise
        values = day_values(problem)
        if np.ptp(values) > 0 and rng.random() < 0.7 and (best or not count):
            priority = priority - np.unique(values, return_inverse=True)[1] * self._urgency.max()
        surcharge = self._crowding * (rng.random() * 1.5 if count else 0.3)
        thrift = rng.random() ** 2 * 2 if count else 0.3
        surcharge += self._spending * problem.activities * self._day * thrift
        aim = self._last_end.astype(float)
        if best is None and count:
            surcharge += rng.random(len(surcharge)) * self._day * rng.random() * 2
        elif self._extra_cost.any():
            patience = math.exp(rng.uniform(0, math.log(problem.activities + 1))) if count else 2
            value = np.maximum(values / patience, 1e-4 * self._extra_cost.max() / self._day)
            surcharge += self._extra_cost / value[problem.activity_of]
            aim -= (aim - self._first_end) * rng.random() ** 2 * (count > 0)
        order = ordered(self._placer.followers, priority.tolist())
        return Policy(order, surcharge.tolist(), self._capacity(best), aim.tolist())

    def _capacity(self, best: Solution | None) -> list[int]:
        """Where capacity has a price, try to do with less than the best plan."""
        problem = self._problem
        capacity = problem.capacity.copy()
        if best and problem.prices:
            priced = list(problem.prices)
            capacity[priced] = problem.peaks(best.option, best.start)[priced]
            cut = self._rng.choice(priced)
            capacity[cut] -= math.ceil(capacity[cut] * 0.4 * self._rng.random() ** 2)
        return list(capacity.tolist())
