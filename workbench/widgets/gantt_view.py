"""A Gantt chart with its own controls."""

from __future__ import annotations

from collections.abc import Collection

import ipywidgets as ui

from workbench.charts.gantt_chart import gantt_spec
from workbench.model.plan import Plan
from workbench.widgets.browser import Chart
from workbench.widgets.controls import reveal, row
from workbench.widgets.panel import Part


class GanttView(Part):
    def __init__(self) -> None:
        super().__init__()
        self.chart = Chart()
        self._plan: Plan | None = None
        self._outlined: tuple[Collection[str], str] = ((), "")
        rows = {"Automatic rows": "auto"} | {
            f"By {by}": by for by in ("person", "project", "activity")
        }
        self._by = ui.Dropdown(options=rows, layout={"width": "150px"}, tooltip="What a row is")
        self._current = ui.Checkbox(description="Show the current plan", indent=False)
        self.watch(self._draw, self._by, self._current)
        self.arrange(row(self._by, self._current), self.messages, self.chart)

    def forget(self, *, current: bool) -> None:
        """Start afresh, with or without the current plan."""
        self._plan = None
        self._current.value = current

    def show(self, plan: Plan, outlined: Collection[str] = (), meaning: str = "") -> None:
        self._plan, self._outlined = plan, (outlined, meaning)
        reveal(
            self._current, any(a.start is not None for a in plan.study.facts.activities.values())
        )
        self._draw()

    def _draw(self) -> None:
        if (plan := self._plan) is None:
            return
        spec = gantt_spec(plan, self._by.value, self._current.value, *self._outlined)
        self.chart.show(spec, view=f"{plan.study.name} {plan.question}")
