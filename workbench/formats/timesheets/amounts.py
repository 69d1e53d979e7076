"""Hours that no one cell gives: from clock times, from minutes beside them, or merged."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from workbench.formats.sheets import dates
from workbench.formats.sheets.cells import as_text
from workbench.formats.sheets.durations import unit_named
from workbench.formats.sheets.parser import Parsed, Parser, named_unit
from workbench.formats.sheets.table import Table
from workbench.formats.timesheets.units import bare_numbers
from workbench.model.tables import Kind

_DAY = 86_400


def minutes_beside(table: Table, header: str, hours: np.ndarray, parser: Parser) -> str | None:
    """The column of the minutes over, where another holds whole hours."""
    beside = next((other for other in table.headers if unit_named(other) == "minutes"), None)
    if beside is None or unit_named(header) != "hours" or parser.options.unit:
        return None
    if (np.nan_to_num(hours) % 1).any() or (bare_numbers(table, beside) >= 60).any():
        return None
    parser.note(table, beside, f'it is added to "{header}"')
    return beside


def _clock_times(table: Table, header: str) -> tuple[np.ndarray, np.ndarray]:
    """For each row, seconds since midnight and the zone's offset; NaN where not given."""
    cells = table[header]
    read = [dates.time_of_day(cell) or (None, None) for cell in cells.distinct]
    seconds, zones = np.array(read, dtype=float).reshape(-1, 2).T
    return seconds[cells.codes], zones[cells.codes]


def _day_numbers(table: Table, headers: list[str | None], parser: Parser) -> np.ndarray:
    """Each row's day from the first of these columns that gives one; NaN where none does."""
    days = np.full(len(table), np.nan)
    for header in filter(None, dict.fromkeys(headers)):
        found = [day and day.toordinal() for day in parser.written_dates(table, header)]
        days = np.where(np.isnan(days), np.array(found, dtype=float)[table[header].codes], days)
    return days


def elapsed(
    table: Table, columns: Mapping[str, str], parser: Parser
) -> tuple[np.ndarray, dict[int, str]]:
    """Hours from start to end less the break, and the cause for each position that has none."""
    start, start_zone = _clock_times(table, columns["start"])
    end, end_zone = _clock_times(table, columns["end"])
    first_day = _day_numbers(table, [columns["start"], columns.get("date")], parser)
    last_day = _day_numbers(table, [columns["end"], columns.get("end_date")], parser)
    seconds = end - start - np.nan_to_num(end_zone - start_zone)
    # Without a date of its own, an end before its start is on the next day.
    overnight = np.where(seconds < 0, 1, 0)
    seconds += _DAY * np.where(np.isnan(last_day - first_day), overnight, last_day - first_day)
    hours = seconds / 3600
    unsure = np.flatnonzero((overnight == 1) & (hours > 12) & np.isnan(last_day - first_day))
    if len(unsure):
        text = (
            f"row {table.rows[unsure[0]]} is read as ending on the next day, after "
            f"{hours[unsure[0]]:.3g} hours. If it ended after noon, write pm"
        )
        parser.note(table, columns["end"], text)
    causes = dict.fromkeys(np.flatnonzero(hours < 0).tolist(), "it ends before it starts")
    if "break" in columns:
        pause = _breaks(table, columns["break"], parser)
        hours -= np.nan_to_num(pause.values)
        causes = (
            dict.fromkeys(np.flatnonzero(hours < 0).tolist(), "the break is longer than the work")
            | causes
        )
        causes |= {p: pause.cause(p) for p in np.flatnonzero(pause.failed).tolist()}
    for role, times in (("end", end), ("start", start)):
        for position in np.flatnonzero(np.isnan(times)).tolist():
            text = as_text(table[columns[role]][position])
            causes[position] = f'"{text}" is not a time of day' if text else f"it has no {role}"
    hours[list(causes)] = np.nan
    return hours, causes


def _breaks(table: Table, header: str, parser: Parser) -> Parsed:
    numbers = bare_numbers(table, header)
    likely = "minutes" if len(numbers) and numbers.max() >= 5 else "hours"
    return parser.parse(table, header, Kind.HOURS, named_unit(table, header) or likely)


def without_merged_copies(table: Table, header: str) -> Table:
    """Hours merged over several rows were booked once."""
    if not table.merged:
        return table
    copies = np.flatnonzero(np.isin(table.rows, table.merged.get(header, ())))
    reason = "its hours are merged with the row above, and counted there"
    return replace(table.set_aside(copies, reason), merged={})
