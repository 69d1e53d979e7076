"""The panels of the notebooks: views of the workspace."""

from workbench.widgets.app import App
from workbench.widgets.flow_panel import FlowPanel
from workbench.widgets.forecast_panel import ForecastPanel
from workbench.widgets.solve_panel import SolvePanel
from workbench.widgets.start_panel import StartPanel
from workbench.widgets.study_panel import StudyPanel
from workbench.widgets.timesheet_panel import TimesheetPanel
from workbench.widgets.weekly_panel import WeeklyPanel
from workbench.widgets.what_if_panel import WhatIfPanel

__all__ = [
    "App",
    "FlowPanel",
    "ForecastPanel",
    "SolvePanel",
    "StartPanel",
    "StudyPanel",
    "TimesheetPanel",
    "WeeklyPanel",
    "WhatIfPanel",
]
