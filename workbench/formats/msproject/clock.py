"""A study's working days as dates, times of day and Project calendars."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from workbench.formats.msproject.calendars import DAY, Shifts
from workbench.formats.msproject.elements import add, fill
from workbench.formats.msproject.notes import Notes
from workbench.model.study import Study

MAIN_CALENDAR = 1
_HOLIDAYS_AFTER_THE_END = 2 * 365 * DAY
_FIRST_YEAR, _LAST_YEAR = 1984, 2149


class Clock:
    def __init__(self, study: Study, end_offset: int, notes: Notes) -> None:
        if study.calendar.start_date is None:
            today = dt.date.today()
            monday = today + (7 - today.weekday()) * DAY
            study = study.with_settings(start_date=monday)
            first = study.calendar.first_day(0)
            notes.add(f"The study has no start_date, so day 1 is {first}")
        self._calendar = study.calendar
        self.minutes_per_day = max(round(study.settings.hours_per_day * 60), 1)
        self._shifts = _shifts(self.minutes_per_day)
        self.opens, self.closes = _time(self._shifts[0][0]), _time(self._shifts[-1][1])
        self.first, self.last = self.span(0, end_offset)
        if self.first.year < _FIRST_YEAR or self.last.year > _LAST_YEAR:
            notes.add(f"Microsoft Project shows only the years {_FIRST_YEAR} to {_LAST_YEAR}")

    def _at(self, offset: int, minutes: float) -> dt.datetime:
        day = self._calendar.first_day(offset)
        assert day is not None
        return dt.datetime.combine(day, dt.time()) + dt.timedelta(minutes=minutes)

    def start(self, offset: int) -> dt.datetime:
        return self._at(offset, self._shifts[0][0])

    def finish(self, offset: int) -> dt.datetime:
        return self._at(offset - 1, self._shifts[-1][1]) if offset > 0 else self.start(0)

    def span(self, start: int, end: int) -> tuple[dt.datetime, dt.datetime]:
        """A milestone falls at the close of the day that has just ended."""
        return self.start(start) if end > start else self.finish(end), self.finish(end)

    def duration(self, days: float) -> dt.timedelta:
        return dt.timedelta(minutes=days * self.minutes_per_day)

    def add_main_calendar(self, calendars: Element) -> None:
        main = add(
            calendars, "Calendar", UID=MAIN_CALENDAR, Name="Standard", IsBaseCalendar=True,
            BaseCalendarUID=-1,
        )  # fmt: skip
        week = add(main, "WeekDays")
        for number in range(1, 8):
            works = self._calendar.workdays[(number - 2) % 7]
            day = add(week, "WeekDay", DayType=number, DayWorking=works)
            if works:
                times = add(day, "WorkingTimes")
                for start, end in self._shifts:
                    add(times, "WorkingTime", FromTime=_time(start), ToTime=_time(end))
        until = self.last.date() + _HOLIDAYS_AFTER_THE_END
        closed = sorted(d for d in set(self._calendar.days_off) if self.first.date() <= d <= until)
        _add_days_off(main, "Closed", ((day, day) for day in closed))

    def add_own_calendar(
        self, calendars: Element, uid: int, name: str, absences: Iterable[tuple[int, int]]
    ) -> None:
        own = add(
            calendars, "Calendar", UID=uid, Name=name, IsBaseCalendar=False,
            BaseCalendarUID=MAIN_CALENDAR,
        )  # fmt: skip
        days = ((self.start(first).date(), self.start(end - 1).date()) for first, end in absences)
        _add_days_off(own, "Away", days)


def _shifts(minutes: int) -> Shifts:
    """From eight o'clock with an hour for lunch, where the day has room for that."""
    if 4 * 60 < minutes <= 14 * 60:
        return (480, 720), (780, 540 + minutes)
    start = 480 if minutes <= 4 * 60 else 0
    return ((start, start + minutes),)


def _time(minutes: float) -> dt.time:
    return dt.time(*divmod(int(minutes) % (24 * 60), 60))


def _add_days_off(calendar: Element, name: str, days: Iterable[tuple[dt.date, dt.date]]) -> None:
    exceptions = Element("Exceptions")
    for first, last in days:
        exception = add(exceptions, "Exception", EnteredByOccurrences=False)
        add(exception, "TimePeriod", FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")
        fill(exception, Occurrences=(last - first).days + 1, Name=name, Type=1, DayWorking=False)
    if len(exceptions):
        calendar.append(exceptions)
