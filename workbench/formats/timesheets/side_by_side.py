"""Sheets with several tables abreast: a log for each person, or a summary beside the log."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from workbench.formats.mapping.timesheet_layouts import TIMESHEETS
from workbench.formats.sheets.cells import Cells, clean, filled_rows, objects
from workbench.formats.sheets.sheet import Sheet
from workbench.formats.sheets.table import Table
from workbench.formats.timesheets import people
from workbench.model.notes import Note


def stacked(table: Table, sheet: Sheet) -> Sheet | None:
    """Like groups of columns, each under a name, as one log."""
    if not table.repeated or not (at := sheet.position(table.header_row)):
        return None
    above, titles = sheet.texts(at - 1), sheet.texts(at)
    names = list(dict.fromkeys(text for text in above if text and people.is_person(text)))
    starts = [above.index(name) for name in names]
    ends = [*starts[1:], len(titles)]
    groups = [[p for p in range(a, b) if titles[p]] for a, b in zip(starts, ends, strict=False)]
    if len(groups) < 2 or len({tuple(titles[p] for p in group) for group in groups}) > 1:
        return None
    if not {"hours", "start"} & {TIMESHEETS.recognise(titles[p]) for p in groups[0]}:
        return None
    body = [column.take(slice(at + 1, None)) for column in sheet.columns]
    height = len(sheet.rows) - at - 1
    placed = {p for group in groups for p in group}
    shared = [p for p in range(len(titles)) if p not in placed]
    filled = [filled_rows([body[p] for p in group], height) for group in groups]
    rows = np.concatenate(filled)
    parts = [("person", [np.repeat(objects(names), list(map(len, filled)))])]
    parts += [(titles[p] or above[p], [body[p].values()[rows]]) for p in shared]
    for places in zip(*groups, strict=True):
        own = [body[p].values()[kept] for p, kept in zip(places, filled, strict=True)]
        parts.append((titles[places[0]], own))
    columns = [Cells.of(np.concatenate([objects([title]), *cells])) for title, cells in parts]
    said = f"{sheet.label}: the columns under each name ({', '.join(names)}) are that person's log."
    note = Note("side-by-side", said, people=list(names))
    numbers = sheet.rows[np.append(at, at + 1 + rows)]
    notes = (*sheet.remarks, note)
    return replace(
        sheet, rows=numbers, columns=columns, widths=[len(parts)], merged={}, remarks=notes
    )


def without_summary(table: Table, sheet: Sheet) -> Table:
    """A shorter table past an empty column gets headers that no role will take."""
    if len(table.headers) == len(sheet.columns) or not len(table):
        return table
    titles = sheet.texts(sheet.position(table.header_row))
    first = next((place for place, title in enumerate(titles) if title), 0)
    kept = [p for p, title in enumerate(titles) if title or f"column {p + 1}" in table.raw]
    gap = next((p for p in range(first, len(titles)) if p not in kept), len(titles))
    beside = {h: p for h, p in zip(table.headers, kept, strict=False) if p > gap and titles[p]}
    left, right = ({*map(TIMESHEETS.recognise, part)} for part in (titles[:gap], titles[gap:]))
    if not {"date", "hours"} <= left or "date" in right or not right & {"person", "hours"}:
        return table
    if any(clean(table.raw[header][-1]) != "" for header in beside):
        return table
    # A column of names with no hours of its own, or filled on nearly every row, belongs to the log.
    full = (table[header].blank().mean() < 0.5 for header in beside)
    if "person" not in left and ("hours" not in right or any(full)):
        return table
    renamed = {h: f"column {place + 1} ({titles[place]})" for h, place in beside.items()}
    raw = {renamed.get(header, header): cells for header, cells in table.raw.items()}
    return replace(table, raw=raw)
