"""Checks a plan against its study. It shares no code with the engines or the questions."""

from __future__ import annotations

from collections.abc import Collection

from workbench.forecasting.work import Work
from workbench.model.plan import Assignment, Plan
from workbench.model.study import Study
from workbench.verification import people, resources, timing, totals
from workbench.verification.hours import staffing
from workbench.verification.hours import timing as exact_timing
from workbench.verification.hours.reading import Checked

_RULES = (
    people.only_those_who_may,
    people.outside_absences,
    people.work_fits_its_days,
    people.one_activity_at_a_time,
    people.within_budgets,
    people.enough_hours,
    timing.starts_allowed,
    timing.right_durations,
    timing.within_windows,
    timing.links_hold,
    totals.right_hours_and_costs,
)
_RULES_FOR_EXACT_TIMES = (
    staffing.every_seat_has_its_own_person,
    staffing.only_those_who_may,
    staffing.shares_fit_the_day,
    staffing.within_budgets,
    staffing.right_hours_and_costs,
    exact_timing.offsets_are_the_days_touched,
    exact_timing.the_past_stays,
    exact_timing.starts_allowed,
    exact_timing.lasts_its_work,
    exact_timing.within_windows,
    exact_timing.links_hold,
)
_RULES_FOR_ALL = (resources.within_capacities, totals.few_enough_changes, totals.right_objective)


def violations(plan: Plan) -> list[str]:
    """Every rule that a plan breaks, in a planner's words; empty for a valid plan."""
    # The other rules look names up, so these come first.
    broken = [*totals.everything_planned_once(plan), *resources.known_modes_and_crews(plan)]
    if broken:
        return broken
    if plan.study.facts.is_classic and not any(placed.stretch for placed in plan.placed):
        broken = [message for rule in _RULES for message in rule(plan)]
    else:
        checked = Checked(plan)
        broken = [message for exact in _RULES_FOR_EXACT_TIMES for message in exact(checked)]
    return [*broken, *(message for rule in _RULES_FOR_ALL for message in rule(plan))]


def current_plan_breaks(study: Study, activities: Collection[str]) -> list[str]:
    """The staffing rules that the study's own current plan breaks on some activities.

    In hours, a plan's notes name the overbookings instead.
    """
    if not study.facts.is_classic:
        return []
    placed = []
    for activity in study.facts.activities.values():
        if activity.id in activities and activity.person and activity.start is not None:
            effort = Work.of(study).efforts.of(activity, activity.person)
            if effort and activity.days is not None:
                end = activity.start + activity.days
                placed.append(Assignment(activity.id, activity.start, end, activity.person))
    current = Plan(study, "allocate", "cost", "feasible", placed=tuple(placed))
    rules = (rule for rule in _RULES if rule.__module__ == people.__name__)
    return [message for rule in rules for message in rule(current)]
