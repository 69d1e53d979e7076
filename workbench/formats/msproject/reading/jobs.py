"""Each task as the file schedules it: its moments, its progress, and who is booked when."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from workbench.formats.msproject.calendars import (
    ROUND_THE_CLOCK,
    Shifts,
    WorkingTime,
    days_between,
    joined,
    within,
)
from workbench.formats.msproject.document import Record
from workbench.formats.msproject.reading.resources import Resources, Worker
from workbench.formats.msproject.reading.source import Source
from workbench.formats.msproject.reading.tasks import Task

Stretch = tuple[dt.datetime, dt.datetime]

SLACK = 1.0
"""Minutes by which a file's own figures may disagree, as Project rounds them."""


@dataclass(eq=False)
class Booking:
    """One resource on one task. ``hours`` include the ``actual`` ones and ``overtime``."""

    worker: Worker
    record: Record
    hours: float
    actual: float
    overtime: float
    units: float


@dataclass(eq=False)
class Job:
    """``done`` is the part of it that is; work stopped at ``stop`` and goes on at ``resume``."""

    task: Task
    bookings: list[Booking] = field(default_factory=list)
    demands: dict[str, int] = field(default_factory=dict)
    minutes: float = 0.0
    span: Stretch | None = None
    begun: bool = False
    done: float = 0.0
    stop: dt.datetime | None = None
    resume: dt.datetime | None = None

    @property
    def team(self) -> list[WorkingTime]:
        return [booking.worker.time for booking in self.bookings]

    def rest_of(self, booking: Booking) -> list[Stretch]:
        """When the file has someone do what is left, without the gaps of a split."""
        if self.span is None or self.done == 1:
            return []
        start = max(booking.record.moment("Start") or self.span[0], self.resume or self.span[0])
        finish = min(booking.record.moment("Finish") or self.span[1], self.span[1])
        gaps = (
            (gap.moment("Start"), gap.moment("Finish"))
            for gap in booking.record.all("TimephasedData")
        )
        minutes, stretches = booking.worker.time.minutes, []
        for begin, end in sorted((a, b) for a, b in gaps if a and b and a < finish and b > start):
            if minutes(max(begin, start), min(end, finish)) > SLACK:
                stretches.append((start, begin))
                start = max(start, end)
        return [(a, b) for a, b in (*stretches, (start, finish)) if minutes(a, b) > 0]


def read_jobs(source: Source, resources: Resources) -> dict[int, Job]:
    """By Unique ID. A summary's job has only its own bookings."""
    records = defaultdict(list)
    for task, uid, record in _assignments(source, resources):
        records[task.uid].append((uid, record))
    jobs = {}
    for task in source.tasks.values():
        job = jobs[task.uid] = Job(task)
        staff = [(resources.workers[u], r) for u, r in records[task.uid] if u in resources.workers]
        _read_dates(source, job, [worker.time for worker, _ in staff])
        for worker, record in staff:
            _book(source, job, worker, record)
        if not task.children:
            pooled = ((resources.pools[u], r) for u, r in records[task.uid] if u in resources.pools)
            job.demands = {p["resource"]: math.ceil(round(_units(r), 6)) for p, r in pooled}
            _read_progress(job)
            _allow_days_off(source, job)
    return jobs


def _assignments(source: Source, resources: Resources) -> Iterator[tuple[Task, int, Record]]:
    for record in source.assignments:
        task, resource = record.whole("TaskUID"), record.whole("ResourceUID", -1)
        if resource <= 0 and resource not in resources.records:
            continue  # Project gives every task without people an assignment to nobody.
        if task in source.tasks and resource in resources.records:
            yield source.tasks[task], resource, record
        elif task in source.tasks or task not in source.records or task == 0:
            sentence = "Assignments whose task or resource is not in the file are left out"
            source.notes.add("lost-assignments", sentence, f"row {record.line}")


def own_time(source: Source, task: Task) -> WorkingTime | None:
    """The task's own calendar, if it has one."""
    if task.is_elapsed:
        return ROUND_THE_CLOCK
    time = source.calendars.get(task.record.whole("CalendarUID", -1))
    return None if time is source.calendars.main else time


def _read_dates(source: Source, job: Job, team: list[WorkingTime]) -> None:
    task = job.task
    minutes, start, finish = _amount(task.record, "Duration"), task.start, task.finish
    source.days(minutes or 0, task.record, "Duration")
    time = own_time(source, task) or (team[0] if team else source.calendars.main)
    if start and (finish is None or finish <= start):
        finish = time.after(start, minutes or 0)
    if start and finish:
        job.span = (start, finish)
        minutes = time.minutes(start, finish) if minutes is None else minutes
    elif minutes is None and not task.children:
        text = "Tasks with neither a duration nor dates take no time"
        source.notes.add("no-duration", text, task)
    job.minutes = minutes or 0.0
    if task.is_elapsed and not task.children:
        text = "Elapsed durations became the working days that they now cover"
        source.notes.add("elapsed-durations", text, task)
    elif own_time(source, task) and not task.children:
        sentence = "Tasks with their own calendar take the working days that they now cover"
        source.notes.add("task-calendars", sentence, task)
    elif job.span and not (team or task.children) and time.minutes(*job.span) > job.minutes + 60:
        text = "Split tasks with nobody on them run through their gaps"
        source.notes.add("split-tasks", text, task)


def _amount(record: Record, name: str) -> float | None:
    if (minutes := record.minutes(name)) is not None and minutes < 0:
        raise record.error("it is negative", column=name)
    return minutes


def _units(record: Record) -> float:
    return max(record.number("Units", 1), 0)


def _book(source: Source, job: Job, worker: Worker, record: Record) -> None:
    work = _amount(record, "Work")
    # Some writers leave out work that is zero, and others all work.
    hours = ((work or 0) if source.gives_work else job.minutes * _units(record)) / 60
    actual, overtime = (
        min((_amount(record, name) or 0) / 60, hours) for name in ("ActualWork", "OvertimeWork")
    )
    if record.whole("WorkContour", 0) not in (0, 8):
        source.notes.add("contours", "Work with a contour is spread evenly over its task", job.task)
    if twin := next((booking for booking in job.bookings if booking.worker is worker), None):
        twin.hours, twin.actual = twin.hours + hours, twin.actual + actual
        twin.overtime, twin.units = twin.overtime + overtime, twin.units + _units(record)
    else:
        job.bookings.append(Booking(worker, record, hours, actual, overtime, _units(record)))


def _read_progress(job: Job) -> None:
    record = job.task.record
    percent = min(max(record.number("PercentComplete") / 100, 0), 1)
    hours, actual = sum(b.hours for b in job.bookings), sum(b.actual for b in job.bookings)
    if percent == 1 or record.moment("ActualFinish"):
        job.done = 1.0
    elif (past := _amount(record, "ActualDuration")) and past < job.minutes:
        job.done = past / job.minutes
    else:
        job.done = percent or (actual / hours if actual < hours else 0.0)
    job.begun = bool(job.done or actual or record.moment("ActualStart"))
    stop, resume = record.moment("Stop"), record.moment("Resume")
    if job.begun and job.done < 1 and job.span and stop and resume:
        start, finish = job.span
        if start <= stop <= resume < finish and (start < stop or not job.done):
            job.stop, job.resume = stop, resume


def _allow_days_off(source: Source, job: Job) -> None:
    """Manual dates and a task's own calendar can put work outside people's hours."""
    own = own_time(source, job.task)
    if job.span is None or job.done == 1 or not (own or job.task.is_manual):
        return
    start, finish = job.span
    for booking in job.bookings:
        worker = booking.worker
        room = worker.time.minutes(start, finish) * worker.units
        if booking.units <= worker.units and (booking.hours - booking.overtime) * 60 > room + SLACK:
            more = {
                day: within(own.shifts(day) if own else _manual(source, job, day), day, *job.span)
                for day in days_between(start.date(), finish.date())
            }
            worker.time = worker.time.with_more(more)
            sentence = "People work outside their calendar where the file has them do so"
            source.notes.add("outside-calendar", sentence, f"{worker.name} on {job.task}")


def _manual(source: Source, job: Job, day: dt.date) -> Shifts:
    """Project counts the first and last day of a manually scheduled task as worked."""
    assert job.span
    ends = [moment.hour * 60 + moment.minute for moment in job.span if moment.date() == day]
    shifts = source.calendars.main.shifts(day)
    if not ends:
        return shifts
    shifts = shifts or source.usual_day
    early, late = (min(ends), shifts[0][0]), (shifts[-1][1], max(ends))
    return joined((shifts, tuple(shift for shift in (early, late) if shift[0] < shift[1])))
