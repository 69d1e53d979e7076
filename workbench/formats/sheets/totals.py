"""Total and subtotal rows, which would count the rows above them twice."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from workbench.formats.sheets import durations, numbers
from workbench.formats.sheets.cells import as_text, fold
from workbench.formats.sheets.table import Table
from workbench.model.notes import Note
from workbench.model.tables import Kind

_WORD = (
    r"(?:(?:grand|sub|weekly|daily|overall|gesamt|zwischen|wochen|monats|teil|sous|eind) ?)?"
    r"(?:total[esi]?|totais|totales|totaal|totaux|sum|soma|suma|somme|somma|summe|ergebnis|gesamt"
    r"|insgesamt)(?: geral| general| generale| complessivo)?"
)
_LABEL = re.compile(rf"{_WORD}(?: (?:de )?(?:hours|horas|time|stunden|heures|uren|ore))?")
_PHRASE = re.compile(rf"{_WORD}(?: for| of| de| del| do| da)? (.+)|(.+) {_WORD}")
_HINTS = ("tota", "sum", "soma", "somm", "gesamt", "ergebnis")
_MAY_BE_NAMES = ("total", "sum", "soma", "suma", "somma", "somme")
_AVERAGES = ("average", "avg", "mean", "media", "mittelwert", "durchschnitt", "moyenne", "promedio")
_HINT = re.compile("(?i)" + "|".join(_HINTS))
REASON = "it is a total of other rows"


def without_totals(
    table: Table,
    kinds: Mapping[str, Kind],
    key: str | None,
    *,
    trust_label: bool,
    names: Container[str] = (),
    grid: Sequence[str] = (),
) -> Table:
    """Set totals aside. ``kinds`` are the columns in use; ``key`` names what a row is about.

    Anything may be called "Total", so a row must also add up the rows above it. With
    ``trust_label``, it is enough that the row says nothing else. ``names`` are keys that other
    tables refer to, and never totals. ``grid`` are like columns, which a total adds up alike.
    """
    described = [h for h, kind in kinds.items() if kind in (Kind.TEXT, Kind.DATE)]
    amounts = [h for h, kind in kinds.items() if h not in described and kind is not Kind.FLAG]
    if len(table) < 2 or not described:
        return table
    labels = {h: _labelled(table, h) for h in dict.fromkeys([*table.headers[:1], *described])}
    labelled = np.logical_or.reduce(list(labels.values()))
    blanks = {h: table[h].blank() for h in described}
    unnamed = blanks[key] if key in blanks else np.zeros(len(table), dtype=bool)
    if not (labelled | unnamed).any():
        return table
    silent = np.logical_and.reduce([blanks[h] | labels[h] for h in described])
    # A real entry has a date; and without dates, it has what the other rows have.
    dated = [h for h in described if kinds[h] is Kind.DATE] if trust_label else []
    sparse = np.logical_or.reduce([blanks[h] for h in described])
    if dated:
        sparse = blanks[dated[0]] | labels[dated[0]]
    candidates = silent | (labelled & (sparse if trust_label else unnamed))
    if dated and key and len(table) > 2 and labels[key][-1] and labels[key].sum() == 1:
        # A last row may carry the date of the report.
        candidates[-1] |= all(blanks[h][-1] for h in described if h not in (key, *dated))
    totals = _add_up(table, amounts, candidates)
    if np.flatnonzero(totals).tolist() == [1] and len(table) > 2:
        totals[1] = False  # It merely equals the one row above it.
    doubted: list[int] = []
    if trust_label:
        plain = _only_a_label(table, labels)
        vague = np.flatnonzero(totals & labelled & ~plain)
        lone = bool(grid) and len(vague) == totals.sum() == 1
        if lone and not _is_no_chance(table, grid, candidates, int(vague[0])):
            totals[vague], doubted = False, vague.tolist()
        totals |= silent & labelled & plain & ~_may_be_names(table, described, amounts)
    elif key:
        # A label with no figures, in a table whose other rows all say more.
        bare = np.logical_and.reduce([table[h].blank() for h in kinds if h != key] or [~labelled])
        totals |= labelled & silent & bare & (bare.sum() == 1) & table[key].where(_is_plain_label)
    if key and names:
        totals &= ~table[key].where(lambda cell: as_text(cell) in names)
    if key and totals[-2] and fold(table[key][-1]) in _AVERAGES:
        totals[-1] = True
    kept = np.flatnonzero(silent & labelled & ~totals).tolist()
    kept = [
        p for p in kept if key and _is_plain_label(table[key][p]) and table[key][p] not in names
    ]
    notes = [
        Note(
            "doubtful-total",
            f"{table.label}, row {table.rows[p]}: it is read as data, as it is not the sum of the "
            "rows above. If it is a total, delete it.",
            row=int(table.rows[p]),
        )
        for p in kept + doubted
    ]
    table = replace(table, remarks=(*table.remarks, *notes)) if notes else table
    return table.set_aside(np.flatnonzero(totals), REASON)


def _is_no_chance(table: Table, grid: Sequence[str], candidates: np.ndarray, at: int) -> bool:
    """A task may be called "Total rewrite". A sum covers several rows, in most of its columns."""
    fitting = []
    first = np.flatnonzero(candidates[:at]).max(initial=-1) + 1
    for header in grid:
        values = table[header].map(lambda cell: _amount(cell, 0)).values().astype(float)
        counted = np.where(candidates, 0, values)
        groups = (counted[first:at], counted[:at], counted)
        sums = [group.sum() for group in groups if len(group) > 1]
        if values[at]:
            fitting.append(np.isclose(values[at], sums, rtol=1e-4, atol=0.011).any())
    return bool(2 * sum(fitting) > len(fitting))


def _may_be_names(table: Table, described: list[str], amounts: list[str]) -> np.ndarray:
    """Where every row has only a name and figures, a label alone proves nothing."""
    if len(described) > 1 or not amounts:
        return np.zeros(len(table), dtype=bool)
    figures = table[amounts[0]].map(lambda cell: _amount(cell, 0)).values().astype(float)
    # A total that is rounded or out of date is still near the sum; a formula may have no value.
    like_a_total = (figures == 0) | (figures > 0.9 * (figures.sum() - figures))
    like_a_total[:-1] = figures[:-1] == 0
    plain = table[described[0]].where(lambda cell: fold(cell) in _MAY_BE_NAMES)
    return np.asarray(plain & ~like_a_total)


def _labelled(table: Table, header: str) -> np.ndarray:
    # One search of the whole column spares most tables a search of each cell.
    everything = " ".join(table.raw[header].strings()).lower()
    if any(hint in everything for hint in _HINTS):
        return table[header].where(is_label)
    return np.zeros(len(table), dtype=bool)


def _is_plain_label(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_LABEL.fullmatch(fold(cell)))


def is_label(cell: Any) -> bool:
    if not isinstance(cell, str) or not _HINT.search(cell):
        return False
    return bool(_LABEL.fullmatch(fold(cell)) or _PHRASE.fullmatch(fold(cell)))


def _only_a_label(table: Table, labels: Mapping[str, np.ndarray]) -> np.ndarray:
    """Rows labelled ``Total``, or ``Ana Total`` where Ana is in the same column."""
    sure = np.zeros(len(table), dtype=bool)
    for header, labelled in labels.items():
        if labelled.any():
            known = {fold(cell) for cell in table[header].distinct}
            for position in np.flatnonzero(labelled).tolist():
                phrase = _PHRASE.fullmatch(fold(cell := table[header][position]))
                about = phrase and (phrase[1] or phrase[2])
                sure[position] |= _is_plain_label(cell) or about in known
    return sure


def _amount(cell: Any, mark: int) -> float:
    readings = numbers.number(cell)
    readings = durations.duration(cell) if readings == numbers.UNREADABLE else readings
    return readings[mark] or readings[1 - mark] or 0.0


def _add_up(table: Table, amounts: list[str], candidates: np.ndarray) -> np.ndarray:
    """Candidates with a figure that is the sum of all rows above, or of those since the last."""
    found = np.zeros(len(table), dtype=bool)
    positions = np.flatnonzero(candidates)
    for header in amounts if len(positions) else ():
        cells = table[header]
        for mark in (0, 1) if any("," in as_text(cell) for cell in cells.distinct) else (0,):
            values = np.array([_amount(cell, mark) for cell in cells.distinct])[cells.codes]
            running = np.cumsum(np.where(candidates, 0, values))[positions]
            own = values[positions]
            for above in (running, np.diff(running, prepend=0), running[-1:]):
                found[positions] |= (own != 0) & np.isclose(own, above, rtol=1e-4, atol=0.011)
    return found
