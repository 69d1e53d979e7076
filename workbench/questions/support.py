"""support: how many specialists and helpers on each activity, with bonus and penalty."""

from __future__ import annotations

from workbench.forecasting.work import Work
from workbench.model.errors import Issue
from workbench.questions.movable import pose_movable
from workbench.questions.posing import Posed, Request


def pose(work: Work, request: Request) -> Posed:
    if not work.study.has("workloads"):
        mend = "Add a row for each activity and primary resource, or ask another question."
        raise work.study.error(
            [Issue("support needs this table, and it is empty", mend, "workloads")]
        )
    return pose_movable(work, request, "total_cost")
