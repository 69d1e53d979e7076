"""The ``settings`` table as one record, and the calendar that it implies."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from workbench.model.calendar import Calendar, parse_closed_dates, parse_workdays, public_holidays
from workbench.model.frames import Point, as_point, is_blank
from workbench.model.tables import SETTINGS, TABLES, Kind

_YEARS_BEFORE = 10
"""Due dates may lie before the start, and the days since then are counted too."""


@dataclass(frozen=True)
class Settings:
    start_date: dt.date | None
    hours_per_day: float
    workdays: str
    holidays: str
    closed_dates: str
    currency: str
    multitasking: bool
    deadline: Point | None
    forecaster: str
    caution: float | None
    change_cost: float
    timing: str
    open_dates: str
    status_date: Point | None
    unassigned: str
    anyone_can_do_anything: bool
    pace: str
    focus: float | None
    as_of: dt.date | None
    sized_in: str
    count_as: str
    estimates_by: str
    max_changes: float | None


def read_settings(frame: pd.DataFrame) -> Settings:
    given = dict(zip(frame["key"], frame["value"], strict=True))
    values: dict[str, Any] = {}
    for key, column in SETTINGS.items():
        value = column.default if is_blank(given.get(key)) else given[key]
        if column.kind in (Kind.DATE, Kind.POINT):
            value = as_point(value)
        elif column.kind is Kind.TEXT:
            value = str(value).lower() if value and column.choices else str(value or "")
        values[key] = value
    return Settings(**values)


def points(frames: Mapping[str, pd.DataFrame]) -> Iterator[tuple[str, int, str, Point]]:
    """Every point in time that a study names: table, row, column and value."""
    for table in TABLES.values():
        for column in table.columns:
            if column.kind is Kind.POINT:
                cells = frames[table.name][column.name]
                for row, point in zip(cells.index.tolist(), cells.tolist(), strict=True):
                    if point is not None:
                        yield table.name, row, column.name, point
    settings = frames["settings"]
    for row, key, value in zip(settings.index, settings["key"], settings["value"], strict=True):
        if key in ("deadline", "status_date") and (point := as_point(value)) is not None:
            yield "settings", row, "value", point


def build_calendar(settings: Settings, frames: Mapping[str, pd.DataFrame]) -> Calendar:
    start = settings.start_date or _implied_start(settings, frames)
    days_off = parse_closed_dates(settings.closed_dates)
    if start and settings.holidays:
        days_off += public_holidays(settings.holidays, start.year - _YEARS_BEFORE)
    days_on = parse_closed_dates(settings.open_dates)
    return Calendar(start, parse_workdays(settings.workdays), days_off, days_on)


def _implied_start(settings: Settings, frames: Mapping[str, pd.DataFrame]) -> dt.date | None:
    beginnings = [*frames["activities"]["start"], *frames["projects"]["release"]]
    dates = [point for point in beginnings if isinstance(point, dt.date)]
    # Beside day numbers, the earliest date need not be day 1.
    numbered = any(isinstance(point, int) for point in beginnings)
    if not dates and isinstance(settings.status_date, dt.date):
        dates = [settings.status_date + dt.timedelta(days=1)]
    return min(dates) if dates and not numbered else None
