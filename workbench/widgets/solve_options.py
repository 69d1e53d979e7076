"""The controls for the options of ``solve``."""

from __future__ import annotations

from typing import Any

import ipywidgets as ui

from workbench.model.study import Study
from workbench.model.validation import fixed_spans
from workbench.questions.catalogue import QUESTIONS
from workbench.solving import DEFAULT_TIME_LIMIT
from workbench.widgets.controls import field, offer, reveal

_CAUTIONS = {"Expected hours": 0.0} | {f"Fits {p}% of the time": p / 100 for p in range(60, 100, 5)}
_GOALS = {"Finish soonest": "makespan", "Least cost within the deadline": "cost"}
_ORDERINGS = {
    "By weight": "weight",
    "Weight over duration": "wspt",
    "By size": "size",
    "By duration": "duration",
}


def time_limit_field() -> Any:
    limits = {"value": DEFAULT_TIME_LIMIT, "min": 1, "max": 1e5}
    return field(ui.BoundedFloatText, "Time limit (s)", width=90, **limits)


class SolveOptions:
    """Shows only the options that the question, the engine and the study have a use for."""

    def __init__(self) -> None:
        self.goal = field(ui.Dropdown, "Goal", options=_GOALS, width=220)
        self.deadline = field(ui.Text, "Deadline", placeholder="date or day number", width=140)
        self.caution = field(ui.Dropdown, "Caution", width=170)
        self.engine = field(ui.Dropdown, "Engine", width=110)
        self.ordering = field(ui.Dropdown, "Order of projects", options=_ORDERINGS)
        self.seconds = time_limit_field()
        self.widgets = (
            self.goal, self.deadline, self.caution, self.engine, self.ordering, self.seconds
        )  # fmt: skip
        self._question = ""
        self.engine.observe(lambda _: reveal(self.ordering, self._is_listing()), "value")

    def reset(self, study: Study, question: str) -> None:
        self._question, settings = question, study.settings
        offer(self.engine, QUESTIONS[question].engines)
        caution = settings.caution or 0.0
        own = {} if caution in _CAUTIONS.values() else {"As in the study": caution}
        offer(self.caution, (_CAUTIONS | own).items())
        self.caution.value = caution
        self.deadline.value = str(settings.deadline or "")
        if question == "size" and not self.deadline.value and (end := current_end(study)):
            self.deadline.value = str(study.calendar.point(end - 1))
        reveal(self.goal, question == "schedule")
        reveal(self.deadline, question in ("schedule", "size") or settings.deadline)
        reveal(self.caution, study.has("timesheets"))
        reveal(self.ordering, self._is_listing())

    def _is_listing(self) -> bool:
        return bool(self._question == "roadmap" and self.engine.value == "list")

    def applied(self, study: Study) -> Study:
        """The study without its deadline, which goes with the keywords."""
        return study.with_settings(caution=self.caution.value or None, deadline=None)

    def keywords(self) -> dict[str, Any]:
        return {
            "engine": self.engine.value,
            "time_limit": self.seconds.value,
            "deadline": self.deadline.value.strip() or None,
            "goal": self.goal.value if self._question == "schedule" else None,
            "ordering": self.ordering.value if self._is_listing() else None,
        }


def current_end(study: Study) -> int | None:
    """A first deadline to try, where the study has none: when its current plan ends."""
    if any(activity.deadline is not None for activity in study.facts.activities.values()):
        return None
    return max((end for _, end in fixed_spans(study.facts).values()), default=None)
