"""A plan for a large assignment: fix the surest choices, settle the tolls on the rest, repeat."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.assignment.tolls import CORE, Tolls, among_cheapest
from workbench.engines.solution import Floats, Ints

_SHARE_FIXED = 0.12
_ROUNDS_A_STEP = 60
_SOFTNESS = (0.002, 0.0005)
_SURE = 0.99


def dive(
    problem: AssignmentProblem,
    pricing: Tolls,
    tolls: Floats,
    given: Ints,
    stop: Callable[[], bool],
    draw: np.random.Generator,
) -> Ints:
    """Options for the activities that ``given`` has at -1, unless none is left or time runs out.

    Every activity counts as required, and least amounts are not heeded.
    """
    use, owner = pricing.by_option, problem.activity_of
    fading = (float(problem.cost.mean()) or 1.0) * np.geomspace(*_SOFTNESS, _ROUNDS_A_STEP)
    chosen, room = given.copy(), problem.limit + 1e-9 - use[given[given >= 0]].sum(axis=0)
    open_options = np.flatnonzero((chosen < 0)[owner])
    while not stop():
        open_options = open_options[chosen[owner[open_options]] < 0]
        theirs = use[open_options]
        too_large = np.flatnonzero(theirs.data > room[theirs.indices])
        fits = np.ones(len(open_options), dtype=bool)
        fits[np.searchsorted(theirs.indptr, too_large, side="right") - 1] = False
        tolled = (problem.cost[open_options] + theirs @ tolls)[fits]
        if not len(open_options := open_options[fits]):
            break
        options = open_options[among_cheapest(owner[open_options], tolled, CORE)]
        part, limits = pricing.restricted(options, room)
        settled, share = Tolls(part).settle(tolls[limits], fading)
        tolls = np.zeros(len(tolls))
        tolls[limits] = settled
        share *= 1 + 0.05 * draw.random(len(share))
        count = max(int(_SHARE_FIXED * len(part.project)) + 1, np.count_nonzero(share > _SURE))
        for option in options[np.argsort(-share)[:count]].tolist():
            entries = slice(use.indptr[option], use.indptr[option + 1])
            touched, weights = use.indices[entries], use.data[entries]
            if chosen[owner[option]] < 0 and (room[touched] >= weights).all():
                room[touched] -= weights
                chosen[owner[option]] = option
    return chosen
