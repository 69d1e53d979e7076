"""The time axis: real dates where the study has them, else working days."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterable, Sequence

from workbench.charts.theme import Spec, titled
from workbench.model.calendar import Calendar
from workbench.model.presence import Stretch
from workbench.model.records import HAIR, whole_days

_DAY_MS = 86_400_000
_EPOCH = dt.date(1970, 1, 1)


def drawable(calendar: Calendar, end: float) -> Calendar:
    """The calendar, or one of day numbers where the chart would pass the last date there is."""
    return calendar if calendar.first_day(whole_days(1.1 * end) + 1) else Calendar()


def _on_axis(calendar: Calendar, moments: Sequence[float], days: Sequence[int]) -> list[float]:
    """A working day fills its date from midnight to midnight."""
    if calendar.start_date is None:
        return list(moments)
    return [
        ((date - _EPOCH).days * _DAY_MS if date else 0) + round((moment - day) * _DAY_MS)
        for moment, day, date in zip(moments, days, calendar.dates(days), strict=True)
    ]


def beginnings(calendar: Calendar, moments: Iterable[float]) -> list[float]:
    """Where on the axis work that starts at each moment begins."""
    listed = list(moments)
    return _on_axis(calendar, listed, [math.floor(moment + HAIR) for moment in listed])


def endings(calendar: Calendar, moments: Iterable[float]) -> list[float]:
    """Work ends on its last evening, not after a weekend."""
    listed = list(moments)
    return _on_axis(calendar, listed, [whole_days(m) - 1 if m else 0 for m in listed])


def extents(calendar: Calendar, spans: Sequence[Stretch]) -> list[Stretch]:
    """Both ends of each span on the axis."""
    lefts = beginnings(calendar, (start for start, _ in spans))
    rights = endings(calendar, (end for _, end in spans))
    return [(min(left, right), right) for left, right in zip(lefts, rights, strict=True)]


def offset_at(calendar: Calendar, x: float) -> float:
    """The working days elapsed at a place on the axis. A day off counts as the next morning."""
    if calendar.start_date is None:
        return x
    days, part = divmod(x / _DAY_MS, 1)
    date = _EPOCH + dt.timedelta(days=days)
    return calendar.start_offset(date) + part * calendar.is_working(date)


def time_axis(calendar: Calendar) -> Spec:
    if calendar.start_date is None:
        return titled("Working days from the start", rangemode="tozero")
    stops = [
        {"dtickrange": [None, _DAY_MS - 1], "value": "%a\n%-d %b"},
        {"dtickrange": [_DAY_MS, 27 * _DAY_MS], "value": "%-d %b\n%Y"},
        {"dtickrange": [27 * _DAY_MS + 1, None], "value": "%b\n%Y"},
    ]
    return {"type": "date", "tickformatstops": stops, "showgrid": True}
