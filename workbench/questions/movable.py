"""What ``schedule``, ``size`` and ``support`` share: their engines, and deadlines out of reach."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from workbench.engines.scheduling.bounds.windows import time_windows
from workbench.engines.scheduling.construct import first_plan
from workbench.engines.scheduling.portfolio import scheduling_jobs
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.workers.runner import Job
from workbench.forecasting.work import Work
from workbench.model.notes import Note
from workbench.model.plan import Conflict, Goal
from workbench.model.tables import MAX_HORIZON_DAYS
from workbench.questions.budgets import joint_budgets
from workbench.questions.candidates import no_multitasking
from workbench.questions.posing import PlainlyInfeasible, Posed, Request
from workbench.questions.scheduling import Built, build_problem, without_objective

_SECONDS_FOR_A_QUICK_PLAN = 0.6
_OWN_JOBS = {
    "cbc": Job("cbc", "cbc", "workbench.engines.scheduling.cbc.engine:solve"),
    "branch-and-bound": Job(
        "branch-and-bound",
        "compiled",
        "workbench.engines.scheduling.sizing.tree:solve",
        patient=True,
    ),
    "marginal": Job(
        "marginal", "compiled", "workbench.engines.scheduling.sizing.marginal:solve", patient=True
    ),
}


def pose_movable(work: Work, request: Request, goal: Goal, notes: tuple[Note, ...] = ()) -> Posed:
    built = build_problem(work, goal)
    if conflicts := [*_deadlines_out_of_reach(built), *joint_budgets(built)]:
        raise PlainlyInfeasible(goal, conflicts)
    problem = without_objective(built.problem) if request.any_plan else built.problem
    options = {} if request.generations is None else {"generations": request.generations}
    own = _OWN_JOBS.get(request.engine)
    jobs = [own] if own else scheduling_jobs(problem, request.engine, request.threads, options)
    if not built.complete:
        notes += (
            Note(
                "not-exhaustive",
                "There were too many mixes of units to try them all, so no plan can be proven "
                "best. Lower capacities leave fewer.",
            ),
        )
    return Posed(
        work.study,
        goal,
        problem,
        jobs,
        built.read,
        quick_plan=partial(first_plan, problem, seconds=_SECONDS_FOR_A_QUICK_PLAN),
        start=built.solution_like(request.start) if request.start else None,
        remarks=(*notes, *no_multitasking(work.study)),
        exact=built.complete,
    )


def earliest_ends(problem: SchedulingProblem) -> list[int] | None:
    """Each activity's earliest end if nothing had a deadline and nothing competed for resources."""
    far = 100 * MAX_HORIZON_DAYS
    windows = time_windows(
        replace(problem, deadline=np.full_like(problem.deadline, far), horizon=far)
    )
    if windows is None:
        return None
    ends = np.where(windows.earliest <= windows.latest, windows.earliest + problem.duration, far)
    return list(np.minimum.reduceat(ends, problem.option_first[:-1]).tolist())


def _deadlines_out_of_reach(built: Built) -> Iterator[Conflict]:
    facts, calendar = built.study.facts, built.study.calendar
    if all(activity.deadline is None for activity in facts.activities.values()):
        return
    ends = earliest_ends(built.problem)
    if ends is None or not built.complete:
        return
    end_of = dict(zip(facts.activities, ends, strict=False))
    scopes = [("The deadline", facts.deadline, list(facts.activities))]
    for project in facts.projects.values():
        theirs = [a.id for a in facts.activities.values() if a.project == project.name]
        scopes.append((f'The deadline of "{project.name}"', project.deadline, theirs))
    for subject, deadline, names in scopes:
        late = [name for name in names if deadline is not None and end_of[name] > deadline]
        if late and deadline is not None:
            earliest = max(end_of[name] for name in late)
            numbered = f" (day {earliest})" if calendar.start_date else ""
            yield Conflict(
                f"{subject}, {calendar.describe_end(deadline)}, is shorter than the critical path. "
                f"The earliest possible finish is {calendar.describe_end(earliest)}{numbered}.",
                tuple(facts.activities),
            )
