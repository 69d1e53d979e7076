"""Many quick answers to "is there any plan?", under one clock."""

from __future__ import annotations

import time
from dataclasses import replace

from workbench.model.errors import InputError
from workbench.model.plan import Plan
from workbench.model.study import Study
from workbench.questions.answering import answer
from workbench.questions.posing import Request

_SHARE_FOR_ONE_SOLVE = 0.35


class Checker:
    def __init__(self, question: str, request: Request) -> None:
        # Whether a plan exists does not depend on the objective, so the plainest question serves.
        self.question = {"select": "allocate", "size": "schedule", "support": "schedule"}.get(
            question, question
        )
        # Levelling is the exception: it keeps people and starts nothing earlier.
        goal = request.goal if request.goal == "least_change" else None
        self._request = Request(
            threads=request.threads, seed=request.seed, goal=goal, cancel=request.cancel
        )
        self._ends = self._last_end = time.monotonic() + request.time_limit

    def allow(self, seconds: float) -> None:
        """Give the next step this long, within the request's own limit."""
        self._ends = min(time.monotonic() + seconds, self._last_end)

    def seconds_left(self) -> float:
        cancel = self._request.cancel
        return 0.0 if cancel and cancel.is_set() else max(self._ends - time.monotonic(), 0.0)

    def in_time(self) -> bool:
        return self.seconds_left() > 0.15

    def any_plan(self, study: Study, question: str | None = None) -> Plan | None:
        """None if time ran out, or the study is no longer a valid one for the question."""
        if not self.in_time():
            return None
        seconds = _SHARE_FOR_ONE_SOLVE * self.seconds_left()
        try:
            plan = answer(
                study,
                question or self.question,
                replace(self._request, time_limit=seconds, any_plan=True),
            )
        except InputError:
            return None
        return None if plan.status == "unknown" else plan

    def is_feasible(self, study: Study) -> bool:
        """Whether a plan was found for every activity."""
        plan = self.any_plan(study)
        return plan is not None and plan.found and not plan.left_out
