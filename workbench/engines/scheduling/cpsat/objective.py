"""The objective in whole numbers, scaled so that the solver's bounds stay true bounds."""

from __future__ import annotations

import math

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.cpsat.variables import Variables

_LARGEST_TOTAL = 2.0**46


class Objective:
    """``constant + expression / scale`` is the objective if ``exact``, and else just below it.

    Every variable is at least zero and every coefficient is rounded down, so a bound on the
    expression is always a bound on the objective.
    """

    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        self._terms: list[tuple[IntVar, float, int]] = []
        self.constant = 0.0
        weight = variables.problem.makespan_weight
        self._add(variables.makespan, weight, int(variables.last_end.max()))
        self._add_option_costs()
        self._add_project_ends()
        self._add_prices()
        size = sum(abs(rate) * max(top, 1) for _, rate, top in self._terms)
        step = usage.objective_step(variables.problem)
        self.exact = size <= step * _LARGEST_TOTAL or not size
        if self.exact:
            self.scale = 1 / step if step else 1.0
            rates = [round(rate * self.scale) for _, rate, _ in self._terms]
        else:
            self.scale = _LARGEST_TOTAL / size
            rates = [math.floor(rate * self.scale) for _, rate, _ in self._terms]
        self.expression = LinearExpr.weighted_sum([term[0] for term in self._terms], rates)
        variables.model.minimize(self.expression)

    def value(self, scaled: float) -> float:
        return self.constant + scaled / self.scale

    def at_most(self, objective: float) -> None:
        """Keep every plan with that objective or less."""
        if self._terms:
            ceiling = math.floor((objective - self.constant) * self.scale + 0.5)
            self._variables.model.add(self.expression <= ceiling)

    def _add(self, variable: IntVar, rate: float, top: int) -> None:
        if rate:
            self._terms.append((variable, float(rate), top))

    def _add_option_costs(self) -> None:
        cost = self._variables.problem.cost.tolist()
        for options in self._variables.choices:
            cheapest = min(cost[option] for option in options)
            self.constant += cheapest
            for option in options:
                self._add(self._variables.chosen[option], cost[option] - cheapest, 1)

    def _add_project_ends(self) -> None:
        variables, problem, model = self._variables, self._variables.problem, self._variables.model
        first = usage.project_ends(problem, variables.first_end).tolist()
        last = usage.project_ends(problem, variables.last_end).tolist()
        for project, due in enumerate(problem.due.tolist()):
            weight, bonus = problem.project_weight[project], problem.bonus[project]
            penalty = problem.penalty[project]
            if not (weight or bonus or penalty):
                continue
            end = model.new_int_var(first[project], last[project], "")
            for activity in np.flatnonzero(problem.project == project):
                model.add(variables.end[activity] <= end)
            if (problem.project == project).all():
                # Lets the rows on total work bear on this project's end.
                model.add(variables.makespan == end)
            # The bonus rate runs throughout; past the due date the penalty rate replaces it.
            self._add(end, weight + bonus, last[project])
            self.constant -= bonus * due
            if penalty != bonus and last[project] > due:
                late = model.new_int_var(0, last[project] - due, "")
                model.add_max_equality(late, [end - due, 0])
                self._add(late, penalty - bonus, last[project] - due)

    def _add_prices(self) -> None:
        variables, model = self._variables, self._variables.model
        for resource, units in variables.peak_range.items():
            price = variables.problem.prices[resource][units[0] : units[-1] + 1]
            self.constant += price[0]
            rises = np.diff(price)
            # One variable for each run of units at one price, filled from the first run on.
            changes = ~np.isclose(rises[1:], rises[:-1], rtol=1e-12, atol=0)
            tiers = np.split(rises, np.flatnonzero(changes) + 1) if len(rises) else []
            bought = [model.new_int_var(0, len(tier), "") for tier in tiers]
            model.add(variables.peak[resource] == units[0] + LinearExpr.sum(bought))
            for index, tier in enumerate(tiers):
                self._add(bought[index], tier.min(), len(tier))
                if index:
                    reached = model.new_bool_var("")
                    model.add(bought[index] <= len(tier) * reached)
                    model.add(bought[index - 1] >= len(tiers[index - 1]) * reached)
