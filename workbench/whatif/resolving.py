"""Solving a changed study many times over, without the savings and conflicts of a full solve."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from workbench.model.plan import Assignment, Plan
from workbench.model.study import Study
from workbench.questions.answering import answer
from workbench.questions.catalogue import fitting
from workbench.questions.posing import Request
from workbench.solving import check_request, default_threads

Item = TypeVar("Item")
Counting = Callable[[int, int], None]
"""Told how many solves are done, and how many there are."""

SECONDS_FOR_EACH = 5.0


class Resolver:
    """One question and one set of options, for any number of variants of a study."""

    def __init__(
        self,
        study: Study,
        question: str | None = None,
        *,
        engine: str = "auto",
        time_limit: float = SECONDS_FOR_EACH,
        threads: int | None = None,
        seed: int = 0,
        goal: str | None = None,
        progress: Counting | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        self.question = question or fitting(study)[0]
        threads = default_threads() if threads is None else threads
        self.request = Request(engine, time_limit, threads, seed, goal, cancel=cancel)
        self._progress = progress
        check_request(self.question, self.request)

    def __call__(self, study: Study, **request: Any) -> Plan:
        return answer(study, self.question, replace(self.request, **request))

    @property
    def cancelled(self) -> bool:
        return bool(self.request.cancel and self.request.cancel.is_set())

    def each(self, items: Sequence[Item]) -> Iterator[Item]:
        """The items until a cancel, with progress told after each."""
        for done, item in enumerate(items, 1):
            if self.cancelled:
                return
            yield item
            if self._progress:
                self._progress(done, len(items))


def gain(plan: Plan, base: Plan) -> float | None:
    """How much better one objective is than another; None unless both cover the same work."""
    if plan.objective is None or base.objective is None:
        return None
    if plan.question == "roadmap" and plan.left_out.keys() != base.left_out.keys():
        return None
    difference = round(base.objective - plan.objective, 6)
    return 0.0 - difference if plan.goal == "profit" else difference


def reassigned(plan: Plan, base: Plan) -> list[tuple[str, str | None, str | None]]:
    """Activities in both plans that change hands: activity, people before, people after."""
    before, after = ({a.activity: _team(a) for a in each.placed} for each in (base, plan))
    return [(key, before[key], now) for key, now in after.items() if before.get(key, now) != now]


def _team(placed: Assignment) -> str | None:
    return ", ".join(sorted(member.person for member in placed.people)) or None
