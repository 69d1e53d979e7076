"""Array views of a scheduling problem that bounds, windows and searches share."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solution import Flags, Floats, Ints

NEVER = 1 << 50
"""Later than any offset, and safe to add to."""


@dataclass(frozen=True)
class Usage:
    """One row for each option and resource that it really takes, in option order."""

    option: Ints
    resource: Ints
    units: Ints

    def only(self, rows: Flags) -> Usage:
        return Usage(self.option[rows], self.resource[rows], self.units[rows])

    def first(self, options: int) -> Ints:
        """Where each option's rows begin."""
        return np.searchsorted(self.option, np.arange(options + 1)).astype(np.int64)

    def by_option(self, options: int) -> list[list[tuple[int, int]]]:
        """The (resource, units) of each option."""
        pairs = list(zip(self.resource.tolist(), self.units.tolist(), strict=True))
        first = self.first(options).tolist()
        return [pairs[first[option] : first[option + 1]] for option in range(options)]


def _all(problem: SchedulingProblem) -> Usage:
    option = np.repeat(np.arange(len(problem.duration)), np.diff(problem.demand_first))
    usage = Usage(option, problem.demand_resource, problem.demand_units)
    return usage.only(usage.units > 0)


def held(problem: SchedulingProblem) -> Usage:
    """The renewable units that options hold while they last."""
    usage = _all(problem)
    return usage.only(problem.renewable[usage.resource] & (problem.duration[usage.option] > 0))


def spent(problem: SchedulingProblem) -> Usage:
    """The non-renewable units that options use up."""
    usage = _all(problem)
    return usage.only(~problem.renewable[usage.resource])


def least(problem: SchedulingProblem, values: NDArray, usable: Flags) -> NDArray:
    """For each activity, the least value among its usable options."""
    beyond = np.inf if values.dtype.kind == "f" else NEVER
    return np.minimum.reduceat(np.where(usable, values, beyond), problem.option_first[:-1])


def most(problem: SchedulingProblem, values: NDArray, usable: Flags) -> NDArray:
    return -least(problem, -values, usable)


def unavoidable(problem: SchedulingProblem, usage: Usage, usable: Flags) -> tuple[Ints, Ints, Ints]:
    """Rows of activity, resource and the least units that any usable option takes of it."""
    usage = usage.only(usable[usage.option])
    width = max(len(problem.capacity), 1)
    keys = problem.activity_of[usage.option] * width + usage.resource
    pairs, pair_of, takers = np.unique(keys, return_inverse=True, return_counts=True)
    units = np.full(len(pairs), NEVER)
    np.minimum.at(units, pair_of, usage.units)
    choices = np.bincount(problem.activity_of[usable], minlength=problem.activities)
    always = takers == choices[pairs // width]
    return pairs[always] // width, pairs[always] % width, units[always]


def project_ends(problem: SchedulingProblem, end: Ints) -> Ints:
    ends = np.zeros_like(problem.due)
    member = problem.project >= 0
    np.maximum.at(ends, problem.project[member], end[member])
    return ends


def project_costs(problem: SchedulingProblem, ends: Ints) -> Floats:
    """What each project adds to the objective if it ends then; never less for a later end."""
    late = ends - problem.due
    rate = np.where(late > 0, problem.penalty, problem.bonus)
    costs: Floats = problem.project_weight * ends + rate * late
    return costs


def objective_step(problem: SchedulingProblem) -> float:
    """A number that every plan's objective is a multiple of, or 0 if there is no handy one."""
    rates = (problem.project_weight, problem.penalty, problem.bonus)
    terms = np.concatenate(
        [[problem.makespan_weight], problem.cost, *rates, *problem.prices.values()]
    )
    for scale in (1, 10, 100, 1000, 10_000):
        scaled = terms * scale
        whole = np.round(scaled)
        if np.abs(whole).max() < 1e12 and np.allclose(scaled, whole, rtol=1e-14, atol=0):
            return max(int(np.gcd.reduce(whole.astype(np.int64))), 1) / scale
    return 0.0


def is_only_makespan(problem: SchedulingProblem) -> bool:
    others = (problem.cost, problem.project_weight, problem.penalty, problem.bonus)
    return problem.makespan_weight == 1 and not (problem.prices or any(map(np.any, others)))
