"""A study on fixed dates as an assignment problem, for ``allocate`` and ``select``."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.solution import Floats, Ints, Solution
from workbench.engines.workers.pool import POOL
from workbench.engines.workers.runner import Job, run
from workbench.forecasting.efforts import Effort
from workbench.model.plan import Assignment, Conflict, Goal, money
from workbench.model.records import Activity, Person
from workbench.model.study import Study
from workbench.model.validation import fixed_spans, links_broken_by_dates
from workbench.questions import candidates
from workbench.questions.posing import PlainlyInfeasible, Posed, Reading, Request

Limit = tuple[Ints, Floats, float]

_JOB = Job("cbc", "cbc", "workbench.engines.assignment.cbc:solve")
_SECOND_JOB = Job(
    "highs", "highs", "workbench.engines.assignment.highs:solve_assignment", patient=True
)


@dataclass(frozen=True)
class _Choices:
    activity: Activity
    start: int
    end: int
    people: list[tuple[str | None, Effort]]


def pose_assignment(
    study: Study, request: Request, question: str, optional: Collection[str]
) -> Posed:
    """``optional`` names the projects that may be dropped."""
    facts = study.facts
    if issues := [*candidates.missing_dates(study, question), *links_broken_by_dates(facts)]:
        raise study.error(issues)
    # The worker starts up while the hours are forecast.
    POOL.prepare(_JOB.family, _JOB.entry)
    goal: Goal = "profit" if question == "select" else "cost"
    spans = fixed_spans(facts)
    everything = [_choices(study, a, *spans[a.id]) for a in facts.activities.values()]
    blocked = [(c.activity.project, found) for c in everything if (found := _blocked(study, c))]
    if fatal := [conflict for project, conflict in blocked if project not in optional]:
        raise PlainlyInfeasible(goal, fatal)
    impossible = {project: conflict.message for project, conflict in reversed(blocked)}
    work = [choices for choices in everything if choices.activity.project not in impossible]
    if request.any_plan:
        work = [choices for choices in work if choices.activity.project not in optional]
    with_work = {choices.activity.project for choices in work}
    open_projects = [name for name in optional if name in with_work]
    certain = facts.projects.keys() - impossible.keys() - set(open_projects)
    problem = _problem(study, work, open_projects, free=request.any_plan)

    def read(solution: Solution) -> Reading:
        placed, left_out = [], dict(impossible)
        for choices, first, option in zip(
            work, problem.option_first, solution.option, strict=False
        ):
            if option < 0:
                left_out.setdefault(choices.activity.project, "")
                continue
            person, effort = choices.people[option - first]
            span = (choices.activity.id, choices.start, choices.end)
            placed.append(Assignment(*span, person, hours=effort.hours, cost=effort.cost))
        reasons = {name: why or _why_dropped(study, name, work) for name, why in left_out.items()}
        return Reading(tuple(placed), left_out=reasons)

    return Posed(
        study,
        goal,
        problem,
        [_JOB, _SECOND_JOB] if request.engine == "auto" and request.threads > 1 else [_JOB],
        read,
        quick_plan=partial(_quick_plan, problem),
        constant=-sum(facts.projects[name].value for name in certain) if goal == "profit" else 0.0,
        notes=(
            *candidates.unused_tables(study, question),
            *candidates.loose_links(study, optional),
        ),
    )


def fewest_to_leave_out(study: Study, seconds: float, request: Request) -> set[str] | None:
    """As few activities as can be, without which all others can be staffed."""
    spans = fixed_spans(study.facts)
    everything = (_choices(study, a, *spans[a.id]) for a in study.facts.activities.values())
    work = [choices for choices in everything if not _blocked(study, choices)]
    each_optional = replace(
        _problem(study, work, (), free=True),
        project=np.arange(len(work)),
        project_value=np.ones(len(work)),
    )
    best = run(each_optional, [_JOB], seconds, cancel=request.cancel).best
    if best is None:
        return None
    return spans.keys() - {c.activity.id for c, o in zip(work, best.option, strict=True) if o >= 0}


def _quick_plan(problem: AssignmentProblem) -> Solution | None:
    from workbench.engines.assignment.drafting import greedy_plan

    return greedy_plan(problem)


def _choices(study: Study, activity: Activity, start: int, end: int) -> _Choices:
    people = study.facts.people
    present = [
        (name, effort)
        for name, effort in candidates.fitting_people(study, activity, end - start)
        if name is None or activity.started or not people[name].is_away(start, end)
    ]
    return _Choices(activity, start, end, present)


def _blocked(study: Study, choices: _Choices) -> Conflict | None:
    activity, calendar = choices.activity, study.calendar
    if choices.start < activity.release:
        release = calendar.describe(activity.release, activity.release + 1)
        return Conflict(f'"{activity.id}" starts before its release, {release}.', (activity.id,))
    if activity.deadline is not None and choices.end > activity.deadline:
        deadline = calendar.describe_end(activity.deadline)
        return Conflict(f'"{activity.id}" ends after its deadline, {deadline}.', (activity.id,))
    if not choices.people:
        return candidates.nobody_can(study, activity, choices.end - choices.start, choices.start)
    return None


def _problem(
    study: Study, work: Sequence[_Choices], open_projects: Sequence[str], *, free: bool
) -> AssignmentProblem:
    counts = [len(choices.people) for choices in work]
    options_of: defaultdict[str | None, list[int]] = defaultdict(list)
    cost: list[float] = []
    hours, is_change = [], []
    for choices in work:
        current = choices.activity.person
        for name, effort in choices.people:
            options_of[name].append(len(cost))
            cost.append(effort.cost)
            hours.append(effort.fit_hours)
            is_change.append(bool(current) and name != current)
    starts = np.array([choices.start for choices in work], dtype=np.int64)
    start, end = np.repeat(starts, counts), np.repeat([choices.end for choices in work], counts)
    level = np.repeat([float(choices.activity.level) for choices in work], counts)
    fit_hours = np.array(hours, dtype=float)
    limits: list[Limit] = []
    for name, listed in options_of.items():
        if name is not None:
            person, theirs = study.facts.people[name], np.array(listed, dtype=np.int64)
            limits += _no_overload(study, person, theirs, start, end, fit_hours)
            limits += _within_budget(theirs, fit_hours, person.available_hours)
            limits += _within_budget(theirs, level, person.skill_budget)
    if (started := np.repeat([choices.activity.started for choices in work], counts)).any():
        # Started work may fill a limit, or more, without being at fault.
        limits = [(o, weights, max(most, weights @ started[o])) for o, weights, most in limits]
    changes = np.array(is_change, dtype=bool)
    number = {name: index for index, name in enumerate(open_projects)}
    return AssignmentProblem(
        option_first=np.cumsum([0, *counts]),
        cost=(np.array(cost, dtype=float) + study.settings.change_cost * changes) * (not free),
        is_change=changes & (not free),
        start=starts,
        limit_first=np.cumsum([0, *(len(options) for options, _, _ in limits)]),
        limit_option=np.concatenate([np.zeros(0, np.int64), *(limit[0] for limit in limits)]),
        limit_weight=np.concatenate([np.zeros(0), *(limit[1] for limit in limits)]),
        limit=np.array([limit[2] for limit in limits], dtype=float),
        project=np.array([number.get(c.activity.project, -1) for c in work], dtype=np.int64),
        project_value=np.array([study.facts.projects[n].value for n in open_projects], dtype=float),
    )


def _no_overload(
    study: Study, person: Person, options: Ints, start: Ints, end: Ints, hours: Floats
) -> Iterator[Limit]:
    """One limit for each maximal set of a person's options that share a day."""
    options = options[end[options] > start[options]]
    first, last = start[options], end[options]
    if study.settings.multitasking:
        load, most = hours[options] / (last - first), person.hours_per_day
    else:
        load, most = np.ones(len(options)), 1.0
    days = np.unique(first)
    # The set on a start day is maximal if something ends before the next start.
    ended = np.searchsorted(np.sort(last), np.append(days, np.iinfo(np.int64).max), side="right")
    days = days[np.diff(ended) > 0]
    running = (first <= days[:, None]) & (days[:, None] < last)
    for together in running[running @ load > most + candidates.TOLERANCE]:
        yield options[together], load[together], most


def _within_budget(options: Ints, amounts: Floats, budget: float | None) -> Iterator[Limit]:
    if budget is not None and amounts[options].sum() > budget:
        yield options, amounts[options], budget


def _why_dropped(study: Study, project: str, work: Sequence[_Choices]) -> str:
    theirs = (choices for choices in work if choices.activity.project == project)
    least = sum(min(effort.cost for _, effort in choices.people) for choices in theirs)
    value, currency = study.facts.projects[project].value, study.settings.currency
    if least >= value:
        cost, earned = money(least, currency), money(value, currency)
        return f"Its labour costs at least {cost}, and it earns {earned}."
    return "The people that it needs are too few, or earn more on other projects."
