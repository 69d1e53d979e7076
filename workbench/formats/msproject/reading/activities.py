"""The rows of ``activities``, ``roles`` and ``modes``: summaries, tasks and parts of tasks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from workbench.formats.msproject import codes
from workbench.formats.msproject.codes import Field
from workbench.formats.msproject.reading.jobs import Job
from workbench.formats.msproject.reading.people import Held, People
from workbench.formats.msproject.reading.placing import Placed, Placer
from workbench.formats.msproject.reading.source import Row
from workbench.formats.msproject.reading.timeline import first_offset
from workbench.model.records import HAIR


class Activities:
    """``rows`` are by identifier, in the order of the file."""

    def __init__(
        self, placer: Placer, jobs: Sequence[Job], work: Mapping[Job, list[Placed]], people: People
    ) -> None:
        self._source, self._timeline, self._people = placer.source, placer.timeline, people
        self.rows: dict[str, Row] = {}
        self.roles: list[Row] = []
        self.modes: list[Row] = []
        self._ranks = _ranks([_priority(job) for job in work])
        for job in jobs:
            if job.task.uid not in self._source.ids:
                continue
            row = self._task_row(job)
            if job.task.children:
                self._seat(row, self._booked_on_summary(job))
                row |= self._unassigned_on_summary(job)
            elif len(work[job]) == 1:
                self._place(row, work[job][0])
            else:
                self._add_parts(row, work[job])
            self._note_what_is_lost(job)

    def _task_row(self, job: Job) -> Row:
        task, ids = job.task, self._source.ids
        row = self.rows[ids[task.uid]] = {
            "activity": ids[task.uid],
            "project": self._source.project_of(task),
            "parent": next((ids[s.uid] for s in task.summaries[::-1] if s.uid in ids), None),
            "name": task.name,
            codes.UID: task.uid,
        }
        if not task.children:
            row["priority"] = self._ranks.get(_priority(job))
            row |= {codes.MANUAL: True} if task.is_manual else {}
        return row

    def _booked_on_summary(self, job: Job) -> list[Held]:
        names = self._people.names
        return [Held(names[b.worker][0], b.worker.skill, b.hours, None) for b in job.bookings]

    def _unassigned_on_summary(self, job: Job) -> Row:
        """Only our own exports have any: in Project, a summary's work is a sum."""
        task = job.task
        if job.bookings or not self._source.fields.get(task.record, Field.ACTIVITY):
            return {}
        whole, *inside = (t.record.minutes("Work") or 0 for t in (task, *task.children))
        return {"hours": own / 60} if (own := whole - sum(inside)) > 1 else {}

    def _add_parts(self, whole: Row, parts: Sequence[Placed]) -> None:
        sentence = "Tasks that are split, or whose people work at different times, are in parts"
        self._source.notes.add("in-parts", sentence, parts[0].job.task)
        for number, part in enumerate(parts, 1):
            row = self.rows[part.id] = {
                "activity": part.id,
                "project": whole["project"],
                "parent": whole["activity"],
                "name": f"{whole['name']} (part {number})".strip(),
                codes.PART_OF: whole["activity"],
            }
            self._place(row, part)
            row["pinned"] = part.job.begun and bool(part.seats)

    def _place(self, row: Row, placed: Placed) -> None:
        job, timeline = placed.job, self._timeline
        row["days"] = _tidy(placed.days)
        if placed.start is not None:
            row["start"] = timeline.day_from(placed.start)
            row["start_part"] = _tidy(placed.start - first_offset(placed.start)) or None
        if placed.begun:
            row["done"] = _tidy(placed.done)
            row["under_way"] = not placed.done or None
        if placed.done == 1 and placed.span and placed.end > HAIR:
            row["ended"] = timeline.day_until(placed.end)
        elif placed.begun and placed.rest > (placed.start or 0):
            row["resumes"] = timeline.day_from(placed.rest)
            row["resumes_part"] = _tidy(placed.rest - first_offset(placed.rest)) or None
        if not job.bookings:
            row["hours"] = max(job.task.record.minutes("Work") or 0, 0) / 60 or None
        self._seat(row, self._people.held[placed])
        if job.demands:
            mode = self._source.fields.get(job.task.record, Field.MODE) or "1"
            self.modes.append({"activity": placed.id, "mode": mode, "days": row["days"]})
            self.modes[-1] |= job.demands
        if placed.overruns:
            sentence = "Tasks with more work than their people have time for take longer here"
            self._source.notes.add("too-much-work", sentence, job.task)

    def _seat(self, row: Row, seats: Sequence[Held]) -> None:
        if len(seats) == 1:
            row |= seats[0]._asdict()
        elif seats:
            row["hours"] = sum(seat.hours for seat in seats)
            self.roles += [{"activity": row["activity"], **seat._asdict()} for seat in seats]

    def _note_what_is_lost(self, job: Job) -> None:
        task, notes = job.task, self._source.notes
        if task.record.number("FixedCost"):
            notes.add("fixed-costs", "Fixed costs are left out", task)
        if task.record.flag("IsSubproject") and not task.children:
            text = "Subprojects kept in other files count as one activity each"
            notes.add("subprojects", text, task)


def _tidy(days: float) -> float:
    """Without the noise of subtracting fractions."""
    return max(round(days, 12), 0.0)


def _priority(job: Job) -> int:
    return job.task.record.whole("Priority", codes.USUAL_PRIORITY)


def _ranks(priorities: Sequence[int]) -> dict[int, int]:
    """Project's highest number is our 1. Where its default is the lowest, that stays blank."""
    levels = sorted(set(priorities), reverse=True)
    if len(levels) == 1 or codes.USUAL_PRIORITY in levels[-1:]:
        levels.pop()
    return {level: rank for rank, level in enumerate(levels, 1)}
