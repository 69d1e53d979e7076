"""Bookings whose date names no one day: a month, a week, a range, or a day with no year."""

from __future__ import annotations

import datetime as dt
import re
from contextlib import suppress

import numpy as np

from workbench.formats.sheets import dates, rough_dates
from workbench.formats.sheets.cells import as_text, narrow
from workbench.formats.sheets.date_order import proven_orders
from workbench.formats.sheets.parser import Parsed, Parser
from workbench.formats.sheets.table import Table

_MONTH = re.compile(r"(?P<y>20\d\d)[-/.](?P<m>\d\d?)|(?P<m2>\d\d?)[-/.](?P<y2>20\d\d)")
_WEEK = re.compile(r"(?i)(20\d\d)[- ]?k?w(\d\d?)|k?w ?(\d\d?)[-/ ](20\d\d)")
_UNTIL = re.compile(r" (?:-+|to|bis|au?|al|até|tot|t/m) ")


def with_rough_dates(table: Table, header: str, parsed: Parsed, parser: Parser) -> Parsed:
    """Their hours are sound, so such rows are kept. A mistyped date is still a fault."""
    if not parsed.failed.any():
        return parsed
    cells = parsed.cells
    codes = [c for c in np.unique(cells.codes[parsed.failed]).tolist() if c not in parsed.strays]
    dated = not np.isnat(parsed.values).all()
    orders = _orders(parser, cells.distinct)
    firsts = {c: day for c in codes if (day := _first_day(as_text(cells.distinct[c]), orders))}
    undated = [code for code in codes if code not in firsts]
    yearless = [code for code in undated if _lacks_year(as_text(cells.distinct[code]))]
    undated = yearless if dated or firsts or yearless else undated
    if firsts:
        code, day = next(iter(firsts.items()))
        text = f'a period such as "{cells.distinct[code]}" is read as its first day, {day}'
        parser.note("periods", table, header, text)
    if undated:
        text = (
            f'"{cells.distinct[undated[0]]}" is no full date, so such rows are used without one. '
            "To date them, write it like 2027-03-31"
        )
        parser.note("partial-dates", table, header, text)
    days = np.full(len(cells.distinct), "NaT", parsed.values.dtype)
    days[list(firsts)] = list(firsts.values())
    mended = np.isin(cells.codes, [*firsts, *undated])
    values = np.where(mended, days[cells.codes], parsed.values)
    return Parsed(parsed.kind, cells, values, parsed.failed & ~mended, parsed.strays)


def _orders(parser: Parser, cells: np.ndarray) -> set[int]:
    """The orders of day and month that the user or the column's own dates allow."""
    if parser.options.date_order:
        return {int(parser.options.date_order == "mdy")}
    ends = (end for cell in cells[:2_000] for end in _UNTIL.split(narrow(as_text(cell))))
    return proven_orders(map(dates.days, ends)) or {0, 1}


def _first_day(text: str, orders: set[int]) -> dt.date | None:
    with suppress(ValueError):
        if month := _MONTH.fullmatch(text):
            return dt.date(int(month["y"] or month["y2"]), int(month["m"] or month["m2"]), 1)
        if week := _WEEK.fullmatch(text):
            return dt.date.fromisocalendar(int(week[1] or week[4]), int(week[2] or week[3]), 1)
    if len(ends := _UNTIL.split(narrow(text))) == 2:
        readings = {dates.days(ends[0])[order] for order in orders}
        return readings.pop() if len(readings) == 1 else None
    return rough_dates.day_of(text, last=False)


def _lacks_year(text: str) -> bool:
    first = _UNTIL.split(narrow(text))[0]
    return not first.isdigit() and dates.days(f"{first} 2024") != dates.NO_DATE
