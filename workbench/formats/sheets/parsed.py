"""A column of typed values, and why some cells gave none."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from workbench.formats.sheets.cells import Cells, as_text
from workbench.formats.sheets.table import Table
from workbench.model.errors import Issue
from workbench.model.tables import Kind

_EXPECTED = {
    Kind.NUMBER: ("a number", "Write it like 1250.5."),
    Kind.WHOLE: ("a whole number", "Write it like 12."),
    Kind.DAYS: ("a number of days", "Write it like 12 or 0.5."),
    Kind.SHARE: ("a share", "Write it like 0.5 or 50%."),
    Kind.HOURS: ("a length of time", "Write it like 7.5, 7:30 or 7h 30m."),
    Kind.FLAG: ("true or false", "Write true or false."),
    Kind.DATE: ("a date", "Write it like 2027-03-31."),
    Kind.POINT: ("a date or a working-day number", "Write it like 2027-03-31, or like 12."),
}


@dataclass(frozen=True, eq=False)
class Parsed:
    """A column's values, blank where ``failed``."""

    kind: Kind
    cells: Cells
    values: np.ndarray
    failed: np.ndarray
    strays: Container[int] = ()

    def cause(self, position: int) -> str:
        text = as_text(self.cells[position])[:80]
        if self.cells.codes[position] in self.strays:
            return f'"{text}" is a century or more from the other dates'
        return f'"{text}" is not {_EXPECTED[self.kind][0]}'

    def issues(self, table: Table, header: str) -> list[Issue]:
        return [
            table.issue(self.cause(position), _EXPECTED[self.kind][1], header, position)
            for position in np.flatnonzero(self.failed).tolist()
        ]
