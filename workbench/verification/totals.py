"""Rules about the plan as a whole: nothing is missing, and hours and costs add up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from workbench.model.plan import Plan
from workbench.verification.checked import Checked, Task, differs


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


def right_hours_and_costs(checked: Checked) -> Iterator[str]:
    for task in checked.tasks:
        activity, placed = task.activity, task.placed
        hours, cost = 0.0, _cost_of_resources(checked, task)
        for _, member, demand, _ in task.sittings:
            effort = demand.effort
            hours, cost = hours + effort.hours, cost + effort.cost
            # In plain days, the one person also carries the cost of the resources.
            costs = (effort.cost, cost) if checked.facts.in_plain_days else (effort.cost,)
            if differs(member.hours, effort.hours) or all(differs(member.cost, c) for c in costs):
                yield f'The hours or the cost of {member.person} on "{activity.id}" are wrong.'
        if not task.people:
            hours = activity.hours or 0
        elif not task.left:
            hours += sum(seat.hours or 0 for seat in activity.seats if not seat.person)
        if differs(placed.hours, hours):
            yield f'"{activity.id}" takes {hours:g} hours, not {placed.hours:g}.'
        if differs(placed.cost, cost):
            yield f'"{activity.id}" costs {cost:g}, not {placed.cost:g}.'


def _cost_of_resources(checked: Checked, task: Task) -> float:
    if checked.plan.goal == "team_cost":
        return 0.0
    resources, cost = checked.facts.resources, 0.0
    if mode := task.mode:
        for name, units in mode.demands.items():
            resource = resources[name]
            cost += resource.unit_cost * units * (mode.length if resource.renewable else 1)
    for crew in task.placed.crews:
        members = [(crew.resource, crew.units), *crew.helpers.items()]
        daily = sum(resources[name].unit_cost * units for name, units in members)
        cost += task.activity.workloads[crew.resource] * daily
    return cost
