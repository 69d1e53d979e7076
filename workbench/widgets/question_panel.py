"""A panel that asks one of the six questions."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence

import ipywidgets as ui

from workbench.model.errors import InputError, Issue
from workbench.model.plan import Plan
from workbench.model.study import Study
from workbench.questions.catalogue import QUESTIONS, check_pair, fitting
from workbench.questions.posing import Progress
from workbench.widgets.controls import field, offer, reveal
from workbench.widgets.jobs import Job
from workbench.widgets.panel import Folder, Panel
from workbench.widgets.workspace import file_name

_SECONDS_BETWEEN_DRAWINGS = 1.0


def best_so_far(job: Job, show: Callable[[Plan], None]) -> Callable[[Progress], None]:
    """A ``progress`` callback that shows a long solve's best plan now and then."""
    drawn = time.monotonic()

    def follow(progress: Progress) -> None:
        nonlocal drawn
        if time.monotonic() - drawn > _SECONDS_BETWEEN_DRAWINGS and (plan := progress.plan()):
            job.publish(show, plan)
            drawn = time.monotonic()

    return follow


class QuestionPanel(Panel):
    """Offers the given questions or, with none given, all that the data can answer."""

    def __init__(self, questions: Sequence[str], folder: Folder, *, delay: float = 0.0) -> None:
        super().__init__(folder, delay=delay)
        for question in questions:
            check_pair(question, "auto")
        self._asked = tuple(questions)
        self._plan: Plan | None = None
        self._question = field(ui.Dropdown, "Question", width=300)
        reveal(self._question, len(questions) != 1)
        self.watch(self._refresh, self._question)

    @property
    def plan(self) -> Plan | None:
        """The plan on screen, once any solve that is running has ended."""
        self.jobs.wait()
        return self._plan

    def _open_study(self) -> Study:
        self.jobs.drop()
        self._plan = None
        is_new = self._seen != self.workspace.state()
        names = self._asked or tuple(QUESTIONS)
        if not self._asked and self.workspace.in_use and self.workspace.study_file:
            names = fitting(self._open().study)
            # Staffing comes before dropping projects, where the tables allow both.
            if names[0] == "select":
                names = tuple(dict.fromkeys(("allocate", *names)))
        with self.quietly():
            offer(self._question, [(f"{QUESTIONS[name].title} ({name})", name) for name in names])
            if is_new:
                self._question.index = 0
        return self._open(self._question.value).study

    def _solved(self) -> Plan:
        if self._plan is None:
            raise InputError(Issue("There is no plan yet", "Solve first."))
        return self._plan

    def _file_name(self, suffix: str) -> str:
        plan = self._solved()
        return f"{file_name(plan.study.name)} {plan.question}{suffix}"
