"""A roadmap under construction: projects go on at their first free shift, and come off again."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from workbench.engines.roadmap.problem import NOBODY, RoadmapProblem, blocked_starts
from workbench.engines.roadmap.staffing import staff
from workbench.engines.solution import Solution

_FEW_PEOPLE = 12
"""Activities with more people than this seldom rule a shift out, so they are not asked first."""


class Board:
    """``preference`` gives each person a rank; the lowest free one gets an activity."""

    def __init__(self, problem: RoadmapProblem, preference: Sequence[float]) -> None:
        self.problem = problem
        self.people = [sorted(own, key=preference.__getitem__) for own in problem.options]
        self.busy = list(problem.absent)
        self.shift: list[int | None] = [None] * len(problem.weight)
        self.person = [NOBODY] * len(problem.start)
        self._used = np.zeros_like(problem.budget)
        self._staffed = [[a for a in members if self.people[a]] for members in problem.members]
        self._start, self._duration = problem.start.tolist(), problem.duration.tolist()
        self._gaps = [
            [gap for gap in problem.gaps.tolist() if p in gap[:2]] for p in problem.projects
        ]

    def solution(self) -> Solution:
        return self.problem.solution([shift or 0 for shift in self.shift], self.person)

    def load(self, solution: Solution) -> None:
        self.remove(p for p in self.problem.projects if self.shift[p] is not None)
        person = self.problem.person[solution.option].tolist()
        for project, shift in enumerate(self.problem.shifts(solution).tolist()):
            self.put(project, shift, [person[a] for a in self._staffed[project]])

    def crew(self, project: int) -> list[int]:
        return [self.person[activity] for activity in self._staffed[project]]

    def put(self, project: int, shift: int, crew: Sequence[int]) -> None:
        self.shift[project] = shift
        for activity, who in zip(self._staffed[project], crew, strict=True):
            self._move(activity, who, shift, 1)

    def remove(self, projects: Iterable[int]) -> None:
        for project in list(projects):
            shift = self.shift[project]
            if shift is not None:
                self.shift[project] = None
                for activity in self._staffed[project]:
                    self._move(activity, self.person[activity], shift, -1)

    def place(self, project: int) -> bool:
        """Put a project at the first shift at which each activity in turn finds a free person."""
        first, last = self._window(project)
        open_shifts = ~self._blocked(project) >> first
        all_clear = max(self.busy, default=0).bit_length()
        shift = first
        while True:
            skip = (open_shifts & -open_shifts).bit_length() - 1
            shift, open_shifts = shift + skip, open_shifts >> skip + 1
            if shift > last:
                return False
            if self._take_in_turn(project, shift):
                return True
            if shift >= all_clear:
                # Waiting cannot help any more: the order of asking is at fault, or a budget.
                return self._take_by_search(project, shift)
            shift += 1

    def place_all(self, order: Sequence[int]) -> bool:
        """Start afresh in this order. A project that finds no place goes first on the next try."""
        order = list(order)
        for _ in range(2 * len(order) + 1):
            self.remove(order)
            stuck = next((project for project in order if not self.place(project)), None)
            if stuck is None or stuck == order[0]:
                return stuck is None
            order.insert(0, order.pop(order.index(stuck)))
        return False

    def _window(self, project: int) -> tuple[int, int]:
        first, last = int(self.problem.least_shift[project]), int(self.problem.most_shift[project])
        for before, after, gap in self._gaps[project]:
            if (leading := self.shift[before]) is not None:
                first = max(first, leading + gap)
            if (following := self.shift[after]) is not None:
                last = min(last, following - gap)
        return first, last

    def _blocked(self, project: int) -> int:
        blocked, busy = 0, self.busy
        for activity in self._staffed[project]:
            if len(self.people[activity]) > _FEW_PEOPLE:
                break
            nobody, duration = -1, self._duration[activity]
            for who in self.people[activity]:
                nobody &= blocked_starts(busy[who], duration)
                if not nobody:
                    break
            blocked |= nobody >> self._start[activity]
        return blocked

    def _take_in_turn(self, project: int, shift: int) -> bool:
        activities, busy, budgeted = self._staffed[project], self.busy, self.problem.budgeted
        for done, activity in enumerate(activities):
            days = self.problem.days[activity] << shift
            for who in self.people[activity]:
                if not busy[who] & days and (who not in budgeted or self._affords(activity, who)):
                    self._move(activity, who, shift, 1)
                    break
            else:
                for taken in activities[:done]:
                    self._move(taken, self.person[taken], shift, -1)
                return False
        self.shift[project] = shift
        return True

    def _take_by_search(self, project: int, shift: int) -> bool:
        activities = self._staffed[project]
        days = {activity: self.problem.days[activity] << shift for activity in activities}
        found = staff(self.problem, days, {a: self.people[a] for a in activities}, steps=500)
        if found.trouble:
            return False
        self.put(project, shift, [found.person[activity] for activity in activities])
        if (self._used > self.problem.budget).any():
            self.remove([project])
        return self.shift[project] is not None

    def _affords(self, activity: int, who: int) -> bool:
        use = self.problem.use[self.problem.options[activity][who]]
        return bool((self._used[who] + use <= self.problem.budget[who]).all())

    def _move(self, activity: int, who: int, shift: int, sign: int) -> None:
        self.person[activity] = who
        self.busy[who] ^= self.problem.days[activity] << shift
        if who in self.problem.budgeted:
            self._used[who] += sign * self.problem.use[self.problem.options[activity][who]]
