"""All that forecasts need of a history, so that it is read and fitted once."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from workbench.forecasting import api
from workbench.forecasting.choice import fitted
from workbench.formats.sheets import names
from workbench.model.notes import Note, sentences

if TYPE_CHECKING:
    from workbench.formats.timesheets.ingested import Ingested

_NAMED = ("person", "skill", "project")


class Learnt:
    """``remarks`` say what the reader of the timesheets had to assume or leave out."""

    def __init__(
        self,
        timesheets: pd.DataFrame,
        remarks: tuple[Note, ...],
        method: str,
        estimates_by: str = "",
    ) -> None:
        self._remarks = remarks
        self._names = {column: timesheets[[column]].drop_duplicates() for column in _NAMED}
        self._fit = fitted(timesheets, method, estimates_by)
        self._unfitted = None if self._fit else timesheets

    def forecast(self, tasks: pd.DataFrame, people: pd.Series | None = None) -> pd.DataFrame:
        """For what ``read_tasks`` gives. ``people`` are its people as the history knows them."""
        coming = tasks.copy() if people is None else tasks.assign(person=people)
        notes = (
            *sentences(self._remarks),
            *tasks.attrs["notes"],
            *sentences(self._match_names(coming)),
        )
        if self._fit:
            result = api.forecast_by(self._fit, coming)
        else:
            result = api.forecast_without_fit(self._unfitted, coming)
        result["person"] = tasks["person"].to_numpy()
        result.attrs["notes"] += notes
        return result

    def _match_names(self, coming: pd.DataFrame) -> list[Note]:
        """Spell the tasks' names as the history does, and say which it lacks."""
        notes: list[Note] = []
        for column, past in self._names.items():
            known = set(past[column])
            names.unify([past.copy(), coming], column, notes)
            new = [name for name in coming[column].unique() if name and name not in known]
            if new and column != "project" and any(known):
                text = f"The history has no work for {column} {', '.join(new[:12])}."
                notes.append(Note("new-names", text, names=new))
        return notes


def remarks_on(read: Ingested) -> tuple[Note, ...]:
    skipped = f"Rows of the history not used: {len(read.skipped):,}. Ingesting it lists each."
    return (*read.remarks, Note("rows-not-read", skipped)) if len(read.skipped) else read.remarks
