"""The modes of each open activity and the candidates of their seats, as flat arrays in days."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from workbench.engines.solution import Floats, offsets
from workbench.forecasting.work import Past, Work
from workbench.model.errors import Issue
from workbench.model.plan import Conflict, Goal
from workbench.model.records import HAIR, Activity, Seat
from workbench.model.tables import MAX_HORIZON_DAYS
from workbench.questions.candidates import nobody_can_sit, too_few_people
from workbench.questions.mixes import Mix, undominated_mixes
from workbench.questions.posing import PlainlyInfeasible
from workbench.questions.roster import Options, Roster, can_be_filled
from workbench.questions.ways import Method, methods_of

_MOST_MIXES = 200
_MOST_CANDIDATES = 3_000_000
_FEWEST_KEPT = 20


class Choices:
    """``complete`` is False if there were too many mixes or candidates to keep them all.

    ``days`` is the length that a mode states, if any. ``length`` covers only the work that is left.
    """

    def __init__(
        self, work: Work, activities: Sequence[Activity], past: Mapping[str, Past], goal: Goal
    ) -> None:
        self._study, self.roster = work.study, Roster(work)
        self._staying = goal == "least_change"
        seats = sum(len(activity.seats) for activity in activities)
        self._most = max(_MOST_CANDIDATES // max(seats, 1), _FEWEST_KEPT)
        self._rows = [activity.row for activity in activities]
        self.complete = True
        self.methods: list[Method] = []
        self.days: list[float | None] = []
        self.seats: list[Seat] = []
        self.twin: list[bool] = []
        self._options: list[Options] = []
        self._issues: list[Issue] = []
        self._conflicts: list[Conflict] = []
        modes = np.array([self._add(activity) for activity in activities], dtype=np.int64)
        if self._issues:
            raise work.study.error(self._issues)
        if self._conflicts:
            raise PlainlyInfeasible(goal, self._conflicts)
        self.mode_first = offsets(modes)
        self.seat_first = offsets(np.repeat([len(a.seats) for a in activities], modes))
        self.candidate_first = offsets([len(options.person) for options in self._options])
        empty = Options(np.zeros(0, np.int64), *np.zeros((4, 0)), np.zeros(0, bool))  # type: ignore[call-arg]
        self.options = Options(*map(np.concatenate, zip(empty, *self._options, strict=True)))
        left = np.repeat([past[a.id].left if a.id in past else 1.0 for a in activities], modes)
        self.mode_length = left * [method.length for method in self.methods]
        self.length, self.load = self._lengths_and_loads(left)

    def _add(self, activity: Activity) -> int:
        before, reason = len(self.methods), None
        for method, days in self._methods(activity):
            seats = [self._seat(activity, seat, days) for seat in activity.seats]
            known = [options for options in seats if options is not None]
            if len(known) < len(seats):
                self._unknown_length(activity)
                return 0
            if found := self._obstacle(activity, method, days, known):
                reason = found
                continue
            self.methods.append(method)
            self.days.append(days)
            self.seats += activity.seats
            self.twin += [
                n > 0 and s == activity.seats[n - 1] for n, s in enumerate(activity.seats)
            ]
            self._options += known
        if len(self.methods) == before:
            lacking = Conflict(f'"{activity.id}" needs a resource of no capacity.', (activity.id,))
            self._conflicts.append(reason or lacking)
        return len(self.methods) - before

    def _methods(self, activity: Activity) -> list[tuple[Method, float | None]]:
        if activity.modes and activity.workloads:
            cause = f'"{activity.id}" has both modes and workloads'
            self._issues.append(Issue(cause, "Keep one of the two.", "activities", activity.row))
        mixes: list[Mix] = []
        every = True
        if activity.workloads:
            mixes, every = undominated_mixes(activity, self._study.facts.resources, _MOST_MIXES)
        self.complete &= every
        if (methods := methods_of(self._study, activity, mixes)) is not None:
            return [(method, method.length) for method in methods]
        length = 0.0 if activity.seats else self.roster.work.length(activity)
        if length is None:
            self._unknown_length(activity)
        return [(Method(length or 0.0), None)]

    def _unknown_length(self, activity: Activity) -> None:
        cause = f'nothing says how long "{activity.id}" takes'
        fix = "Give it days (0 for a milestone) or hours, or a row in estimates or modes."
        self._issues.append(Issue(cause, fix, "activities", activity.row, "days"))

    def _seat(self, activity: Activity, seat: Seat, days: float | None) -> Options | None:
        stays = self._staying and seat.person and seat.person not in activity.barred
        names = (seat.person,) if stays else self._study.facts.eligible_for(activity, seat)
        if len(names) > self._most and len(activity.seats) == 1:
            few = _a_run_of(names, max(self._most // 3, _FEWEST_KEPT), activity.row, seat.person)
            options = self._fitting(activity, seat, days, few)
            if options is None or len(options.person):
                self.complete = False
                return options
        return self._fitting(activity, seat, days, names)

    def _fitting(
        self, activity: Activity, seat: Seat, days: float | None, names: tuple[str, ...]
    ) -> Options | None:
        options = self.roster.options(activity, seat, days, names)
        if options and self._study.timing.rounds_up and days is not None and not activity.begun:
            return options.where(options.need <= days + HAIR)
        return options

    def _obstacle(
        self, activity: Activity, method: Method, days: float | None, seats: list[Options]
    ) -> Conflict | None:
        for name, units in method.demands.items():
            pool = self._study.facts.resources[name]
            if (
                pool.capacity is not None
                and units > pool.capacity
                and (method.length or not pool.renewable)
            ):
                message = (
                    f'"{activity.id}" needs more than the capacity of {name} ({pool.capacity}).'
                )
                return Conflict(message, (activity.id,))
        for seat, options in zip(activity.seats, seats, strict=True):
            if not len(options.person):
                return nobody_can_sit(self.roster.work, activity, seat, days)
        if len(seats) > 1 and not can_be_filled([options.person for options in seats]):
            able = np.unique(np.concatenate([options.person for options in seats]))
            return too_few_people(activity, [self.roster.names[person] for person in able])
        return None

    def by_candidate(self, by_seat: Sequence[float] | Floats) -> Floats:
        return np.repeat(np.array(by_seat, dtype=float), np.diff(self.candidate_first))

    def _lengths_and_loads(self, left: Floats) -> tuple[Floats, Floats]:
        def spread(by_mode: Sequence[float] | Floats) -> Floats:
            return self.by_candidate(np.repeat(by_mode, np.diff(self.seat_first)))

        need, days = self.options.need, spread([days or 0.0 for days in self.days])
        if self._study.timing.rounds_up:
            stated = spread([days is not None for days in self.days]) > 0
            length, load = np.where(stated, days, np.ceil(need - HAIR)), np.ones(len(need))
        else:
            share = self.by_candidate([seat.share or 0.0 for seat in self.seats])
            thin = np.divide(need, days, out=np.ones(len(need)), where=need < days)
            load = np.where(share > 0, share, thin)
            length = np.maximum(need / np.where(share > 0, share, 1), days)
        if length.max(initial=0) > MAX_HORIZON_DAYS:
            cause = f"an activity would last over {MAX_HORIZON_DAYS:,} working days"
            seat = np.searchsorted(self.candidate_first, length.argmax(), side="right") - 1
            mode = np.searchsorted(self.seat_first, seat, side="right") - 1
            row = self._rows[np.searchsorted(self.mode_first, mode, side="right") - 1]
            raise self._study.error([Issue(cause, "Check its hours.", "activities", row, "hours")])
        return length * spread(left), load


def _a_run_of(names: tuple[str, ...], count: int, row: int, holder: str) -> tuple[str, ...]:
    """Runs overlap from row to row, so that all stay in use and work can pass between them."""
    runs = 4 * len(names) // count + 1
    first = row % runs * len(names) // runs
    kept = (names + names)[first : first + count]
    return (*kept, holder) if holder and holder not in kept and holder in names else kept
