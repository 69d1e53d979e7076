"""What the rules need to know of one assignment."""

from __future__ import annotations

from collections.abc import Iterator

from workbench.forecasting.efforts import Effort
from workbench.forecasting.work import Work
from workbench.model.plan import Assignment, Plan
from workbench.model.records import Activity, Mode

FIXED_DATES = ("allocate", "select")
STAFFING = (*FIXED_DATES, "schedule")
"""The questions that take ``max_changes`` and ``min_hours``."""

FIXED_DAYS = (*FIXED_DATES, "roadmap")


def exceeds(amount: float, limit: float) -> bool:
    return amount > limit + 1e-6 * max(1.0, abs(limit))


def differs(one: float, other: float) -> bool:
    return exceeds(one, other) or exceeds(other, one)


def each(plan: Plan) -> Iterator[tuple[Assignment, Activity]]:
    activities = plan.study.facts.activities
    return ((placed, activities[placed.activity]) for placed in plan.placed)


def effort_of(plan: Plan, placed: Assignment) -> Effort:
    activity = plan.study.facts.activities[placed.activity]
    days = placed.end_offset - placed.start_offset
    effort = Work.of(plan.study).efforts.of(activity, placed.person, days)
    assert effort, "with a number of days there is always a fallback"
    return effort


def mode_of(placed: Assignment, activity: Activity) -> Mode | None:
    return next((mode for mode in activity.modes if mode.name == placed.mode), None)


def when(plan: Plan, start: int, end: int) -> str:
    return plan.study.calendar.describe(start, end)
