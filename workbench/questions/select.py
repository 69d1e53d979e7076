"""select: which projects to take on, for the most value less labour cost."""

from __future__ import annotations

from workbench.model.study import Study
from workbench.questions.assignment import pose_assignment
from workbench.questions.posing import Posed, Request


def pose(study: Study, request: Request) -> Posed:
    begun = {activity.project for activity in study.facts.activities.values() if activity.begun}
    optional = [
        p.name for p in study.facts.projects.values() if not p.mandatory and p.name not in begun
    ]
    return pose_assignment(study, request, "select", optional)
