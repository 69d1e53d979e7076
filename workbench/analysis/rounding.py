"""What planning in whole days adds to a finish."""

from __future__ import annotations

from collections import defaultdict

from workbench.forecasting.work import Work
from workbench.model.notes import Note, Weight
from workbench.model.plan import Plan

_WORTH_SAYING = 1.1


def cost_of_whole_days(plan: Plan) -> tuple[Note, ...]:
    """A note if the same people, in the same order, would finish much sooner in hours."""
    study = plan.study
    if plan.question != "schedule" or not study.facts.in_plain_days or not plan.found:
        return ()
    if study.has("modes") or study.has("workloads") or not study.facts.people:
        return ()
    finish = _finish_in_hours(plan)
    if plan.end_offset <= _WORTH_SAYING * finish:
        return ()
    return (
        Note(
            "cost-of-days",
            f"In whole days, work is rounded up and cannot pause for an absence. In hours, the "
            f"same order of work would take about {finish:.3g} working days, not "
            f"{plan.end_offset}: set timing to hours in settings.",
            weight=Weight.ANSWER,
        ),
    )


def _finish_in_hours(plan: Plan) -> float:
    facts, known = plan.study.facts, Work.of(plan.study).efforts
    leading = defaultdict(list)
    for link in facts.links:
        leading[link.successor].append(link)
    times = {placed.activity: (placed.start_at, placed.end_at) for placed in plan.placed}
    free: defaultdict[str | None, float] = defaultdict(float)
    for placed in sorted(plan.placed, key=lambda placed: (placed.start_offset, placed.end_offset)):
        activity, person = facts.activities[placed.activity], placed.person
        length: float | None = activity.days
        if length is None:
            effort = known.of(activity, person)
            day = (facts.people[person] if person else plan.study.settings).hours_per_day
            length = effort.fit_hours / day if effort else 0.0
        start = max(activity.release, free[person], placed.start_at * activity.start_pinned)
        if plan.goal == "least_change":
            start = max(start, activity.start or 0)
        for link in leading[activity.id]:
            moment = times[link.predecessor][link.from_finish] + link.min_lag
            start = max(start, moment - length * link.to_finish)
        times[activity.id] = start, facts.presence.finish([person] if person else [], start, length)
        if person and length:
            free[person] = times[activity.id][1]
    return max(end for _, end in times.values())
