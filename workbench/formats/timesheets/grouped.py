"""Reports that write a name or a date once, on the first row of its group."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from workbench.formats.sheets.parser import Parser
from workbench.formats.sheets.table import Table
from workbench.formats.sheets.totals import REASON
from workbench.formats.timesheets.subtotals import rough_total


def with_names_filled(
    table: Table, columns: Mapping[str, str], timed: list[str], parser: Parser
) -> Table:
    """A named row that only adds up the rows below it is their heading, and no booking."""
    firsts = _group_starts(table, columns["person"])
    if firsts is None:
        return table
    hours = rough_total(table, timed)
    own, whole = np.nan_to_num(hours[firsts]), np.add.reduceat(hours, firsts)
    longer = np.diff(firsts, append=len(table)) > 1
    lacking = [
        table[columns[role]].blank()[firsts]
        for role in ("date", "task", "project", "skill")
        if role in columns
    ]
    summed = (own == 0) | np.isclose(2 * own, whole, atol=0.05)
    headings = longer.all() and summed.all() and any(blank.all() for blank in lacking)
    # One blank alone is more likely a slip than a layout.
    if not (headings or longer.sum() > 1 or REASON in table.aside.values()):
        return table
    table = _filled(table, columns["person"], firsts, parser)
    return table.set_aside(firsts, REASON) if headings else table


def with_rows_continued(table: Table, columns: Mapping[str, str], parser: Parser) -> Table:
    """Further tasks of one person's day, with neither the name nor the date written again."""
    if not {"date", "task"} <= columns.keys() or not len(table):
        return table
    headers = [columns["person"], columns["date"]]
    unnamed = table[headers[0]].blank()
    further = unnamed & table[headers[1]].blank() & ~table[columns["task"]].blank()
    if unnamed[0] or (unnamed != further).any() or np.diff(further * 1).clip(0).sum() < 2:
        return table
    text = "a row with no name and no date takes both from the one above it"
    parser.note("continued-rows", table, headers[0], text)
    return table.with_columns({header: table[header].filled_down(further) for header in headers})


def with_dates_filled(table: Table, header: str, parser: Parser) -> Table:
    firsts = _group_starts(table, header)
    if firsts is None or (np.diff(firsts, append=len(table)) > 1).sum() < 2:
        return table
    return _filled(table, header, firsts, parser)


def _group_starts(table: Table, header: str) -> np.ndarray | None:
    """None unless the first row is filled, some are blank, and no value is written twice."""
    blank = table[header].blank()
    if not blank.any() or blank[0]:
        return None
    firsts = np.flatnonzero(~blank)
    return firsts if len(set(table[header].take(firsts).texts())) == len(firsts) else None


def _filled(table: Table, header: str, firsts: np.ndarray, parser: Parser) -> Table:
    text = "each is written once, so a blank is read as the one above it"
    parser.note("filled-down", table, header, text)
    above = np.repeat(firsts, np.diff(firsts, append=len(table)))
    return table.with_columns({header: table[header].take(above)})
