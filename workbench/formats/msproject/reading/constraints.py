"""Constraints, deadlines, manual dates and the status date. What the file breaks gives way."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from workbench.formats.msproject.codes import Constraint, Field
from workbench.formats.msproject.reading.jobs import Job
from workbench.formats.msproject.reading.placing import Placed, Placer
from workbench.formats.msproject.reading.source import Row
from workbench.formats.msproject.reading.tasks import Task
from workbench.formats.msproject.reading.timeline import first_offset
from workbench.model.frames import Point
from workbench.model.records import HAIR, whole_days

_BROKEN = "Constraints that the file's own dates break give way"
_FIXED = (Constraint.MUST_START_ON, Constraint.MUST_FINISH_ON)
_ON_START = (Constraint.MUST_START_ON, Constraint.START_NO_EARLIER, Constraint.START_NO_LATER)
_CLOSE = 1e-3


class Limit(NamedTuple):
    """A hard limit in one ``column`` of a row, and the work that it holds."""

    task: Task
    row: Row
    column: str
    work: Sequence[Placed]


class Constraints:
    """Fills in the dates of activities and ``projects``, and lists the hard ``limits``."""

    def __init__(
        self,
        placer: Placer,
        jobs: Mapping[int, Job],
        work: Mapping[Job, list[Placed]],
        rows: Mapping[str, Row],
    ) -> None:
        self._source, self._timeline, self._rows = placer.source, placer.timeline, rows
        source = self._source
        names = (source.project_of(task) for task in source.tasks.values())
        self.projects: dict[str, Row] = {name: {"project": name} for name in names if name}
        self.limits: list[Limit] = []
        for uid, job in jobs.items():
            inside = [placed for leaf in job.task.leaves() for placed in work[jobs[leaf.uid]]]
            if uid in source.projects:
                row = self.projects[source.projects[uid]]
                self._add(job, inside, row, "release", "deadline")
            else:
                self._add(job, inside, rows[source.ids[uid]], "not_before", "not_after")

    def _add(self, job: Job, work: Sequence[Placed], row: Row, first: str, last: str) -> None:
        task, timeline = job.task, self._timeline
        kind, moment = self._constraint(task)
        if kind is Constraint.AS_LATE_AS_POSSIBLE:
            text = "Tasks set to start as late as possible may start earlier"
            self._source.notes.add("as-late-as-possible", text, task)
        dated = [placed for placed in work if placed.start is not None]
        start = min((placed.start or 0 for placed in dated), default=0)
        end = max((placed.end for placed in dated), default=0)
        length = end - start if dated else max(placed.days for placed in work)
        earliest, latest = self._our_limits(task)
        if task.is_manual and task.start:
            earliest.append(
                start if not task.children else min(timeline.position(task.start), start)
            )
        if moment:
            at = timeline.position(moment, job.team)
            if job.span and not task.children:
                # Its people's hours may differ, so the file's own moments say which comes first.
                own, ours = (job.span[0], start) if kind in _ON_START else (job.span[1], end)
                at = ours if moment == own else min(at, ours) if moment < own else max(at, ours)
            if kind in (Constraint.START_NO_EARLIER, Constraint.MUST_START_ON):
                earliest.append(at)
            elif kind in (Constraint.FINISH_NO_EARLIER, Constraint.MUST_FINISH_ON):
                earliest.append(at - length)
            else:
                latest.append(at + length * (kind is Constraint.START_NO_LATER))
        self._hold_back(task, work, row, first, max(earliest, default=0))
        self._add_due(task, row)
        if latest and any(placed.done < 1 for placed in work):
            row[last] = timeline.day_until(min(latest))
            limit = Limit(task, row, last, work)
            if whole_days(min(latest)) >= max(whole_days(end), 1):
                self.limits.append(limit)
            else:
                soften(limit)
                self._source.notes.add("broken-dates", _BROKEN, task)
        if dated and ((moment and kind in _FIXED) or task.record.flag("ExternalTask")):
            self._pin(task, dated, abs(max(earliest, default=start) - start) < _CLOSE)

    def _constraint(self, task: Task) -> tuple[Constraint, dt.datetime | None]:
        kind = Constraint(task.record.choice("ConstraintType", range(len(Constraint)), 0))
        moment = task.record.moment("ConstraintDate")
        planned = self._source.fields.day(task.record, Field.PLANNED_START)
        # Our export put that one there to hold the plan's date; it is not a rule of the work.
        ours = kind is Constraint.START_NO_EARLIER and moment and planned == moment.date()
        return kind, None if ours or kind <= Constraint.AS_LATE_AS_POSSIBLE else moment

    def _our_limits(self, task: Task) -> tuple[list[float], list[float]]:
        fields, calendar = self._source.fields, self._timeline.calendar
        first, last = (fields.day(task.record, f) for f in (Field.NOT_BEFORE, Field.NOT_AFTER))
        return (
            [calendar.start_offset(first)] if first else [],
            [calendar.end_offset(last)] if last else [],
        )

    def _hold_back(
        self, task: Task, work: Sequence[Placed], row: Row, column: str, earliest: float
    ) -> None:
        waiting = [placed for placed in work if not placed.begun]
        start = min((p.start for p in waiting if p.start is not None), default=earliest)
        if first_offset(start) < first_offset(earliest):
            self._source.notes.add("broken-dates", _BROKEN, task)
        if waiting and first_offset(earliest := min(earliest, start)):
            row[column] = self._timeline.day_from(earliest)

    def _add_due(self, task: Task, row: Row) -> None:
        deadline = task.record.moment("Deadline")
        if deadline and deadline.date() != self._source.fields.day(task.record, Field.NOT_AFTER):
            row["due"] = self._timeline.day_until(self._timeline.position(deadline))

    def _pin(self, task: Task, work: Sequence[Placed], kept: bool) -> None:
        if task.children:
            text = "A summary with a fixed date may still start later"
            self._source.notes.add("fixed-summary", text, task)
        elif not work[0].begun and kept:
            row = self._rows[work[0].id]
            row["start_pinned"] = True
            self.limits.append(Limit(task, row, "start_pinned", work[:1]))
        elif not work[0].begun:
            self._source.notes.add("broken-dates", _BROKEN, task)


def soften(limit: Limit, due: Point | None = None) -> None:
    """Turn a hard limit into a due date."""
    held = limit.row.pop(limit.column)
    days = [day for day in (limit.row.get("due"), due or held) if isinstance(day, dt.date)]
    limit.row["due"] = min(days, default=None)


def status_date(placer: Placer, work: Sequence[Placed]) -> Point | None:
    """The file's status date, but never after work that it still plans."""
    source, timeline = placer.source, placer.timeline
    left = [placed.rest for placed in work if placed.done < 1 and placed.start is not None]
    latest = first_offset(min(left) + HAIR) if left else None
    if status := source.project.moment("StatusDate"):
        stated = whole_days(timeline.position(status))
        if latest is None or stated <= latest:
            return timeline.day_until(stated) if stated else None
        source.notes.add(
            "file-status",
            f"The file still plans work before its status date, {status.date()}, and that work "
            "keeps its dates. To move it after that day, set status_date",
            day=str(status.date()),
        )
    elif latest and any(placed.begun for placed in work):
        source.notes.add(
            "file-status",
            f"The file has progress but no status date, so nothing is planned before "
            f"{timeline.day_from(latest)}, its first day with work left",
            day=None,
        )
    else:
        return None
    return timeline.day_until(latest) if latest else None
