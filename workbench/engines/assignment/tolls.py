"""Prices on an assignment problem's limits, and the bound and regrets that they give.

Charge a toll for each unit of each limit, refund the tolls on the whole limit, and let every
activity take its cheapest option. That costs no more than any plan, whatever the tolls are, so
rough tolls can weaken a proof but never falsify it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.solution import Flags, Floats, Ints, Solution

_ROUNDS = 200
_WORTH_IT_FROM = 100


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
        """Nearly the best tolls, far sooner than a linear programme gives them.

        Activities spread themselves softly over their cheaper options, tolls climb where a limit is
        then overrun (by Adam's steps), and the softness fades.
        """
        problem, first, owner = (
            self._problem,
            self._problem.option_first[:-1],
            self._problem.activity_of,
        )
        scale = float(problem.cost.mean()) or 1.0
        unit = np.maximum.reduceat(np.abs(problem.limit_weight), problem.limit_first[:-1]) + 1e-12
        tolls, drift, spread = np.zeros((3, len(problem.limit)))
        # `tolls @ self.use` would build this again in every round.
        users = self.use.T
        for progress in np.linspace(0, 1, _ROUNDS if len(problem.cost) > _WORTH_IT_FROM else 0):
            softness = 0.05 * scale * 0.01**progress
            tolled = problem.cost + users @ tolls
            least = np.minimum.reduceat(tolled, first)
            share = np.exp(np.maximum((least[owner] - tolled) / softness, -30))
            keen = 0.5 - 0.5 * np.tanh(self._by_project(least)[1] / (10 * softness))
            share *= (np.append(keen, 1)[problem.project] / np.add.reduceat(share, first))[owner]
            overrun = (self.use @ share - problem.limit) / unit
            drift += 0.3 * (overrun - drift)
            spread += 0.3 * (overrun**2 - spread)
            tolls = np.maximum(tolls + 0.7 * softness / unit * drift / np.sqrt(spread + 0.01), 0)
        return tolls


def rank(problem: AssignmentProblem, score: Floats) -> Ints:
    """Each option's place among those of its activity, lowest score first."""
    # Ties are spread evenly; in table order they would all crowd onto the first person.
    shuffled = np.random.default_rng(0).random(len(score))
    places = np.empty(len(score), dtype=np.int64)
    order = np.lexsort((shuffled, score, problem.activity_of))
    places[order] = np.arange(len(score)) - problem.option_first[problem.activity_of]
    return places
