"""What no plan in hours can beat: the critical path, and the work that people must get through."""

from __future__ import annotations

import math

import numpy as np

from workbench.engines.hours.network import Network
from workbench.engines.hours.problem import Aim, HoursProblem
from workbench.engines.solution import Floats, Ints, owners

_ROUNDS = 150
_CANDIDATE_ROUNDS = 20_000_000


def quick_bound(network: Network) -> float:
    """Infinite if the links alone rule out every plan."""
    problem, (start, end) = network.problem, network.earliest
    if (start > problem.latest_start).any() or (end > problem.deadline).any():
        return math.inf
    if problem.aim == Aim.COST:
        changes = problem.change_cost * (problem.least_by_task(problem.is_change * 1.0) > 0).sum()
        return float(problem.least_by_task(problem.cost, problem.mode_cost).sum() + changes)
    if problem.aim == Aim.DELAY:
        return problem.delay(start) / problem.day
    if problem.aim == Aim.LATENESS:
        return problem.lateness(end)
    return 0.0 if problem.aim == Aim.ANY_PLAN else earliest_finish(network) / problem.day


def earliest_finish(network: Network) -> int:
    problem, (start, end) = network.problem, network.earliest
    even = Workload(problem).finish(np.ones(problem.people))
    return max(
        int(end.max()), problem.finished_by, even, _own_work(problem, start), _pools(problem)
    )


def _own_work(problem: HoursProblem, start: Ints) -> int:
    """Work that only one person can do must fit their time after it may start."""
    task = problem.task_of_seat[problem.seat_of]
    sure = (np.diff(problem.candidate_first) == 1)[problem.seat_of] & (
        np.diff(problem.mode_first) == 1
    )[task]
    finish = 0
    for person in np.unique(problem.person[sure]).tolist():
        theirs = np.flatnonzero(sure & (problem.person == person) & (problem.work > 0))
        theirs = theirs[np.argsort(-start[task[theirs]])]
        away = problem.days_away(person)
        present = np.concatenate([[0], np.cumsum(~away)]) * problem.day
        days = np.arange(len(present)) * problem.day
        heads = start[task[theirs]]
        before = np.interp(heads, days, present) + np.maximum(heads - days[-1], 0)
        if needed := (before + np.cumsum(problem.work[theirs])).max(initial=0):
            finish = max(finish, _reached(present, needed, problem.day, 1.0))
    return finish


def _reached(supplied: Floats | Ints, needed: float, day: int, later_rate: float) -> int:
    """The first tick by which a supply, known at each day's start, covers a need."""
    needed *= 1 - 1e-12
    after = int(np.searchsorted(supplied, needed))
    if after == 0:
        return 0
    rate = later_rate if after == len(supplied) else (supplied[after] - supplied[after - 1]) / day
    return (after - 1) * day + math.ceil(float(needed - supplied[after - 1]) / float(rate) - 1e-6)


def _pools(problem: HoursProblem) -> int:
    finish, mode = 0, owners(problem.use_first)
    for pool in np.flatnonzero(problem.renewable & (problem.capacity > 0)).tolist():
        units = np.bincount(
            mode, problem.use_units * (problem.use_pool == pool), len(problem.mode_length)
        )
        least = np.minimum.reduceat(units * problem.shortest_mode, problem.mode_first[:-1])
        finish = max(finish, math.ceil(least.sum() / problem.capacity[pool] - 1e-6))
    return finish


class Workload:
    """At any prices on people's time, the work cannot be worth more than the time there is."""

    def __init__(self, problem: HoursProblem) -> None:
        self._problem = problem
        self._from = int(problem.release.min())
        self._useful = np.bincount(problem.person, minlength=problem.people) > 0

    def finish(self, prices: Floats) -> int:
        problem, prices = self._problem, prices * self._useful
        needed = problem.least_by_task(prices[problem.person] * problem.work).sum()
        if needed <= 0:
            return 0
        days = max(int(np.diff(problem.away_first).max()), self._from // problem.day + 1)
        daily = np.full(days, prices.sum())
        for person in np.flatnonzero(np.diff(problem.away_first)).tolist():
            away = problem.days_away(person)
            daily[: len(away)] -= prices[person] * away
        supplied = np.concatenate([[0], np.cumsum(np.maximum(daily, 0))]) * problem.day
        needed += np.interp(self._from, np.arange(days + 1) * problem.day, supplied)
        return _reached(supplied, needed, problem.day, prices.sum())

    def best_prices(self) -> tuple[Floats, int]:
        """Work spreads softly over its cheaper people, and the overloaded grow dearer."""
        problem = self._problem
        best = prices = np.ones(problem.people)
        finish = self.finish(prices)
        rounds = min(_ROUNDS, _CANDIDATE_ROUNDS // max(len(problem.person), 1))
        if not finish or len(problem.person) == len(problem.twin):
            return best, finish
        first, seat, work = problem.candidate_first[:-1], problem.seat_of, problem.work
        logs = np.log(work + 1e-9)
        for turn, progress in enumerate(np.linspace(0, 1, rounds)):
            softness = 0.2 * 0.01**progress
            if turn % 5 == 0:
                if (found := self.finish(prices)) > finish:
                    best, finish = prices, found
                room = self._room(finish)
            dear = logs + np.log(prices)[problem.person]
            share = np.exp(
                np.maximum((np.minimum.reduceat(dear, first)[seat] - dear) / softness, -30)
            )
            share /= np.add.reduceat(share, first)[seat]
            load = np.bincount(problem.person, share * work, problem.people)
            strain = (
                (load + 1e-9) / room / ((prices @ load + 1e-9) / (prices @ (room * self._useful)))
            )
            prices = prices * np.exp(np.clip(np.log(strain), -3, 3) * softness)
            prices = np.maximum(prices / prices[self._useful].max(), 1e-9)
        found = self.finish(prices)
        return (prices, found) if found > finish else (best, finish)

    def _room(self, finish: int) -> Floats:
        problem = self._problem
        days = slice(self._from // problem.day, finish // problem.day)
        away = [problem.days_away(person)[days].sum() for person in range(problem.people)]
        room: Floats = np.maximum(finish - self._from - np.array(away) * problem.day, 0.01 * finish)
        return room
