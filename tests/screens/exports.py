"""A tracker's export whose right answers are plain arithmetic."""

import datetime as dt

import numpy as np

AS_OF = "2026-09-04"
_FIRST = np.datetime64("2026-02-02")
_HEADER = "Summary,Issue key,Issue Type,Status,Assignee,Created,Resolved,Fix Version/s,Story Points"


def export(*, closed=155, later=5, left=35, arriving=0):
    """One issue of two points is closed each working day; the first 155 by ``AS_OF``, a Friday.

    So 40 are open on that day: 10 in version 2.0, and 30 in 2.1. ``arriving`` more are opened each
    day, and never closed.
    """
    rows = []
    for number in range(closed + later + left):
        day = np.busday_offset(_FIRST, number) if number < closed + later else None
        version = "1.0" if number < closed else "2.0" if number < closed + 10 else "2.1"
        person = ("Zoe", "Yan")[number % 2] if day else ""
        rows.append((person, _FIRST - 3, day, version))
    rows += [("", np.busday_offset(_FIRST, n), None, "") for n in range(closed)] * arriving
    lines = (
        f"Story {n},WEB-{n},Story,{'Done' if day else 'To Do'},{who},{born},{day or ''},{version},2"
        for n, (who, born, day, version) in enumerate(rows, 1)
    )
    return "\n".join([_HEADER, *lines])


def working_days_after(words):
    """From ``AS_OF`` to the first date in some text."""
    start = words.index("202")
    return np.busday_count(AS_OF, dt.date.fromisoformat(words[start : start + 10]))
