"""Hours and estimates: their unit where no header names it, and hours from clock times."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from workbench.formats.sheets import dates
from workbench.formats.sheets.ambiguity import AmbiguousUnit
from workbench.formats.sheets.cells import as_text, fold, squash
from workbench.formats.sheets.durations import bare_number, in_hours, unit_named
from workbench.formats.sheets.parser import Parsed, Parser, named_unit
from workbench.formats.sheets.table import Table
from workbench.model.tables import Kind

_DAY = 86_400
_SAMPLE_ROWS = 20_000
_JIRA_SECONDS = (
    "timespent", "originalestimate", "timeoriginalestimate", "tempogasto",
    "estimativaoriginal", "benotigtezeit", "ursprunglicheschatzung",
)  # fmt: skip
_JIRA_KEYS = (
    "issuekey", "issueid", "key", "issuetype", "workitemkey",
    "chavedaitem", "chavedoitem", "chavedoproblema", "vorgangsschlussel",
)  # fmt: skip
_UNITLESS = (
    "duration", "duracao", "time", "tempo", "timespent", "elapsed", "tempogasto",
    "dauer", "zeit", "benotigtezeit",
)  # fmt: skip


def _bare_numbers(table: Table, header: str) -> np.ndarray:
    """The sizes of a column's plain numbers, from an even sample of its rows."""
    cells = table[header].take(slice(None, None, len(table) // _SAMPLE_ROWS + 1))
    readings = map(bare_number, cells.distinct)
    numbers = np.array([a if b is None else b if a is None else min(a, b) for a, b in readings])
    values: np.ndarray = np.abs(numbers.astype(float))[cells.codes]
    return values[values > 0]


def _jira_seconds(table: Table, header: str) -> bool:
    if squash(header) not in _JIRA_SECONDS or not any(squash(h) in _JIRA_KEYS for h in table.raw):
        return False
    numbers = _bare_numbers(table, header)
    return len(numbers) > 0 and bool(np.median(numbers) >= 600 or (numbers % 60 == 0).all())


def hours_unit(table: Table, header: str, parser: Parser) -> str:
    if unit := parser.options.unit or named_unit(table, header):
        return unit
    if _jira_seconds(table, header):
        return "seconds"
    numbers = _bare_numbers(table, header)
    # A whole task may take a hundred hours; one entry on a timer does not take thirty.
    if len(numbers) and np.median(numbers) > (24 if squash(header) in _UNITLESS else 500):
        cause = f"it names no unit, and a typical value, {np.median(numbers):g}, is long for hours"
        mend = "Say which with --unit hours, minutes or seconds, or put the unit in the header."
        raise AmbiguousUnit(table.issue(cause, mend, header))
    return "hours"


def minutes_beside(table: Table, header: str, hours: np.ndarray, parser: Parser) -> str | None:
    """The column of the minutes over, where another holds whole hours."""
    beside = next((other for other in table.headers if unit_named(other) == "minutes"), None)
    if beside is None or unit_named(header) != "hours" or parser.options.unit:
        return None
    if (np.nan_to_num(hours) % 1).any() or (_bare_numbers(table, beside) >= 60).any():
        return None
    parser.note(table, beside, f'it is added to "{header}"')
    return beside


def estimate_unit(
    table: Table, columns: Mapping[str, str], unit_of_hours: str, hours: np.ndarray
) -> str:
    """With no unit of its own, hours or that of the bookings: whichever is nearer to them."""
    header = columns["estimate"]
    if unit := named_unit(table, header):
        return unit
    if _jira_seconds(table, header):
        return "seconds"
    if unit_of_hours == "hours" or not len(numbers := _bare_numbers(table, header)):
        return unit_of_hours
    booked = pd.Series(hours)
    if "task" in columns and not (tasks := table[columns["task"]]).blank().any():
        booked = booked.groupby(tasks.texts()).transform("sum")
    typical, estimated = booked[booked > 0].median(), float(np.median(numbers))
    return min(
        (unit_of_hours, "hours"),
        key=lambda unit: abs(np.log(in_hours(estimated, unit, 8) / typical)),
    )


def _clock_times(table: Table, header: str) -> tuple[np.ndarray, np.ndarray]:
    """For each row, seconds since midnight and the zone's offset; NaN where not given."""
    cells = table[header]
    read = [dates.time_of_day(cell) or (None, None) for cell in cells.distinct]
    seconds, zones = np.array(read, dtype=float).reshape(-1, 2).T
    return seconds[cells.codes], zones[cells.codes]


def has_clock_times(table: Table, header: str) -> bool:
    return any((dates.time_of_day(cell) or (0,))[0] for cell in table[header].distinct)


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
    numbers = _bare_numbers(table, header)
    likely = "minutes" if len(numbers) and numbers.max() >= 5 else "hours"
    return parser.parse(table, header, Kind.HOURS, named_unit(table, header) or likely)


def without_merged_copies(table: Table, header: str) -> Table:
    """Hours merged over several rows were booked once."""
    copies = np.flatnonzero(np.isin(table.rows, table.merged.get(header, ())))
    reason = "its hours are merged with the row above, and counted there"
    return replace(table.set_aside(copies, reason), merged={})


def is_jira_issue_list(table: Table, columns: Mapping[str, str]) -> bool:
    assigned = fold(columns["person"]) in ("assignee", "responsavel", "bearbeiter")
    return assigned and _jira_seconds(table, columns.get("hours", ""))
