"""The start page: the whole job on one screen."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from workbench.model.errors import InputError, Issue
from workbench.model.study import Study
from workbench.widgets.controls import reveal, row, styled
from workbench.widgets.panel import Folder
from workbench.widgets.solve_panel import SolvePanel
from workbench.widgets.study_intake import StudyIntake
from workbench.widgets.team_form import TeamForm, lacking
from workbench.widgets.timesheet_intake import TimesheetIntake
from workbench.workspace.workspace import SOFTWARE


class StartPanel(SolvePanel):
    """Drop a plan and timesheets, see the best plan, and download the report."""

    _usual_sample = SOFTWARE

    def __init__(self, *, folder: Folder = ".") -> None:
        super().__init__(folder=folder)

    def _intakes(self) -> list[Any]:
        timesheets = TimesheetIntake(self.workspace, self.guarded(self._refresh))
        plans = StudyIntake(self.workspace, self.guarded(self._take_study))
        self._plan_intake = plans
        self._taken_in: Path | None = None
        timesheets.elsewhere, plans.elsewhere = plans.take, timesheets.take
        self._team = TeamForm(self._keep_team)
        self._team_button = self.button("Rates and skills", lambda: self._team.show(self.study))
        self._bar_buttons += [self._team_button, plans.template_button]
        uploads = styled(row(plans.upload, timesheets.upload), "wb-top")
        return [uploads, plans, timesheets, self._team]

    def _refresh(self) -> None:
        if self._is_stale():
            reveal(self._team, False)
            if self._taken_in and self._taken_in != self.workspace.study_file:
                # What was said of that file is not true of the study that replaced it.
                self._taken_in = None
                self._plan_intake.clear()
        super()._refresh()
        is_own = self._opened is not None and self._opened.is_own
        reveal(self._team_button, is_own and self.study.facts.people)

    def _take_study(self) -> None:
        self._taken_in = self.workspace.study_file
        self._refresh()
        if lacking(self.study):
            self._team.show(self.study)

    def _keep_team(self, study: Study) -> None:
        if self._is_stale() or self._opened is None:
            raise InputError(Issue("Another notebook has changed the study", "Press Reload."))
        self.workspace.keep_edits(self._opened, study)
        self._refresh()
