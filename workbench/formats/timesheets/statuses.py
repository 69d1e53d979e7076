"""Whether each booking's task is finished."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from workbench.formats.mapping.profile import Holds, profile
from workbench.formats.mapping.timesheet_roles import CLOSING_DATE
from workbench.formats.mapping.vocabulary import matching
from workbench.formats.sheets import flags
from workbench.formats.sheets.cells import as_text, objects
from workbench.formats.sheets.parser import Parser
from workbench.formats.sheets.placeholders import is_blank
from workbench.formats.sheets.table import Table


def closing_header(table: Table) -> str | None:
    """A column of dates such as Resolved."""
    headers = matching(CLOSING_DATE, table.headers)
    return next((header for header in headers if Holds.MOMENTS in profile(table, header)), None)


def by_status(table: Table, header: str, closing: str | None, parser: Parser) -> np.ndarray:
    """A team's own status says nothing for certain; whether the task has a closing date does."""
    cells = table[header]
    answers = cells.map(flags.finished)
    pairs = zip(cells.distinct, answers.distinct, strict=True)
    unsure = ", ".join([as_text(c) for c, answer in pairs if answer is None and c != ""][:12])
    values = answers.values()
    if unsure and closing:
        text = f'for {unsure}, a task is finished if "{closing}" has a date'
        parser.note("finished-by-date", table, header, text)
        unknown = answers.where(lambda answer: answer is None)
        values[unknown] = _closed(table, closing)[unknown]
    elif unsure:
        text = f"finished is left blank, and so taken as true, for {unsure}"
        parser.note("unknown-status", table, header, text)
    return values


def by_date(table: Table, columns: Mapping[str, str], parser: Parser) -> np.ndarray | None:
    """With no status, where the rows are dated by their closing and some have no date."""
    if "date" not in columns or not matching(CLOSING_DATE, [columns["date"]]):
        return None
    closed = _closed(table, columns["date"])
    if closed.all() or not closed.any():
        return None
    parser.note("undated-open", table, columns["date"], "a task with no date here is still open")
    return closed


def _closed(table: Table, header: str) -> np.ndarray:
    return objects((~table[header].where(is_blank)).tolist())
