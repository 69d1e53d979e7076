"""Resources as people: their weeks, their absences and their seats."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from workbench.formats.msproject import codes
from workbench.formats.msproject.calendars import DAY, Window, days_between
from workbench.formats.msproject.reading.placing import Placed, Placer, Seat
from workbench.formats.msproject.reading.resources import Worker
from workbench.formats.msproject.reading.source import Row
from workbench.formats.msproject.reading.timeline import week_text

_LISTED_IN_FULL = 50
_SOME = 1e-6


class Held(NamedTuple):
    """One person's seat."""

    person: str
    skill: str | None
    hours: float
    share: float | None


class People:
    """``names`` are the people of each resource, and ``held`` the seats of each activity."""

    def __init__(self, placer: Placer, workers: Iterable[Worker], work: Sequence[Placed]) -> None:
        self._source, self._timeline = placer.source, placer.timeline
        self._work: defaultdict[Worker, list[tuple[Placed, Seat]]] = defaultdict(list)
        for placed in sorted(work, key=lambda placed: (placed.start is None, placed.rest)):
            for seat in placed.seats:
                self._work[seat.worker].append((placed, seat))
        self.names = {worker: self._names(worker) for worker in workers}
        seats = {seat: held for worker in self.names for seat, held in self._seated(worker)}
        self.held = {p: [held for seat in p.seats for held in seats[seat]] for p in work}

    def _names(self, worker: Worker) -> list[str]:
        if worker.heads == 1:
            return [worker.id]
        sentence = "Resources with several units became that many people, who can stand in"
        self._source.notes.add("several-units", f"{sentence} for each other", worker.name)
        wanted = sum(math.ceil(min(s.load, 1) * worker.heads) for _, s in self._work[worker])
        count = min(worker.heads, max(wanted, _LISTED_IN_FULL))
        return [f"{worker.id}/{number}" for number in range(1, count + 1)]

    def _seated(self, worker: Worker) -> Iterator[tuple[Seat, list[Held]]]:
        busy: dict[str, list[tuple[float, float]]] = {name: [] for name in self.names[worker]}
        for placed, seat in self._work[worker]:
            room = {}
            for name in busy:
                busy[name] = [
                    (end, share) for end, share in busy[name] if end > placed.rest + _SOME
                ]
                room[name] = 1 - sum(share for _, share in busy[name])
            shares = _shares(min(seat.load, 1) * worker.heads, room)
            total = sum(shares.values())
            for name, share in shares.items() if placed.done < 1 else ():
                busy[name].append((placed.end, share))
            held = []
            for name, share in shares.items():
                hours = seat.hours * share / total if len(shares) > 1 else seat.hours
                held.append(Held(name, worker.skill, hours, share or None))
            yield seat, held

    def rows(self) -> Iterator[Row]:
        for worker, names in self.names.items():
            week, usual = self._week(worker), self._source.minutes_per_day / 60
            for number, person in enumerate(names, 1):
                name = worker.name if worker.heads == 1 else f"{worker.name} {number}"
                yield {
                    "person": person,
                    "name": name if name != person else None,
                    # It is per hour whatever unit Project shows, and 0 where none was entered.
                    "rate": worker.record.number("StandardRate") or None,
                    "hours_per_day": worker.day if abs(worker.day - usual) > 1e-12 else None,
                    "workdays": week_text(week)
                    if week != self._timeline.calendar.workdays
                    else None,
                    **({codes.CREW: worker.name} if worker.heads > 1 else {}),
                }

    def skills(self) -> Iterator[Row]:
        notes = self._source.notes
        for worker, names in self.names.items():
            if worker.skill:
                yield from ({"person": name, "skill": worker.skill} for name in names)
            if self._work[worker] and worker.record.text("Group"):
                text = "A resource's Group is its skill: anyone in a group may take its tasks"
                notes.add("groups", text)
            elif self._work[worker] and not worker.skill:
                text = "People with no Group have no stand-in, and keep their tasks"
                notes.add("no-group", text, worker.name)

    def _week(self, worker: Worker) -> tuple[bool, ...]:
        """A weekday that they work now and then is in their week, with absences in between."""
        worked = {day.weekday() for day, shifts in worker.time.exceptions.items() if shifts}
        weeks = enumerate(zip(self._timeline.calendar.workdays, worker.time.workdays, strict=True))
        week = tuple(team and (own or weekday in worked) for weekday, (team, own) in weeks)
        return week if any(week) else self._timeline.calendar.workdays

    def absences(self, may_slip: bool) -> Iterator[Row]:
        """``may_slip``: levelling may take work past the day on which its people leave."""
        calendar = self._timeline.calendar
        for worker, names in self.names.items():
            stretches: list[Window] = []
            for first, last in sorted((*self._days_off(worker), *self._gaps(worker, may_slip))):
                if stretches and calendar.end_offset(stretches[-1][1]) >= calendar.start_offset(
                    first
                ):
                    stretches[-1] = (stretches[-1][0], max(last, stretches[-1][1]))
                else:
                    stretches.append((first, last))
            yield from ({"person": n, "start": a, "end": b} for n in names for a, b in stretches)

    def _days_off(self, worker: Worker) -> Iterator[Window]:
        """The days that the team works and they do not, apart from those outside their week."""
        calendar, week, time = self._timeline.calendar, self._week(worker), worker.time
        days: Iterable[dt.date] = {*time.exceptions, *calendar.days_on}
        if any(listed and not own for listed, own in zip(week, time.workdays, strict=True)):
            days = days_between(*self._source.window)
        for day in days:
            outside = calendar.workdays[day.weekday()] and not week[day.weekday()]
            if self._timeline.is_working(day) and not outside and not time.shifts(day):
                yield day, day

    def _gaps(self, worker: Worker, may_slip: bool) -> Iterator[Window]:
        """The time around someone's periods of availability."""
        first, last = self._source.window
        there = list(worker.periods)
        for placed, _ in self._work[worker]:
            if placed.span is None:
                continue
            begin, end = (moment.date() for moment in placed.span)
            end = last if may_slip and placed.done < 1 and not _covered(there, last, last) else end
            if not _covered(worker.periods, begin, end):
                there.append((begin, end))
                sentence = "People stay available where the plan needs them, despite their dates"
                self._source.notes.add("kept-available", sentence, worker.name)
        for begin, end in [*sorted(there), (last + DAY, last)]:
            if first < begin and first <= last:
                yield first, min(begin - DAY, last)
            first = max(first, min(end, last) + DAY)


def _covered(periods: Iterable[Window], first: dt.date, last: dt.date) -> bool:
    for begin, end in sorted(periods):
        if begin <= first <= end:
            if last <= end:
                return True
            first = end + DAY
    return False


def _shares(units: float, room: dict[str, float]) -> dict[str, float]:
    """Who of a crew gives how much of their day, within the room that each has if that can be."""
    freest = sorted(room, key=lambda name: -room[name])
    if fitting := [name for name in room if units <= room[name] + _SOME]:
        return {min(fitting, key=room.__getitem__): min(units, 1)}
    if sum(max(free, 0) for free in room.values()) + _SOME < units:
        chosen = freest[: max(math.ceil(units - _SOME), 1)]
        return dict.fromkeys(chosen, min(units / len(chosen), 1))
    shares = {}
    for name in freest:
        if units > _SOME:
            shares[name] = min(room[name], units)
            units -= shares[name]
    return shares
