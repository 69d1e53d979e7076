"""Work on the study's timeline, so that the current plan has the file's own dates."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from workbench.formats.msproject.calendars import days_between, length, within
from workbench.formats.msproject.reading.jobs import SLACK, Booking, Job, Stretch, own_time
from workbench.formats.msproject.reading.resources import Worker
from workbench.formats.msproject.reading.source import Source
from workbench.formats.msproject.reading.timeline import Team, Timeline
from workbench.model.facts import Facts
from workbench.model.records import HAIR, whole_days


@dataclass(eq=False)
class Seat:
    """``load`` is the part of the resource's time that it takes; above 1, the work overruns."""

    worker: Worker
    hours: float
    load: float


@dataclass(eq=False)
class Placed:
    """One activity: a task, or a part of one. Positions are None where the file has no dates.

    ``days`` leave out pauses, and ``rest`` is the position from which unfinished work goes on.
    """

    job: Job
    id: str
    days: float
    done: float
    begun: bool
    span: Stretch | None = None
    start: float | None = None
    rest: float = 0.0
    end: float = 0.0
    seats: list[Seat] = field(default_factory=list)

    @property
    def overruns(self) -> bool:
        return self.done < 1 and any(seat.load > 1 for seat in self.seats)


class Placer:
    def __init__(self, source: Source, timeline: Timeline) -> None:
        self.source, self.timeline = source, timeline

    def whole(self, job: Job) -> Placed:
        """A task as one activity, with each person's work spread over all of it."""
        key = self.source.ids[job.task.uid]
        if job.span is None:
            days = job.minutes / (24 * 60 if job.task.is_elapsed else self.source.minutes_per_day)
            placed = Placed(job, key, days, job.done, job.begun)
            placed.seats = [Seat(b.worker, b.hours, b.units / b.worker.units) for b in job.bookings]
            return placed
        start, finish = job.span
        stretches = [job.span]
        if job.stop and job.resume and job.stop < job.resume:
            stretches = [(start, job.stop), (job.resume, finish)]
        placed = self.over(job, key, stretches, job.bookings, finished=job.done == 1)
        placed.begun = job.begun
        if job.done < 1 and job.begun:
            self._add_progress(placed, stretches)
        return placed

    def over(
        self,
        job: Job,
        key: str,
        stretches: Sequence[Stretch],
        bookings: Sequence[Booking],
        finished: bool,
    ) -> Placed:
        team, span = [b.worker.time for b in bookings], (stretches[0][0], stretches[-1][1])
        start, end = (self.timeline.position(moment, team) for moment in span)
        days = sum(self.timeline.worked(*stretch, team) for stretch in stretches)
        placed = Placed(job, key, days, float(finished), finished, span, start, start, end)
        for booking in bookings:
            room = sum(_shared(booking.worker, team, stretch) for stretch in stretches)
            placed.seats.append(_seat(booking, room))
        return placed

    def _add_progress(self, placed: Placed, stretches: Sequence[Stretch]) -> None:
        job, start = placed.job, stretches[0][0]
        stop = job.stop
        if stop is None:
            time = job.team[0] if job.team else own_time(self.source, job.task)
            time = time or self.source.calendars.main
            stop = time.after(start, time.minutes(*stretches[0]) * job.done)
        past = self.timeline.worked(start, stop, job.team)
        if past < placed.days - HAIR:
            placed.done = past / placed.days
            placed.rest = self.timeline.position(max(stop, stretches[-1][0]), job.team)
        else:
            placed.done, placed.rest = job.done, placed.end - placed.days * (1 - job.done)


def _shared(worker: Worker, team: Team, stretch: Stretch) -> float:
    """Someone's working minutes on the days when the whole team is there."""
    days = days_between(stretch[0].date(), stretch[1].date())
    together = (day for day in days if all(time.shifts(day) for time in team))
    return sum(length(within(worker.time.shifts(day), day, *stretch)) for day in together)


def _seat(booking: Booking, room: float) -> Seat:
    worker, minutes = booking.worker, booking.hours * 60
    if not minutes:
        return Seat(worker, 0.0, 0.0)
    units = minutes / max(room, SLACK / 60)
    # Project rounds work, so its units are the truer figure, unless they are this one cut short.
    agree = booking.units and abs(minutes - booking.units * room) <= SLACK < room
    if agree and not 1e-13 < abs(units - booking.units) < 1e-9:
        units = booking.units
    load = units / worker.units
    fits = minutes - booking.overtime * 60 <= room * worker.units + SLACK
    return Seat(worker, booking.hours, 1.0 if abs(load - 1) < 1e-6 or (fits and load > 1) else load)


def fit_days(source: Source, activities: Sequence[Placed]) -> None:
    """Lengthen the day of those whose long days or overtime would not fit the file's dates."""
    seats = [
        (seat, placed.days * seat.load * seat.worker.heads)
        for placed in activities
        for seat in placed.seats
        if placed.span and placed.days and 0 < seat.load <= 1
    ]
    unfinished = {seat for placed in activities if placed.done < 1 for seat in placed.seats}
    for seat, days in seats:
        worker = seat.worker
        if seat in unfinished and seat.hours > days * worker.day + SLACK / 60:
            worker.day = min(seat.hours / days, 24)
            sentence = "People with overtime or long days get the longest day that a task needs"
            source.notes.add("long-days", sentence, worker.name)
    for seat, days in seats:
        if HAIR < seat.hours - days * seat.worker.day <= SLACK / 60:
            seat.hours = days * seat.worker.day


def settle_finished(activities: Iterable[Placed], facts: Facts) -> None:
    """A study knows the day on which work ended, and takes the time of day from its hours."""
    for placed in activities:
        activity = facts.activities[placed.id]
        if placed.start is None or activity.ended is None:
            continue
        seats = activity.seats
        needs = (
            (s.hours or 0) / facts.people[s.person].hours_per_day / (s.share or 1) for s in seats
        )
        team = [seat.person for seat in seats]
        reached = facts.presence.finish(team, placed.start, max([placed.days, *needs]))
        same_day = math.isfinite(reached) and whole_days(reached) == activity.ended
        placed.end = reached if same_day else activity.ended


def keep_last_day(placer: Placer, activities: Sequence[Placed]) -> None:
    """What ends as the last day opens would be dated the day before, so it ends a minute later."""
    last = max((placed.span[1] for placed in activities if placed.span), default=None)
    if last is None or last.time() == dt.time():
        return
    opening = placer.timeline.calendar.start_offset(last.date())
    minute = 1 / placer.source.minutes_per_day
    for placed in activities:
        if placed.span and placed.span[1] == last and 0 < placed.end < opening + HAIR:
            placed.end = opening + minute
            if placed.days:
                placed.days += minute
            else:
                placed.start = placed.rest = placed.end
