"""What the scheduling benchmark runs inside worker processes."""

from __future__ import annotations

import importlib

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.workers import compiling
from workbench.engines.workers.context import Context


def warm_auto(_: object, context: Context) -> None:
    importlib.import_module("workbench.engines.scheduling.cpsat.engine")
    compiling.loading().result()
    context.reply(None)


def pyjobshop(asked: tuple[SchedulingProblem, float, int, int], context: Context) -> None:
    """Replies with the plan or None, the bound, and whether it is proven.

    People are machines, zero demands are left out, and the time to build the model is not counted.
    """
    from pyjobshop import Model, SolveStatus

    problem, seconds, threads, seed = asked
    model = Model()
    is_person = problem.renewable & (problem.capacity == 1)
    resources = [
        model.add_machine()
        if person
        else (model.add_renewable if renews else model.add_consumable)(units)
        for units, renews, person in zip(
            problem.capacity.tolist(), problem.renewable, is_person, strict=True
        )
    ]
    # These files have no releases or deadlines, and a horizon makes the peer's plans worse.
    tasks = [model.add_task() for _ in range(problem.activities)]
    options = len(problem.duration)
    holds, spends = usage.held(problem).by_option(options), usage.spent(problem).by_option(options)
    for option, activity in enumerate(problem.activity_of.tolist()):
        needs = holds[option] + spends[option]
        demands = [0 if is_person[resource] else units for resource, units in needs]
        used = [resources[resource] for resource, _ in needs]
        model.add_mode(tasks[activity], used, int(problem.duration[option]), demands)
    link = {
        (0, 0): model.add_start_before_start,
        (0, 1): model.add_start_before_end,
        (1, 0): model.add_end_before_start,
        (1, 1): model.add_end_before_end,
    }
    for before, after, from_end, to_end, lag in problem.lags.tolist():
        link[from_end, to_end](tasks[before], tasks[after], lag)
    result = model.solve(time_limit=seconds, num_workers=threads, display=False, random_seed=seed)
    plan = None
    if result.status in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        chosen = np.array([(task.mode, task.start) for task in result.best.tasks])
        plan = problem.solution(chosen[:, 0], chosen[:, 1])
    context.reply((plan, result.lower_bound, result.status == SolveStatus.OPTIMAL))


def warm_hours(nothing: None, context: Context) -> None:
    for module in ("engine", "cpsat.proving"):
        importlib.import_module(f"workbench.engines.hours.{module}")
    for search in (compiling.DAYS, compiling.HOURS):
        compiling.loading(search).result()
    context.reply(None)


def warm_engine(entry: str, context: Context) -> None:
    module = entry.partition(":")[0]
    importlib.import_module(module)
    if module.endswith("highs"):
        importlib.import_module("highspy")
    if ".hours." in module:
        warm_hours(None, context)
    elif ".scheduling.search." in module or ".scheduling.cpsat." in module:
        warm_auto(None, context)
    else:
        context.reply(None)
