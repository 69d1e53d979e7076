"""What an earlier release ignored, and cannot be read, is kept as it was written."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from workbench.formats.mapping import headers
from workbench.formats.sheets.table import Table
from workbench.model import newer_columns
from workbench.model.errors import Issue
from workbench.model.frames import conform
from workbench.model.notes import Note


def set_aside_newer(
    frames: dict[str, pd.DataFrame],
    tables: Mapping[str, Table],
    unread: list[Issue],
    notes: list[Note],
) -> tuple[list[Issue], dict[str, pd.DataFrame]]:
    """Changes ``frames``. The result is the issues that remain, and the tables set aside whole."""
    settings = conform("settings", frames.get("settings", ()))
    others = {}
    for part in newer_columns.unreadable(unread, settings):
        table, kept = tables[part.table], newer_columns.UNREAD.format(part.name or part.table)
        notes.append(part.note())
        unread = [
            issue
            for issue in unread
            if [(p.table, p.name) for p in newer_columns.unreadable([issue], settings)]
            != [(part.table, part.name)]
        ]
        if not part.name:
            others[kept] = table.frame()
            del frames[part.table]
            continue
        frame = frames[part.table] = newer_columns.set_aside(frames[part.table], part)
        written = table.frame().set_axis(table.rows)
        found = headers.match(part.table, table)[0]
        if part.table == "settings":
            frame.loc[part.issue.row, "value"] = written.loc[part.issue.row, found["value"]]
        else:
            frame[kept] = written[found[part.name]]
    return unread, others
