"""allocate: who does what, on fixed dates, at least cost."""

from __future__ import annotations

from workbench.forecasting.work import Work
from workbench.questions.assignment import pose_assignment
from workbench.questions.posing import Posed, Request


def pose(work: Work, request: Request) -> Posed:
    return pose_assignment(work, request, "allocate", optional=())
