"""Tasks that one activity cannot stand for, as a summary of parts.

An activity holds all its people from start to end. In Project a task may be split, or each of its
people may have dates of their own. That matters only where it would overbook someone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from workbench.formats.msproject.calendars import MINUTE
from workbench.formats.msproject.reading.jobs import Booking, Job, Stretch
from workbench.formats.msproject.reading.loads import Load, crowded_out
from workbench.formats.msproject.reading.placing import Placed, Placer
from workbench.formats.msproject.reading.resources import Worker
from workbench.model.records import HAIR


def place_all(placer: Placer, jobs: Sequence[Job]) -> dict[Job, list[Placed]]:
    """For each task, one activity or its parts."""
    whole = {job: placer.whole(job) for job in jobs}
    parts = {job: _parts(placer, job) for job in jobs if _is_uneven(job)}
    exact = {job: parts.get(job) or [whole[job]] for job in jobs}
    overbooked = _crowded(exact)
    placed = {job: [one] for job, one in whole.items()}
    for job in parts:
        unfit = whole[job].overruns or _ends_without_someone(job)
        if unfit and not any(part.overruns for part in exact[job]):
            placed[job] = exact[job]
    others = _loads(exact)
    # Parts are shorter and fuller than the whole, so they can crowd another whole task.
    while wrongly := _crowded(placed) - overbooked:
        clashing = [
            job
            for job in parts
            if len(placed[job]) < len(exact[job])
            and any(
                b.worker in wrongly and _overlaps(whole[job], others[b.worker])
                for b in job.bookings
            )
        ]
        if not clashing:
            break
        placed |= {job: exact[job] for job in clashing}
    return placed


def _is_uneven(job: Job) -> bool:
    if job.span is None or job.done == 1 or not job.bookings:
        return False
    days_off = {(time.workdays, frozenset(time.exceptions.items())) for time in job.team}
    return len(days_off) > 1 or any(job.rest_of(b) != [job.span] for b in job.bookings if b.hours)


def _ends_without_someone(job: Job) -> bool:
    """A team's work pauses while any of them is away, so it could not end on that day."""
    assert job.span
    last = (job.span[1] - MINUTE).date()
    return not all(time.shifts(last) for time in job.team)


def _loads(activities: dict[Job, list[Placed]]) -> defaultdict[Worker, list[Load[Job]]]:
    loads = defaultdict(list)
    for job, parts in activities.items():
        for part in (part for part in parts if part.span and part.done < 1):
            for seat in part.seats:
                loads[seat.worker].append(Load(part.rest, part.end, seat.load, job))
    return loads


def _crowded(activities: dict[Job, list[Placed]]) -> set[Worker]:
    return {worker for worker, loads in _loads(activities).items() if crowded_out(loads)}


def _overlaps(placed: Placed, loads: Sequence[Load[Job]]) -> bool:
    others = (load for load in loads if load.owner is not placed.job)
    return any(max(load.start, placed.rest) + HAIR < min(load.end, placed.end) for load in others)


def _parts(placer: Placer, job: Job) -> list[Placed]:
    """What is done, then each stretch of the rest; nothing if some work would find no stretch."""
    assert job.span
    done = [replace(b, hours=b.actual, overtime=0.0) for b in job.bookings if b.actual and job.stop]
    together: defaultdict[tuple[Stretch, int], list[Booking]] = defaultdict(list)
    for booking in job.bookings:
        left = booking.hours - (booking.actual if done else 0)
        stretches = list(_spread(job, booking, left))
        if left > HAIR and not stretches:
            return []
        for stretch, booked in stretches:
            days = placer.timeline.worked(*stretch, [booking.worker.time])
            together[stretch, round(days * 1000)].append(booked)
    parts = [
        placer.over(job, "", [stretch], bookings, finished=False)
        for (stretch, _), bookings in sorted(together.items(), key=lambda entry: entry[0])
    ]
    if job.begun and not (done and job.stop):
        return []
    if done and job.stop:
        parts.insert(0, placer.over(job, "", [(job.span[0], job.stop)], done, finished=True))
    moments = [moment for part in parts for moment in part.span or ()]
    if not moments or placer.timeline.worked(max(moments), job.span[1], ()) > HAIR:
        # The task outlasts its people's work.
        parts.append(placer.over(job, "", [(max(moments or job.span), job.span[1])], (), False))
    if moments and placer.timeline.worked(job.span[0], min(moments), ()) > HAIR:
        parts.insert(0, placer.over(job, "", [(job.span[0], min(moments))], (), job.begun))
    taken = set(placer.source.ids.values())
    for number, part in enumerate(parts, 1):
        part.id = f"{placer.source.ids[job.task.uid]}/{number}"
        while part.id in taken:
            part.id += "'"
    return parts if len(parts) > 1 else []


def _spread(job: Job, booking: Booking, hours: float) -> Iterator[tuple[Stretch, Booking]]:
    rooms = {stretch: booking.worker.time.minutes(*stretch) for stretch in job.rest_of(booking)}
    for stretch, room in rooms.items() if hours > HAIR or not booking.hours else ():
        part = room / sum(rooms.values())
        overtime = min(booking.overtime, hours) * part
        yield stretch, replace(booking, hours=hours * part, overtime=overtime)
