"""Whole days or hours: the three rules in which they differ, and which the tables need."""

from __future__ import annotations

from collections.abc import Mapping
from enum import StrEnum

import numpy as np
import pandas as pd

from workbench.model.frames import blank_cells, is_blank
from workbench.model.records import Link, whole_days


class Timing(StrEnum):
    """In whole days, work is rounded up, does not pause, and shares no day."""

    DAYS = "days"
    HOURS = "hours"

    def __repr__(self) -> str:
        return repr(self.value)

    @property
    def rounds_up(self) -> bool:
        """Work starts with a day and lasts all the days that it touches."""
        return self is Timing.DAYS

    @property
    def pauses(self) -> bool:
        """Work waits while any of its people is away."""
        return self is Timing.HOURS

    @property
    def shares_days(self) -> bool:
        """Work may take a share of its person's day, whether or not ``multitasking`` is set."""
        return self is Timing.HOURS

    @property
    def in_hours(self) -> bool:
        """For what only plans in hours have beside the three rules, such as a measured pace."""
        return self is Timing.HOURS

    def rounded(self, days: float) -> float:
        return whole_days(days) if self.rounds_up else days

    def lags(self, link: Link) -> tuple[float, float | None]:
        """Its least and its most."""
        return (link.min_lag, link.max_lag) if self.rounds_up else (link.least, link.most)


_FILLED = (
    ("activities", "share", "shares"),
    ("roles", "share", "shares"),
    ("roles", "activity", "teams"),
    ("activities", "done", "progress"),
    ("activities", "remaining_hours", "progress"),
    ("people", "workdays", "own weeks"),
)
_FRACTIONAL = (
    ("activities", "days"),
    ("activities", "start_part"),
    ("modes", "days"),
    ("links", "min_lag"),
    ("links", "max_lag"),
)


def needs_hours(frames: Mapping[str, pd.DataFrame]) -> tuple[str, ...]:
    """Which of shares, teams, progress, own weeks and part days the tables use."""
    found = [rule for table, name, rule in _FILLED if not blank_cells(frames[table][name]).all()]
    settings = dict(zip(frames["settings"]["key"], frames["settings"]["value"], strict=True))
    if not is_blank(settings.get("status_date")):
        found.append("progress")
    if any(
        (np.nan_to_num(frames[t][name].to_numpy(), posinf=0, neginf=0) % 1).any()
        for t, name in _FRACTIONAL
    ):
        found.append("part days")
    return tuple(dict.fromkeys(found))
