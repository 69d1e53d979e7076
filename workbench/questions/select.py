"""select: which projects to take on, for the most value less labour cost."""

from __future__ import annotations

from workbench.model.study import Study
from workbench.questions.assignment import pose_assignment
from workbench.questions.posing import Posed, Request


def pose(study: Study, request: Request) -> Posed:
    optional = [project.name for project in study.facts.projects.values() if not project.mandatory]
    return pose_assignment(study, request, "select", optional)
