"""The roadmap problem.

It is a scheduling problem whose starts are tied together, but one shift for each project is far
smaller than a start for each activity, so it has a form of its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from workbench.engines.solution import Floats, Ints, Solution

NOBODY = -1


def days_mask(start: int, end: int) -> int:
    """A set of days as the bits of an integer."""
    return (1 << end) - (1 << start)


@dataclass(frozen=True)
class RoadmapProblem:
    """Choose a shift for each project and a person for each activity.

    The objective is the sum of weight x end over the projects.

    Attributes
    ----------
    start, duration, project
        For each activity; ``start`` is its position at shift 0.
    option_first, person, use
        Activity ``a`` owns options ``option_first[a]:option_first[a + 1]``, in the people's table
        order. Each names a person, or ``NOBODY``, and what it uses of each of their budgets.
    budget
        For each person and kind of budget, the limit; infinite if there is none.
    absent
        For each person, the days away as a ``days_mask``.
    least_shift, most_shift
        For each project. If any plan exists, an optimal one lies within these.
    gaps
        Rows of (project, other project, gap): the other's shift is at least the gap larger.
    """

    start: Ints
    duration: Ints
    project: Ints
    option_first: Ints
    person: Ints
    use: Floats
    budget: Floats
    absent: Sequence[int]
    weight: Floats
    least_shift: Ints
    most_shift: Ints
    gaps: Ints

    @property
    def projects(self) -> range:
        return range(len(self.weight))

    @cached_property
    def members(self) -> list[list[int]]:
        """Each project's activities, those with the fewest eligible people first."""
        order = np.argsort(np.diff(self.option_first), kind="stable")
        return [order[self.project[order] == project].tolist() for project in self.projects]

    @cached_property
    def end(self) -> Ints:
        """Each project's end at shift 0."""
        ends = np.zeros(len(self.weight), dtype=np.int64)
        np.maximum.at(ends, self.project, self.start + self.duration)
        return ends

    @cached_property
    def options(self) -> list[dict[int, int]]:
        """For each activity, the option of each eligible person; empty if it needs nobody."""
        first, person = self.option_first.tolist(), self.person.tolist()
        spans = pairwise(first)
        return [{person[o]: o for o in range(*span) if person[o] != NOBODY} for span in spans]

    @cached_property
    def days(self) -> list[int]:
        """Each activity's days at shift 0, as a mask."""
        spans = zip(self.start.tolist(), self.duration.tolist(), strict=True)
        return [days_mask(start, start + duration) for start, duration in spans]

    @cached_property
    def budgeted(self) -> frozenset[int]:
        """The people with a budget that their eligible work could exceed."""
        most = np.zeros_like(self.budget)
        np.add.at(most, self.person[self.person != NOBODY], self.use[self.person != NOBODY])
        return frozenset(np.flatnonzero((most > self.budget).any(axis=1)).tolist())

    @cached_property
    def demand(self) -> list[float]:
        """For each person, the days of work that would be theirs if it were shared out evenly."""
        counts = np.diff(self.option_first)
        share = np.repeat(self.duration / counts, counts)
        return list(np.bincount(self.person + 1, share, len(self.budget) + 1)[1:].tolist())

    def objective(self, shift: Sequence[int] | Ints) -> float:
        return float(self.weight @ (self.end + shift))

    def shifts(self, solution: Solution) -> Ints:
        first = [members[0] for members in self.members]
        moved: Ints = solution.start[first] - self.start[first]
        return moved

    def solution(self, shift: Sequence[int] | Ints, person: Sequence[int]) -> Solution:
        firsts = self.option_first.tolist()
        option = [
            own.get(who, first)
            for own, who, first in zip(self.options, person, firsts, strict=False)
        ]
        start = self.start + np.asarray(shift, dtype=np.int64)[self.project]
        return Solution(self.objective(shift), np.array(option, dtype=np.int64), start)


def blocked_starts(busy: int, duration: int) -> int:
    """The starts from which so many days in a row would touch a busy day."""
    covered = 1
    while covered < duration:
        step = min(covered, duration - covered)
        busy |= busy >> step
        covered += step
    return busy if duration else 0
