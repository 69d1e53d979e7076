"""select: which projects to take on, for the most value less labour cost."""

from __future__ import annotations

from workbench.forecasting.work import Work
from workbench.questions.assignment import pose_assignment
from workbench.questions.posing import Posed, Request


def pose(work: Work, request: Request) -> Posed:
    facts = work.study.facts
    begun = {activity.project for activity in facts.activities.values() if activity.begun}
    optional = [p.name for p in facts.projects.values() if not p.mandatory and p.name not in begun]
    return pose_assignment(work, request, "select", optional)
