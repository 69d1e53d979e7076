"""The start page: the whole job on one screen."""

from __future__ import annotations

from typing import Any

from workbench.widgets.controls import row, styled
from workbench.widgets.intake import StudyIntake, TimesheetIntake
from workbench.widgets.panel import Folder
from workbench.widgets.solve_panel import SolvePanel


class StartPanel(SolvePanel):
    """Upload timesheets and a plan, solve, and download the report."""

    def __init__(self, *, folder: Folder = ".") -> None:
        super().__init__(folder=folder)

    def _intakes(self) -> list[Any]:
        refresh = self.guarded(self._refresh)
        timesheets = TimesheetIntake(self.workspace, refresh)
        study = StudyIntake(self.workspace, refresh)
        study.template_button.layout.align_self = "center"
        uploads = styled(row(timesheets.upload, study.upload, study.template_button), "wb-top")
        return [uploads, timesheets, study]
