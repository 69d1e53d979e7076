"""Rules about when things happen."""

from __future__ import annotations

from collections.abc import Iterator

from workbench.model.plan import Assignment, Plan
from workbench.model.records import Activity
from workbench.verification.reading import FIXED_DATES, FIXED_DAYS, each, effort_of, mode_of


def starts_allowed(plan: Plan) -> Iterator[str]:
    shifts: dict[str, int] = {}
    for placed, activity in each(plan):
        shift = placed.start_offset - (activity.start or 0)
        if shift and (plan.question in FIXED_DATES or activity.start_pinned):
            yield f'"{activity.id}" has left its fixed start.'
        if plan.question == "roadmap":
            if shift < 0:
                yield f'"{activity.id}" starts before its earliest position.'
            if shifts.setdefault(activity.project, shift) != shift:
                yield f'"{activity.id}" has moved apart from its project.'


def right_durations(plan: Plan) -> Iterator[str]:
    for placed, activity in each(plan):
        days = placed.end_offset - placed.start_offset
        if days < 0 or not _lasts(plan, placed, activity, days):
            yield f'"{activity.id}" does not last {days} days.'


def _lasts(plan: Plan, placed: Assignment, activity: Activity, days: int) -> bool:
    facts = plan.study.facts
    if plan.question in FIXED_DAYS:
        return days == activity.days
    if mode := mode_of(placed, activity):
        return days == mode.days
    if placed.crews:
        needs = []
        for crew in placed.crews:
            boosts = facts.resources[crew.resource].boosts
            pace = crew.units + sum(boosts[name] * units for name, units in crew.helpers.items())
            needs.append(activity.workloads[crew.resource] / pace)
        needed = max(needs)
    elif activity.days is not None:
        return days == activity.days
    else:
        worker = facts.people[placed.person] if placed.person else plan.study.settings
        needed = effort_of(plan, placed).fit_hours / worker.hours_per_day
    return days - 1 < needed - 1e-9 <= days


def within_windows(plan: Plan) -> Iterator[str]:
    for placed, activity in each(plan):
        if placed.start_offset < activity.release:
            yield f'"{activity.id}" starts before its release.'
        if activity.deadline is not None and placed.end_offset > activity.deadline:
            yield f'"{activity.id}" ends after its deadline.'


def links_hold(plan: Plan) -> Iterator[str]:
    ends = {p.activity: {"S": p.start_offset, "F": p.end_offset} for p in plan.placed}
    for link in plan.study.facts.links:
        if link.predecessor in ends and link.successor in ends:
            lag = ends[link.successor][link.type[1]] - ends[link.predecessor][link.type[0]]
            if lag < link.min_lag or (link.max_lag is not None and lag > link.max_lag):
                yield (
                    f'The {link.type} link from "{link.predecessor}" to "{link.successor}" '
                    f"is broken by a lag of {lag} days."
                )
