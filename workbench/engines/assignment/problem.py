"""The assignment problem."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.engines.solution import Flags, Floats, Ints, Solution, owners


@dataclass(frozen=True)
class AssignmentProblem:
    """Give each activity one option, on fixed dates, at least cost.

    Activity ``a`` owns options ``option_first[a]:option_first[a + 1]``. Limit ``r`` says that the
    chosen options among ``limit_option[limit_first[r]:limit_first[r + 1]]``, weighted by
    ``limit_weight``, add up to at most ``limit[r]``. An activity whose ``project`` is not -1 is
    dropped or kept with that whole project, which earns ``project_value`` if kept.
    ``is_change`` marks options that differ from the current plan; they lose ties.
    """

    option_first: Ints
    cost: Floats
    is_change: Flags
    start: Ints
    limit_first: Ints
    limit_option: Ints
    limit_weight: Floats
    limit: Floats
    project: Ints
    project_value: Floats

    @cached_property
    def activity_of(self) -> Ints:
        return owners(self.option_first)

    @cached_property
    def limit_of(self) -> Ints:
        return owners(self.limit_first)

    @cached_property
    def has_floors(self) -> bool:
        """A least amount is a limit below zero on negative weights."""
        return bool((self.limit < 0).any())

    @cached_property
    def is_packing(self) -> bool:
        """Most limits weigh their options, as under multitasking. Tolls then rule little out."""
        return 2 * len(np.unique(self.limit_of[self.limit_weight != 1])) > len(self.limit)

    def keeps_limits(self, option: Ints) -> Flags:
        chosen = np.isin(self.limit_option, option)
        used = np.bincount(self.limit_of, self.limit_weight * chosen, len(self.limit))
        return used <= self.limit + np.where(self.limit < 0, 1e-6, 1e-9)

    def reaches_floors(self, option: Ints) -> bool:
        return not self.has_floors or bool(self.keeps_limits(option)[self.limit < 0].all())

    def solution(self, option: Ints) -> Solution:
        """A valid choice of options, with its objective."""
        kept = np.unique(self.project[(option >= 0) & (self.project >= 0)])
        objective = self.cost[option[option >= 0]].sum() - self.project_value[kept].sum()
        return Solution(float(objective), option, self.start)
