"""The page that ``workbench app`` serves."""

from __future__ import annotations

import ipywidgets as ui

from workbench.widgets.controls import styled
from workbench.widgets.panel import Folder
from workbench.widgets.start_panel import StartPanel
from workbench.widgets.what_if_panel import WhatIfPanel


class App(ui.VBox):
    """The start page and the what-if, in two tabs."""

    def __init__(self, *, folder: Folder = ".") -> None:
        self._panels = StartPanel(folder=folder), WhatIfPanel(folder=folder)
        tabs = ui.Tab(self._panels, titles=["Plan", "What if"])
        tabs.observe(lambda change: self._panels[change.new].catch_up(), "selected_index")
        super().__init__([ui.HTML("<h1>Workbench</h1>"), tabs])
        styled(self, "wb")
