"""One table of bookings to the columns of ``timesheets``."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from workbench.formats.mapping import roles
from workbench.formats.sheets import flags
from workbench.formats.sheets.cells import as_text, fold
from workbench.formats.sheets.parser import Parser
from workbench.formats.sheets.table import OVERFLOW, Table
from workbench.formats.sheets.totals import without_totals
from workbench.formats.timesheets import amounts, grids, worklogs
from workbench.model.cell_checks import LARGEST_NUMBER
from workbench.model.errors import Issue
from workbench.model.tables import TABLES, Kind

_KINDS = {column.name: column.kind for column in TABLES["timesheets"].columns}


@dataclass(frozen=True, eq=False)
class Entries:
    """``frame`` has a row for each row of ``table``, with blanks where ``faults`` arose."""

    table: Table
    columns: dict[str, str]
    frame: pd.DataFrame
    faults: dict[str, dict[int, Issue]]


def recognise(header: str, mapping: Mapping[str, str] | None = None) -> str | None:
    return roles.recognise(header, mapping) or ("day" if grids.is_day(header) else None)


def _day_columns(table: Table, mapping: Mapping[str, str]) -> list[str]:
    days = [header for header in table.headers if grids.is_day(header)]
    # SO and DO are more likely order numbers than a German week.
    fewest = 4 if any(len(header) < 3 for header in days) else 2
    return days if len(days) >= fewest and not mapping.get("hours") else []


def choose_columns(table: Table, mapping: Mapping[str, str]) -> roles.Choice:
    """The columns to read, with an issue for each required role that has none."""
    if not mapping.get("hours") and worklogs.headers(table):
        choice = roles.choose(
            table, mapping, tuple(r for r in roles.ROLES if r not in worklogs.COLUMNS)
        )
        logged = {r: h for r, h in worklogs.COLUMNS.items() if r == "hours" or r not in mapping}
        if "person" in logged or "person" in choice.columns:
            return replace(choice, columns=logged | choice.columns)
    grid = bool(_day_columns(table, mapping))
    wanted = tuple(role for role in roles.ROLES if not (grid and role == "hours"))
    choice = roles.choose(table, mapping, wanted)
    columns = dict(choice.columns)
    if "start" in columns and not amounts.has_clock_times(table, columns["start"]):
        columns = {r: h for r, h in columns.items() if r not in roles.CLOCK_ROLES}
    if "start" in columns and "date" not in columns and "date" not in mapping:
        stamps = table[columns["start"]].distinct[:20]
        if any(grids.is_dated(as_text(cell)) for cell in stamps):
            columns["date"] = columns["start"]
    found = {*columns, *(issue.column for issue in choice.issues)}
    found |= {"hours"} if grid or "start" in columns else set()
    missing = [
        table.issue(
            f"no column was recognised as the {role}",
            f'Name it with --map {role}=COLUMN, or call it "{role}". {roles.listed_headers(table)}',
            role,
        )
        for role in ("person", "hours")
        if role not in found
    ]
    return replace(choice, columns=columns, issues=(*choice.issues, *missing))


def read_entries(table: Table, columns: Mapping[str, str], parser: Parser) -> Entries:
    """``columns`` come from ``choose_columns``, without issues."""
    columns = dict(columns)
    if columns.get("hours") == worklogs.COLUMNS["hours"] and worklogs.headers(table):
        table = worklogs.unfold(table)
    days = [] if {"hours", "start"} & columns.keys() else _day_columns(table, {})
    kinds = {header: _KINDS.get(role, Kind.TEXT) for role, header in columns.items()}
    kinds |= dict.fromkeys(days, Kind.HOURS)
    table = without_totals(table, kinds, columns["person"], trust_label=True)
    parser.bookings = True
    parser.peers = [(kind, table[header]) for header, kind in kinds.items()]
    parser.peers += [(Kind.DATE, table[columns[r]]) for r in roles.CLOCK_ROLES if r in columns]
    if days:
        table = grids.unfold(table, days, columns, parser)
        columns.pop("date", None)
        columns |= {"hours": grids.BOOKED} | ({"date": grids.DAY} if grids.DAY in table.raw else {})
    elif "hours" in columns:
        table = amounts.without_merged_copies(table, columns["hours"])
    reader = _Reader(table, columns, parser)
    return Entries(table, columns, reader.read(), reader.faults)


class _Reader:
    def __init__(self, table: Table, columns: Mapping[str, str], parser: Parser) -> None:
        self.table, self.columns, self.parser = table, columns, parser
        self.faults: dict[str, dict[int, Issue]] = {role: {} for role in _KINDS}

    def read(self) -> pd.DataFrame:
        table, columns = self.table, self.columns
        held = {
            role: self._column(role)
            for role in ("person", "skill", "task", "project", "date")
            if role in columns
        }
        if "last_name" in columns:
            held["person"] = self._full_names(held["person"])
        unit = "hours"
        if "hours" in columns:
            unit = amounts.hours_unit(table, columns["hours"], self.parser)
            held["hours"] = self._hours(unit)
        else:
            held["hours"], causes = amounts.elapsed(table, columns, self.parser)
            for position, cause in causes.items():
                self._fault("hours", position, cause, "Correct its start and end.")
        if "estimate" in columns:
            unit = amounts.estimate_unit(table, columns, unit, held["hours"])
            held["estimate"] = self._column("estimate", unit)
        if "finished" in columns:
            held["finished"] = self._finished()
        self._check_rows(held)
        index = pd.Index(table.rows, name="row")
        return pd.DataFrame({r: pd.Series(v, index, v.dtype) for r, v in held.items()}, index)

    def _fault(self, role: str, position: int, cause: str, mend: str) -> None:
        self.faults[role].setdefault(position, self.table.issue(cause, mend, role, position))

    def _hours(self, unit: str) -> np.ndarray:
        hours = self._column("hours", unit)
        if beside := amounts.minutes_beside(self.table, self.columns["hours"], hours, self.parser):
            minutes = self._column("hours", "minutes", beside)
            hours = np.where(np.isnan(hours), minutes, hours + np.nan_to_num(minutes))
        return hours

    def _column(self, role: str, unit: str | None = None, header: str = "") -> np.ndarray:
        parsed = self.parser.parse(self.table, header or self.columns[role], _KINDS[role], unit)
        positions = np.flatnonzero(parsed.failed).tolist()
        self.faults[role] |= zip(positions, parsed.issues(self.table, role), strict=True)
        return parsed.values

    def _full_names(self, first_names: np.ndarray) -> np.ndarray:
        last_names = self.table[self.columns["last_name"]]
        firsts = self.table[self.columns["person"]].codes.astype(np.int64)
        pairs = firsts * len(last_names.distinct) + last_names.codes
        _, examples, codes = np.unique(pairs, return_index=True, return_inverse=True)
        names = [f"{first_names[p]} {as_text(last_names[p])}".strip() for p in examples]
        return np.array(names, dtype=object)[codes]

    def _finished(self) -> np.ndarray:
        header = self.columns["finished"]
        cells = self.table[header]
        answers = cells.map(flags.finished)
        pairs: list[tuple[Any, Any]] = list(zip(cells.distinct, answers.distinct, strict=True))
        unsure = [as_text(cell) for cell, answer in pairs if answer is None and cell != ""]
        if unsure and fold(header) == "finished":
            for position in np.flatnonzero(answers.where(lambda a: a is None) & ~cells.blank()):
                cause = f'"{as_text(cells[position])}" is not true or false'
                self._fault("finished", int(position), cause, "Write true or false.")
        elif unsure:
            text = f"finished is left blank, and so taken as true, for {', '.join(unsure[:12])}"
            self.parser.note(self.table, header, text)
        return answers.values()

    def _check_rows(self, held: dict[str, np.ndarray]) -> None:
        mend = "Put quotation marks round cells that hold the separator."
        for position in np.flatnonzero(np.isin(self.table.rows, self.table.overflow)).tolist():
            self._fault("person", position, OVERFLOW, mend)
        for role, blank in (("person", held["person"] == ""), ("hours", np.isnan(held["hours"]))):
            for position in np.flatnonzero(blank).tolist():
                self._fault(role, position, f"it has no {role}", "Fill it in, or delete the row.")
        for role in held.keys() & {"hours", "estimate"}:
            lowest = -LARGEST_NUMBER if role == "hours" else 0
            wrong = (held[role] < lowest) | (held[role] > LARGEST_NUMBER)
            for position in np.flatnonzero(wrong).tolist():
                value = held[role][position]
                cause = f"{value:g} is {'negative' if value < 0 else 'too large'}"
                self._fault(role, position, cause, "Correct it.")
            held[role] = np.where(wrong, np.nan, held[role])
