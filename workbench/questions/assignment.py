"""A study on fixed dates as an assignment problem, for ``allocate`` and ``select``."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from workbench.engines import jobs
from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.solution import Floats, Solution
from workbench.engines.workers.runner import Job, run
from workbench.forecasting.work import Work
from workbench.model.notes import Note
from workbench.model.plan import Assignment, Conflict, Goal, Member, money, summary_team
from workbench.model.study import Study
from workbench.questions import begun, candidates
from workbench.questions.fixed_problem import Layout
from workbench.questions.fixed_seats import Fixed, FixedSeats
from workbench.questions.overbooking import cleared
from workbench.questions.posing import PlainlyInfeasible, Posed, Reading, Request, some

_JOB = jobs.ASSIGNMENT
_SECOND_JOB = Job(
    "highs", "highs", "workbench.engines.assignment.highs:solve_assignment", patient=True
)
_EMPTY = "It has no activities, so its value is not counted."


def pose_assignment(
    work: Work, request: Request, question: str, optional: Collection[str]
) -> Posed:
    """``optional`` names the projects that may be dropped."""
    study = work.study
    facts = study.facts
    # The worker starts up while the hours are forecast.
    jobs.expect(_JOB)
    seats = FixedSeats(work, question)
    goal: Goal = "profit" if question == "select" else "cost"
    blocked = [(fixed.activity.project, fixed.conflict) for fixed in seats.all if fixed.conflict]
    if fatal := [conflict for project, conflict in blocked if project not in optional]:
        raise PlainlyInfeasible(goal, fatal)
    impossible = {project: conflict.message for project, conflict in reversed(blocked)}
    if question == "select":
        used = {fixed.activity.project for fixed in seats.all}
        impossible |= {name: _EMPTY for name in facts.projects if name not in used}
    staffed = [fixed for fixed in seats.all if fixed.activity.project not in impossible]
    if request.any_plan and not any(person.min_hours for person in facts.people.values()):
        staffed = [fixed for fixed in staffed if fixed.activity.project not in optional]
    owed = [name for name, person in facts.people.items() if person.min_hours]
    if owed and not staffed:
        message = f"No project can be staffed, so nobody reaches their min_hours: {some(owed)}."
        raise PlainlyInfeasible(goal, [Conflict(message, people=tuple(owed))])
    worth = _worth(study) if question == "select" else {}
    with_work = {fixed.activity.project for fixed in staffed}
    values = {name: worth[name] for name in optional if name in with_work}
    layout = Layout(study, seats, staffed)
    problem = layout.problem(values, free=request.any_plan)
    done = {
        f.activity.id: begun.finished(work, f.activity, f.dates.past)
        for f in staffed
        if f.finished and f.dates.past
    }
    certain = sum(
        value for name, value in worth.items() if name not in values and name not in impossible
    )

    def read(solution: Solution) -> Reading:
        placed, left_out, chosen = [], dict(impossible), solution.option.tolist()
        for fixed, row in zip(staffed, layout.first_row, strict=False):
            if chosen[row] < 0:
                left_out.setdefault(fixed.activity.project, "")
            else:
                options = chosen[row : row + len(fixed.places)]
                placed.append(
                    done.get(fixed.activity.id) or _placed(study, seats, layout, fixed, options)
                )
        reasons = {
            name: why or _why_dropped(study, name, staffed) for name, why in left_out.items()
        }
        return Reading(tuple(placed), left_out=reasons)

    salaried = np.array([*(person.salaried for person in facts.people.values()), False])[
        layout.person
    ]
    freeing = question == "allocate" and salaried.any()
    return Posed(
        study,
        goal,
        problem,
        [_JOB, _SECOND_JOB] if request.engine == "auto" and request.threads > 1 else [_JOB],
        read,
        quick_plan=partial(_quick_plan, problem),
        constant=sum(placed.cost for placed in done.values()) - certain,
        remarks=(*_notes(study, seats, question), *candidates.loose_links(study, optional)),
        exact=seats.complete,
        notes_on_a_plan=tuple
        if facts.in_plain_days or question == "select"
        else partial(cleared, work),
        break_ties=partial(_fewest_hours, problem, layout.hours * salaried, request)
        if freeing
        else None,
    )


def _worth(study: Study) -> dict[str, float]:
    """Each project's value, less the work on its summaries."""
    facts = study.facts
    worth = {"": 0.0} | {name: project.value for name, project in facts.projects.items()}
    for key, summary in facts.outline.summaries.items():
        project = facts.activities[facts.outline.inside[key][0]].project
        worth[project] -= sum(member.cost for member in summary_team(study, summary))
    return worth


def _placed(
    study: Study, seats: FixedSeats, layout: Layout, fixed: Fixed, options: list[int]
) -> Assignment:
    activity, dates = fixed.activity, fixed.dates
    team = [
        Member(
            seats.roster.names[layout.person[option]],
            place.seat.skill or None,
            *(float(values[option]) for values in (layout.hours, layout.cost, layout.load)),
        )
        for place, option in zip(fixed.places, options, strict=True)
    ]
    if not study.facts.in_plain_days:
        return begun.assignment(activity, team, dates.rest, dates.end, dates.past)
    span = (activity.id, int(dates.start), int(dates.end))
    if not team:
        return Assignment.solo(*span, hours=activity.hours or 0.0)
    return Assignment.solo(*span, team[0].person, hours=team[0].hours, cost=team[0].cost)


def _notes(study: Study, seats: FixedSeats, question: str) -> Iterator[Note]:
    yield from candidates.unused_tables(study, question)
    if not seats.complete:
        text = "Large teams take nobody new who is partly away, so no plan can be proven best."
        yield Note("not-exhaustive", text)
    now = study.facts.status or 0
    if late := [f.activity.id for f in seats.all if not f.dates.past and f.dates.start < now]:
        text = f"These have not begun on time, and {question} keeps their dates: {some(late)}."
        yield Note("not-begun", text, tasks=late)


def _fewest_hours(
    problem: AssignmentProblem, hours: Floats, request: Request, best: Solution, seconds: float
) -> Solution:
    """Of the plans that cost no more cash, one that frees the most salaried hours."""
    paid = np.flatnonzero(problem.cost)
    scale = max(best.objective, 1.0) / 1e4
    capped = replace(problem, cost=hours)
    if len(paid):
        capped = replace(
            capped,
            limit_first=np.append(problem.limit_first, problem.limit_first[-1] + len(paid)),
            limit_option=np.append(problem.limit_option, paid),
            limit_weight=np.append(problem.limit_weight, problem.cost[paid] / scale),
            limit=np.append(problem.limit, best.objective / scale + 1e-6),
        )
    start = capped.solution(best.option)
    found = run(capped, [_JOB], seconds, seed=request.seed, start=start, cancel=request.cancel).best
    freer = problem.solution((found or start).option)
    return (
        replace(freer, objective=best.objective)
        if abs(freer.objective - best.objective) <= 1e-5 * scale
        else best
    )


def fewest_to_leave_out(work: Work, seconds: float, request: Request) -> set[str] | None:
    """As few activities as can be, without which all others can be staffed."""
    seats = FixedSeats(work, "allocate")
    able = [fixed for fixed in seats.all if not fixed.conflict]
    layout = Layout(work.study, seats, able)
    each_optional = replace(
        layout.problem({}, free=True), project=layout.work_of_row, project_value=np.ones(len(able))
    )
    best = run(each_optional, [_JOB], seconds, cancel=request.cancel).best
    if best is None:
        return None
    staffed = {
        f.activity.id
        for f, row in zip(able, layout.first_row, strict=False)
        if best.option[row] >= 0
    }
    return work.study.facts.activities.keys() - staffed


def _quick_plan(problem: AssignmentProblem) -> Solution | None:
    from workbench.engines.assignment.drafting import quick_plan

    return quick_plan(problem)


def _why_dropped(study: Study, project: str, work: Sequence[Fixed]) -> str:
    places = (
        place for fixed in work if fixed.activity.project == project for place in fixed.places
    )
    least = float(sum(place.options.cost.min() for place in places))
    value, currency = study.facts.projects[project].value, study.settings.currency
    if least >= value:
        cost, earned = money(least, currency), money(value, currency)
        return f"Its labour costs at least {cost}, and it earns {earned}."
    return "The people that it needs are too few, or earn more on other projects."
