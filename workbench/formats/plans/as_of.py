"""A study as it stood at the end of a day. A tracker's export is rewound as it is read."""

from __future__ import annotations

import datetime as dt

import pandas as pd

from workbench.model.errors import InputError, Issue
from workbench.model.notes import Note
from workbench.model.study import Study


def known_by(timesheets: pd.DataFrame, day: dt.date | None) -> pd.DataFrame:
    return timesheets[~(timesheets["date"] > pd.Timestamp(day))] if day else timesheets


def as_it_stood(study: Study, day: dt.date) -> Study:
    """Later timesheet rows are unseen, and what is left of the plan comes after that day."""
    events = study.issue_history[["created", "closed"]]
    if (events > pd.Timestamp(day)).any(axis=None):
        cause = f"its issue_history goes on after {day}, and a saved study cannot be rewound"
        raise InputError(Issue(cause, "Give the tracker's export instead."))
    if len(known := known_by(study.timesheets, day)) < len(study.timesheets):
        study = study.with_tables(timesheets=known)
    settings: dict[str, object] = {"as_of": day}
    start, status = study.calendar.start_date, study.facts.status
    if start is None:
        settings["start_date"] = study.calendar.next_working_day(day)
    elif (status or 0) < study.calendar.end_offset(day):
        settings["status_date"] = day
    elif status and status > study.calendar.end_offset(day):
        text = f"Its progress is later than {day}, and cannot be rewound."
        study = study.noting(Note("progress-not-rewound", text))
    return study.with_settings(**settings)
