"""What to say of a study's headers: those read under another name, misspelt or missing."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Mapping

from workbench.formats.sheets.cells import fold, squash
from workbench.formats.sheets.parser import Parser
from workbench.formats.sheets.table import Table
from workbench.model.errors import Issue, did_you_mean
from workbench.model.tables import TABLES


def note_names(
    parser: Parser, name: str, table: Table, found: Mapping[str, str], elsewhere: Collection[str]
) -> set[str]:
    """The result is the unread headers that got a hint. Those read ``elsewhere`` get none."""
    for column, header in found.items():
        if squash(header) != squash(column):
            parser.note("read-as", table, header, f"it is read as {column}", role=column)
    absent = [column.name for column in TABLES[name].columns if column.name not in found]
    hinted = set()
    for header in table.headers:
        close = [column for column in absent if _resembles(header, column)]
        if close and header not in (*found.values(), *elsewhere):
            text = f'it is ignored; if it is "{close[0]}", rename it'
            parser.note("near-header", table, header, text, role=close[0])
            hinted.add(header)
    return hinted


def _resembles(header: str, column: str) -> bool:
    similarity = difflib.SequenceMatcher(None, squash(header), squash(column)).ratio()
    return similarity >= 0.8 or set(fold(column).split()) <= set(fold(header).split())


def missing(column: str, table: Table, found: Mapping[str, str]) -> Issue:
    others = [header for header in table.headers if header not in found.values()]
    mend = did_you_mean(column, others, f'Add a column called "{column}".')
    return Issue("this required column is missing", mend, row=table.header_row, column=column)
