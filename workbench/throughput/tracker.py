"""All that is learnt from a study's issue history, once for every what-if that shares it."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import pandas as pd

from workbench.model.calendar import Calendar
from workbench.model.study import Study
from workbench.throughput.history import History
from workbench.throughput.queue import Queue
from workbench.throughput.record import Record, is_thin, track_record


@dataclass(frozen=True)
class Tracker:
    """``digest`` stands for the ``issues``, and ``unit`` is what sizes count."""

    digest: bytes
    calendar: Calendar
    as_of: dt.date | None
    unit: str
    issues: pd.DataFrame = field(compare=False, repr=False)

    @cached_property
    def history(self) -> History:
        return History.of(self.issues, self.calendar, self.as_of)

    @cached_property
    def queues(self) -> dict[str, Queue]:
        """Of each team that has closed work, the busiest first."""
        teams, start = self.history.teams.items(), self.calendar.start_date
        return {name: Queue(own, self.unit, start) for name, own in teams if own.done.any()}

    @cached_property
    def record(self) -> Record:
        return track_record(self.history)


def tracker_of(study: Study) -> Tracker | None:
    """None where dates cannot rest on the history.

    A plan in hours has the stated day to fall back on, which beats a handful of closings.
    """
    settings = study.settings
    is_stated = settings.pace == "stated" and settings.sized_in == "hours"
    if not study.has("issue_history") or not study.timing.in_hours or is_stated:
        return None
    digest = study.facts.issues_digest
    tracker = _shared(
        Tracker(digest, study.calendar, settings.as_of, settings.sized_in, study.issue_history)
    )
    usable = tracker.queues and not (is_thin(tracker.history) and settings.sized_in == "hours")
    return tracker if usable else None


@lru_cache(maxsize=4)
def _shared(tracker: Tracker) -> Tracker:
    return tracker
