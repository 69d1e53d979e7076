"""Jira's issue export, whose ``Log Work`` cells each hold ``comment;started;author;seconds``."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from workbench.formats.sheets.cells import Cells, fold
from workbench.formats.sheets.table import Table

COLUMNS = {"date": "Log Work: date", "person": "Log Work: author", "hours": "Log Work: seconds"}
_HEADER = re.compile(r"(?:log work|worklog|registr?ar trabalho|arbeit protokollieren)(?: \d+)?")


def headers(table: Table) -> list[str]:
    """The columns of entries; none if no cell has one."""
    found = [header for header in table.headers if _HEADER.fullmatch(fold(header))]
    entries = (_parts(cell) for header in found for cell in table[header].distinct)
    return found if any(author and seconds.isdigit() for _, author, seconds in entries) else []


def _parts(cell: object) -> list[str]:
    # Counted from the end, as a comment may hold semicolons.
    return [part.strip() for part in ["", "", *str(cell).split(";")][-3:]]


def _account_names(table: Table) -> dict[str, str]:
    """Jira Cloud logs an account's id; columns such as Assignee and Assignee Id say whose it is."""
    by_words = {fold(header): header for header in table.headers}
    names: dict[str, str] = {}
    for words, header in by_words.items():
        if match := re.fullmatch(r"(assignee|reporter|creator|watchers) id( \d+)?", words):
            beside = by_words.get("".join(match.groups("")))
            texts = table[beside].texts() if beside else ()
            pairs = zip(table[header].texts(), texts, strict=False)
            names |= {account: name for account, name in pairs if account and name}
    return names


def unfold(table: Table) -> Table:
    """One row for each entry, with its date, author and seconds under ``COLUMNS``."""
    logs, names = headers(table), _account_names(table)
    filled = np.column_stack([~table[header].blank() for header in logs])
    table = table.set_aside(np.flatnonzero(~filled.any(axis=1)), "it has no Log Work entry")
    positions, places = np.nonzero(filled[filled.any(axis=1)])
    cells = np.column_stack([table[header].values() for header in logs])[positions, places]
    started, authors, seconds = zip(*map(_parts, cells), strict=True)
    columns = started, [names.get(author, author) for author in authors], seconds
    raw = {h: table.raw[h].take(positions) for h in table.headers if h not in logs}
    raw |= dict(zip(COLUMNS.values(), map(Cells.of, columns), strict=True))
    note = table.note("work-logs", "each Log Work entry counts as a row, for its own author.")
    return replace(table, rows=table.rows[positions], raw=raw, remarks=(*table.remarks, note))
