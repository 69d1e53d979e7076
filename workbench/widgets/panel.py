"""What all panels share: the choice of data, messages, buttons and background work."""

from __future__ import annotations

import os
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import ipywidgets as ui

from workbench.formats.timesheets.ingest import ingest
from workbench.model.errors import InputError, WorkbenchError
from workbench.reporting.blocks import Text, counted
from workbench.widgets.browser import Downloads, Style
from workbench.widgets.controls import Blocks, reveal, row, styled
from workbench.widgets.jobs import Jobs, in_foreground
from workbench.widgets.starter import starter_study
from workbench.widgets.workspace import Opened, Workspace

Folder = str | os.PathLike[str]
_MOST_ISSUES = 50


class Part(ui.VBox):
    """A piece of a screen with its own messages, and its own work in the background."""

    def __init__(self, *, delay: float = 0.0) -> None:
        super().__init__()
        self.messages = Blocks()
        self.downloads = Downloads()
        self.pulse = styled(ui.Box(), "wb-pulse")
        self.jobs = Jobs(self.fail, self._set_busy, delay=delay)
        self.cancel_button = self.button("Cancel", self.jobs.cancel, icon="stop")
        reveal(styled(self.cancel_button, "wb-late"), False)
        self._is_quiet = False

    def __repr__(self) -> str:
        # The default spells out every child, and Jupyter asks for it on each display.
        return f"<{type(self).__name__}>"

    def arrange(self, *children: Any) -> None:
        self.children = [*children, self.downloads]

    def _set_busy(self, busy: bool) -> None:
        (self.pulse.add_class if busy else self.pulse.remove_class)("wb-busy")
        reveal(self.cancel_button, busy)

    def fail(self, error: Exception) -> None:
        self.messages.show(_explained(error))
        if in_foreground():
            raise error

    def guarded(self, action: Callable[..., object], *values: Any) -> Callable[..., None]:
        """A callback whose errors reach the screen, and not a log that nobody reads."""

        def run(*_: object) -> None:
            try:
                action(*values)
            except Exception as error:
                self.fail(error)

        return run

    def button(self, label: str, action: Callable[[], object], **options: str) -> Any:
        button = ui.Button(description=label, **options)
        button.on_click(self.guarded(action))
        return button

    def download_button(
        self, label: str, name: Callable[[], str], write: Callable[[Path], object]
    ) -> Any:
        return self.button(label, lambda: self.downloads.offer(name(), write), icon="download")

    def watch(self, action: Callable[[], object], *widgets: Any) -> None:
        """Call ``action`` when the value of one of the widgets changes, except ``quietly``."""
        run = self.guarded(action)
        for widget in widgets:
            widget.observe(lambda _: self._is_quiet or run(), "value")

    @contextmanager
    def quietly(self) -> Iterator[None]:
        was, self._is_quiet = self._is_quiet, True
        try:
            yield
        finally:
            self._is_quiet = was


class Panel(Part):
    """A whole screen, with a bar that says whose data it shows."""

    def __init__(self, folder: Folder, *, delay: float = 0.0) -> None:
        super().__init__(delay=delay)
        self.workspace = Workspace(Path(folder))
        self._seen: object = None
        self._source, self._remarks = Blocks(), Blocks()
        self._source.layout.flex = "1 1 260px"
        self._switch = self.button("", self._switch_data)
        self._starter = self.button("Start a study from my timesheets", self._start)
        self._starter.layout.align_self = "flex-start"
        reveal(self._starter, False)
        styled(self, "wb", "tex2jax_ignore", "mathjax_ignore")

    def arrange(self, *children: Any) -> None:
        tip = "Pick up what other notebooks, or Excel, have saved in my_work"
        reload = self.button("Reload", self._refresh, icon="refresh", tooltip=tip)
        bar = styled(row(self._source, self._switch, reload), "wb-bar")
        super().arrange(Style(), bar, self._remarks, self._starter, *children)
        self.guarded(self._refresh)()

    def _refresh(self) -> None:
        """Read the data again, and show it."""
        raise NotImplementedError

    def catch_up(self) -> None:
        """Show the data afresh if another panel has changed it."""
        if self._seen != self.workspace.state():
            self.guarded(self._refresh)()

    def _open(self, question: str | None = None) -> Opened:
        """The data to work on, which the bar then names."""
        workspace = self.workspace
        self._seen = workspace.state()
        self._switch.description = "Use the sample" if workspace.in_use else "Use my data"
        reveal(self._switch, workspace.has_work)
        self.messages.show()
        opened = workspace.open(question)
        self._source.show(Text(opened.source))
        self._remarks.show(*(Text(remark, tone="warning") for remark in opened.remarks))
        reveal(self._starter, opened.unmatched is not None)
        return opened

    def _start(self) -> None:
        history = ingest(self.workspace.timesheets).table
        path = self.workspace.keep_study(starter_study(history))
        self._refresh()
        steps = (
            f"Your people are in my_work/study/{path.name}, with an example activity for each "
            "skill. Give them rates and put in your own activities, in notebook 03 or in Excel."
        )
        self._remarks.show(Text(steps, tone="note"))

    def _switch_data(self) -> None:
        self.workspace.use(not self.workspace.in_use)
        self._refresh()


def _explained(error: Exception) -> Text:
    if isinstance(error, InputError) and len(error.issues) > 1:
        issues = [str(issue) for issue in error.issues[:_MOST_ISSUES]]
        more = f"The first {_MOST_ISSUES}:" * (len(error.issues) > _MOST_ISSUES)
        return Text(more, issues, f"{counted(len(error.issues), 'problem')} to mend", "error")
    if isinstance(error, WorkbenchError | OSError):
        return Text(str(error), tone="error")
    frames = traceback.format_tb(error.__traceback__)[-3:]
    return Text(repr(error), frames, "Workbench met an error of its own", "error")
