"""Rows that hold the sum of other bookings, under a name and with no word of a total."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from workbench.formats.mapping.timesheet_roles import CLOSING_DATE
from workbench.formats.mapping.vocabulary import matching
from workbench.formats.sheets.cells import clean, fold
from workbench.formats.sheets.durations import duration
from workbench.formats.sheets.table import Table
from workbench.formats.sheets.totals import REASON, is_label

_FEWEST_FOR_NO_CHANCE = 4
_MOST_LABELS = 20_000
_SUMS_UP = re.compile(
    r"(?:sub ?)?(?:total|totaal|summe|gesamt).*|all(?: projects| tasks)?"
    r"|(?:week|wk|kw|semana|semaine|woche|settimana|sprint) ?\d+"
)


def without_subtotals(table: Table, columns: Mapping[str, str], timed: list[str]) -> Table:
    """``timed`` is the column of hours, or those of a grid."""
    if len(table) < 3:
        return table
    values = sum((rough_hours(table, header) for header in timed[1:]), rough_hours(table, timed[0]))
    for bare, fewest, share in _bare_rows(table, columns, grid=len(timed) > 1):
        places = np.flatnonzero(bare & (values != 0))
        if len(places) >= fewest and _add_up(values, bare, places, share):
            return table.set_aside(places, REASON)
    if len(timed) > 1:
        return table
    if len(places := _summary_rows(table, columns, values)):
        return table.set_aside(places, REASON)
    return _without_last_total(table, columns, values)


def _summary_rows(table: Table, columns: Mapping[str, str], values: np.ndarray) -> np.ndarray:
    """Undated rows that each give the whole of one person, task, skill or project."""
    found = np.zeros(len(table), dtype=bool)
    if "date" not in columns or matching(CLOSING_DATE, [columns["date"]]):
        return found.nonzero()[0]
    undated = table[columns["date"]].blank()
    bare = undated & (values != 0)
    roles = ("person", "task", "skill", "project") if bare.sum() > 1 else ()
    for cells in (table[columns[role]] for role in roles if role in columns):
        codes = pd.factorize(cells.distinct)[0][cells.codes]
        sums = np.bincount(codes, np.where(undated, 0, values))[codes]
        counts = np.bincount(codes, ~undated)[codes]
        named = bare & ~cells.blank() & ~found
        if named.sum() > 1 and counts[named].max() > 1 and _close(values, sums)[named].all():
            found |= named
    return found.nonzero()[0]


def without_column_sums(table: Table, grid: list[str]) -> Table:
    """The last row of a grid, whatever it is called, if it adds up every column."""
    if len(table) <= _FEWEST_FOR_NO_CHANCE or len(grid) < 2:
        return table
    for header in grid:
        values = rough_hours(table, header)
        if not _close(values[-1], values[:-1].sum()):
            return table
    return table.set_aside([len(table) - 1], REASON)


def without_footer(table: Table, columns: Mapping[str, str]) -> Table:
    """Below its last total a form goes on with a rate or a sum due, in the column of the hours."""
    totals = [row for row, why in table.aside.items() if why == REASON]
    if not totals or "date" not in columns or matching(CLOSING_DATE, [columns["date"]]):
        return table
    below = table.rows > max(totals)
    footer = table.take(np.flatnonzero(below))
    if not len(footer) or footer[columns["date"]].where(_has_digit).any():
        return table
    if (person := columns.get("person")) and person in table.raw:
        booked = set(table[person].take(np.flatnonzero(~below)).distinct) - {""}
        if len(booked) > 1:
            below &= ~table[person].where(booked.__contains__)
    return table.set_aside(np.flatnonzero(below), "it is below the total, and has no date")


def _has_digit(cell: object) -> bool:
    return any(map(str.isdigit, str(cell)))


def rough_hours(table: Table, header: str) -> np.ndarray:
    """Good enough to compare rows: in any unit, and 0 where a cell cannot be read."""
    hours = table[header].map(lambda cell: next(filter(None, duration(cell)), 0.0))
    return np.asarray(hours.distinct.astype(float)[hours.codes])


def _bare_rows(
    table: Table, columns: Mapping[str, str], *, grid: bool
) -> Iterator[tuple[np.ndarray, int, float]]:
    """Rows unlike bookings, how many rule out chance, and the share of them that must add up."""
    dated = "date" in columns and not matching(CLOSING_DATE, [columns["date"]])
    if dated:
        yield table[columns["date"]].blank(), 1, 1
    finest = next((columns[role] for role in ("task", "skill", "project") if role in columns), None)
    if finest and not dated:
        yield table[finest].blank(), 2, 1
    undated = table[columns["date"]].blank() if dated else np.zeros(len(table), dtype=bool)
    described = [columns[role] for role in ("task", "skill", "project") if role in columns]
    if undated.any():
        # One that was typed may be out of date.
        yield _labelled(table, described, undated), 1, 0.5
    if grid:
        yield _labelled(table, described, np.ones(len(table), dtype=bool)), 1, 1


def _labelled(table: Table, headers: list[str], among: np.ndarray) -> np.ndarray:
    found, places = np.zeros(len(table), dtype=bool), np.flatnonzero(among)
    for cells in (table[header].take(places) for header in headers):
        if len(cells.distinct) < _MOST_LABELS:
            found[places] |= cells.where(lambda cell: _SUMS_UP.fullmatch(fold(cell)))
    return found


def _add_up(values: np.ndarray, bare: np.ndarray, places: np.ndarray, share: float) -> bool:
    """Whether each is the sum of the group above it, or each that of the group below."""
    counts = np.cumsum(~bare)
    sums = np.cumsum(np.where(bare, 0, values))
    above = np.diff(sums[places], prepend=0), np.diff(counts[places], prepend=0)
    below = np.diff(sums[places], append=sums[-1]), np.diff(counts[places], append=counts[-1])
    for group_sums, sizes in (above, below):
        fits = _close(values[places], group_sums)
        if sizes.max() > 1 and (fits | _close(values[places], sums[-1])).mean() >= share:
            return True
    return False


def _without_last_total(table: Table, columns: Mapping[str, str], values: np.ndarray) -> Table:
    if np.count_nonzero(values[:-1]) < 2 or not _close(values[-1], values[:-1].sum()):
        return table
    others = [header for header in table.headers if header not in columns.values()]
    many = np.count_nonzero(values[:-1]) >= _FEWEST_FOR_NO_CHANCE
    lacks = any(
        table[h].blank().nonzero()[0].tolist() == [len(table) - 1] for h in columns.values()
    )
    if (many and lacks) or any(is_label(clean(table.raw[header][-1])) for header in others):
        return table.set_aside([len(table) - 1], REASON)
    note = (
        f"{table.label}, row {table.rows[-1]}: it is read as a booking, though it equals the sum "
        "of the rows above. If it is a total, delete it."
    )
    return table.noted(note) if many else table


def _close(ours: np.ndarray, theirs: np.ndarray) -> np.ndarray:
    return np.asarray(np.isclose(ours, theirs, rtol=1e-3, atol=0.02))
