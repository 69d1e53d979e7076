"""support: how many specialists and helpers on each activity, with bonus and penalty."""

from __future__ import annotations

from workbench.model.errors import Issue
from workbench.model.study import Study
from workbench.questions.movable import pose_movable
from workbench.questions.posing import Posed, Request


def pose(study: Study, request: Request) -> Posed:
    if not study.has("workloads"):
        mend = "Add a row for each activity and primary resource, or ask another question."
        raise study.error([Issue("support needs this table, and it is empty", mend, "workloads")])
    return pose_movable(study, request, "total_cost")
