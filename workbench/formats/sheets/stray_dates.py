"""Dates far from the rest of their table: a slip in the year, or a tool's word for "never"."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from typing import Any

import numpy as np

WRONG_YEARS = 100
ODD_YEARS = 25
_SAMPLE_ROWS = 2_000


def usual_year(values: Sequence[Any], codes: np.ndarray) -> int | None:
    """The median year of the rows; of two middle ones, that nearer to today."""
    sample = (values[code] for code in codes[:: len(codes) // _SAMPLE_ROWS + 1].tolist())
    years = sorted(day.year for day in sample if isinstance(day, dt.date))
    middle = years[(len(years) - 1) // 2 : len(years) // 2 + 1]
    return min(middle, key=lambda year: abs(year - dt.date.today().year), default=None)


def strays(values: Sequence[Any], year: int, least: int) -> list[int]:
    """The places of the dates at least so many years from ``year``."""
    far = {day for day in set(values) if isinstance(day, dt.date) and abs(day.year - year) >= least}
    return [place for place, day in enumerate(values) if day in far] if far else []
