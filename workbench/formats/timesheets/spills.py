"""Rows typed by hand, where a comma in a description was left without quotation marks."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from workbench.formats.mapping.profile import Holds, holds_of, profile
from workbench.formats.mapping.timesheet_layouts import TIMESHEETS
from workbench.formats.mapping.timesheet_roles import DESCRIPTION
from workbench.formats.mapping.vocabulary import matching
from workbench.formats.sheets.cells import Cells, clean, objects
from workbench.formats.sheets.sheet import Sheet
from workbench.formats.sheets.table import Table
from workbench.model.notes import Note

# More than these is no slip of the hand, but a wrong header.
_MOST_ROWS = 2_000
_FIGURES = Holds.AMOUNTS | Holds.DATES | Holds.CLOCK


def with_spills_joined(table: Table, sheet: Sheet) -> Table:
    """Only where every name, date and figure then stands in a column of its kind."""
    if not 0 < len(table.overflow) <= _MOST_ROWS or len(table.headers) < len(sheet.columns):
        return table
    width = sheet.widths[sheet.position(table.header_row)]
    long = np.isin(table.rows, table.overflow)
    sound = table.take(np.flatnonzero(~long)[:_MOST_ROWS])
    named = table.headers[:width]
    holds = [profile(sound, header).holds for header in named]
    staff = [at for at, header in enumerate(named) if TIMESHEETS.recognise(header) == "person"]
    known = {name for at in staff for name in sound[named[at]].distinct}
    wordy = [at for at in range(width) if Holds.TEXT in holds[at] and at not in staff]
    wordy.sort(key=lambda at: -np.mean(list(map(len, profile(sound, named[at]).sample))))
    # However long its name, a project is no place for prose.
    wordy.sort(key=lambda at: TIMESHEETS.recognise(named[at]) in ("project", "skill", "finished"))
    wordy.sort(key=lambda at: not matching(DESCRIPTION, [named[at]]))
    if not wordy:
        return table
    at, mended = wordy[0], {}
    for position in np.flatnonzero(long).tolist():
        cells = [clean(column[position]) for column in table.raw.values()]
        extra = max(place for place, cell in enumerate(cells) if cell) + 1 - width
        pieces, after = cells[at : at + extra + 1], cells[at + extra + 1 : width + extra]
        row = [*cells[:at], f"{table.separator} ".join(pieces), *after]
        if (
            all(piece not in known and Holds.TEXT in holds_of(piece) for piece in pieces)
            and all(row[place] in known for place in staff)
            and all(map(_fits, row, holds))
        ):
            mended[position] = row + [""] * (len(cells) - width)
    return _with_rows(table, mended, named[at]) if mended else table


def _fits(cell: str, column: Holds) -> bool:
    return not cell or not column & _FIGURES or bool(holds_of(cell) & column & _FIGURES)


def _with_rows(table: Table, rows: dict[int, list[str]], header: str) -> Table:
    raw = {}
    for place, (title, cells) in enumerate(table.raw.items()):
        codes = cells.codes.copy()
        codes[list(rows)] = len(cells.distinct) + np.arange(len(rows))
        added = objects(row[place] for row in rows.values())
        raw[title] = Cells.of(np.concatenate([cells.distinct, added])[codes])
    joined = table.rows[list(rows)].tolist()
    note = Note(
        "spilt-text",
        f'{table.label}, column "{header}": where a row has more cells than the header, as row '
        f"{joined[0]} does, they are read as part of this text.",
        column=header,
    )
    return replace(table, raw=raw, overflow=sorted({*table.overflow} - {*joined})).noted(note)
