"""Lists with a task in each column, and their headers down the left."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from workbench.formats.sheets.cells import Cells, as_text, clean, objects
from workbench.formats.sheets.sheet import TOP_ROWS, Sheet
from workbench.formats.sheets.table import Recognise

_SIZES = frozenset(("start", "end", "period", "days", "hours", "points"))


def upright(sheet: Sheet, recognise: Recognise) -> Sheet:
    """The sheet with a task in each row. Tasks called Start and End do not turn a list."""
    if not 1 < len(sheet.rows) <= TOP_ROWS or len(sheet.columns) < 2:
        return sheet
    rows = [sheet.row(position) for position in range(len(sheet.rows))]
    meanings = [[recognise(as_text(clean(cell))) for cell in row] for row in rows]
    down = [row[0] for row in meanings if row[0]]
    across = max(len(set(row[1:]) - {None}) for row in meanings)
    headed = (
        {"task", "activity"} & set(down) and _SIZES & set(down) and 3 * len(down) >= 2 * len(rows)
    )
    if not headed or len(set(down)) <= across + 1 or any(_SIZES & set(row[1:]) for row in meanings):
        return sheet
    kept = [p for p in range(len(sheet.columns)) if any(clean(row[p]) != "" for row in rows)]
    label = ", ".join(filter(None, (Path(sheet.file).name, sheet.name)))
    note = f"{label}: each column is read as a task, so a row number here counts columns."
    return replace(
        sheet,
        rows=np.array(kept) + 1,
        columns=[Cells.of(objects(row[place] for place in kept)) for row in rows],
        widths=[len(rows)] * len(kept),
        merged={},
        notes=(*sheet.notes, note),
        turned=True,
    )
