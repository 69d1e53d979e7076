"""Project's calendars: the working week, its exceptions, and the time worked between moments."""

from __future__ import annotations

import datetime as dt
from calendar import monthrange
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from workbench.formats.msproject.document import LAST_YEAR, Record

Shifts = tuple[tuple[float, float], ...]
"""The stretches worked on one day, in minutes from midnight."""

Window = tuple[dt.date, dt.date]
DAY, MINUTE = dt.timedelta(days=1), dt.timedelta(minutes=1)
_STANDARD_DAY: Shifts = ((480, 720), (780, 1020))
_YEARLY, _YEARLY_BY_POSITION, _MONTHLY, _MONTHLY_BY_POSITION, _WEEKLY, _EVERY_FEW_DAYS = range(2, 8)
_LAST = 4


@dataclass(frozen=True, eq=False)
class WorkingTime:
    """One calendar with all that it inherits. ``week`` starts on Monday."""

    week: tuple[Shifts, ...]
    exceptions: Mapping[dt.date, Shifts]

    @property
    def workdays(self) -> tuple[bool, ...]:
        return tuple(map(bool, self.week))

    def shifts(self, day: dt.date) -> Shifts:
        return self.exceptions.get(day, self.week[day.weekday()])

    def minutes(self, start: dt.datetime, finish: dt.datetime) -> float:
        """Working time between two moments."""
        days = days_between(start.date(), finish.date())
        return sum(length(within(self.shifts(day), day, start, finish)) for day in days)

    def after(self, start: dt.datetime, minutes: float) -> dt.datetime:
        """When so much working time has passed."""
        day, last_exception = start.date(), max(self.exceptions, default=dt.date.min)
        while minutes > 0 and day.year < LAST_YEAR and (any(self.week) or day <= last_exception):
            for begin, end in within(self.shifts(day), day, start, dt.datetime.max):
                if minutes <= end - begin + 1e-6:
                    return midnight(day) + dt.timedelta(seconds=round((begin + minutes) * 60))
                minutes -= end - begin
            day += DAY
        return max(start, midnight(day))

    def usual_day(self, first: dt.date, last: dt.date) -> Shifts:
        """The longest kind of working day that is not rare between two dates."""
        days = days_between(first, max(last, first + 13 * DAY))
        kinds = Counter(filter(None, map(self.shifts, days)))
        common = [shifts for shifts, count in kinds.items() if count * 10 >= kinds.total()]
        return max(common or kinds or filter(None, self.week), key=length, default=_STANDARD_DAY)

    def with_more(self, days: Mapping[dt.date, Shifts]) -> WorkingTime:
        more = {day: joined((self.shifts(day), shifts)) for day, shifts in days.items()}
        return WorkingTime(self.week, {**self.exceptions, **more})


STANDARD = WorkingTime((_STANDARD_DAY,) * 5 + ((),) * 2, {})
ROUND_THE_CLOCK = WorkingTime((((0, 24 * 60),),) * 7, {})


def length(shifts: Shifts) -> float:
    return sum(end - start for start, end in shifts)


def midnight(day: dt.date) -> dt.datetime:
    return dt.datetime.combine(day, dt.time())


def within(shifts: Shifts, day: dt.date, start: dt.datetime, finish: dt.datetime) -> Shifts:
    """The part of one day's shifts that lies between two moments."""
    if start.date() < day < finish.date():
        return shifts
    first, last = ((moment - midnight(day)) / MINUTE for moment in (start, finish))
    cut = ((max(begin, first), min(end, last)) for begin, end in shifts)
    return tuple((begin, end) for begin, end in cut if begin < end)


def joined(days: Iterable[Shifts]) -> Shifts:
    """The times at which any of them works."""
    union: list[tuple[float, float]] = []
    for begin, end in sorted(shift for shifts in days for shift in shifts):
        if union and begin <= union[-1][1]:
            union[-1] = (union[-1][0], max(end, union[-1][1]))
        else:
            union.append((begin, end))
    return tuple(union)


def days_between(first: dt.date, last: dt.date) -> Iterator[dt.date]:
    return (first + step * DAY for step in range((last - first).days + 1))


class Calendars:
    """The file's calendars by number. Exceptions are listed within ``window`` only."""

    def __init__(self, project: Record, window: Window) -> None:
        self._records = {c.whole("UID"): c for c in project.all("Calendars", "Calendar")}
        self._window = window
        self._read: dict[int, WorkingTime] = {}
        first_base = (uid for uid, c in self._records.items() if c.flag("IsBaseCalendar"))
        self.main = self.get(project.whole("CalendarUID", next(first_base, -1))) or STANDARD

    def get(self, uid: int) -> WorkingTime | None:
        chain: dict[int, Record] = {}
        link: int | None = uid
        while link in self._records and link not in self._read and link not in chain:
            record = chain[link] = self._records[link]
            link = None if record.flag("IsBaseCalendar") else record.whole("BaseCalendarUID", -1)
        time = STANDARD if link is None else self._read.get(link, STANDARD)
        for number, record in reversed(chain.items()):
            time = self._read[number] = self._derive(record, time)
        return self._read.get(uid)

    def _derive(self, record: Record, base: WorkingTime) -> WorkingTime:
        week = dict(enumerate(base.week)) | _week(record)
        exceptions = dict(base.exceptions)
        for season in record.all("WorkWeeks", "WorkWeek"):
            changed = _week(season)
            days = (day for day in self._period(season) if day.weekday() in changed)
            # A holiday of the base calendar outranks a seasonal week.
            exceptions |= {d: changed[d.weekday()] for d in days if d not in base.exceptions}
        # Project 2003 wrote exceptions as weekdays of type 0; later versions write both forms.
        old = [day for day in record.all("WeekDays", "WeekDay") if day.whole("DayType") == 0]
        for rule in [*old, *record.all("Exceptions", "Exception")]:
            exceptions |= dict.fromkeys(self._period(rule), _shifts(rule))
        return WorkingTime(tuple(week.values()), exceptions)

    def _period(self, rule: Record) -> Iterator[dt.date]:
        for period in rule.all("TimePeriod"):
            first, last = period.moment("FromDate"), period.moment("ToDate")
            if first is None or last is None:
                raise period.error("it lacks its FromDate or ToDate")
            begin, end = max(first.date(), self._window[0]), min(last.date(), self._window[1])
            yield from (d for d in days_between(begin, end) if _recurs(rule, first.date(), d))


def _week(record: Record) -> dict[int, Shifts]:
    """The weekdays that a record sets. The file counts them from 1, Sunday."""
    days = ((day.choice("DayType", range(8)), day) for day in record.all("WeekDays", "WeekDay"))
    return {(number - 2) % 7: _shifts(day) for number, day in days if number}


def _shifts(day: Record) -> Shifts:
    if not day.flag("DayWorking"):
        return ()
    shifts = []
    for stretch in day.all("WorkingTimes", "WorkingTime"):
        start, end = stretch.clock("FromTime"), stretch.clock("ToTime")
        if start is not None and end is not None:
            shifts.append((start, end if end > start else end + 24 * 60))
    return tuple(shifts) or _STANDARD_DAY


def _recurs(rule: Record, first: dt.date, day: dt.date) -> bool:
    kind, every = rule.whole("Type", 1), max(rule.whole("Period", 1), 1)
    if kind == _EVERY_FEW_DAYS:
        return (day - first).days % every == 0
    if kind == _WEEKLY:
        weeks = ((day - first).days + first.isoweekday() % 7) // 7
        return weeks % every == 0 and bool(rule.whole("DaysOfWeek") >> day.isoweekday() % 7 & 1)
    if kind in (_MONTHLY, _MONTHLY_BY_POSITION):
        in_month = ((day.year - first.year) * 12 + day.month - first.month) % every == 0
    elif kind in (_YEARLY, _YEARLY_BY_POSITION):
        in_month = day.month == rule.whole("Month") + 1
    else:
        return True
    return in_month and day.day == _day_of_month(rule, day, kind in (_YEARLY, _MONTHLY))


def _day_of_month(rule: Record, month: dt.date, by_number: bool) -> int:
    first_weekday, size = monthrange(month.year, month.month)
    if by_number:
        return min(rule.whole("MonthDay"), size)
    # Any day, a weekday, a weekend day, then Sunday to Saturday.
    item = rule.choice("MonthItem", range(10))
    wanted = (range(7), range(5), (5, 6))[item] if item < 3 else ((item - 4) % 7,)
    days = [day + 1 for day in range(size) if (first_weekday + day) % 7 in wanted]
    position = rule.choice("MonthPosition", range(_LAST + 1))
    return days[-1 if position == _LAST else position]
