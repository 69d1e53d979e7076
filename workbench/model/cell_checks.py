"""Checks on single cells and keys, driven by the declarations in ``tables.py``."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from workbench.model.calendar import parse_closed_dates, parse_workdays, public_holidays
from workbench.model.errors import Issue, did_you_mean
from workbench.model.frames import NUMERIC, blank_cells, columns_of, is_blank
from workbench.model.tables import SETTINGS, TABLES, Column, Kind
from workbench.model.time_kinds import parse_count_as

Frames = Mapping[str, pd.DataFrame]

LARGEST_NUMBER = 1e12
_IMPLIED_WHEN_EMPTY = ("people", "projects")
_SUGGESTIONS_PER_COLUMN = 200


def cell_issues(table: str, frames: Frames) -> Iterator[Issue]:
    """Everything wrong with one table that can be seen from the table alone."""
    frame = frames[table]
    if not len(frame):
        return
    for column in columns_of(table, frames["resources"]["resource"].unique()):
        yield from (
            replace(issue, table=table) for issue in column_issues(column, frame[column.name])
        )
    yield from duplicates(table, frame)
    if table == "settings":
        yield from bad_settings(frame)
    if table == "people":
        yield from bad_weeks(frame)


def column_issues(column: Column, cells: pd.Series) -> Iterator[Issue]:
    def each(wrong: np.ndarray, cause: str, mend: str) -> Iterator[Issue]:
        if not wrong.any():
            return
        for row, value in zip(cells.index[wrong], cells.to_numpy()[wrong], strict=True):
            yield Issue(cause.format(value), mend, row=int(row), column=column.name)

    if column.required:
        yield from each(blank_cells(cells), "it is blank", "Fill it in, or delete the row.")
    if column.choices:
        wrong = ~cells.isin([*column.choices, ""]).to_numpy()
        yield from each(wrong, '"{}" is not known', f"Use one of: {', '.join(column.choices)}.")
    if column.kind not in NUMERIC:
        return
    numbers = cells.to_numpy(dtype=float)
    limit = column.maximum or LARGEST_NUMBER
    if column.positive:
        yield from each(numbers <= 0, "{:g} is not above zero", "Enter a positive number.")
    elif not column.signed:
        yield from each(numbers < 0, "{:g} is negative", "Enter zero or more.")
    yield from each(np.abs(numbers) > limit, "{:g} is too large", f"Enter at most {limit:g}.")
    if column.kind is Kind.WHOLE:
        broken = np.isfinite(numbers) & (numbers != np.round(numbers))
        yield from each(broken, "{:g} is not a whole number", "Round it up or down.")


def duplicates(table: str, frame: pd.DataFrame) -> Iterator[Issue]:
    key = [column for column in TABLES[table].columns if column.name in TABLES[table].key]
    if not key:
        return
    cells = [[cell or column.default or "" for cell in frame[column.name]] for column in key]
    first_row: dict[tuple[object, ...], int] = {}
    for row, values in zip(frame.index.tolist(), zip(*cells, strict=True), strict=True):
        if values[0] and first_row.setdefault(values, row) != row:
            shown = ", ".join(f'"{value}"' for value in values)
            cause = f"{shown} is a duplicate of row {first_row[values]}"
            yield Issue(cause, "Rename or delete one of them.", table, row, key[0].name)


def unknown_names(frames: Frames) -> Iterator[Issue]:
    for table in TABLES.values():
        for column in table.columns:
            target = column.refers_to
            if not target or not len(frames[table.name]):
                continue
            if target in _IMPLIED_WHEN_EMPTY and not len(frames[target]):
                continue
            known = set(frames[target][TABLES[target].key[0]].tolist())
            cells = frames[table.name][column.name]
            named = zip(cells.index.tolist(), cells.tolist(), strict=True)
            unknown = [(row, name) for row, name in named if name and name not in known]
            for count, (row, name) in enumerate(unknown):
                # A near-match search for each of thousands of rows would take minutes.
                candidates = known if count < _SUGGESTIONS_PER_COLUMN else ()
                mend = did_you_mean(name, candidates, f"Correct it, or add it to {target}.")
                cause = f'"{name}" is not in the {target} table'
                yield Issue(cause, mend, table.name, row, column.name)


_TEXT_SETTINGS: dict[str, tuple[Callable[[str], object], str]] = {
    "workdays": (parse_workdays, "Write it like Mon-Fri or Mon,Tue,Thu."),
    "closed_dates": (parse_closed_dates, "Write them like 2027-12-24 2027-12-31."),
    "open_dates": (parse_closed_dates, "Write them like 2027-03-06 2027-03-13."),
    "count_as": (parse_count_as, "Write it like Support=work; INT-1=leave; INT-2=overhead."),
    "holidays": (lambda code: public_holidays(code, 2020), "Use a code such as PT, US or DE-BY."),
}


def bad_settings(frame: pd.DataFrame) -> Iterator[Issue]:
    for row, key, value in zip(frame.index.tolist(), frame["key"], frame["value"], strict=True):
        if key not in SETTINGS or is_blank(value):
            continue
        if SETTINGS[key].kind in NUMERIC:
            for issue in column_issues(SETTINGS[key], pd.Series([value], index=[row])):
                yield Issue(f"{key}: {issue.cause}", issue.mend, "settings", row, "value")
        elif (choices := SETTINGS[key].choices) and str(value).lower() not in choices:
            cause, mend = f'{key}: "{value}" is not known', f"Use one of: {', '.join(choices)}."
            yield Issue(cause, mend, "settings", row, "value")
        elif key in _TEXT_SETTINGS:
            parse, mend = _TEXT_SETTINGS[key]
            try:
                parse(str(value))
            except ValueError as error:
                yield Issue(f"{key}: {error}", mend, "settings", row, "value")


def bad_weeks(people: pd.DataFrame) -> Iterator[Issue]:
    parse, mend = _TEXT_SETTINGS["workdays"]
    for row, week in people["workdays"].items():
        try:
            parse(week or "Mon")
        except ValueError as error:
            yield Issue(str(error), mend, "people", row, "workdays")
