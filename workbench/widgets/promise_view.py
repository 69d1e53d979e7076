"""The date to promise, and the few changes that most raise the chance of meeting a due date."""

from __future__ import annotations

from functools import partial

import ipywidgets as ui

from workbench.model.plan import Plan
from workbench.reporting.blocks import Text
from workbench.reporting.promises import promise_blocks
from workbench.solving import parse_point
from workbench.whatif.promises import Promise, promise
from workbench.widgets.controls import Blocks, field, offer, reveal, row
from workbench.widgets.counting import Counted
from workbench.workspace.change_list import ChangeList

_CONFIDENCES = {f"{percent}%": percent / 100 for percent in (50, 70, 80, 90, 95)}


class PromiseView(Counted):
    """``result`` belongs in the report, once it has been asked for."""

    def __init__(self, change_list: ChangeList) -> None:
        super().__init__()
        self.result: Promise | None = None
        self._changes = change_list
        self._plan: Plan
        self._seconds = 0.0
        self._project = field(ui.Dropdown, "For", width=180)
        self._due = field(ui.Text, "Due", placeholder="as in the study", width=120)
        self._confidence = field(
            ui.Dropdown, "Confidence", options=_CONFIDENCES, value=0.8, width=90
        )
        self._shown = Blocks()
        ask = self.button("What can we promise?", self._ask, button_style="primary")
        self._try = self.button("Try these changes", self._try_changes)
        asked = row(self._project, self._due, self._confidence, ask, self.count, self.cancel_button)
        self.arrange(asked, self.pulse, self.messages, self._shown, row(self._try))
        self.forget()

    def forget(self) -> None:
        self.jobs.drop()
        self.result = None
        hint = "Replays the plan with real overruns, then tries reassignments, cuts and hires."
        self._shown.show(Text(hint))
        reveal(self._try, False)

    def show(self, plan: Plan, seconds: float) -> None:
        self._plan, self._seconds = plan, seconds
        offer(self._project, [("All the work", ""), *plan.project_ends])
        reveal(self._project, len(plan.project_ends) > 1)

    def _ask(self) -> None:
        due = parse_point(typed, "due date") if (typed := self._due.value.strip()) else None
        asked = {"confidence": self._confidence.value, "project": self._project.value or None}
        self.count_through(partial(promise, self._plan, due, **asked), self._answer, self._seconds)

    def _answer(self, result: Promise) -> None:
        self.result = result
        self._shown.show(*promise_blocks(result))
        reveal(self._try, result.scenario.changes)

    def _try_changes(self) -> None:
        if self.result:
            self._changes.replace([*self._changes.scenario.changes, *self.result.scenario.changes])
