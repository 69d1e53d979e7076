"""A day as a program may give it: a date, a timestamp, a working-day number, or text."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from workbench.model.calendar import Calendar
from workbench.model.errors import InputError, Issue
from workbench.model.frames import NUMERIC, Point, is_blank
from workbench.model.tables import SETTINGS, Kind

# Eight digits are a date, such as 20270331.
_NUMBER = re.compile(r"(?:day\s*)?(-?\d{1,7})(?:\.0)?", re.IGNORECASE)


def parse_day(value: object, what: str) -> Point:
    if isinstance(value, dt.date) and not is_blank(value):
        return value.date() if isinstance(value, dt.datetime) else value
    text = str(value.astype("datetime64[D]") if isinstance(value, np.datetime64) else value).strip()
    if number := _NUMBER.fullmatch(text):
        return int(number[1])
    with suppress(ValueError):
        return dt.datetime.fromisoformat(text).date()
    fix = "Give a working-day number from 1, or a date like 2027-03-31."
    raise InputError(Issue(f'The {what} "{value}" is not a day', fix))


def day_offset(calendar: Calendar, value: object, what: str) -> int:
    """The offset at which a day ends."""
    day = parse_day(value, what)
    if isinstance(day, dt.date) and calendar.start_date is None:
        fix = "Give a working-day number, or fill in the start_date setting."
        raise InputError(Issue(f"The {what} is {day}, and the study has no dates", fix))
    return calendar.end_offset(day)


def setting_value(key: str, value: object) -> object:
    """A setting in the type that its table holds."""
    kind = SETTINGS[key].kind
    if key in ("closed_dates", "open_dates") and not isinstance(value, str | float | None):
        days = value if isinstance(value, Iterable) else [value]
        return " ".join(str(parse_date(day, key)) for day in days)
    if is_blank(value):
        return None
    if kind in NUMERIC and isinstance(value, str):
        with suppress(ValueError):
            return float(value)
        raise InputError(Issue(f'The {key} "{value}" is not a number', "Write it like 0.8."))
    if kind is Kind.DATE:
        return parse_date(value, key)
    return parse_day(value, key) if kind is Kind.POINT else value


def parse_date(value: object, what: str) -> dt.date:
    if isinstance(day := parse_day(value, what), int):
        raise InputError(Issue(f'The {what} "{value}" is not a date', "Write it like 2027-03-31."))
    return day
