"""The controls for the options of ``solve``."""

from __future__ import annotations

from typing import Any

import ipywidgets as ui

from workbench.model.plan import Plan
from workbench.model.study import Study
from workbench.model.validation import fixed_spans
from workbench.questions.catalogue import QUESTIONS, fitting
from workbench.solving import DEFAULT_TIME_LIMIT, default_goal, with_deadline
from workbench.widgets.controls import field, offer, reveal, row

_CAUTIONS = {"Expected hours": 0.0} | {f"Fits {p}% of the time": p / 100 for p in range(60, 100, 5)}
_GOALS = {
    "Whatever suits": "",
    "Finish soonest": "makespan",
    "Meet due dates": "lateness",
    "Change the least": "least_change",
    "Least cost by the deadline": "cost",
}
_ORDERINGS = {
    "By weight": "weight",
    "Weight over duration": "wspt",
    "By size": "size",
    "By duration": "duration",
}


class SolveOptions:
    """Shows only the options that the question, the engine and the study have a use for.

    A choice in one of the ``menus`` takes effect at once. ``more`` holds the rarer options.
    """

    def __init__(self) -> None:
        self.goal = field(ui.Dropdown, "Goal", options=_GOALS, width=150)
        timings = {"Hours": "hours", "Whole days": "days"}
        self.timing = field(ui.Dropdown, "Plan in", options=timings, width=110)
        self.deadline = field(ui.Text, "Deadline", placeholder="date or day", width=100)
        self.caution = field(ui.Dropdown, "Caution", width=170)
        self.engine = field(ui.Dropdown, "Engine", width=110)
        self.ordering = field(ui.Dropdown, "Order of projects", options=_ORDERINGS)
        limits = {"value": DEFAULT_TIME_LIMIT, "min": 1, "max": 1e5}
        self.seconds = field(ui.BoundedFloatText, "Time limit (s)", width=90, **limits)
        self.menus = (self.goal, self.timing, self.caution)
        self.more = row(self.caution, self.engine, self.ordering, self.seconds)
        self._question = ""
        self._about: object = None
        self.engine.observe(lambda _: reveal(self.ordering, self._is_listing()), "value")

    def reset(self, study: Study, question: str) -> None:
        """``question`` is blank where the study chooses. Choices stay while they still apply."""
        self._question, settings = question, study.settings
        offer(self.engine, QUESTIONS[question].engines if question else ["auto"])
        reveal(self.engine, question)
        reveal(self.goal, question == "schedule")
        reveal(self.deadline, question in ("schedule", "size") or settings.deadline)
        reveal(self.caution, study.has("timesheets"))
        reveal(self.ordering, self._is_listing())
        about = (study.name, question, study.timing, settings.caution, settings.deadline)
        if about == self._about:
            return
        self._about = about
        caution = settings.caution or 0.0
        own = {} if caution in _CAUTIONS.values() else {"As in the study": caution}
        offer(self.caution, (_CAUTIONS | own).items())
        self.caution.value, self.timing.value, self.goal.value = caution, study.timing, ""
        self.deadline.value = str(settings.deadline or "")
        if question == "size" and not self.deadline.value and (end := current_end(study)):
            self.deadline.value = str(study.calendar.point(end - 1))

    def follow(self, plan: Plan) -> None:
        """Offer what goes with the question that the study chose."""
        if plan.question == "schedule":
            reveal(self.goal, True)
            reveal(self.deadline, True)

    def _is_listing(self) -> bool:
        return bool(self._question == "roadmap" and self.engine.value == "list")

    def applied(self, study: Study) -> Study:
        timing = {"timing": self.timing.value} if self.timing.value != study.timing else {}
        study = study.with_settings(caution=self.caution.value or None, deadline=None, **timing)
        return with_deadline(study, self.deadline.value.strip() or None)

    def keywords(self, study: Study, base: Plan | None) -> dict[str, Any]:
        """With a ``base``, its question and goal, so that the two plans can be compared."""
        question: str | None = self._question or ("schedule" if self.goal.value else None)
        if question is None and study.timing == "days" and fitting(study)[0] == "select":
            # Staffing comes before dropping projects, where the tables allow both.
            question = "allocate"
        deadline = self.deadline.value.strip() or None
        goal = self.goal.value or default_goal(study, question or "", deadline)
        if base:
            question, goal = base.question, base.goal
        return {
            "question": question,
            "engine": self.engine.value,
            "time_limit": self.seconds.value,
            "goal": goal if question == "schedule" else None,
            "ordering": self.ordering.value if self._is_listing() else None,
        }


def current_end(study: Study) -> int | None:
    """A first deadline to try, where the study has none: when its current plan ends."""
    if any(activity.deadline is not None for activity in study.facts.activities.values()):
        return None
    return max((end for _, end in fixed_spans(study.facts).values()), default=None)
