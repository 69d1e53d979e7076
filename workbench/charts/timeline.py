"""The time axis: real dates where the study has them, else working days."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Sequence

from workbench.charts.theme import Spec, titled
from workbench.model.calendar import Calendar
from workbench.model.records import Span

_DAY_MS = 86_400_000
_EPOCH = dt.date(1970, 1, 1)


def beginnings(calendar: Calendar, offsets: Iterable[int]) -> list[int]:
    """Where on the axis the day at each offset begins."""
    if calendar.start_date is None:
        return list(offsets)
    return [(day - _EPOCH).days * _DAY_MS for day in calendar.dates(offsets) if day]


def extents(calendar: Calendar, spans: Sequence[Span]) -> list[tuple[int, int]]:
    """Both ends of each span on the axis. Work ends on its last evening, not after a weekend."""
    if calendar.start_date is None:
        return list(spans)
    lefts = beginnings(calendar, (start for start, _ in spans))
    last_days = beginnings(calendar, (max(end - 1, 0) for _, end in spans))
    rights = [day + _DAY_MS * (end > 0) for day, (_, end) in zip(last_days, spans, strict=True)]
    return [(min(left, right), right) for left, right in zip(lefts, rights, strict=True)]


def time_axis(calendar: Calendar) -> Spec:
    if calendar.start_date is None:
        return titled("Working days from the start", rangemode="tozero")
    stops = [
        {"dtickrange": [None, 27 * _DAY_MS], "value": "%-d %b\n%Y"},
        {"dtickrange": [27 * _DAY_MS, None], "value": "%b\n%Y"},
    ]
    return {"type": "date", "tickformatstops": stops, "showgrid": True}
