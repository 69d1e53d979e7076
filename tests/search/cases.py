"""Seeded scheduling problems, with a checker and an exhaustive search free of engine code."""

import dataclasses
import itertools
import math
import random
from functools import cache

import numpy as np

from workbench.engines.scheduling.portfolio import scheduling_jobs
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.workers.runner import run


def solve(problem, engine, seconds=60, threads=1, seed=0, **options):
    outcome = run(problem, scheduling_jobs(problem, engine, threads, options), seconds, seed=seed)
    assert not outcome.failures
    return outcome


def build(options, capacity, *, horizon, renewable=None, lags=(), closed=(), **fields):
    """``options`` lists, for each activity, its (days, cost, {resource: units})."""
    flat = [option for choices in options for option in choices]
    count, projects = len(options), len(fields.get("due", ()))

    def ints(values):
        return np.array(list(values), dtype=np.int64)

    def rates(name):
        return np.array(fields.get(name, [0] * projects), dtype=float)

    return SchedulingProblem(
        option_first=ints(itertools.accumulate(map(len, options), initial=0)),
        duration=ints(days for days, _, _ in flat),
        cost=np.array([cost for _, cost, _ in flat], dtype=float),
        demand_first=ints(itertools.accumulate((len(needs) for *_, needs in flat), initial=0)),
        demand_resource=ints(resource for *_, needs in flat for resource in needs),
        demand_units=ints(units for *_, needs in flat for units in needs.values()),
        capacity=ints(capacity),
        renewable=np.array(renewable or [True] * len(capacity), dtype=bool),
        closed=ints(closed).reshape(-1, 3),
        lags=ints(lags).reshape(-1, 5),
        release=ints(fields.get("release", [0] * count)),
        deadline=ints(fields.get("deadline", [horizon] * count)),
        horizon=horizon,
        makespan_weight=fields.get("makespan_weight", 1.0),
        project=ints(fields.get("project", [-1] * count)),
        project_weight=rates("project_weight"),
        due=ints(fields.get("due", ())),
        penalty=rates("penalty"),
        bonus=rates("bonus"),
        prices=fields.get("prices", {}),
    )


def mixed(seed, count=4, horizon=8):
    """Each feature is on or off by chance, so that plain and rich problems both occur."""
    rng = random.Random(seed)

    def on(chance=0.4):
        return rng.random() < chance

    fractional, costly, has_budget, general = on(), on(), on(), on(0.5)

    def money(top):
        return rng.uniform(0, top) if fractional else rng.randint(0, top)

    capacity = [1, rng.choice([1, 2, 3]), rng.randint(2, 5), rng.randint(count, 2 * count)]

    def option():
        needs = {r: rng.randint(1, capacity[r] + on(0.03)) for r in range(3) if on(0.5)}
        if has_budget:
            needs[3] = rng.randint(0, 3)
        return rng.choice([0, 1, 1, 2, 2, 3]), money(6) * costly, needs

    widest = rng.choice([1, 2, 3])
    options = [[option() for _ in range(rng.randint(1, widest))] for _ in range(count)]
    lags = []
    for pair in itertools.combinations(rng.sample(range(count), count), 2):
        if on(1.2 / count):
            ends = (rng.randint(0, 1), rng.randint(0, 1)) if general else (1, 0)
            lag = rng.randint(-1, 2) if general else 0
            lags.append((*pair, *ends, lag))
            if general and on():
                lags.append((*pair[::-1], *ends[::-1], -lag - rng.randint(0, 2)))
    fields = {"makespan_weight": rng.choice([0, 1, 1, money(3)])}
    if on():
        fields["release"] = [rng.randint(0, 3) * on() for _ in options]
    if on():
        fields["deadline"] = [horizon - rng.randint(0, horizon // 2) * on() for _ in options]
    if on():
        fields["project"] = [rng.randint(-1, 1) for _ in options]
        fields["due"] = [rng.randint(0, horizon) for _ in range(2)]
        for name in ("project_weight", "penalty", "bonus"):
            fields[name] = [money(4) * on(0.6) for _ in range(2)]
    if on(0.3):
        fields["prices"] = {
            r: np.cumsum([money(4) for _ in range(capacity[r] + 1)], dtype=float)
            for r in range(3)
            if on(0.7)
        }
    starts = {r: rng.randint(0, horizon - 2) for r in range(3) if on(0.25)}
    closed = [(r, start, start + rng.randint(1, 2)) for r, start in starts.items()]
    renewable = [True, True, True, False]
    return build(
        options, capacity, horizon=horizon, renewable=renewable, lags=lags, closed=closed, **fields
    )


def stretched(problem, days=1, units=1):
    """The same problem in shorter days and smaller units."""
    lags, closed = problem.lags * [1, 1, 1, 1, days], problem.closed * [1, days, days]
    times = ("duration", "release", "deadline", "due", "horizon")
    return dataclasses.replace(
        problem,
        **{name: getattr(problem, name) * days for name in times},
        lags=lags,
        closed=closed,
        capacity=problem.capacity * units,
        demand_units=problem.demand_units * units,
        prices={r: np.repeat(price, units)[units - 1 :] for r, price in problem.prices.items()},
    )


def daily_use(problem, placed):
    use = {}
    for option, start in placed:
        for resource, units in problem.demands(option):
            days = range(start, start + problem.duration[option])
            for day in days if problem.renewable[resource] else [None]:
                use[resource, day] = use.get((resource, day), 0) + units
    return use


def keeps_rules(problem, placed):
    """``placed`` holds the (option, start) of the first so many activities."""
    moments = [(start, start + problem.duration[option]) for option, start in placed]
    for activity, (option, start) in enumerate(placed):
        if option not in problem.options(activity):
            return False
        if start < problem.release[activity] or moments[activity][1] > problem.deadline[activity]:
            return False
    for before, after, from_end, to_end, lag in problem.lags.tolist():
        both = max(before, after) < len(placed)
        if both and moments[before][from_end] + lag > moments[after][to_end]:
            return False
    use = daily_use(problem, placed)
    if any(use.get((r, day)) for r, a, b in problem.closed.tolist() for day in range(a, b)):
        return False
    return all(units <= problem.capacity[resource] for (resource, _), units in use.items())


def objective(problem, placed):
    ends = [start + problem.duration[option] for option, start in placed]
    total = problem.makespan_weight * max(ends) + sum(problem.cost[o] for o, _ in placed)
    for project, due in enumerate(problem.due):
        end = max((e for a, e in enumerate(ends) if problem.project[a] == project), default=0)
        total += problem.project_weight[project] * end
        total += problem.penalty[project] * max(end - due, 0)
        total -= problem.bonus[project] * max(due - end, 0)
    use = daily_use(problem, placed) if problem.prices else {}
    for resource, price in problem.prices.items():
        total += price[max((n for (r, _), n in use.items() if r == resource), default=0)]
    return total


def check(problem, plan):
    placed = list(zip(plan.option.tolist(), plan.start.tolist(), strict=True))
    assert len(placed) == problem.activities
    assert keeps_rules(problem, placed)
    assert math.isclose(plan.objective, objective(problem, placed), abs_tol=1e-9)


@cache
def solved(seed):
    """A small mixed problem, every valid plan with its objective, and the least objective."""
    problem, partial = mixed(seed, horizon=7), [()]
    for activity in range(problem.activities):
        steps = list(itertools.product(problem.options(activity), range(problem.horizon + 1)))
        longer = ((*placed, step) for placed in partial for step in steps)
        partial = [placed for placed in longer if keeps_rules(problem, placed)]
    plans = {placed: objective(problem, placed) for placed in partial}
    return problem, plans, min(plans.values(), default=math.inf)
