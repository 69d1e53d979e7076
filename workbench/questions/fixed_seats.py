"""The seats of a study on fixed dates, each with the people who fit it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from workbench.engines.solution import Floats
from workbench.forecasting.work import Work
from workbench.model.errors import Issue
from workbench.model.plan import Conflict
from workbench.model.records import HAIR, Activity, Seat, whole_days
from workbench.model.validation import links_broken_by_dates
from workbench.questions import candidates
from workbench.questions.current import SECOND, Dates, broken_links, current_dates
from workbench.questions.roster import Options, Roster, can_be_filled

_MOST_CLASHES = 3000


@dataclass(frozen=True)
class Place:
    """One seat. ``load`` is the part of each candidate's day, and ``need`` their least days."""

    seat: Seat
    options: Options
    load: Floats
    need: Floats


@dataclass(frozen=True)
class Fixed:
    """An activity on its dates.

    ``clashes`` are choices of (place, option) that leave the team too few days together.
    """

    activity: Activity
    dates: Dates
    places: list[Place]
    clashes: list[list[tuple[int, int]]]
    conflict: Conflict | None

    @property
    def finished(self) -> bool:
        return bool(self.dates.past and not self.dates.past.left)


class FixedSeats:
    """``complete`` is False if a large team was spared the candidates who are partly away."""

    def __init__(self, work: Work, question: str) -> None:
        study = work.study
        self._study, self._facts, self.roster = study, study.facts, Roster(work)
        self._timing = study.timing
        self._slack = HAIR if self._timing.rounds_up else SECOND / study.settings.hours_per_day
        self.complete = True
        dates = current_dates(work, as_written=True)
        if self._facts.in_plain_days:
            self._refuse(
                *candidates.missing_dates(study, question), *links_broken_by_dates(self._facts)
            )
        else:
            self._refuse(*self._undated(dates, question), *broken_links(study, dates))
        days = whole_days(max(found.end for found in dates.values())) + 1
        away = [self._facts.presence.away([name], days) for name in self.roster.names]
        self._away = np.array(away, dtype=bool).reshape(-1, days)
        self._present = np.pad(np.cumsum(~self._away, axis=1, dtype=np.int32), ((0, 0), (1, 0)))
        self.all = [self._fixed(a, dates[a.id]) for a in self._facts.activities.values()]

    def _refuse(self, *issues: Issue) -> None:
        if issues:
            raise self._study.error(issues)

    def _undated(self, dates: dict[str, Dates], question: str) -> Iterator[Issue]:
        for activity in self._facts.activities.values():
            if activity.id not in dates:
                column = "start" if activity.start is None and not activity.begun else "days"
                fix = "Fill it in, or ask the schedule question to choose dates."
                yield Issue(
                    f"it is blank, and {question} needs it", fix, "activities", activity.row, column
                )

    def clock(self, people: np.ndarray | int, moments: np.ndarray | float) -> np.ndarray:
        """The working days for which people have been present by some moments."""
        if not isinstance(moments, np.ndarray) and moments == int(moments):
            return np.asarray(self._present[people, int(moments)], dtype=float)
        day = np.floor(moments).astype(np.int64)
        passed: np.ndarray = self._present[people, day] + (moments - day) * ~self._away[people, day]
        return passed

    def _fixed(self, activity: Activity, dates: Dates) -> Fixed:
        if dates.past and not dates.past.left:
            return Fixed(activity, dates, [], [], None)
        days = activity.length if activity.length is not None else self.roster.work.length(activity)
        places = [self._place(activity, seat, dates, days) for seat in activity.seats]
        clashes = self._clashes(places, dates) if len(places) > 1 and self._timing.pauses else []
        if clashes is None:
            places, self.complete = [self._always_there(place, dates) for place in places], False
            clashes = self._clashes(places, dates)
        return Fixed(
            activity, dates, places, clashes or [], self._conflict(activity, dates, places, days)
        )

    def _place(self, activity: Activity, seat: Seat, dates: Dates, days: float | None) -> Place:
        options = self.roster.options(
            activity, seat, days, self._facts.eligible_for(activity, seat)
        )
        assert options, "with a number of days there is always a fallback"
        room = self.clock(options.person, dates.end) - self.clock(options.person, dates.rest)
        work = options.need * (dates.past.left if dates.past else 1)
        need = work / (seat.share or 1)
        if not self._timing.pauses:
            fits = (room == dates.end - dates.rest) & (need <= room + HAIR) | activity.begun
            room = np.full(len(room), dates.end - dates.rest) if activity.begun else room
        elif activity.begun and seat.person:
            fits, need = np.ones(len(room), dtype=bool), 0 * need
        else:
            fits = need <= room + self._slack
        if seat.share or not (self._timing.shares_days or self._study.settings.multitasking):
            load = np.full(len(room), seat.share or 1.0)
        else:
            load = np.divide(work, room, out=np.zeros(len(room)), where=room > 0)
        return Place(seat, options.where(fits), load[fits], need[fits])

    def _days_of(self, dates: Dates) -> slice:
        return slice(int(dates.rest), whole_days(dates.end))

    def _always_there(self, place: Place, dates: Dates) -> Place:
        kept = ~self._away[place.options.person, self._days_of(dates)].any(axis=1)
        kept |= ~place.options.is_change & bool(place.seat.person)
        return Place(place.seat, place.options.where(kept), place.load[kept], place.need[kept])

    def _clashes(self, places: list[Place], dates: Dates) -> list[list[tuple[int, int]]] | None:
        """Only people who are partly away can clash. None if there are too many ways to try."""
        days = self._days_of(dates)
        begins = np.arange(days.start, days.stop)
        parts = np.minimum(begins + 1, dates.end) - np.maximum(begins, dates.rest)
        away = [self._away[place.options.person, days] for place in places]
        partly = [[-1, *np.flatnonzero(theirs.any(axis=1)).tolist()] for theirs in away]
        if np.prod([float(len(options)) for options in partly]) > _MOST_CLASHES:
            return None
        clashes: list[list[tuple[int, int]]] = []
        for picks in product(*partly):
            chosen = [(place, option) for place, option in enumerate(picks) if option >= 0]
            if not chosen:
                continue
            room = parts @ ~np.any([away[p][o] for p, o in chosen], axis=0) + self._slack
            if any(places[p].need[o] > room for p, o in chosen):
                clashes.append(chosen)
                continue
            for place in (place for place, option in enumerate(picks) if option < 0):
                needy = np.flatnonzero((places[place].need > room) & ~away[place].any(axis=1))
                clashes += [[*chosen, (place, option)] for option in needy.tolist()]
        return clashes

    def _conflict(
        self, activity: Activity, dates: Dates, places: list[Place], days: float | None
    ) -> Conflict | None:
        calendar = self._study.calendar
        if self._facts.in_plain_days or not dates.past:
            if dates.start < activity.release:
                release = calendar.describe(activity.release, activity.release + 1)
                return Conflict(
                    f'"{activity.id}" starts before its release, {release}.', (activity.id,)
                )
            if activity.deadline is not None and dates.end > activity.deadline + self._slack:
                deadline = calendar.describe_end(activity.deadline)
                return Conflict(
                    f'"{activity.id}" ends after its deadline, {deadline}.', (activity.id,)
                )
        for place in places:
            if len(place.load):
                continue
            if self._facts.in_plain_days and place.seat[:3] != ("", place.seat.level, ""):
                return candidates.nobody_can(
                    self.roster.work, activity, activity.days, activity.start
                )
            return candidates.nobody_can_sit(
                self.roster.work, activity, place.seat, days, (dates.rest, dates.end)
            )
        people = [place.options.person for place in places]
        if len(people) > 1 and not can_be_filled(people):
            able = np.unique(np.concatenate(people)).tolist()
            return candidates.too_few_people(activity, [self.roster.names[p] for p in able])
        return None
