"""Checks a plan against its study. It shares no code with the engines or the questions."""

from __future__ import annotations

from collections.abc import Collection

from workbench.forecasting.efforts import efforts
from workbench.model.plan import Assignment, Plan
from workbench.model.study import Study
from workbench.verification import people, resources, timing, totals

_RULES = (
    people.only_those_who_may,
    people.outside_absences,
    people.work_fits_its_days,
    people.one_activity_at_a_time,
    people.within_budgets,
    timing.starts_allowed,
    timing.right_durations,
    timing.within_windows,
    timing.links_hold,
    resources.within_capacities,
    totals.right_hours_and_costs,
    totals.right_objective,
)


def violations(plan: Plan) -> list[str]:
    """Every rule that a plan breaks, in a planner's words; empty for a valid plan."""
    # The other rules look names up, so these come first.
    broken = [*totals.everything_planned_once(plan), *resources.known_modes_and_crews(plan)]
    return broken or [message for rule in _RULES for message in rule(plan)]


def current_plan_breaks(study: Study, activities: Collection[str]) -> list[str]:
    """The staffing rules that the study's own current plan breaks on some activities."""
    placed = []
    for activity in study.facts.activities.values():
        if activity.id in activities and activity.person and activity.start is not None:
            effort = efforts(study).of(activity, activity.person)
            if effort and activity.days is not None:
                end = activity.start + activity.days
                placed.append(Assignment(activity.id, activity.start, end, activity.person))
    current = Plan(study, "allocate", "cost", "feasible", placed=tuple(placed))
    rules = (rule for rule in _RULES if rule.__module__ == people.__name__)
    return [message for rule in rules for message in rule(current)]
