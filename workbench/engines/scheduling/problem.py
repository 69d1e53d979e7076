"""The whole-day scheduling problem."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from workbench.engines.solution import Flags, Floats, Ints, Solution, owners


@dataclass(frozen=True)
class SchedulingProblem:
    """Choose an option and a start for each activity.

    Attributes
    ----------
    option_first
        Activity ``a`` owns options ``option_first[a]:option_first[a + 1]``, at least one.
    duration, cost
        For each option. An option of duration 0 holds no renewable resource.
    demand_first, demand_resource, demand_units
        Option ``o`` needs the units at ``demand_first[o]:demand_first[o + 1]``.
    capacity, renewable
        For each resource: units on every day if renewable, else in all. A person is a renewable
        resource of capacity one.
    closed
        Rows of (resource, start, end): no option may hold the resource between those offsets.
        One resource's rows do not overlap.
    lags
        Rows of (before, after, from_end, to_end, lag): the start (or end, if ``to_end``) of
        ``after`` is at least ``lag`` past the start (or end) of ``before``. A maximum lag is a
        reversed row with a negative lag, so rows can form cycles.
    release, deadline
        For each activity, its earliest start and latest end; no deadline exceeds ``horizon``.
    horizon
        If any plan exists, an optimal one ends by this offset.
    makespan_weight
        The objective counts the last end this many times.
    project
        For each activity, its project, or -1. A project ends with its last activity.
    project_weight, due, penalty, bonus
        For each project, the objective counts weight x end, plus penalty for each day past due,
        less bonus for each day before it.
    prices
        For renewable resources whose capacity is to be chosen: the non-decreasing price of having
        0, 1, ... ``capacity`` units. The objective counts the price of the peak use.
    """

    option_first: Ints
    duration: Ints
    cost: Floats
    demand_first: Ints
    demand_resource: Ints
    demand_units: Ints
    capacity: Ints
    renewable: Flags
    closed: Ints
    lags: Ints
    release: Ints
    deadline: Ints
    horizon: int
    makespan_weight: float
    project: Ints
    project_weight: Floats
    due: Ints
    penalty: Floats
    bonus: Floats
    prices: Mapping[int, Floats] = field(default_factory=dict)

    @property
    def activities(self) -> int:
        return len(self.option_first) - 1

    @cached_property
    def activity_of(self) -> Ints:
        return owners(self.option_first)

    def options(self, activity: int) -> range:
        return range(self.option_first[activity], self.option_first[activity + 1])

    def demands(self, option: int) -> list[tuple[int, int]]:
        """The (resource, units) that an option needs."""
        part = slice(self.demand_first[option], self.demand_first[option + 1])
        resources, units = self.demand_resource[part].tolist(), self.demand_units[part].tolist()
        return list(zip(resources, units, strict=True))

    def peaks(self, option: Ints, start: Ints) -> Ints:
        """The most units of each resource that are held on any one day."""
        steps: list[tuple[int, int, int]] = []
        for chosen, begin in zip(option.tolist(), start.tolist(), strict=True):
            for resource, units in self.demands(chosen):
                steps += [
                    (begin, units, resource),
                    (begin + self.duration[chosen], -units, resource),
                ]
        held, peak = np.zeros_like(self.capacity), np.zeros_like(self.capacity)
        for _, units, resource in sorted(steps):
            held[resource] += units
            peak[resource] = max(peak[resource], held[resource])
        return peak

    def solution(self, option: Ints, start: Ints) -> Solution:
        """A valid choice of options and starts, with its objective."""
        option, start = np.array(option, dtype=np.int64), np.array(start, dtype=np.int64)
        end = start + self.duration[option]
        total = self.makespan_weight * end.max(initial=0) + self.cost[option].sum()
        project_end = np.zeros_like(self.due)
        np.maximum.at(project_end, self.project[self.project >= 0], end[self.project >= 0])
        late = project_end - self.due
        total += self.project_weight @ project_end
        total += self.penalty @ np.maximum(late, 0) - self.bonus @ np.maximum(-late, 0)
        if self.prices:
            peak = self.peaks(option, start)
            total += sum(price[peak[resource]] for resource, price in self.prices.items())
        return Solution(float(total), option, start)
