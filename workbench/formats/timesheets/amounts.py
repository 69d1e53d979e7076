"""Hours that no one cell gives: from clock times, from minutes beside them, or merged."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from workbench.formats.sheets import dates
from workbench.formats.sheets.cells import as_text
from workbench.formats.sheets.durations import unit_named
from workbench.formats.sheets.parser import Parsed, Parser, named_unit
from workbench.formats.sheets.placeholders import is_blank
from workbench.formats.sheets.table import Table
from workbench.formats.timesheets import hours_columns, punches
from workbench.formats.timesheets.units import bare_numbers
from workbench.model.tables import Kind

_DAY = 86_400
_MOST_TYPED_TIMES = 3_000
_LONG_BREAK = "the break is longer than the work"


def minutes_beside(table: Table, header: str, hours: np.ndarray, parser: Parser) -> str | None:
    """The column of the minutes over, where another holds whole hours."""
    beside = next((other for other in table.headers if unit_named(other) == "minutes"), None)
    if beside is None or parser.options.unit:
        return None
    if unit_named(header) != "hours" and hours_columns.whole_hours_before(table, beside) != header:
        return None
    if (np.nan_to_num(hours) % 1).any() or (bare_numbers(table, beside) >= 60).any():
        return None
    parser.note("added-column", table, beside, f'it is added to "{header}"')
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
    if card := punches.in_use(table, columns):
        return _punched(table, card, columns.get("break"), parser)
    start, start_zone = _clock_times(table, columns["start"])
    end, end_zone = _clock_times(table, columns["end"])
    first_day = _day_numbers(table, [columns["start"], columns.get("date")], parser)
    last_day = _day_numbers(table, [columns["end"], columns.get("end_date")], parser)
    seconds = end - start - np.nan_to_num(end_zone - start_zone)
    one_day = ~(last_day > first_day)
    backwards, long = one_day & (seconds < 0), one_day & (seconds > _DAY // 2)
    if backwards.any() and _turn(table, [columns["start"], columns["end"]], parser) < _DAY:
        seconds[backwards] += _DAY // 2
    elif long.any() and (same_half := long & _pm_at_end_only(table, columns)).any():
        seconds[same_half] -= _DAY // 2
        parser.note("afternoon", table, columns["start"], "1:00 to 3:00 pm is read as two hours")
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
        parser.note("overnight", table, columns["end"], text)
    causes = dict.fromkeys(np.flatnonzero(hours < 0).tolist(), "it ends before it starts")
    if "break" in columns:
        pause = _breaks(table, columns["break"], parser)
        hours -= np.nan_to_num(pause.values)
        causes = dict.fromkeys(np.flatnonzero(hours < 0).tolist(), _LONG_BREAK) | causes
        causes |= {p: pause.cause(p) for p in np.flatnonzero(pause.failed).tolist()}
    for role, times in (("end", end), ("start", start)):
        for position in np.flatnonzero(np.isnan(times)).tolist():
            text = as_text(table[columns[role]][position])
            causes[position] = f'"{text}" is not a time of day' if text else f"it has no {role}"
    hours[list(causes)] = np.nan
    return hours, causes


def _turn(table: Table, headers: list[str], parser: Parser) -> int:
    """The seconds after which the clock starts again: half a day, if it never passes 12:59."""
    for cell in (cell for header in headers for cell in table[header].distinct):
        if (time := dates.time_of_day(cell)) is None:
            continue
        marked = "m" in as_text(cell).lower() or dates.days(cell) != dates.NO_DATE
        if marked or not 3600 <= time[0] < 13 * 3600:
            return _DAY
    text = (
        "no time is past 12:59, so an end before its start is read as after noon. If it is on the "
        "next day, write am"
    )
    parser.note("twelve-hours", table, headers[-1], text)
    return _DAY // 2


def _pm_at_end_only(table: Table, columns: Mapping[str, str]) -> np.ndarray:
    start, end = table[columns["start"]], table[columns["end"]]
    # Timestamps are too many to look through, and say their half of the day.
    if len(start.distinct) + len(end.distinct) > _MOST_TYPED_TIMES:
        return np.zeros(len(table), dtype=bool)
    bare = start.where(lambda cell: "m" not in as_text(cell).lower())
    return np.asarray(bare & end.where(lambda cell: as_text(cell).lower().endswith("pm")))


def _punched(
    table: Table, card: list[str], pause: str | None, parser: Parser
) -> tuple[np.ndarray, dict[int, str]]:
    times = np.column_stack([_clock_times(table, header)[0] for header in card])
    backwards = (times < np.fmax.accumulate(times, axis=1)).any()
    seconds, gaps = punches.worked(card, times, _turn(table, card, parser) if backwards else _DAY)
    hours = seconds / 3600
    spans = (f'"{a}" to "{b}"' for a, b in zip(card[::2], card[1::2], strict=True))
    text = f"the hours are those from {' and from '.join(spans)}."
    parser.remarks.append(table.note("spans", text))
    unpaired = np.flatnonzero(np.isnan(hours) & ~np.isnan(times).all(axis=1))
    causes = dict.fromkeys(unpaired.tolist(), "a start or an end is missing")
    causes |= dict.fromkeys(np.flatnonzero(seconds + gaps > _DAY).tolist(), "its times overlap")
    if pause:
        # Where a gap was punched, that is the break.
        taken = _breaks(table, pause, parser)
        hours -= np.where(gaps == 0, np.nan_to_num(taken.values), 0)
        causes |= {p: taken.cause(p) for p in np.flatnonzero(taken.failed & (gaps == 0)).tolist()}
        causes |= dict.fromkeys(np.flatnonzero(hours < 0).tolist(), _LONG_BREAK)
    for header, read in zip(card, times.T, strict=True):
        for position in np.flatnonzero(np.isnan(read) & ~table[header].where(is_blank)).tolist():
            causes[position] = f'"{as_text(table[header][position])}" is not a time of day'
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
