"""The variables of the interval model."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar, IntVar, LinearExpr

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.windows import Windows, least_peaks
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.usage import least, most
from workbench.engines.solution import Solution

Takers = dict[int, dict[int, dict[int, int]]]
"""Resource to activity to option to units."""


class Variables:
    """One interval for each activity, one literal for each usable option, and the priced peaks."""

    def __init__(self, model: CpModel, problem: SchedulingProblem, windows: Windows) -> None:
        self.model, self.problem, self.windows = model, problem, windows
        usable = windows.usable
        self.duration: list[int] = problem.duration.tolist()
        self.choices = [
            [option for option in problem.options(activity) if usable[option]]
            for activity in range(problem.activities)
        ]
        self.chosen: dict[int, IntVar] = {}
        self.start: list[IntVar] = []
        self.end: list[Any] = []
        self.days: list[Any] = []
        self.interval: list[IntervalVar] = []
        self.first_start = least(problem, windows.earliest, usable)
        self.last_start = most(problem, windows.latest, usable)
        self.first_end = least(problem, windows.earliest + problem.duration, usable)
        self.last_end = most(problem, windows.latest + problem.duration, usable)
        for activity in range(problem.activities):
            self._add_activity(activity)
        held = usage.held(problem)
        self.holders = self._takers(held)
        self.spenders = self._takers(usage.spent(problem))
        fewest = least_peaks(problem, held, windows) if problem.prices else problem.capacity
        self.peak_range = {
            resource: range(fewest[resource], self._most_units(resource) + 1)
            for resource in problem.prices
        }
        self.peak = {
            resource: model.new_int_var(units[0], units[-1], "")
            for resource, units in self.peak_range.items()
        }
        self.makespan = model.new_int_var(int(self.first_end.max()), int(self.last_end.max()), "")

    def _add_activity(self, activity: int) -> None:
        model, options = self.model, self.choices[activity]
        for option in options:
            self.chosen[option] = (
                model.new_bool_var("") if len(options) > 1 else model.new_constant(1)
            )
        start = model.new_int_var(self.first_start[activity], self.last_start[activity], "")
        days = self.by_option(activity, {option: self.duration[option] for option in options})
        end: Any
        if isinstance(days, int):
            end = start + days
        else:
            end = model.new_int_var(self.first_end[activity], self.last_end[activity], "")
        self.start.append(start)
        self.end.append(end)
        self.days.append(days)
        self.interval.append(model.new_interval_var(start, days, end, ""))

    def by_option(self, activity: int, values: Mapping[int, int]) -> IntVar | int:
        """A variable that takes the chosen option's value (0 if not listed), or their one value."""
        options = self.choices[activity]
        distinct = sorted({values.get(option, 0) for option in options})
        if len(distinct) == 1:
            return distinct[0]
        variable = self.model.new_int_var_from_domain(Domain.from_values(distinct), "")
        for option in options:
            self.model.add(variable == values.get(option, 0)).only_enforce_if(self.chosen[option])
        self.model.add(variable == self.total(values))
        return variable

    def total(self, values: Mapping[int, int]) -> LinearExpr:
        """The sum of the values of those options that are chosen."""
        return LinearExpr.weighted_sum([self.chosen[o] for o in values], list(values.values()))

    def _takers(self, rows: usage.Usage) -> Takers:
        rows = rows.only(self.windows.usable[rows.option])
        takers: Takers = defaultdict(lambda: defaultdict(dict))
        table = [rows.resource, self.problem.activity_of[rows.option], rows.option, rows.units]
        for resource, activity, option, units in np.column_stack(table).tolist():
            takers[resource][activity][option] = units
        return takers

    def _most_units(self, resource: int) -> int:
        needs = self.holders.get(resource, {}).values()
        return min(int(self.problem.capacity[resource]), sum(max(n.values()) for n in needs))

    def hint(self, plan: Solution) -> None:
        for activity, options in enumerate(self.choices):
            self.model.add_hint(self.start[activity], int(plan.start[activity]))
            for option in options if len(options) > 1 else ():
                self.model.add_hint(self.chosen[option], bool(option == plan.option[activity]))

    def read(self, values: list[int]) -> Solution:
        """The plan in a solver's values of all variables."""
        option = [o for o, literal in self.chosen.items() if values[literal.index]]
        start = [values[variable.index] for variable in self.start]
        return self.problem.solution(np.array(option), np.array(start))
