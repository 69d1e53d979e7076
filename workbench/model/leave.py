"""The days that leave in timesheets covers."""

from __future__ import annotations

import numpy as np
import pandas as pd

from workbench.model.calendar import Calendar
from workbench.model.time_kinds import TimeKind, hours_of

_LONGEST_DAY = 14
_MOST_DAYS = 366


def leave_days(rows: pd.DataFrame, calendar: Calendar, hours_per_day: float) -> pd.DataFrame:
    """``person``, ``date`` and the ``part`` of that day, for timesheets with their kinds.

    A few hours with nothing else booked are a part-timer's whole day. More hours than a day holds
    are a week's or a month's, and run on over the next working days.
    """
    days: list[tuple[str, pd.Timestamp, float]] = []
    if (away := hours_of(rows, TimeKind.LEAVE)).any():
        hours = pd.DataFrame({"leave": away, "booked": rows["hours"]})
        daily = hours.groupby([rows["person"], rows["date"].dt.normalize()]).sum()
        for person, date, leave, booked in daily[daily["leave"] > 0].reset_index().to_numpy():
            if booked > _LONGEST_DAY:
                days += [(person, *day) for day in _run_on(date, leave / hours_per_day, calendar)]
            else:
                days.append((person, date, leave / max(booked, leave)))
    return pd.DataFrame(days, columns=["person", "date", "part"]).astype({"date": "datetime64[s]"})


def _run_on(
    first: pd.Timestamp, days: float, calendar: Calendar
) -> list[tuple[pd.Timestamp, float]]:
    dates = pd.date_range(first, periods=int(2 * min(days, _MOST_DAYS)) + 7)
    working = [date for date in dates if calendar.is_working(date.date())]
    parts = np.minimum(days - np.arange(len(working)), 1)
    return [(date, part) for date, part in zip(working, parts, strict=True) if part > 0]
