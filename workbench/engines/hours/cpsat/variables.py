"""The variables of the model in hours: an interval for each task, and a Boolean for each choice."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from workbench.engines.hours.network import Network
from workbench.engines.hours.problem import Booking
from workbench.engines.solution import Ints


class Seats(NamedTuple):
    """Like seats share the first one's Booleans, so that swapping people is no new plan."""

    mode: int
    first: int
    size: int


class Variables:
    """``joins`` maps each task's people to the Boolean that they are on it."""

    def __init__(self, network: Network, latest_start: Ints, latest_end: Ints) -> None:
        self.problem = problem = network.problem
        self.model = model = cp_model.CpModel()
        self.first, self.last = network.earliest[0].tolist(), latest_end.tolist()
        self.start = [
            model.new_int_var(*ends, "")
            for ends in zip(self.first, latest_start.tolist(), strict=True)
        ]
        self.end = [
            model.new_int_var(*ends, "")
            for ends in zip(network.earliest[1].tolist(), self.last, strict=True)
        ]
        self.always = model.new_constant(1)
        self.mode: list[Any] = []
        self.holds: dict[int, Any] = {}
        self.groups: list[list[Seats]] = []
        self.joins: list[dict[int, Any]] = []
        self.span: list[Any] = []
        self.interval: list[Any] = []
        for task in range(problem.tasks):
            self._choices(task)

    def _choices(self, task: int) -> None:
        problem, model, modes = self.problem, self.model, self.problem.modes(task)
        chosen = [model.new_bool_var("") for _ in modes] if len(modes) > 1 else [self.always]
        model.add_exactly_one(chosen)
        self.mode += chosen
        groups: list[Seats] = []
        for mode in modes:
            for seat in problem.seats(mode):
                if problem.twin[seat]:
                    groups[-1] = groups[-1]._replace(size=groups[-1].size + 1)
                else:
                    groups.append(Seats(mode, seat, 1))
        seats_of = defaultdict(list)
        for group in groups:
            candidates = problem.candidates(group.first)
            sure = len(candidates) == group.size
            for c in candidates:
                self.holds[c] = self.mode[group.mode] if sure else model.new_bool_var("")
                seats_of[int(problem.person[c])].append(self.holds[c])
            model.add(sum(self.holds[c] for c in candidates) == group.size * self.mode[group.mode])
        joins = {}
        for person, theirs in seats_of.items():
            joins[person] = theirs[0] if len(theirs) == 1 else model.new_bool_var("")
            if len(theirs) > 1:
                model.add(sum(theirs) == joins[person])
        self.groups.append(groups)
        self.joins.append(joins)

    def candidates(self, task: int) -> list[int]:
        return [c for group in self.groups[task] for c in self.problem.candidates(group.first)]

    def hint(self, plan: Booking) -> None:
        problem, hints = self.problem, {}
        for task, groups in enumerate(self.groups):
            hints[self.start[task].index] = self.start[task], int(plan.start[task])
            hints[self.end[task].index] = self.end[task], int(plan.end[task])
            for mode in problem.modes(task):
                hints[self.mode[mode].index] = self.mode[mode], int(mode == plan.option[task])
            for group in groups:
                holders = plan.holder[group.first : group.first + group.size]
                seated = set(problem.person[holders[holders >= 0]].tolist())
                for c in problem.candidates(group.first):
                    hints[self.holds[c].index] = self.holds[c], int(problem.person[c] in seated)
        for variable, value in hints.values():
            self.model.add_hint(variable, value)

    def read(self, values: Sequence[int]) -> Booking:
        problem = self.problem
        holder = np.full(len(problem.twin), -1)
        for group in (group for groups in self.groups for group in groups):
            candidates = problem.candidates(group.first)
            chosen = (c for c in candidates if values[self.holds[c].index])
            for place, c in enumerate(chosen):
                holder[group.first + place] = c + place * len(candidates)
        modes = np.flatnonzero([values[chosen.index] for chosen in self.mode])
        start, end = (
            np.array([values[v.index] for v in times]) for times in (self.start, self.end)
        )
        return problem.booking(modes, holder, start, end)
