"""Exports of periods that overlap hold the same bookings twice."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from workbench.model.notes import Note

_IDENTITY = ["person", "date", "hours", "task", "project", "skill", "clock"]


def repeats(rows: pd.DataFrame) -> pd.Series:
    """For each row that repeats one of an earlier source, the position of that one.

    ``rows`` has the columns of ``timesheets``, ``clock`` and ``source``. Equal rows within one
    source are separate bookings, so they are matched one to one.
    """
    keys = rows[_IDENTITY].assign(hours=rows["hours"].round(6)).reset_index(drop=True)
    booking = keys.groupby(_IDENTITY, dropna=False, sort=False).ngroup()
    nth = booking.groupby([booking, rows["source"].to_numpy()]).cumcount()
    positions = pd.Series(np.arange(len(rows)))
    first = positions.groupby([booking, nth]).transform("first")
    return first[first != positions]


def shared_periods(rows: pd.DataFrame, labels: Sequence[str]) -> list[Note]:
    """Notes on sources that both have work of one person on one day."""
    days = rows.dropna(subset="date").drop_duplicates(["source", "person", "date"])
    days = days[days.duplicated(["person", "date"], keep=False)][["source", "person", "date"]]
    notes = []
    for (first, ours), (second, theirs) in combinations(days.groupby("source"), 2):
        both = ours.merge(theirs, on=["person", "date"])["date"]
        if len(both):
            notes.append(
                Note(
                    "overlap",
                    f"{labels[first]} and {labels[second]} overlap from {both.min().date()} to "
                    f"{both.max().date()}: both have work of the same people on the same days.",
                )
            )
    return notes
