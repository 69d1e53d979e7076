"""The objectives that only plans with exact times have."""

from __future__ import annotations

from collections import defaultdict

from workbench.forecasting.work import Work
from workbench.model.plan import Plan
from workbench.verification.reading import each


def delay(plan: Plan) -> float:
    work, total = Work.of(plan.study), 0.0
    for placed, activity in each(plan):
        past = work.past(activity)
        planned = work.goes_on(activity, past) if past else activity.start_at
        total += 0 if planned is None else placed.rest_at - planned
    return total


def lateness(plan: Plan) -> float:
    """Finished work is late for nothing."""
    facts, work, total = plan.study.facts, Work.of(plan.study), 0.0
    projects: defaultdict[str, float] = defaultdict(float)
    ends: defaultdict[str, float] = defaultdict(float)
    for placed, activity in each(plan):
        if not (past := work.past(activity)) or past.left:
            projects[activity.project] = max(projects[activity.project], placed.end_at)
            for key in (activity.id, *facts.outline.above(activity.id)):
                ends[key] = max(ends[key], placed.end_at)
    for key, end in ends.items():
        due = facts.outline.everything[key].due
        total += 0 if due is None else max(end - due, 0)
    for project in facts.projects.values():
        if project.due is not None and project.name in projects:
            total += project.weight * max(projects[project.name] - project.due, 0)
    return total
