"""One pass: place each activity in turn, as early as its best option allows."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.construct.budgets import Budgets
from workbench.engines.scheduling.construct.network import leading_lags
from workbench.engines.scheduling.construct.timeline import Timeline
from workbench.engines.scheduling.problem import SchedulingProblem

_Lag = tuple[int, int, int, int]
"""The other activity, whether its end counts, whether this one's end counts, and the gap."""


@dataclass(frozen=True)
class Policy:
    """An option scores its end in days plus its ``surcharge``; the least score wins."""

    order: Sequence[int]
    surcharge: Sequence[float]
    capacity: Sequence[int]
    aim: Sequence[float]
    """For each activity, the end beyond which only speed counts."""


class Placer:
    """The problem as plain lists, which Python reads far quicker than arrays."""

    def __init__(self, problem: SchedulingProblem, windows: Windows) -> None:
        self.problem = problem
        options, usable = len(problem.duration), windows.usable.tolist()
        self.choices = [
            [option for option in problem.options(activity) if usable[option]]
            for activity in range(problem.activities)
        ]
        self.holds = usage.held(problem).by_option(options)
        self.spends = usage.spent(problem).by_option(options)
        self.duration: list[int] = problem.duration.tolist()
        self.earliest: list[int] = windows.earliest.tolist()
        self.latest: list[int] = windows.latest.tolist()
        self.followers: list[list[int]] = [[] for _ in self.choices]
        self.waits_for: list[list[_Lag]] = [[] for _ in self.choices]
        self.holds_up: list[list[_Lag]] = [[] for _ in self.choices]
        rows = problem.lags.reshape(-1, 5).tolist()
        leads = leading_lags(problem, windows).tolist()
        for (before, after, from_end, to_end, lag), leading in zip(rows, leads, strict=True):
            if before == after:
                continue
            self.waits_for[after].append((before, from_end, to_end, lag))
            if leading:
                self.followers[before].append(after)
            else:
                self.holds_up[before].append((after, to_end, from_end, lag))


class Pass:
    """Where a maximum lag breaks, the earlier activity is held back and placing resumes there."""

    def __init__(self, placer: Placer, policy: Policy, budgets: Budgets) -> None:
        self._placer, self._policy, self._budgets = placer, policy, budgets
        self._timeline = Timeline(placer.problem, policy.capacity)
        count = len(policy.order)
        self.option, self.start = [-1] * count, [0] * count
        self._not_before = [0] * count
        self.troubled: list[int] = []

    def run(self, give_up: Callable[[], bool]) -> bool:
        """Whether every rule holds. If not, ``troubled`` names the activities to hurry."""
        order = self._policy.order
        position = np.argsort(order).tolist()
        placed, effort, late = 0, 40 * len(order) + 200, False
        while placed < len(order):
            effort -= 1
            activity = order[placed]
            if effort < 0 or (effort % 64 == 0 and give_up()) or not self._place(activity):
                return False
            placed += 1
            if self.start[activity] > self._placer.latest[self.option[activity]]:
                self.troubled.append(activity)
                late = True
            if pushed := self._hold_back(activity):
                self.troubled.append(activity)
                if late:
                    return False
                resume = min(position[other] for other in pushed)
                for other in order[resume:placed]:
                    self._book(other, -1)
                    self.option[other] = -1
                placed = resume
        return not late

    def _moment(self, activity: int, at_end: int) -> int:
        return self.start[activity] + at_end * self._placer.duration[self.option[activity]]

    def _place(self, activity: int) -> bool:
        placer, policy = self._placer, self._policy
        floor, ceiling = [self._not_before[activity], 0], [math.inf, math.inf]
        for other, other_end, own_end, lag in placer.waits_for[activity]:
            if self.option[other] >= 0:
                floor[own_end] = max(floor[own_end], self._moment(other, other_end) + lag)
        for other, other_end, own_end, lag in placer.holds_up[activity]:
            if self.option[other] >= 0:
                ceiling[own_end] = min(ceiling[own_end], self._moment(other, other_end) - lag)
        best, aim = (math.inf, math.inf), policy.aim[activity]
        for option in placer.choices[activity]:
            days, holds = placer.duration[option], placer.holds[option]
            start = max(floor[0], floor[1] - days, placer.earliest[option])
            if best[0] == 0 and start + days + policy.surcharge[option] >= best[1]:
                continue
            if placer.spends[option] and not self._budgets.allows(activity, option):
                continue
            if any(units > policy.capacity[resource] for resource, units in holds):
                continue
            start = self._timeline.first_fit(holds, days, start)
            last = min(placer.latest[option], ceiling[0], ceiling[1] - days, aim - days)
            score = (max(start - last, 0), start + days + policy.surcharge[option])
            if score < best:
                best, self.option[activity], self.start[activity] = score, option, start
        if self.option[activity] < 0:
            return False
        self._budgets.switch(activity, self.option[activity])
        self._book(activity, 1)
        return True

    def _book(self, activity: int, sign: int) -> None:
        option = self.option[activity]
        days = self._placer.duration[option]
        self._timeline.book(self._placer.holds[option], days, self.start[activity], sign)

    def _hold_back(self, activity: int) -> list[int]:
        pushed = []
        for other, other_end, own_end, lag in self._placer.holds_up[activity]:
            if self.option[other] >= 0:
                short = self._moment(activity, own_end) + lag - self._moment(other, other_end)
                if short > 0:
                    later = self.start[other] + short
                    self._not_before[other] = max(self._not_before[other], later)
                    pushed.append(other)
        return pushed
