"""Lists with a task in each column, and their headers down the left."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from workbench.formats.sheets.cells import Cells, as_text, clean, objects
from workbench.formats.sheets.sheet import TOP_ROWS, Sheet
from workbench.formats.sheets.table import Recognise
from workbench.model.notes import Note

_SIZES = frozenset(("start", "end", "period", "days", "hours", "points"))


def upright(sheet: Sheet, recognise: Recognise) -> Sheet:
    """The sheet with a task in each row. Tasks called Start and End do not turn a list."""
    if not 1 < len(sheet.rows) <= TOP_ROWS or len(sheet.columns) < 2:
        return sheet
    rows = [sheet.row(position) for position in range(len(sheet.rows))]
    down = [meaning for row in rows if (meaning := recognise(as_text(clean(row[0]))))]
    headed = {"task", "activity"} & set(down) and _SIZES & set(down)
    if not headed or 3 * len(down) < 2 * len(rows):
        return sheet
    across = [{recognise(as_text(clean(cell))) for cell in row[1:]} - {None} for row in rows]
    if len(set(down)) <= max(map(len, across)) + 1 or any(_SIZES & row for row in across):
        return sheet
    kept = [p for p in range(len(sheet.columns)) if any(clean(row[p]) != "" for row in rows)]
    text = f"{sheet.label}: each column is read as a task, so a row number here counts columns."
    note = Note("turned", text)
    return replace(
        sheet,
        rows=np.array(kept) + 1,
        columns=[Cells.of(objects(row[place] for place in kept)) for row in rows],
        widths=[len(rows)] * len(kept),
        merged={},
        remarks=(*sheet.remarks, note),
        turned=True,
    )
