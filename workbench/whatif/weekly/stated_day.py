"""The status date that a file itself states.

To keep a Project file's dates, its reader sets the study's status date before all work that is
left, and says so in a note. A review needs the file's own: work left before it has slipped.
"""

from __future__ import annotations

import datetime as dt
import re

from workbench.model.frames import Point
from workbench.model.study import Study

_SET_BY_THE_READER = re.compile(
    r"The file (?:still plans work before its status date, (\d{4}-\d\d-\d\d)"
    r"|has progress but no status date)"
)


def is_about_status(note: str) -> bool:
    return bool(_SET_BY_THE_READER.match(note))


def stated_day(study: Study) -> Point | None:
    for note in study.notes:
        if found := _SET_BY_THE_READER.match(note):
            return dt.date.fromisoformat(found[1]) if found[1] else None
    return study.settings.status_date
