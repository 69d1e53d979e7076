"""Seats on fixed dates as an assignment problem: each seat chooses one of its people."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.solution import Floats, Ints
from workbench.model.study import Study
from workbench.questions.candidates import TOLERANCE
from workbench.questions.fixed_seats import Fixed, FixedSeats, Place

Limit = tuple[Ints, Floats, float]


class Layout:
    """The problem's rows are the seats in order, and then one for each team that may change hands.

    An activity without seats has one row of one option. A team's extra row chooses between
    keeping its people and changing any, so that a change counts once.
    """

    def __init__(self, study: Study, seats: FixedSeats, work: Sequence[Fixed]) -> None:
        self._study, self._seats, self._work = study, seats, work
        places: list[Place | None] = []
        for fixed in work:
            places += fixed.places or [None]
        counts = [len(place.load) if place else 1 for place in places]
        self.first_row = np.cumsum([0, *(len(fixed.places) or 1 for fixed in work)]).tolist()
        counted = study.settings.change_cost or study.settings.max_changes is not None
        self._teams = [
            n for n, f in enumerate(work) if counted and len(f.places) > 1 and f.activity.person
        ]
        self.option_first = np.cumsum([0, *counts, *[2] * len(self._teams)])
        rows = np.repeat(np.arange(len(work)), np.diff(self.first_row))
        self.work_of_row = np.append(rows, self._teams).astype(np.int64)
        self._work_of = np.repeat(self.work_of_row, np.diff(self.option_first))

        def column(values: Sequence[np.ndarray], blank: float) -> np.ndarray:
            given = iter(values)
            parts = (next(given) if place else [blank] for place in places)
            return np.concatenate([*parts, np.full(2 * len(self._teams), blank)])

        real = [place for place in places if place]
        self.person = column([place.options.person for place in real], -1)
        self.hours = column([place.options.hours for place in real], 0.0)
        self.cost = column([place.options.cost for place in real], 0.0)
        self.load = column([place.load for place in real], 0.0)
        self._fit_hours = column([place.options.fit_hours for place in real], 0.0)
        self._level = column([np.full(len(place.load), place.seat.level) for place in real], 0.0)
        self._is_change = column([place.options.is_change for place in real], False)
        excused = [
            fixed.activity.begun and bool(p.seat.person) for fixed in work for p in fixed.places
        ]
        self._begun = column(
            [np.full(len(p.load), e) for p, e in zip(real, excused, strict=True)], False
        )

    def problem(self, values: Mapping[str, float], *, free: bool) -> AssignmentProblem:
        """``values`` are the projects that may be dropped. With ``free``, any plan will do."""
        settings, counts = (
            self._study.settings,
            self._is_change & ~np.isin(self._work_of, self._teams),
        )
        counts[len(counts) - 2 * len(self._teams) + 1 :: 2] = True
        limits = [*self._of_people(), *self._of_teams()]
        if settings.max_changes is not None:
            limits += _within(np.flatnonzero(counts), counts * 1.0, settings.max_changes)
        number = {name: index for index, name in enumerate(values)}
        projects = np.array(
            [number.get(f.activity.project, -1) for f in self._work], dtype=np.int64
        )
        starts = np.array([fixed.dates.rest for fixed in self._work], dtype=np.int64)
        return AssignmentProblem(
            option_first=self.option_first,
            cost=(self.cost + settings.change_cost * counts) * (not free),
            is_change=self._is_change & (not free),
            start=starts[self.work_of_row],
            limit_first=np.cumsum([0, *(len(options) for options, _, _ in limits)]),
            limit_option=np.concatenate([np.zeros(0, np.int64), *(limit[0] for limit in limits)]),
            limit_weight=np.concatenate([np.zeros(0), *(limit[1] for limit in limits)]),
            limit=np.array([limit[2] for limit in limits], dtype=float),
            project=projects[self.work_of_row],
            project_value=np.array(list(values.values()), dtype=float),
        )

    def _of_people(self) -> Iterator[Limit]:
        times = np.array([(f.dates.rest, f.dates.end) for f in self._work], dtype=float).reshape(
            -1, 2
        )
        order = np.argsort(self.person, kind="stable")
        people = self._study.facts.people.values()
        edges = np.searchsorted(self.person[order], np.arange(len(people) + 1))
        spent = self._spent_on_finished_work()
        for index, person in enumerate(people):
            theirs = order[edges[index] : edges[index + 1]]
            own = times[self._work_of[theirs]]
            if self._study.timing.pauses:
                # Overlaps count only while they are present.
                own = self._seats.clock(index, own)
            hours, levels = spent[:, index]
            limits = list(
                _no_overload(theirs, own[:, 0], own[:, 1], self.load[theirs], self._slack())
            )
            limits += _within(theirs, self._fit_hours, person.available_hours, hours)
            limits += _within(theirs, self._level, person.skill_budget, levels)
            # Begun work may fill a limit, or more, without being at fault.
            yield from ((o, w, max(most, w @ self._begun[o])) for o, w, most in limits)
            if person.min_hours > hours:
                # With no work on offer, one option of no weight stands for an empty sum.
                options = theirs if len(theirs) else np.zeros(1, np.int64)
                yield (
                    options,
                    -self._fit_hours[options] * bool(len(theirs)),
                    hours - person.min_hours,
                )

    def _slack(self) -> float:
        return 1 / (3600 * max(self._study.settings.hours_per_day, 1))

    def _spent_on_finished_work(self) -> Floats:
        roster = self._seats.roster
        spent = np.zeros((2, len(roster.names)))
        for activity in (fixed.activity for fixed in self._work if fixed.finished):
            for seat in activity.seats:
                if seat.person and (demand := roster.work.demand(activity, seat, seat.person)):
                    spent[:, roster.number[seat.person]] += demand.effort.fit_hours, seat.level
        return spent

    def _of_teams(self) -> Iterator[Limit]:
        for number, fixed in enumerate(self._work):
            if len(fixed.places) < 2:
                continue
            first = self.option_first[self.first_row[number] : self.first_row[number + 1] + 1]
            options = np.arange(first[0], first[-1])
            people, seats = np.unique(self.person[options], return_counts=True)
            for person in people[seats > 1]:
                theirs = options[self.person[options] == person]
                yield theirs, np.ones(len(theirs)), 1.0
            for clash in fixed.clashes:
                together = np.array([first[place] + option for place, option in clash])
                yield together, np.ones(len(together)), len(together) - 1.0
        for extra, number in enumerate(self._teams):
            keep = self.option_first[self.first_row[-1] + extra]
            first = self.option_first[self.first_row[number] : self.first_row[number + 1] + 1]
            for low, high in pairwise(first):
                others = np.append(low + np.flatnonzero(self._is_change[low:high]), keep)
                yield others, np.ones(len(others)), 1.0


def _no_overload(
    options: Ints, start: Floats, end: Floats, load: Floats, slack: float
) -> Iterator[Limit]:
    """One limit for each maximal set of a person's options that run together."""
    lasting = end - start > slack
    options, first, last, load = (
        options[lasting],
        start[lasting],
        end[lasting] - slack,
        load[lasting],
    )
    moments = np.unique(first)
    # The set at a start is maximal if something ends before the next start.
    ended = np.searchsorted(np.sort(last), np.append(moments, np.inf), side="right")
    moments = moments[np.diff(ended) > 0]
    running = (first <= moments[:, None]) & (moments[:, None] < last)
    for together in running[(running @ load > 1 + TOLERANCE) & (running.sum(axis=1) > 1)]:
        yield options[together], np.minimum(load[together], 1), 1.0


def _within(
    options: Ints, amounts: Floats, budget: float | None, spent: float = 0
) -> Iterator[Limit]:
    if budget is not None and amounts[options].sum() > (left := max(budget - spent, 0)):
        yield options, amounts[options], left
