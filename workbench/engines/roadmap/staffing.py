"""Finding people for activities whose days are fixed, or the reason that there are too few."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from workbench.engines.roadmap.problem import RoadmapProblem

Candidates = Mapping[int, Sequence[int]]
"""The people who may take each activity."""


@dataclass
class Staffing:
    """People for all activities, or else ``trouble``: activities at which the search was stuck.

    ``impossible`` is set if the search was complete.
    """

    person: dict[int, int] = field(default_factory=dict)
    trouble: set[int] = field(default_factory=set)
    impossible: bool = False


def shortages(days: Mapping[int, int], people: Candidates) -> Iterator[tuple[list[int], set[int]]]:
    """Activities that share a day and outnumber the people who could do them, with those people."""
    for day in sorted({mask & -mask for mask in days.values() if mask}):
        holder: dict[int, int] = {}
        for activity in (activity for activity, mask in days.items() if mask & day):
            asked: set[int] = set()
            if not _make_room(activity, people, holder, asked):
                yield [activity, *(holder[person] for person in asked)], asked


def _make_room(activity: int, people: Candidates, holder: dict[int, int], asked: set[int]) -> bool:
    """Match an activity to a person along a chain of swaps, found breadth first."""
    wanted_by: dict[int, tuple[int, int | None]] = {}
    waiting: list[tuple[int, int | None]] = [(activity, None)]
    for seeker, leaves in waiting:
        for person in people[seeker]:
            if person in asked:
                continue
            asked.add(person)
            wanted_by[person] = seeker, leaves
            if person in holder:
                waiting.append((holder[person], person))
                continue
            free: int | None = person
            while free is not None:
                holder[free], free = wanted_by[free]
            return True
    return False


def staff(
    problem: RoadmapProblem, days: Mapping[int, int], people: Candidates, steps: int
) -> Staffing:
    """Search by backtracking, for at most ``steps`` dead ends in each knot of activities."""
    rivals = _rivals(problem, days, people)
    easy = _peel(problem, people, rivals)
    found = Staffing()
    for knot in _knots(people.keys() - set(easy), rivals):
        _Search(problem, days, people, rivals, found).run(knot, steps)
    if found.trouble:
        return found
    for activity in reversed(easy):
        taken = {found.person.get(rival) for rival in rivals[activity]} | problem.budgeted
        found.person[activity] = next(who for who in people[activity] if who not in taken)
    return found


def _rivals(
    problem: RoadmapProblem, days: Mapping[int, int], people: Candidates
) -> dict[int, set[int]]:
    """Activities whose choice of person can rule out the other's."""
    who = {activity: sum(1 << person for person in theirs) for activity, theirs in people.items()}
    budgeted = sum(1 << person for person in problem.budgeted)
    rivals: dict[int, set[int]] = {activity: set() for activity in people}
    listed = list(people)
    for index, one in enumerate(listed):
        for other in listed[:index]:
            if (shared := who[one] & who[other]) and (days[one] & days[other] or shared & budgeted):
                rivals[one].add(other)
                rivals[other].add(one)
    return rivals


def _peel(problem: RoadmapProblem, people: Candidates, rivals: Mapping[int, set[int]]) -> list[int]:
    """Activities with more people than rivals can be staffed last, whatever the rest do."""
    spare = {a: len(set(people[a]) - problem.budgeted) - len(rivals[a]) for a in people}
    easy = [activity for activity in people if spare[activity] > 0]
    for activity in easy:
        for rival in rivals[activity]:
            spare[rival] += 1
            if spare[rival] == 1:
                easy.append(rival)
    return easy


def _knots(hard: set[int], rivals: Mapping[int, set[int]]) -> Iterator[list[int]]:
    while hard:
        knot = [hard.pop()]
        for activity in knot:
            knot += rivals[activity] & hard
            hard -= rivals[activity]
        yield knot


class _Search:
    """Takes next the activity with the fewest people left for each dead end that it has caused."""

    def __init__(
        self,
        problem: RoadmapProblem,
        days: Mapping[int, int],
        people: Candidates,
        rivals: Mapping[int, set[int]],
        found: Staffing,
    ) -> None:
        self._problem, self._days, self._people = problem, days, people
        self._rivals, self._found = rivals, found
        self._busy: defaultdict[int, int] = defaultdict(int)
        self._used = np.zeros_like(problem.budget)
        self._left: dict[int, list[int]] = {}

    def run(self, knot: list[int], steps: int) -> None:
        self._left = {activity: self._free(activity) for activity in knot}
        dead_ends: Counter[int] = Counter()
        trail: list[tuple[int, list[int]]] = []
        allowance = 20
        while self._left:
            activity = min(self._left, key=lambda a: len(self._left[a]) / (1 + dead_ends[a]))
            untried = sorted(self._left[activity], key=lambda who: -self._problem.demand[who])
            if not untried:
                dead_ends[activity] += 1
                steps -= 1
            restart = dead_ends.total() == allowance and not untried
            while not untried and trail and steps > 0:
                activity, untried = trail.pop()
                self._move(activity, self._found.person.pop(activity), -1)
                untried = [] if restart else untried
            if restart and steps > 0:
                allowance *= 2
                continue
            if not untried:
                self._found.impossible |= not trail
                self._found.trouble |= {
                    *dead_ends,
                    *(r for a in dead_ends for r in self._rivals[a]),
                } & set(knot)
                return
            self._found.person[activity] = untried.pop()
            self._move(activity, self._found.person[activity], 1)
            trail.append((activity, untried))

    def _free(self, activity: int) -> list[int]:
        problem, days = self._problem, self._days[activity]
        return [
            who
            for who in self._people[activity]
            if not self._busy[who] & days
            and (
                who not in problem.budgeted
                or (
                    self._used[who] + problem.use[problem.options[activity][who]]
                    <= problem.budget[who]
                ).all()
            )
        ]

    def _move(self, activity: int, who: int, sign: int) -> None:
        self._busy[who] ^= self._days[activity]
        self._used[who] += sign * self._problem.use[self._problem.options[activity][who]]
        if sign > 0:
            del self._left[activity]
        else:
            self._left[activity] = self._free(activity)
        for rival in self._rivals[activity] & self._left.keys():
            self._left[rival] = self._free(rival)
