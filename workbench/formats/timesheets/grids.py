"""Tables with a column for each day."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from workbench.formats.sheets import date_words, dates
from workbench.formats.sheets.cells import Cells, fold, objects
from workbench.formats.sheets.parser import Parser
from workbench.formats.sheets.placeholders import is_blank
from workbench.formats.sheets.table import Table
from workbench.model.tables import Kind

DAY, BOOKED = "day columns", "cells of the day columns"
_HOURS = ("feira", "h", "hours", "hrs")
_SHORTEST_MONTH = 28
_PERIOD = re.compile(r"(?:week|wk|w|kw|semana|semaine|woche|settimana|sprint|20\d\d) ?w?\d\d?")


def _weekday(header: str, week: Mapping[str, int]) -> int | None:
    """For a header such as ``Mon``, ``Monday (h)`` or ``Mon 4/3``."""
    words = [word for word in fold(header).split() if word not in _HOURS]
    named = [word for word in words if word in week]
    if not named:
        return None
    words.remove(named[0])
    return week[named[0]] if all(w.isdigit() or w in date_words.months() for w in words) else None


def _weekdays(headers: list[str]) -> dict[str, int]:
    """The headers that name a day of the week, in the language that has the most different days."""
    readings = (
        {header: day for header in headers if (day := _weekday(header, week)) is not None}
        for week in date_words.weeks()
    )
    best = max(readings, key=lambda days: len(set(days.values())))
    # "Mar 3" and "Mar 4" are no Tuesdays.
    return best if len(set(best.values())) > 1 or len(headers) == 1 else {}


def is_dated(header: str) -> bool:
    return len(header) > 5 and dates.days(header) != dates.NO_DATE


def _is_date(header: str) -> bool:
    """With or without its year."""
    yearless = not header.isdigit() and "." not in header[:-1] and is_dated(f"{header} 2024")
    return is_dated(header) or yearless


def is_day(header: str) -> bool:
    return len(header) < 40 and (_is_date(header) or bool(_weekdays([header])))


def day_columns(table: Table) -> list[str]:
    """The headers that are dates, days of the week or all days of a month; none if too few."""
    month = [str(day) for day in range(1, 32)]
    numbered = [header for header in table.headers if header.lstrip("0") in month]
    if len(numbered) >= _SHORTEST_MONTH:
        return numbered
    weekdays = _weekdays(table.headers)
    days = [header for header in table.headers if header in weekdays or _is_date(header)]
    # SO and DO are more likely order numbers than a German week.
    fewest = 4 if any(len(header) < 3 for header in days) else 2
    return days if len(days) >= fewest else []


def period_columns(table: Table) -> list[str]:
    """The headers that are weeks or months, such as ``Week 11`` or ``2026-3``, if several are."""
    periods = [
        header
        for header in table.headers
        if _PERIOD.fullmatch(fold(header))
        or re.sub(r" \d+$", "", fold(header)) in date_words.months()
    ]
    return periods if len(periods) > 1 else []


def header_dates(table: Table, headers: list[str], parser: Parser) -> list[dt.date | None]:
    readings = [dates.days(header) for header in headers]
    fitting = [order for order in (0, 1) if _fits(headers, [pair[order] for pair in readings])]
    if len(fitting) == 1 and not parser.options.date_order:
        found = [pair[fitting[0]] for pair in readings]
        if any(dmy != mdy for dmy, mdy in readings):
            text = f"the columns run from {found[0]} to {found[-1]}."
            parser.remarks.append(table.note("grid-dates", text))
        return found
    cells = Cells(np.arange(len(headers)), objects(headers))
    rows = np.full(len(headers), table.header_row)
    return parser.written_dates(Table(table.file, table.name, rows, {DAY: cells}), DAY)


def _fits(headers: list[str], days: list[dt.date | None]) -> bool:
    """Whether these dates fall on the weekdays named beside them, or else follow day by day."""
    known = [day for day in days if day]
    if len(known) < len(days):
        return False
    if len(weekdays := _weekdays(headers)) == len(headers):
        return [day.weekday() for day in known] == list(weekdays.values())
    # 01/01, 01/02 and 01/03 may as well be the first days of three months.
    may_be_months = all(day.month == 1 and day.day <= 12 for day in known)
    steps = all(1 <= (later - day).days <= 5 for day, later in pairwise(known))
    return len(known) > 2 and steps and not may_be_months


def _cell_dates(
    table: Table, headers: list[str], week: str | None, parser: Parser
) -> np.ndarray | None:
    """The date of each cell, as rows by day columns."""
    if all(map(is_dated, headers)):
        days = np.array(header_dates(table, headers, parser), dtype="datetime64[D]")
        return np.broadcast_to(days, (len(table), len(headers)))
    weekdays = list(_weekdays(headers).values())
    if week is None or len(weekdays) < len(headers):
        text = "the day columns give no year, so dates stay blank."
        parser.remarks.append(table.note("no-year", text))
        return None
    anchors = parser.parse(table, week, Kind.DATE).values.astype("datetime64[D]")[:, None]
    own = (anchors.astype(np.int64) + 3) % 7
    if re.search(r"end|fim|fin|eind", fold(week)):
        # A week that "ends" on Friday may still have columns for the weekend after it.
        anchors = anchors + (weekdays[-1] - own) % 7 * np.isin(own, weekdays)
        own = (anchors.astype(np.int64) + 3) % 7
        return np.asarray(anchors - (own - weekdays) % 7)
    first = anchors - (own - weekdays[0]) % 7 + 7 * (~np.isin(own, weekdays) & (own > 4))
    return np.asarray(first + (np.array(weekdays) - weekdays[0]) % 7)


def unfold(table: Table, headers: list[str], columns: Mapping[str, str], parser: Parser) -> Table:
    """One row for each filled cell, with its date in ``DAY`` and its hours in ``BOOKED``."""
    filled = np.column_stack([table[h].where(lambda cell: not is_blank(cell)) for h in headers])
    table = table.set_aside(np.flatnonzero(~filled.any(axis=1)), "it has no hours")
    positions, days = np.nonzero(filled[filled.any(axis=1)])
    booked = np.column_stack([table[header].values() for header in headers])[positions, days]
    raw = {h: table[h].take(positions) for h in table.headers if h not in headers}
    raw[BOOKED] = Cells.of(booked)
    if (dated := _cell_dates(table, headers, columns.get("date"), parser)) is not None:
        raw[DAY] = Cells.of(dated[positions, days].astype(object))
    text = "it has a column for each day, and each filled cell counts as a row."
    note = table.note("day-columns", text)
    notes = (*table.remarks, note)
    return replace(table, rows=table.rows[positions], raw=raw, escaped=False, remarks=notes)
