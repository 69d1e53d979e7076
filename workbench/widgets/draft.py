"""A study's tables as text, while they are being edited and may be wrong."""

from __future__ import annotations

import csv
import io
from typing import Any

import pandas as pd

from workbench.formats.sheets.cells import as_text
from workbench.formats.studies import load_study
from workbench.model.errors import InputError, Issue
from workbench.model.frames import FIRST_DATA_ROW, is_blank
from workbench.model.study import Study
from workbench.model.tables import SETTINGS, TABLES


class Draft:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._texts: dict[str, pd.DataFrame] = {}
        self.names = list(dict.fromkeys([*TABLES, *study.tables]))
        self.is_edited = False

    def table(self, name: str) -> pd.DataFrame:
        """The live table, indexed by row number."""
        if name not in self._texts:
            frame = self._study.table(name).astype(object).map(_text).astype(object)
            if frame.index.name != "row":
                frame.index = pd.RangeIndex(len(frame), name="row") + FIRST_DATA_ROW
            self._texts[name] = frame
            # Listing every setting shows what can be set; a blank keeps its default.
            for key in [k for k in SETTINGS if name == "settings" and k not in set(frame["key"])]:
                frame.loc[self._append(frame), "key"] = key
        return self._texts[name]

    def add_row(self, name: str) -> None:
        self._append(self.table(name))

    @staticmethod
    def _append(frame: pd.DataFrame) -> int:
        row = int(frame.index.max()) + 1 if len(frame) else FIRST_DATA_ROW
        frame.loc[row] = ""
        return row

    def remove_row(self, name: str, row: int) -> None:
        self.table(name).drop(index=row, inplace=True, errors="ignore")
        self.is_edited = True

    def write(self, name: str, row: int, column: int, text: str) -> None:
        frame = self.table(name)
        frame.iloc[frame.index.get_loc(row), column] = text
        self.is_edited = True

    def paste(self, name: str, rows: list[int], column: int, text: str) -> None:
        """Spread cells copied from a spreadsheet over these rows, and then over new ones."""
        frame = self.table(name)
        lines = list(csv.reader(io.StringIO(text), delimiter="\t"))
        if any(any(cells[frame.shape[1] - column :]) for cells in lines):
            cause = "what you copied is wider than the table, so nothing was pasted"
            raise InputError(Issue(cause, "Paste further left, or copy fewer columns."))
        for number, cells in enumerate(lines):
            row = rows[number] if number < len(rows) else self._append(frame)
            for place, cell in zip(range(column, frame.shape[1]), cells, strict=False):
                self.write(name, row, place, cell)

    def add_demand_columns(self, study: Study) -> None:
        """A new resource needs its column in ``modes``."""
        modes = self.table("modes")
        for name in study.facts.resources:
            if name not in modes:
                modes[name] = pd.Series("", modes.index, dtype=object)

    def snapshot(self) -> dict[str, pd.DataFrame]:
        return self._study.tables | {name: frame.copy() for name, frame in self._texts.items()}

    def check(self, tables: dict[str, pd.DataFrame]) -> Study:
        """The study of a snapshot. Decimals are shown with a point, so 1.125 is not in doubt."""
        study = load_study(tables, decimal="point")
        study.name = self._study.name
        return study


def _text(value: Any) -> str:
    if is_blank(value):
        return ""
    return str(value).lower() if isinstance(value, bool) else as_text(value)
