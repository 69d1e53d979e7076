"""Prices on an assignment problem's limits, and the bound and regrets that they give.

Charge a toll for each unit of each limit, refund the tolls on the whole limit, and let every
activity take its cheapest option. That costs no more than any plan, whatever the tolls are, so
rough tolls can weaken a proof but never falsify it.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.solution import Flags, Floats, Ints, Solution

_ROUNDS = 200
_ROUNDS_AVERAGED = 20
_WORTH_IT_FROM = 100
_CORE_FROM = 400_000
CORE = 12
"""Options for each activity that large problems are worked on."""


@dataclass(frozen=True)
class Prices:
    """A plan that uses an option costs at least ``bound`` plus that option's ``regret``.

    ``loss`` is each project's tolled cost less its value.
    """

    bound: float
    tolled: Floats
    regret: Floats
    loss: Floats

    def could_match(self, solution: Solution) -> Flags:
        """The options that a plan no worse than this one could use."""
        room = solution.objective - self.bound + 1e-7 * (1 + abs(self.bound))
        allowed = self.regret <= room
        allowed[solution.option[solution.option >= 0]] = True
        return allowed


class Tolls:
    def __init__(self, problem: AssignmentProblem) -> None:
        self._problem = problem
        parts = (problem.limit_weight, problem.limit_option, problem.limit_first)
        self.use = csr_array(parts, shape=(len(problem.limit), len(problem.cost)))

    @cached_property
    def by_option(self) -> csr_array:
        return self.use.T.tocsr()

    def restricted(self, options: Ints, room: Floats) -> tuple[AssignmentProblem, Ints]:
        """Some options with their activities, and the limits whose ``room`` they could overrun."""
        problem = self._problem
        activities, counts = np.unique(problem.activity_of[options], return_counts=True)
        use = self.by_option[options].T.tocsr()
        limits = np.flatnonzero((use.maximum(0).sum(axis=1) > room) & (np.diff(use.indptr) > 0))
        use = use[limits]
        part = AssignmentProblem(
            option_first=np.append(0, np.cumsum(counts)),
            cost=problem.cost[options],
            is_change=problem.is_change[options],
            start=problem.start[activities],
            limit_first=use.indptr,
            limit_option=use.indices,
            limit_weight=use.data,
            limit=room[limits],
            project=problem.project[activities],
            project_value=problem.project_value,
        )
        return part, limits

    def prices(self, tolls: Floats) -> Prices:
        problem = self._problem
        tolled = problem.cost + tolls @ self.use
        least = np.minimum.reduceat(tolled, problem.option_first[:-1])
        required, loss = self._by_project(least)
        entry = np.append(np.maximum(loss, 0), 0)[problem.project]
        bound = required + np.minimum(loss, 0).sum() - tolls @ problem.limit
        return Prices(float(bound), tolled, tolled - (least - entry)[problem.activity_of], loss)

    def _by_project(self, least: Floats) -> tuple[float, Floats]:
        """The cost of the work that cannot be dropped, and each other project's cost less value."""
        problem = self._problem
        totals = np.bincount(problem.project + 1, least, minlength=len(problem.project_value) + 1)
        return float(totals[0]), totals[1:] - problem.project_value

    def estimate(self) -> Floats:
        """Nearly the best tolls, far sooner than a linear programme gives them."""
        problem = self._problem
        scale, tolls = float(problem.cost.mean()) or 1.0, np.zeros(len(problem.limit))
        if len(problem.cost) <= _WORTH_IT_FROM:
            return tolls
        if len(problem.cost) < max(_CORE_FROM, 2 * CORE * len(problem.project)):
            return self.settle(tolls, scale * np.geomspace(0.05, 0.0005, _ROUNDS))[0]
        # Once tolls are roughly right, only each activity's cheapest few options matter.
        tolls = self.settle(tolls, scale * np.geomspace(0.05, 0.015, 50))[0]
        best, highest = tolls, self.prices(tolls).bound
        for softness in np.split(scale * np.geomspace(0.015, 0.0003, 2 * _ROUNDS), 4):
            cheapest = among_cheapest(problem.activity_of, problem.cost + tolls @ self.use, CORE)
            core, limits = self.restricted(np.flatnonzero(cheapest), problem.limit)
            settled = Tolls(core).settle(tolls[limits], softness)[0]
            tolls = np.zeros(len(tolls))
            tolls[limits] = settled
            if (bound := self.prices(tolls).bound) > highest:
                best, highest = tolls, bound
        return best

    def settle(self, tolls: Floats, fading: Floats) -> tuple[Floats, Floats]:
        """Better tolls, and the share of its activity that each option has lately had.

        Activities spread themselves softly over their cheaper options, tolls climb where a limit is
        then overrun (by Adam's steps), and the softness fades.
        """
        problem, charge = self._problem, self.use.T
        first, counts = problem.option_first[:-1], np.diff(problem.option_first)
        unit = np.maximum.reduceat(np.abs(problem.limit_weight), problem.limit_first[:-1]) + 1e-12
        drift, spread = np.zeros((2, len(problem.limit)))
        lately = np.zeros(len(problem.cost))
        for left, softness in zip(range(len(fading), 0, -1), fading.tolist(), strict=True):
            share = problem.cost + charge @ tolls
            least = np.minimum.reduceat(share, first)
            share -= np.repeat(least, counts)
            share /= -softness
            np.exp(np.maximum(share, -30, out=share), out=share)
            keen = 0.5 - 0.5 * np.tanh(self._by_project(least)[1] / (10 * softness))
            staffed = np.append(keen, 1)[problem.project]
            share *= np.repeat(staffed / np.add.reduceat(share, first), counts)
            if left <= _ROUNDS_AVERAGED:
                lately += share / _ROUNDS_AVERAGED
            overrun = (self.use @ share - problem.limit) / unit
            drift += 0.3 * (overrun - drift)
            spread += 0.3 * (overrun**2 - spread)
            tolls = np.maximum(tolls + 0.7 * softness / unit * drift / np.sqrt(spread + 0.01), 0)
        return tolls, lately


def among_cheapest(owner: Ints, score: Floats, count: int) -> Flags:
    """Each activity's ``count`` options of lowest score. ``owner`` is in order."""
    first = np.flatnonzero(np.diff(owner, prepend=-1))
    counts = np.diff(first, append=len(owner))
    # Only those within reach of the lowest need sorting, which is slow for millions.
    excess = score - np.repeat(np.minimum.reduceat(score, first), counts)
    reach = np.full(len(first), 0.05 * float(excess.mean()))
    for _ in range(12):
        near = excess <= np.repeat(reach, counts)
        short = np.add.reduceat(near, first) < np.minimum(count, counts)
        if not short.any():
            break
        reach[short] *= 2
    options = np.flatnonzero(near)
    near[options[_places(owner[options], score[options]) >= count]] = False
    cheapest: Flags = near
    return cheapest


def rank(problem: AssignmentProblem, score: Floats) -> Ints:
    """Each option's place among those of its activity, lowest score first."""
    return _places(problem.activity_of, score)


def _places(owner: Ints, score: Floats) -> Ints:
    # Ties are spread evenly; in table order they would all crowd onto the first person.
    shuffled = np.random.default_rng(0).random(len(score))
    places = np.empty(len(score), dtype=np.int64)
    order = np.lexsort((shuffled, score, owner))
    places[order] = np.arange(len(score)) - np.searchsorted(owner, owner)
    return places
