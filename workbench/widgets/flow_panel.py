"""Notebook 11: how fast a team closes work, and when more will be closed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from workbench.analysis.flows import flow
from workbench.reporting.blocks import Text
from workbench.samples.tracker import AS_OF
from workbench.throughput.flow import Flow
from workbench.widgets.controls import reveal, row
from workbench.widgets.flow_view import FlowView
from workbench.widgets.panel import Folder, Panel
from workbench.widgets.study_intake import StudyIntake, as_of_field

_NO_HISTORY = (
    "Your data has no history of closed issues. Drop a tracker's export that has them: "
    "the days on which they were closed are enough. Your study stays as it is."
)


class FlowPanel(Panel):
    """Weekly throughput, when more will be closed, and how many by a date."""

    def __init__(self, *, folder: Folder = ".") -> None:
        super().__init__(folder)
        self._intake = StudyIntake(self.workspace, self.guarded(self._refresh), for_flow=True)
        self._as_of = as_of_field()
        self._view = FlowView(self._as_of)
        self.watch(self._show_flow, self._as_of)
        self._read: Callable[..., Flow]
        self.arrange(row(self._intake.upload), self._intake, self.pulse, self.messages, self._view)

    @property
    def flow(self) -> Flow | None:
        """The flow on screen, of the chosen team; None while there is no history."""
        self.catch_up()
        self.jobs.wait()
        return self._view.flow

    def _refresh(self) -> None:
        workspace = self.workspace
        self.jobs.drop()
        self._view.flow = None
        reveal(self._view, False)
        self._show_bar()
        self._intake.follow()
        export = workspace.export_in_use(for_flow=True)
        # A kept export has the control on its card.
        reveal(self._as_of, export is None)
        day = None
        if export and not export.study:
            source = f"Your export: {export.files[0].name}"
            self._read = lambda as_of: export.flow()
        elif not workspace.in_use:
            source, day = "Sample export: Web shop (generated data)", AS_OF
            sample = workspace.sample("tracker.csv")
            self._read = lambda as_of: flow(sample, as_of=as_of or AS_OF)
        elif (study := workspace.own()) and study.has("issue_history"):
            source, day = f"Your study: {study.name}", study.settings.as_of
            self._read = partial(flow, study)
        else:
            self._source.show(Text(f"Your study: {study.name}" if study else "Your timesheets"))
            self.messages.show(Text(_NO_HISTORY, tone="note"))
            return
        self._source.show(Text(source))
        with self.quietly():
            self._as_of.value = str(day or "")
        self._show_flow()

    def _show_flow(self) -> None:
        read, day = self._read, self._as_of.value.strip() or None
        self.jobs.submit(lambda _: read(as_of=day), self._show)

    def _show(self, found: Flow) -> None:
        self.messages.show()
        self._view.show(found)
        reveal(self._view, True)
