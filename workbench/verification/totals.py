"""Rules about the plan as a whole: nothing missing, and every figure adds up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from workbench.model.plan import Assignment, Plan
from workbench.model.records import Activity, Resource
from workbench.verification.hours import goals
from workbench.verification.reading import STAFFING, differs, each, effort_of, exceeds, mode_of


def everything_planned_once(plan: Plan) -> Iterator[str]:
    facts = plan.study.facts
    times = Counter(placed.activity for placed in plan.placed)
    for name in times.keys() - facts.activities.keys():
        yield f'"{name}" is not an activity of the study.'
    for name in {
        member.person for placed in plan.placed for member in placed.people
    } - facts.people.keys():
        yield f"{name} is not a person of the study."
    for activity in facts.activities.values():
        expected = int(activity.project not in plan.left_out)
        if times[activity.id] != expected:
            yield f'"{activity.id}" is planned {times[activity.id]} times, not {expected}.'
    for name in plan.left_out:
        project = facts.projects.get(name)
        theirs = [activity for activity in facts.activities.values() if activity.project == name]
        begun = plan.question == "select" and any(activity.begun for activity in theirs)
        if (
            plan.question not in ("select", "roadmap")
            or project is None
            or begun
            or (project.mandatory and theirs)
        ):
            yield f'Project "{name}" may not be left out.'


def right_hours_and_costs(plan: Plan) -> Iterator[str]:
    for placed, activity in each(plan):
        effort = effort_of(plan, placed)
        if differs(placed.hours, effort.hours):
            yield f'"{activity.id}" takes {effort.hours:g} hours, not {placed.hours:g}.'
        cost = effort.hours * effort.rate + cost_of_resources(plan, placed, activity)
        if differs(placed.cost, cost):
            yield f'"{activity.id}" costs {cost:g}, not {placed.cost:g}.'


def cost_of_resources(plan: Plan, placed: Assignment, activity: Activity) -> float:
    if plan.goal == "team_cost":
        return 0.0
    resources, cost = plan.study.facts.resources, 0.0
    if mode := mode_of(placed, activity):
        for name, units in mode.demands.items():
            resource = resources[name]
            cost += resource.unit_cost * units * (mode.length if resource.renewable else 1)
    for crew in placed.crews:
        members = [(crew.resource, crew.units), *crew.helpers.items()]
        daily = sum(resources[name].unit_cost * units for name, units in members)
        cost += activity.workloads[crew.resource] * daily
    return cost


def _changes(plan: Plan) -> int:
    return sum(
        any(
            seat.person not in ("", new.person)
            for seat, new in zip(a.seats, placed.people, strict=False)
        )
        for placed, a in each(plan)
        if placed.rest_at < placed.end_at or placed.resume_at is None
    )


def few_enough_changes(plan: Plan) -> Iterator[str]:
    most = plan.study.settings.max_changes
    if most is not None and plan.question in STAFFING and _changes(plan) > most:
        yield f"{_changes(plan)} activities change hands, and at most {most:g} may."


def right_objective(plan: Plan) -> Iterator[str]:
    objective = _objective(plan)
    # In hours, the current plan's own times are rounded to a second too.
    rounding = (
        len(plan.placed) / 3600 / plan.study.settings.hours_per_day
        if plan.goal == "least_change"
        else 0
    )
    rounding += 1 / 3600 / plan.study.settings.hours_per_day * (plan.goal == "makespan")
    if plan.objective is None or exceeds(
        abs(plan.objective - objective) + abs(objective), abs(objective) + rounding
    ):
        yield f"The objective is {objective:g}, not {plan.objective}."
    objective = objective if plan.objective is None else plan.objective
    sign = -1 if plan.goal == "profit" else 1
    if plan.bound is not None and exceeds(sign * plan.bound, sign * objective):
        yield f"The plan beats its own bound of {plan.bound:g}."
    if plan.status == "optimal" and (plan.bound is None or differs(plan.bound, objective)):
        yield "The plan is called optimal, but its bound does not prove it."


def _objective(plan: Plan) -> float:
    facts = plan.study.facts
    if plan.goal in ("least_change", "lateness"):
        return goals.delay(plan) if plan.goal == "least_change" else goals.lateness(plan)
    cost = sum(placed.cost for placed in (*plan.placed, *plan.summaries))
    cost += plan.study.settings.change_cost * _changes(plan)
    ends: dict[str, int] = {}
    for placed, activity in each(plan):
        ends[activity.project] = max(placed.end_offset, ends.get(activity.project, 0))
    if plan.goal == "makespan":
        return max((placed.end_at for placed in plan.placed), default=0)
    if plan.goal == "profit":
        return sum(p.value for p in facts.projects.values() if p.name not in plan.left_out) - cost
    if plan.goal == "weighted_finish":
        return sum(end * (facts.projects[name].weight if name else 1) for name, end in ends.items())
    if plan.goal == "team_cost":
        return sum(_price(facts.resources[name], units) for name, units in plan.capacities.items())
    if plan.goal == "total_cost":
        for project in facts.projects.values():
            if project.due is not None and project.name in ends:
                late = ends[project.name] - project.due
                cost += late * (project.penalty_per_day if late > 0 else project.bonus_per_day)
    return cost


def _price(resource: Resource, units: int) -> float:
    total = 0.0
    for first, price in reversed([(1, resource.unit_cost), *resource.tiers]):
        total += price * max(units - first + 1, 0)
        units = min(units, first - 1)
    return total
