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
from workbench.model.notes import Note

_FEWEST_FOR_NO_CHANCE = 4
_MOST_LABELS = 20_000
_TELLING = ("date", "person", "task")
_SUMS_UP = re.compile(
    r"(?:sub ?)?(?:total[ei]?|totaal|summe|gesamt(?:summe|stunden|zeit)?)(?: .*)?|totals"
    r"|all(?: projects| tasks)?|(?:week|wk|kw|semana|semaine|woche|settimana|sprint) ?\d+"
)


def without_subtotals(table: Table, columns: Mapping[str, str], timed: list[str]) -> Table:
    """``timed`` is the column of hours, or those of a grid."""
    if len(table) < 3:
        return table
    parts = [rough_hours(table, header) for header in timed]
    values = sum(parts[1:], parts[0])
    for bare, fewest, labelled in _bare_rows(table, columns, grid=len(timed) > 1):
        places = np.flatnonzero(bare & (values != 0))
        if len(places) < fewest:
            continue
        for sums, sizes in _groups(parts, bare, places):
            own = np.column_stack([part[places] for part in parts])
            wholes = np.array([part[~bare].sum() for part in parts])
            fits = _close(own, sums).all(axis=1) | _close(own, wholes).all(axis=1)
            if fits.all() and sizes.max() > 1:
                by_chance = (sizes - 1).clip(0).sum() < _FEWEST_FOR_NO_CHANCE - 1
                if by_chance and not labelled and _stand_alone(table, columns, places):
                    return _doubted(table, places[0])
                return table.set_aside(places, REASON)
            # One that was typed may be out of date.
            proofs = (fits & (sizes > 1)).sum()
            near = np.isclose(own.sum(axis=1), sums.sum(axis=1), rtol=0.25) & (sizes > 1)
            if labelled and proofs and fits.mean() >= 0.5 and (proofs > 1 or (fits | near).all()):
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


def without_column_sums(table: Table, columns: Mapping[str, str], grid: list[str]) -> Table:
    """The last row of a grid, whatever it is called, if it adds up every column."""
    if len(table) <= _FEWEST_FOR_NO_CHANCE or len(grid) < 2:
        return table
    for header in grid:
        values = rough_hours(table, header)
        if not _close(values[-1], values[:-1].sum()):
            return table
    last = {role: table[columns[role]][-1] for role in _TELLING if role in columns}
    dated = _has_digit(last.get("date", ""))
    known = "person" in last and last["person"] in table[columns["person"]].take(slice(-1)).distinct
    if (dated or known) and all(c != "" and not _sums_up(c) for c in last.values()):
        return _doubted(table, len(table) - 1)
    return table.set_aside([len(table) - 1], REASON)


def without_footer(table: Table, columns: Mapping[str, str]) -> Table:
    """Below its last total a form goes on with a rate or a sum due, in the column of the hours."""
    totals = [row for row, why in table.aside.items() if why == REASON]
    if not totals or "date" not in columns or matching(CLOSING_DATE, [columns["date"]]):
        return table
    below = table.rows > max(totals)
    footer, log = np.flatnonzero(below), np.flatnonzero(~below)
    days = table[columns["date"]]
    if not len(footer) or any(map(_has_digit, days.take(footer).distinct)):
        return table
    # Where days go by their names, a lack of digits shows nothing.
    if not any(map(_has_digit, days.take(log).distinct)):
        return table
    if (person := columns.get("person")) and person in table.raw:
        booked = set(table[person].take(log).distinct) - {""}
        below &= ~table[person].where(booked.__contains__)
        if "task" in columns:
            below &= table[person].blank() | table[columns["task"]].blank()
    return table.set_aside(np.flatnonzero(below), "it is below the total, and has no date")


def _has_digit(cell: object) -> bool:
    return any(map(str.isdigit, str(cell)))


def rough_hours(table: Table, header: str) -> np.ndarray:
    """Good enough to compare rows: in any unit, and 0 where a cell cannot be read."""
    hours = table[header].map(lambda cell: next(filter(None, duration(cell)), 0.0))
    return np.asarray(hours.distinct.astype(float)[hours.codes])


def rough_total(table: Table, headers: list[str]) -> np.ndarray:
    """Each row's ``rough_hours`` over several columns."""
    return np.asarray(np.sum([rough_hours(table, header) for header in headers], axis=0))


def _bare_rows(
    table: Table, columns: Mapping[str, str], *, grid: bool
) -> Iterator[tuple[np.ndarray, int, bool]]:
    """Rows unlike bookings, how many rule out chance, and whether they are called sums."""
    dated = "date" in columns and not matching(CLOSING_DATE, [columns["date"]])
    if dated:
        yield table[columns["date"]].blank(), 1, False
    finest = next((columns[role] for role in ("task", "skill", "project") if role in columns), None)
    if finest and not dated:
        yield table[finest].blank(), 2, False
    undated = table[columns["date"]].blank() if dated else np.zeros(len(table), dtype=bool)
    described = [columns[role] for role in ("task", "skill", "project") if role in columns]
    if undated.any():
        yield _labelled(table, described, undated), 1, True
    if grid:
        yield _labelled(table, described, np.ones(len(table), dtype=bool)), 1, True


def _labelled(table: Table, headers: list[str], among: np.ndarray) -> np.ndarray:
    found, places = np.zeros(len(table), dtype=bool), np.flatnonzero(among)
    for cells in (table[header].take(places) for header in headers):
        if len(cells.distinct) < _MOST_LABELS:
            found[places] |= cells.where(_sums_up)
    return found


def _sums_up(cell: object) -> bool:
    return bool(_SUMS_UP.fullmatch(fold(cell))) or is_label(cell)


def _groups(
    parts: list[np.ndarray], bare: np.ndarray, places: np.ndarray
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each column's sum and the count of rows, for the group above each place and then below."""
    ends = np.append(places, len(bare) - 1)
    counts = np.diff(np.cumsum(~bare)[ends], prepend=0)
    running = np.column_stack([np.cumsum(np.where(bare, 0, part))[ends] for part in parts])
    sums = np.diff(running, axis=0, prepend=0)
    yield sums[:-1], counts[:-1]
    yield sums[1:], counts[1:]


def _stand_alone(table: Table, columns: Mapping[str, str], places: np.ndarray) -> bool:
    """Whether each names a person and a task of its own, as a booking does and a sum does not."""
    if not {"person", "task"} <= columns.keys() or columns["person"] not in table.raw:
        return False
    names, tasks = table[columns["person"]], table[columns["task"]]
    if any(c == "" or _sums_up(c) for cells in (names, tasks) for c in cells.take(places).distinct):
        return False
    beside = (places - 1).clip(0), (places + 1).clip(max=len(table) - 1)
    return not any(
        ((tasks.codes[places] == tasks.codes[other]) & (places != other)).all() for other in beside
    )


def _doubted(table: Table, position: int) -> Table:
    return table.noted(
        Note(
            "doubtful-total",
            f"{table.label}, row {table.rows[position]}: it is read as a booking, though it "
            "equals the sum of other rows. If it is a total, delete it.",
            row=int(table.rows[position]),
        )
    )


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
    return _doubted(table, len(table) - 1) if many else table


def _close(ours: np.ndarray, theirs: np.ndarray) -> np.ndarray:
    return np.asarray(np.isclose(ours, theirs, rtol=1e-3, atol=0.02))
