"""A calendar that heads a grid on several rows, such as March over 1, 2, 3, as one header row."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from workbench.formats.sheets import date_words
from workbench.formats.sheets.cells import Cells, clean, fold, objects
from workbench.formats.sheets.sheet import Sheet
from workbench.model.notes import Note

_TOP_ROWS = 15
_FEWEST_DAYS, _FEWEST_WITH_WEEKDAYS, _FEWEST_MONTHS, _WHOLE_MONTH = 6, 5, 2, 28
_DAY = re.compile(r"0?[1-9]|[12]\d|3[01]")
_YEAR = re.compile(r"(?:19|20)\d\d")
_NUMBERED_MONTH = re.compile(r"(20\d\d)[-/](\d\d?)(?:-01)?|(\d\d?)[-/.](20\d\d)")
_MONTH_IN_TITLE = re.compile(r"(?<!\d )\b([a-z]{3,})(?: de)? (20\d\d)\b")
_LEAP_YEAR = 2000

Rows = Sequence[Sequence[str]]


class _Month(NamedTuple):
    """One with no year keeps its ``name`` as written."""

    year: int | None
    number: int
    name: str = ""


class _Calendar(NamedTuple):
    """``rows`` are the positions of those that it takes, and ``titles`` head the ``places``."""

    rows: list[int]
    places: range
    titles: list[str]


def with_calendar_joined(sheet: Sheet, *, month_in_title: bool = False) -> Sheet:
    """With ``month_in_title``, days 1 to 31 belong to the one month that is named above them."""
    count = min(_TOP_ROWS, len(sheet.rows) - 1)
    top = [sheet.texts(position) for position in range(count)]
    for at in range(count):
        for calendar in (*_of_days(top, at, month_in_title), *_of_months(top, at)):
            if joined := _joined(sheet, top, calendar):
                return joined
    return sheet


def _runs(fitting: Sequence[object], fewest: int) -> Iterator[range]:
    for fits, group in groupby(range(len(fitting)), lambda place: bool(fitting[place])):
        if fits and len(places := list(group)) >= fewest:
            yield range(places[0], places[-1] + 1)


def _of_days(top: Rows, at: int, month_in_title: bool) -> Iterator[_Calendar]:
    for places in _runs(list(map(_DAY.fullmatch, top[at])), _FEWEST_WITH_WEEKDAYS):
        cells = [[row[place] for place in places] for row in top]
        days = list(map(int, cells[at]))
        if not all(0 < b - a <= 7 or (a > 21 and b <= 7) for a, b in pairwise(days)):
            continue
        beside = (p for p in (at - 1, at + 1) if 0 <= p < len(top))
        rows = sorted([at, *[p for p in beside if _are_weekdays(cells[p])][:1]])
        above = _months_over(cells[rows[0] - 1], days) if rows[0] else None
        if above and (len(rows) > 1 or len(days) >= _FEWEST_DAYS):
            rows.insert(0, rows[0] - 1)
            yield _Calendar(rows, places, _dated(days, above, _only_year(top[: rows[0] + 1])))
        whole = days == list(range(1, len(days) + 1)) and len(days) >= _WHOLE_MONTH
        if month_in_title and whole and (month := _titled_month(top[:at])):
            yield _Calendar(rows, places, _dated(days, [month] * len(days), None))
        if len(rows) > 1:
            yield _Calendar(rows, places, cells[at])


def _are_weekdays(texts: Sequence[str]) -> bool:
    """Their names or their initials, over all days that the month has."""
    words = [fold(text) for text in texts if text]
    if len(words) < max(len(texts) - 3, _FEWEST_WITH_WEEKDAYS) or len(set(words)) < 4:
        return False
    return any(
        all(word.isalpha() and any(name.startswith(word) for name in week) for word in words)
        for week in date_words.weeks()
    )


def _month(text: str) -> _Month | None:
    if numbered := _NUMBERED_MONTH.fullmatch(text):
        number = int(numbered[2] or numbered[3])
        return _Month(int(numbered[1] or numbered[4]), number) if 0 < number <= 12 else None
    named = re.fullmatch(r"([a-z]+)(?:(?: de)? (20\d\d))?", fold(text))
    if not named or named[1] not in date_words.months():
        return None
    year = int(named[2]) if named[2] else None
    return _Month(year, date_words.months()[named[1]], "" if year else text)


def _months_over(texts: Sequence[str], days: Sequence[int]) -> list[_Month] | None:
    """Each day's month, if one month is named over each run of rising days."""
    starts = [0, *(n for n, (a, b) in enumerate(pairwise(days), 1) if b < a), len(days)]
    months = []
    for first, after in pairwise(starts):
        named = {_month(text) for text in texts[first:after] if text}
        if len(named) != 1 or not (month := named.pop()):
            return None
        months += [month] * (after - first)
    return months


def _only_year(rows: Rows) -> int | None:
    years = {word for row in rows for text in row for word in fold(text).split()}
    found = [int(word) for word in years if _YEAR.fullmatch(word)]
    return found[0] if len(found) == 1 else None


def _titled_month(rows: Rows) -> _Month | None:
    texts = [text for row in rows for text in row if text]
    lines = (fold(" ".join(row)) for row in rows)
    texts += [" ".join(found) for line in lines for found in _MONTH_IN_TITLE.findall(line)]
    months = {month for month in map(_month, texts) if month and month.year}
    return months.pop() if len(months) == 1 else None


def _dated(days: Sequence[int], months: Sequence[_Month], year: int | None) -> list[str]:
    """Blank for a day that its month does not have."""
    titles = []
    for day, month, before in zip(days, months, [months[0], *months], strict=False):
        year = month.year or (year and year + (month.number < before.number))
        try:
            date = dt.date(year or _LEAP_YEAR, month.number, day)
            titles.append(date.isoformat() if year else f"{day} {month.name}")
        except ValueError:
            titles.append("")
    return titles


def _of_months(top: Rows, at: int) -> Iterator[_Calendar]:
    if not at or not any(map(_YEAR.fullmatch, top[at - 1])):
        return
    months = [_month(text) for text in top[at]]
    for places in _runs([month and not month.year for month in months], _FEWEST_MONTHS):
        over = [top[at - 1][place] for place in places]
        if over[0] and all(_YEAR.fullmatch(text) for text in over if text):
            titles, year, before = [], 0, 0
            for place, text in zip(places, over, strict=True):
                number = (months[place] or _Month(None, 0)).number
                year, before = int(text) if text else year + (number < before), number
                titles.append(f"{top[at][place]} {year}")
            yield _Calendar([at - 1, at], places, titles)


def _joined(sheet: Sheet, top: Rows, calendar: _Calendar) -> Sheet | None:
    """The row with most other headers takes the titles; the calendar's rows below it go."""
    others = [place for place in range(len(sheet.columns)) if place not in calendar.places]
    at = max(calendar.rows[::-1], key=lambda row: sum(bool(top[row][p]) for p in others))
    # Headers that are merged over the rows stand in each of them.
    at = next(row for row in calendar.rows if all(top[row][p] == top[at][p] for p in others))
    titles = dict(zip(calendar.places, calendar.titles, strict=True))
    for place in others:
        # What stands to the left in a row above is part of the title block.
        rows = [row for row in calendar.rows if row >= at or place > calendar.places[0]]
        titles[place] = " ".join(dict.fromkeys(filter(None, (top[row][place] for row in rows))))
    body = slice(calendar.rows[-1] + 1, None)
    no_day = (sheet.columns[place].take(body) for place in calendar.places if not titles[place])
    if any(clean(cell) not in ("", 0, "0") for cells in no_day for cell in cells.distinct):
        return None
    kept = np.delete(np.arange(len(sheet.rows)), [row for row in calendar.rows if row > at])
    columns = []
    for place, cells in enumerate(sheet.columns):
        codes = cells.codes.copy()
        codes[at] = len(cells.distinct)
        columns.append(Cells(codes, objects([*cells.distinct, titles[place]])).take(kept))
    widths = [sheet.widths[p] if p < len(sheet.widths) else len(columns) for p in kept[:99]]
    widths[at] = max([widths[at], *(place + 1 for place, title in titles.items() if title)])
    named = list(filter(None, calendar.titles))
    text = f"{sheet.label}: the calendar in its header is read as {named[0]} to {named[-1]}."
    note = Note("calendar-header", text)
    notes = (*sheet.remarks, note)
    return replace(sheet, rows=sheet.rows[kept], columns=columns, widths=widths, remarks=notes)
