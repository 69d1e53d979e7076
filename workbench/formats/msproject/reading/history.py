"""Actual work as timesheets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from workbench.formats.msproject.reading.jobs import Job
from workbench.formats.msproject.reading.people import People
from workbench.formats.msproject.reading.source import Row, Source


def timesheet_rows(source: Source, jobs: Iterable[Job], people: People) -> Iterator[Row]:
    for job in jobs:
        for booking in (booking for booking in job.bookings if booking.actual):
            record, names = booking.record, ("ActualFinish", "Stop", "ActualStart", "Start")
            moment = next(filter(None, map(record.moment, names)), job.task.start)
            # Work is overwritten as a task goes on; only a baseline remembers the estimate.
            baseline = next((b for b in record.all("Baseline") if b.whole("Number", 0) == 0), None)
            yield {
                "person": people.names[booking.worker][0],
                "hours": booking.actual,
                "skill": booking.worker.skill,
                "task": source.ids[job.task.uid],
                "project": source.project_of(job.task),
                "date": moment and moment.date(),
                "estimate": ((baseline and baseline.minutes("Work")) or 0) / 60 or None,
                "finished": booking.actual >= booking.hours,
            }
