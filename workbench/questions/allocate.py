"""allocate: who does what, on fixed dates, at least cost."""

from __future__ import annotations

from workbench.model.study import Study
from workbench.questions.assignment import pose_assignment
from workbench.questions.posing import Posed, Request


def pose(study: Study, request: Request) -> Posed:
    return pose_assignment(study, request, "allocate", optional=())
