"""The timesheets that were known when a plan begins. Later rows must not change its forecast."""

from __future__ import annotations

import numpy as np
import pandas as pd

from workbench.model.notes import Note
from workbench.model.study import Study
from workbench.model.time_kinds import without_leave

SHORTEST_PAST_DAYS = 21
"""A log that begins later than this before the plan is the plan's own, and is taken whole."""


def known_timesheets(study: Study) -> pd.DataFrame:
    """The rows to forecast from. Plans in whole days with no status date learn from any date."""
    rows = _until_the_plan(study)
    return rows[rows["sized"]]


def _until_the_plan(study: Study) -> pd.DataFrame:
    rows, status = without_leave(study.facts.timesheets), study.facts.status
    today = study.calendar.first_day(status or 0)
    if today is None or rows.empty or (not study.timing.in_hours and status is None):
        return rows
    dates, cut = rows["date"].to_numpy("datetime64[D]"), np.datetime64(today)
    later, early = dates >= cut, dates <= cut - np.timedelta64(SHORTEST_PAST_DAYS, "D")
    return rows[~later] if later.any() and early.any() else rows


def cutoff_note(study: Study) -> Note | None:
    """None where every row is used."""
    worked = without_leave(study.facts.timesheets)
    if not (later := len(worked) - len(_until_the_plan(study))):
        return None
    today = study.calendar.first_day(study.facts.status or 0)
    return Note(
        "later-rows",
        f"Timesheet rows from {today} on, when the plan begins, are not used: {later:,}. "
        "To learn from them, set a later status_date.",
        day=str(today),
        count=later,
    )
