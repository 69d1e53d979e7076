"""Working days: dates and day numbers to offsets, and back."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.model.frames import Point
from workbench.model.holidays import holidays_in
from workbench.model.tables import MAX_HORIZON_DAYS

DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_HOLIDAY_YEARS = 60
_SPARE_WEEKS = 1000


def parse_workdays(text: str) -> tuple[bool, ...]:
    """Monday-first flags for ``Mon-Fri``, ``Sun-Thu`` or ``Mon,Wed,Fri``; else ValueError."""

    def weekday(word: str) -> int:
        matches = [index for index, name in enumerate(DAY_NAMES) if name.startswith(word)]
        if len(matches) != 1:
            raise ValueError(f'"{word}" is not a day of the week')
        return matches[0]

    working = [False] * 7
    ranged = re.sub(r"\s*(?:[-\u2013]|\bto\b)\s*", "-", text.strip().casefold())
    for part in re.split(r"[,;/\s]+", ranged):
        first, _, last = part.partition("-")
        begin = weekday(first)
        for step in range((weekday(last or first) - begin) % 7 + 1):
            working[(begin + step) % 7] = True
    return tuple(working)


def parse_closed_dates(text: str) -> tuple[dt.date, ...]:
    """ISO dates with spaces, commas or semicolons between; else ValueError."""
    return tuple(dt.date.fromisoformat(word) for word in re.findall(r"[^\s,;]+", text))


def public_holidays(code: str, first_year: int) -> tuple[dt.date, ...]:
    """Holidays of ``PT`` or ``DE-BY`` from a year on; ValueError for an unknown code."""
    return holidays_in(code, range(first_year, first_year + _HOLIDAY_YEARS))


@dataclass(frozen=True)
class Calendar:
    """Offsets count elapsed working days from 0: day 1 runs from offset 0 to offset 1.

    Without ``start_date`` the study has day numbers only, and every date is None.
    """

    start_date: dt.date | None = None
    workdays: tuple[bool, ...] = (True,) * 5 + (False,) * 2
    days_off: tuple[dt.date, ...] = ()
    days_on: tuple[dt.date, ...] = ()

    @cached_property
    def _busdays(self) -> np.busdaycalendar:
        usual = np.busdaycalendar(weekmask=list(self.workdays), holidays=list(self.days_off))
        if not self.days_on or self.start_date is None:
            return usual
        # NumPy knows no extra days, so their weekdays are opened and then closed date by date.
        week = [
            works or any(d.weekday() == n for d in self.days_on)
            for n, works in enumerate(self.workdays)
        ]
        reach = 7 * (MAX_HORIZON_DAYS // sum(self.workdays) + _SPARE_WEEKS)
        days = np.datetime64(self.start_date) + np.arange(-reach // 8, reach)
        off = days[~np.is_busday(days, busdaycal=usual)]
        off = off[~np.isin(off, np.array(self.days_on, dtype="datetime64[D]"))]
        return np.busdaycalendar(weekmask=week, holidays=off)

    def __reduce__(self) -> tuple[type[Calendar], tuple[object, ...]]:
        # NumPy's business-day calendar, cached above, cannot be pickled.
        return Calendar, (self.start_date, self.workdays, self.days_off, self.days_on)

    def start_offset(self, point: Point) -> int:
        """The offset at which that day begins; a day off counts as the next working day."""
        if not isinstance(point, dt.date):
            return point - 1
        if self.start_date is None:
            raise ValueError("a date needs the start_date setting")
        early, late = sorted((self.start_date, point))
        between = int(np.busday_count(early, late, busdaycal=self._busdays))
        return between if point >= self.start_date else -between

    def end_offset(self, point: Point) -> int:
        """The offset at which that day ends; a day off counts as the last working day before."""
        if isinstance(point, dt.date):
            return self.start_offset(point) + self.is_working(point)
        return point

    def is_working(self, day: dt.date) -> bool:
        return bool(np.is_busday(day, busdaycal=self._busdays))

    def next_working_day(self, after: dt.date) -> dt.date:
        first = after + dt.timedelta(days=1)
        return replace(self, start_date=first).first_day(0) or first

    def working_days_until(self, days: np.ndarray) -> np.ndarray:
        """A running count of working days at the end of each day, numbered since 1970."""
        ends = (days.astype(np.int64) + 1).astype("datetime64[D]")
        return np.asarray(np.busday_count(np.datetime64(0, "D"), ends, busdaycal=self._busdays))

    def dates(self, offsets: Iterable[int]) -> list[dt.date | None]:
        """The working day that begins at each offset; None after the year 9999."""
        steps = np.fromiter(offsets, dtype=np.int64)
        if self.start_date is None:
            return [None] * len(steps)
        first = np.array([self.start_date], dtype="datetime64[D]")
        days = np.busday_offset(first, steps, roll="forward", busdaycal=self._busdays)
        return [day if isinstance(day, dt.date) else None for day in days.tolist()]

    def weekdays(self, days: int) -> np.ndarray:
        """Of the first working days, with Monday as 0. Without dates, day 1 begins a week."""
        if self.start_date is None:
            return np.resize(np.flatnonzero(self.workdays), days)
        first = np.datetime64(self.start_date)
        dates = np.busday_offset(first, np.arange(days), roll="forward", busdaycal=self._busdays)
        weekdays: np.ndarray = (dates.astype(np.int64) + 3) % 7
        return weekdays

    def first_day(self, start_offset: int) -> dt.date | None:
        return self.dates([start_offset])[0]

    def last_day(self, end_offset: int) -> dt.date | None:
        return self.dates([max(end_offset - 1, 0)])[0]

    def point(self, start_offset: int) -> Point:
        """The day that begins at an offset, as a table would name it."""
        return self.first_day(start_offset) or start_offset + 1

    def describe(self, start_offset: int, end_offset: int) -> str:
        """A stretch in a planner's words: ``days 3 to 5`` or ``2027-03-01 to 2027-03-03``."""
        first, last = self.point(start_offset), self.point(max(end_offset - 1, start_offset))
        if isinstance(last, dt.date):
            return str(first) if first == last else f"{first} to {last}"
        return f"day {last}" if first == last else f"days {start_offset + 1} to {last}"

    def describe_end(self, end_offset: int) -> str:
        """The day on which work that ends at an offset is finished."""
        return self.describe(end_offset - 1, end_offset)
