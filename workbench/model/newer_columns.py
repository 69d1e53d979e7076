"""Columns that an earlier release ignored. A study that opened then must open now."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import pandas as pd

from workbench.model.errors import Issue
from workbench.model.frames import NUMERIC, Rows, is_blank, is_iso_date
from workbench.model.notes import Note
from workbench.model.tables import SETTINGS, TABLES, Kind

UNREAD = "{} (not read)"
"""The name under which such a column, setting or table is kept."""


@dataclass(frozen=True)
class Unreadable:
    """A newer column, setting (``name`` is its key) or whole table (``name`` is blank)."""

    table: str
    name: str
    issue: Issue

    def note(self) -> Note:
        kept = UNREAD.format(self.name or self.table)
        until = f' Until then "{self.name or self.table}" is ignored, and kept as "{kept}".'
        return Note("set-aside", self.issue.text, until, kept=kept)


def unreadable(issues: Iterable[Issue], settings: pd.DataFrame) -> list[Unreadable]:
    """The newer parts of a study that these issues are about, each with its first issue."""
    found: dict[tuple[str, str], Unreadable] = {}
    for issue in issues:
        if (table := TABLES.get(issue.table)) is None:
            continue
        if table.name == "settings":
            column = SETTINGS.get(settings["key"].get(issue.row, ""))
        else:
            column = table.column(issue.column)
        if table.since > 1 or (column and column.since > 1):
            name = column.name if column and table.since == 1 else ""
            found.setdefault((table.name, name), Unreadable(table.name, name, issue))
    return list(found.values())


def set_aside(frame: pd.DataFrame, part: Unreadable) -> pd.DataFrame:
    """A table with one column or setting under a name that means nothing."""
    if part.table == "settings":
        return frame.assign(key=frame["key"].replace(part.name, UNREAD.format(part.name)))
    return frame.rename(columns={part.name: UNREAD.format(part.name)})


def as_frame(rows: Rows) -> pd.DataFrame:
    return rows if isinstance(rows, pd.DataFrame) else pd.DataFrame(list(rows), dtype=object)


def mistyped(table: str, frame: pd.DataFrame) -> Iterator[Issue]:
    """Text in a newer column of numbers, days or flags, which could not even be stored."""
    declared = TABLES[table]
    for column in declared.columns:
        if max(column.since, declared.since) == 1 or column.kind is Kind.TEXT:
            continue
        if column.name not in frame:
            continue
        cells = frame[column.name]
        if column.kind in NUMERIC and cells.dtype.kind in "fi":
            continue
        for position, cell in enumerate(cells.tolist()):
            dated = hasattr(cell, "year") or (isinstance(cell, str) and is_iso_date(cell))
            wrong = column.kind is not Kind.POINT if dated else isinstance(cell, str | list)
            if wrong and not is_blank(cell):
                row = int(frame.index[position]) if frame.index.name == "row" else position + 2
                mend = f"It must hold: {column.kind.value}."
                yield Issue(f'"{cell}" cannot be read', mend, table, row, column.name)
                break
