"""Notebook 09: change something, and see the best plan at once."""

from __future__ import annotations

import copy
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as ui

from workbench.formats.saving.save import save
from workbench.model.plan import GOAL_NAMES, Plan
from workbench.model.study import Study
from workbench.reporting.blocks import Headline, Text, Tile, counted
from workbench.reporting.headline import conflicts, decision, finish, proof
from workbench.reporting.page import report
from workbench.solving import solve, with_savings
from workbench.whatif.resolving import Resolver, gain
from workbench.whatif.scenarios import Scenario
from workbench.widgets.browser import Chips
from workbench.widgets.change_form import ChangeForm
from workbench.widgets.change_list import ChangeList
from workbench.widgets.controls import Blocks, Tabs, reveal, row, styled
from workbench.widgets.dials import Dials
from workbench.widgets.explorers import Reasons, Scenarios, Sensitivity, Sweeps
from workbench.widgets.gantt_view import GanttView
from workbench.widgets.jobs import Job
from workbench.widgets.panel import Folder
from workbench.widgets.question_panel import QuestionPanel, best_so_far
from workbench.widgets.solve_options import current_end, time_limit_field
from workbench.widgets.workspace import file_name

_DEBOUNCE_SECONDS = 0.025


class WhatIfPanel(QuestionPanel):
    """Sliders and changes over an untouched study. ``plan`` is the plan under them.

    Parameters
    ----------
    questions
        The questions to offer; by default all that the data can answer.
    """

    def __init__(self, *questions: str, folder: Folder = ".") -> None:
        super().__init__(questions, folder, delay=_DEBOUNCE_SECONDS)
        self._study: Study
        self._base: Plan
        self._changes = changes = ChangeList(self._solve_changed)
        self._dials, self._form = Dials(changes), ChangeForm(changes)
        self._reasons, self._scenarios = (
            Reasons(changes, self._solved),
            Scenarios(changes, self._file),
        )
        self._sensitivity, self._sweeps = Sensitivity(changes), Sweeps(changes)
        self._chips = Chips(lambda text: self.guarded(self._undo, text)())
        self._outcome, self._gantt, self._tabs = Blocks(), GanttView(), Tabs()
        self._seconds = time_limit_field()
        self._undo_all = self.button("Undo all", changes.replace, icon="undo")
        self._body = self._lay_out()
        self._exports = row(
            self.download_button("Report", partial(self._file_name, ".html"), self._write_report),
            self.download_button("Excel", partial(self._file_name, ".xlsx"), self._write_plan),
        )
        top = row(self._question, self._seconds, self._exports, self.cancel_button)
        self.arrange(top, self.pulse, self.messages, self._body)

    def _lay_out(self) -> ui.VBox:
        side = styled(ui.VBox([self._dials, self._form]), "wb-side")
        main = ui.VBox([row(self._chips, self._undo_all), self._outcome, self._gantt])
        return ui.VBox([styled(row(side, styled(main, "wb-main")), "wb-top"), self._tabs])

    def _file(self, study: Study) -> Path:
        return self.workspace.scenarios / f"{file_name(study.name)}.json"

    def _refresh(self) -> None:
        reveal(self._body, False)
        study = self._open_study()
        if self._question.value == "size" and (end := current_end(study)):
            study = study.with_settings(deadline=study.calendar.point(end - 1))
        self._study = study
        self.messages.show(Text("Solving the study as it stands…"))
        self.jobs.submit(partial(self._best, Scenario("")), self._begin)

    def _best(self, scenario: Scenario, job: Job) -> Plan:
        study, question = scenario.apply(self._study), self._question.value
        limits: dict[str, Any] = {"time_limit": self._seconds.value, "cancel": job.cancel}
        progress = best_so_far(job, self._draw) if scenario.changes else None
        # Savings wait until a report wants them, which keeps a slider quick.
        plan = Resolver(study, question, **limits)(study, progress=progress)
        if plan.status != "infeasible" or job.stale:
            return plan
        job.publish(self._outcome.show, Text("There is no plan. Finding out why…", tone="error"))
        return solve(study, question, **limits)

    def _begin(self, base: Plan) -> None:
        self._base = base
        self._form.reset(self._study)
        for part in (self._dials, self._reasons, self._scenarios, self._sensitivity, self._sweeps):
            part.reset(self._study, base)
        self._changes.replace()
        listing = self._scenarios.guarded(self._scenarios.list_saved)
        pages = [("Scenarios", self._scenarios, listing)]
        if any(placed.person for placed in base.placed):
            pages.append(("Why this person", self._reasons, self.guarded(self._reasons.explain)))
        pages += [
            ("Sensitivity", self._sensitivity, lambda: None),
            ("Sweep", self._sweeps, lambda: None),
        ]
        self._tabs.show(pages)
        reveal(self._body, True)

    def _undo(self, text: str) -> None:
        for change in self._changes.scenario.changes:
            if change.describe() == text:
                self._changes.undo(change)

    def _solve_changed(self) -> None:
        scenario = self._changes.scenario
        self._plan = None
        self._chips.texts = [change.describe() for change in scenario.changes]
        reveal(self._undo_all, scenario.changes)
        self._dials.follow()
        self._form.follow()
        if scenario.changes:
            self.jobs.submit(partial(self._best, scenario), self._show)
        else:
            self.jobs.drop()
            self._show(self._base)

    def _show(self, plan: Plan) -> None:
        self._plan = plan
        self._draw(plan)

    def _draw(self, plan: Plan) -> None:
        before = {a.activity: (a.person, a.start_offset, a.end_offset) for a in self._base.placed}
        moved = [
            a.activity
            for a in plan.placed
            if before and before.get(a.activity) != (a.person, a.start_offset, a.end_offset)
        ]
        self._gantt.show(plan, moved, "Changed")
        reveal(self._gantt, True)
        self.messages.show()
        self._outcome.show(_outcome(plan, self._base, len(moved)), *conflicts(plan))

    def fail(self, error: Exception) -> None:
        # The last plan must not pass for the answer to a change that failed.
        if self._plan is None:
            self._outcome.show()
            reveal(self._gantt, False)
        super().fail(error)

    def _titled_plan(self) -> Plan:
        plan, scenario = with_savings(self._solved()), self._changes.scenario
        study = copy.copy(plan.study)
        study.name += f", what if: {scenario.describe()}" * bool(scenario.changes)
        return replace(plan, study=study)

    def _write_plan(self, path: Path) -> None:
        save(self._titled_plan(), path)

    def _write_report(self, path: Path) -> None:
        report(
            self._titled_plan(),
            path,
            scenarios=self._scenarios.result,
            tornado=self._sensitivity.result,
            sweep=self._sweeps.result,
        )


def _outcome(plan: Plan, base: Plan, moved: int) -> Headline:
    if plan.objective is None:
        return Headline(plan.summary(), [])
    tiles = [
        Tile(GOAL_NAMES[plan.goal], plan.format_objective(plan.objective), proof(plan)),
        _effect(plan, base, moved),
    ]
    sentence = decision(plan) if plan.question in ("select", "size") else ""
    return Headline(sentence, [*tiles, finish(plan)])


def _effect(plan: Plan, base: Plan, moved: int) -> Tile:
    better = gain(plan, base)
    if better is None:
        return Tile("Difference", "not comparable", "with the plan without changes")
    label = "Better by" if better > 0 else "Worse by" if better else "Difference"
    # Between unproven plans, a difference may be the search's luck.
    doubt = "" if plan.status == base.status == "optimal" else " (not proven)"
    changed = f"{counted(moved, 'activity', 'activities')} changed"
    amount = round(better) if abs(better) >= 100 else better
    return Tile(label + doubt, plan.format_objective(abs(amount)), changed)
