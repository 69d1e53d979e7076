"""The model that one would write first in CP-SAT, for plans in hours.

An optional interval for each seat and candidate, and a cumulative for each person. Work does not
pause, but lies wholly outside absences. It gets no first plan, bound or implied constraint.
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from workbench.engines.hours.problem import FULL, HoursProblem
from workbench.engines.workers import runner
from workbench.engines.workers.context import Context
from workbench.forecasting.work import Work
from workbench.model.plan import Plan
from workbench.model.study import Study
from workbench.questions.hours.building import Built
from workbench.verification import violations


def plain_plan(study: Study, seconds: float, threads: int) -> Plan:
    """The limit covers the solver alone, not the building of its model."""
    built = Built(Work.of(study), "makespan")
    found, proven = runner.call(
        "peer", "benchmarks.plain_cpsat:solve", (built.problem, seconds, threads)
    )
    if found is None:
        return Plan(study, "schedule", "makespan", "unknown")
    status, bound = ("optimal", found.objective) if proven else ("feasible", None)
    plan = Plan(
        study,
        "schedule",
        "makespan",
        status,
        found.objective,
        bound,
        placed=built.read(found).placed,
    )
    assert not violations(plan), violations(plan)[:3]
    return plan


def solve(asked: tuple[HoursProblem, float, int], context: Context) -> None:
    from ortools.sat.python import cp_model

    problem, seconds, threads = asked
    model, lines, holds = cp_model.CpModel(), defaultdict(list), []
    start = [model.new_int_var(int(first), problem.horizon, "") for first in problem.release]
    lengths = problem.shortest.tolist()
    assert (problem.length <= problem.shortest[problem.task_of_seat[problem.seat_of]]).all(), (
        "people are equally fast"
    )
    for task, length in enumerate(lengths):
        seats_of = defaultdict(list)
        for seat in problem.seats(task):
            for c in problem.candidates(seat):
                holds.append(chosen := model.new_bool_var(""))
                interval = model.new_optional_fixed_size_interval_var(
                    start[task], length, chosen, ""
                )
                lines[problem.person[c]].append((interval, int(problem.load[c])))
                seats_of[problem.person[c]].append(chosen)
            model.add_exactly_one(holds[problem.candidate_first[seat] :])
        for theirs in seats_of.values():
            model.add_at_most_one(theirs)
    for person, uses in lines.items():
        for day in np.flatnonzero(problem.days_away(person)).tolist():
            uses.append(
                (model.new_fixed_size_interval_var(day * problem.day, problem.day, ""), FULL)
            )
        if all(load == FULL for _, load in uses):
            model.add_no_overlap([interval for interval, _ in uses])
        else:
            model.add_cumulative(*zip(*uses, strict=True), FULL)
    for before, after, from_end, to_end, lag in problem.lags.tolist():
        model.add(
            start[after] + to_end * lengths[after]
            >= start[before] + from_end * lengths[before] + lag
        )
    finish = model.new_int_var(0, problem.horizon, "")
    model.add_max_equality(finish, [s + length for s, length in zip(start, lengths, strict=True)])
    model.minimize(finish)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        context.reply((None, False))
        return
    starts = np.array([solver.value(s) for s in start])
    holder = np.flatnonzero([solver.value(chosen) for chosen in holds])
    plan = problem.booking(np.arange(problem.tasks), holder, starts, starts + lengths)
    context.reply((plan, status == cp_model.OPTIMAL))
