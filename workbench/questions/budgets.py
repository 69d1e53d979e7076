"""Two budgets that are each large enough, but not both at once."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np

from workbench.engines.scheduling import usage
from workbench.model.plan import Conflict
from workbench.questions.scheduling import Built

_MOST_PAIRS = 28
_WEIGHTS = ((1, 1), (2, 1), (1, 2), (3, 2), (2, 3), (4, 1), (1, 4))


def joint_budgets(built: Built) -> Iterator[Conflict]:
    """At any rate of exchange between two budgets, the most frugal options must fit their sum."""
    problem, spent = built.problem, usage.spent(built.problem)
    pools = [r for r in np.unique(spent.resource).tolist() if built.resources[r][0] == "pool"]
    first = problem.option_first[:-1]
    for pair in islice(combinations(pools, 2), _MOST_PAIRS if built.complete else 0):
        use, have = np.zeros((2, len(problem.duration)), np.int64), problem.capacity[list(pair)]
        for row, pool in enumerate(pair):
            theirs = spent.only(spent.resource == pool)
            use[row, theirs.option] = theirs.units
        if (np.minimum.reduceat(use, first, axis=1).sum(axis=1) > have).any():
            continue
        for weights in _WEIGHTS:
            if (need := np.minimum.reduceat(weights @ use, first).sum()) > weights @ have:
                one, other = (built.resources[pool][1] for pool in pair)
                terms = zip(weights, (one, other), strict=True)
                total = " + ".join(f"{n} x {name}" if n > 1 else name for n, name in terms)
                yield Conflict(
                    f"{one} and {other} are too small together: {total} comes to at least "
                    f"{need:,}, and their capacities allow {weights @ have:,}.",
                    tuple(built.study.facts.activities),
                )
                return
