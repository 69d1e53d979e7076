"""Notebook 01: upload timesheets, map their columns, and see their quality."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from workbench import charts
from workbench.forecasting.views import pieces
from workbench.formats.timesheets.ingest import Ingested, ingest
from workbench.reporting.blocks import Block, Headline, Table, Text, Tile
from workbench.widgets.controls import Blocks, reveal, row
from workbench.widgets.panel import Folder, Panel
from workbench.widgets.timesheet_intake import TimesheetIntake
from workbench.workspace.starter import starter_study

_WITHOUT = {
    "estimate": "Without estimates, large tasks look like slow people",
    "skill": "Without a skill, all work counts as one kind",
    "date": "Without dates, row order is time order",
}


class TimesheetPanel(Panel):
    """Reads timesheet exports, and keeps them for the other notebooks.

    Parameters
    ----------
    folder
        Where ``my_work`` is kept. Every panel takes it.
    """

    def __init__(self, *, folder: Folder = ".") -> None:
        super().__init__(folder)
        self._history = pd.DataFrame()
        self._intake = TimesheetIntake(self.workspace, self._show)
        self._quality = Blocks()
        self._forget = self.button("Forget my timesheets", self._forget_timesheets, icon="trash")
        self.arrange(
            row(self._intake.upload), self.messages, self._intake, self._quality, row(self._forget)
        )

    @property
    def timesheets(self) -> pd.DataFrame:
        """The rows on screen, once they have been read."""
        self.catch_up()
        self._intake.jobs.wait()
        return self._history.copy()

    def _refresh(self) -> None:
        if self.workspace.in_use and self.workspace.timesheets.exists():
            self._intake.clear()
            self._show(ingest(self.workspace.timesheets))
        else:
            self._intake.take([self.workspace.sample("timesheets.csv")], is_sample=True)

    def _show(self, read: Ingested) -> None:
        self._history = read.table
        reveal(self._forget, self.workspace.timesheets.exists())
        self._quality.show(*_quality(read))
        if self._open().is_own and not self.workspace.timesheets.exists():
            words = "The rows below are generated samples. They are no part of your study."
            self._remarks.add(Text(words, tone="note"))

    def _forget_timesheets(self) -> None:
        self.workspace.forget_timesheets()
        self._refresh()


def _quality(read: Ingested) -> Iterator[Block]:
    history = read.table
    work = pieces(starter_study(history).with_tables(timesheets=history))
    skills = history.loc[history["skill"] != "", "skill"].nunique()
    yield Headline(
        "",
        [
            Tile("Rows used", f"{len(history):,}", f"{len(read.skipped):,} not used"),
            Tile("Hours", f"{history['hours'].sum():,.0f}", f"in {len(work):,} tasks"),
            Tile("People", f"{history['person'].nunique():,}", f"{skills:,} skills"),
            Tile("With an estimate", f"{work['estimate'].notna().mean():.0%}", "of the tasks"),
        ],
    )
    if lacking := [f"{why}." for role, why in _WITHOUT.items() if _is_empty(history[role])]:
        yield Text("Map these columns if the export has them.", lacking, tone="note")
    yield charts.bookings(history)
    if len(read.skipped):
        yield Table(read.skipped, "Rows not used")
    if len(flagged := work[work["flag"] != ""]):
        yield Table(flagged, "Unusual work: kept, but it weighs less in forecasts")


def _is_empty(cells: pd.Series) -> bool:
    return bool((cells.isna() | (cells == "")).all())
