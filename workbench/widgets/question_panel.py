"""A panel that asks one of the six questions, and asks it again under the changes on screen."""

from __future__ import annotations

import copy
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as ui

from workbench.model.errors import InputError, Issue
from workbench.model.plan import Plan
from workbench.model.study import Study
from workbench.questions.catalogue import QUESTIONS, check_pair, fitting
from workbench.questions.posing import Progress
from workbench.reporting.blocks import Text
from workbench.whatif import Move
from workbench.whatif.resolving import Resolver
from workbench.whatif.scenarios import Scenario
from workbench.widgets.change_bar import ChangeBar
from workbench.widgets.controls import field, offer, reveal
from workbench.widgets.gantt_view import GanttView
from workbench.widgets.jobs import Job, in_foreground
from workbench.widgets.panel import Folder, Panel
from workbench.widgets.solve_options import SolveOptions
from workbench.workspace.change_list import ChangeList
from workbench.workspace.kept_changes import KeptChanges
from workbench.workspace.workspace import file_name

_SECONDS_BETWEEN_DRAWINGS = 1.0
_DEBOUNCE_SECONDS = 0.025
_PLANS_KEPT = 20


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
    """Offers the given questions or, with none given, lets the study choose.

    It solves the study as it stands, which gives ``_base``, and then under each set of changes.
    """

    _kind: str

    def __init__(self, questions: Sequence[str], folder: Folder) -> None:
        super().__init__(folder, delay=_DEBOUNCE_SECONDS)
        for question in questions:
            check_pair(question, "auto")
        self._asked = tuple(questions)
        self._plan: Plan | None = None
        self._base: Plan | None = None
        self._before_move: Plan | None = None
        self._study: Study
        self._plans: dict[Scenario, Plan] = {}
        self._checked: dict[Scenario, Study] = {}
        self._kept: KeptChanges
        self._changes = ChangeList(self._solve_changed)
        self._change_bar, self._gantt = ChangeBar(self._changes), GanttView(self._move)
        self._options = SolveOptions()
        self._question = field(ui.Dropdown, "Question", width=210)
        reveal(self._question, len(questions) != 1)
        self.watch(self._choose_question, self._question)
        self.watch(self._solve, *self._options.menus)

    @property
    def plan(self) -> Plan | None:
        """The plan on screen, once any solve that is running has ended."""
        self.catch_up()
        self.jobs.wait()
        return self._plan

    def _more_button(self) -> Any:
        more = self._options.more
        reveal(more, False)
        return self.button("Options", lambda: reveal(more, more.layout.display), icon="sliders")

    def _answer(self, study: Study, job: Job) -> Plan:
        """Runs in the background. Once there is a ``_base``, this is its question again."""
        raise NotImplementedError

    def _resolver(self, study: Study, job: Job) -> Resolver:
        """The base's question again. After a drop, the rest stays put where that costs nothing."""
        keywords = self._options.keywords(study, self._base)
        ordering = keywords.pop("ordering")
        resolver = Resolver(study, cancel=job.cancel, **keywords)
        resolver.request = replace(resolver.request, ordering=ordering, near=self._before_move)
        return resolver

    def _clear(self) -> None:
        """Take the last answer off the screen."""
        raise NotImplementedError

    def _begin(self, base: Plan) -> None:
        """Make ready for changes to this plan."""

    def _show(self, plan: Plan) -> None:
        raise NotImplementedError

    def _choose_question(self) -> None:
        """The choice stands, even if it is the first thing to meet newer data."""
        chosen = self._question.value
        self._refresh()
        if chosen in dict(self._question.options).values():
            self._question.value = chosen

    def _refresh(self) -> None:
        self._forget()
        names = self._asked or ("", *QUESTIONS)
        is_new = self._is_stale()
        if not self._asked and self.workspace.in_use and self.workspace.study_file:
            names = ("", *fitting(self._open().study))
        with self.quietly():
            offer(self._question, [(_title(name), name) for name in names])
            if is_new and not self._asked:
                self._question.index = 0
            study = self._open(self._question.value or None).study
            self._options.reset(study, self._question.value)
        self._solve()

    def _forget(self) -> None:
        self.jobs.drop()
        self._plan = self._base = self._before_move = None
        self._plans = {}
        self._change_bar.tell(None)
        self._clear()

    def _solve(self) -> None:
        if self._opened is None or self._is_stale():
            self._refresh()
            return
        self._forget()
        self.messages.show(Text("Solving…"))
        study = self._options.applied(self._opened.study)
        self.jobs.submit(partial(self._answer, study), partial(self._take_base, study))

    def _take_base(self, study: Study, base: Plan) -> None:
        # Where the plan as given breaks its own links, the answer's study has let them give way.
        self._study = base.study if base.question == "schedule" else study
        self._base = self._plans[Scenario("")] = base
        with self.quietly():
            self._options.follow(base)
        self._kept = KeptChanges(self.workspace.unsaved(f"{self._kind} {base.question}", study))
        kept, lost = self._kept.read(self._study)
        self._changes.begin(kept)
        self._begin(base)
        self._solve_changed()
        if lost:
            said = "The study has changed, so these changes no longer apply:"
            self._remarks.add(Text(said, lost, tone="warning"))

    def _move(self, move: Move) -> None:
        """A move that cannot be made is refused at once, and leaves the plan as it was."""
        if self._base is None:
            raise InputError(Issue("The solve has not ended", "Wait for it, or press Cancel."))
        scenario = self._changes.with_change(move)
        self._checked = {scenario: scenario.apply(self._study)}
        self._changes.put(move)

    def _solve_changed(self) -> None:
        if self._base is None:
            return
        scenario, study = self._changes.scenario, self._study
        checked, self._plan = self._checked.pop(scenario, None), None
        if self._is_stale():
            self._kept.write(scenario, at_once=in_foreground())
            self._refresh()
            return
        previous = self._changes.previous
        added = set(scenario.changes) - set(previous.changes) if previous else set()
        is_move = len(added) == 1 and isinstance(added.pop(), Move)
        self._before_move = self._plans.get(previous) if previous and is_move else None
        if scenario in self._plans or not self.jobs.wait(0):
            self._change_bar.follow()
        try:
            if scenario in self._plans:
                self.jobs.drop()
                self._take(scenario, self._plans[scenario])
            else:
                take = partial(self._take, scenario)
                self.jobs.submit(
                    lambda job: self._answer(checked or scenario.apply(study), job), take
                )
        finally:
            self._follow_changes()
            self._kept.write(scenario, at_once=in_foreground())

    def _follow_changes(self) -> None:
        """Bring the controls in line with the changes."""

    def _set_busy(self, busy: bool) -> None:
        """After a quick solve, the list of changes is drawn in one go with the answer."""
        super()._set_busy(busy)
        if not busy:
            self._change_bar.follow()

    def _show_busy(self, busy: bool) -> None:
        super()._show_busy(busy)
        if busy:
            self._change_bar.follow()

    def _take(self, scenario: Scenario, plan: Plan) -> None:
        """Recent plans are kept, so that Undo is instant and gives back the very same plan."""
        self._plan = self._plans[scenario] = plan
        for old in list(self._plans)[1:-_PLANS_KEPT]:
            del self._plans[old]
        self._show(plan)
        self.messages.show()
        self._change_bar.tell(plan, self._before_move)

    def _solved(self) -> Plan:
        if self._is_stale():
            self._refresh()
            cause = "Another notebook has changed the data, so the plan is being made again"
            raise InputError(Issue(cause, "Try again once it shows."))
        if self._plan is None:
            raise InputError(Issue("There is no plan yet", "Solve first."))
        return self._plan

    def _titled(self, plan: Plan) -> Plan:
        """A file must say which changes it was made under."""
        if not (scenario := self._changes.scenario).changes:
            return plan
        study = copy.copy(plan.study)
        study.name += f", what if: {scenario.describe()}"
        return replace(plan, study=study)

    @property
    def _unchanged(self) -> Plan | None:
        """What the plan on screen is to be compared with, if it has changes."""
        return self._base if self._changes.scenario.changes else None

    def _file_name(self, suffix: str) -> str:
        plan = self._solved()
        return f"{file_name(plan.study.name)} {plan.question}{suffix}"


def _title(question: str) -> str:
    return f"{QUESTIONS[question].title} ({question})" if question else "Whatever suits the study"
