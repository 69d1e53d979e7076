"""The study's calendar, and the file's moments as working days on it."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Sequence
from functools import cache

from workbench.formats.msproject.calendars import (
    WorkingTime,
    days_between,
    joined,
    length,
    midnight,
    within,
)
from workbench.formats.msproject.reading.source import Row, Source
from workbench.model.calendar import DAY_NAMES, Calendar
from workbench.model.frames import Point
from workbench.model.records import HAIR, whole_days

Team = Sequence[WorkingTime]


class Timeline:
    """A day is a working day if the project, or anyone who has work, works on it."""

    def __init__(self, source: Source, people: Team, last: dt.datetime | None) -> None:
        self._source = source
        times = list(dict.fromkeys((source.calendars.main, *people)))
        week = tuple(map(any, zip(*(time.workdays for time in times), strict=True)))
        special = {day for time in times for day in time.exceptions}
        self._special = {day: any(time.shifts(day) for time in times) for day in special}
        if last and last.time() != dt.time():
            # An elapsed or manually scheduled task may end the plan on a day off.
            self._special[last.date()] = True
        odd = sorted(day for day, works in self._special.items() if works != week[day.weekday()])
        closed, extra = (tuple(d for d in odd if self._special[d] == on) for on in (False, True))
        self.calendar = Calendar(source.window[0], week, closed, extra)
        self._offset = cache(self.calendar.start_offset)

    def is_working(self, day: dt.date) -> bool:
        return self._special.get(day, self.calendar.workdays[day.weekday()])

    def position(self, moment: dt.datetime, team: Team = ()) -> float:
        """Working days from the start. The part of a day is measured on the team's own hours."""
        return max(self._offset(moment.date()) + self._part(moment, team), 0)

    def _part(self, moment: dt.datetime, team: Team) -> float:
        if not self.is_working(day := moment.date()):
            return 0
        shifts = (
            joined(time.shifts(day) for time in team)
            or self._source.calendars.main.shifts(day)
            or self._source.usual_day
        )
        return length(within(shifts, day, midnight(day), moment)) / length(shifts)

    def worked(self, start: dt.datetime, finish: dt.datetime, team: Team) -> float:
        """The working days between two moments on which the whole team is there."""
        days = self.position(finish, team) - self.position(start, team)
        for day in days_between(start.date(), finish.date()) if team else ():
            if self.is_working(day) and not all(time.shifts(day) for time in team):
                days -= self._part(finish, team) if day == finish.date() else 1
                days += self._part(start, team) if day == start.date() else 0
        return max(days, 0.0)

    def day_from(self, position: float) -> Point:
        """The day on which work starts at a position."""
        return self.calendar.point(first_offset(position))

    def day_until(self, position: float) -> Point:
        """The day on which work ends at a position."""
        return self.calendar.point(max(whole_days(position) - 1, 0))

    def settings(self) -> Row:
        return {
            "start_date": self.calendar.start_date,
            "hours_per_day": self._source.minutes_per_day / 60,
            "workdays": week_text(self.calendar.workdays),
            "closed_dates": " ".join(map(str, self.calendar.days_off)),
            "open_dates": " ".join(map(str, self.calendar.days_on)),
        }


def first_offset(position: float) -> int:
    return max(math.floor(position + HAIR), 0)


def week_text(workdays: Sequence[bool]) -> str:
    return ",".join(name[:3].title() for name, on in zip(DAY_NAMES, workdays, strict=True) if on)
