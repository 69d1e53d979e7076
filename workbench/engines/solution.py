"""What every problem shares: its solution, and when that counts as proven.

Every problem is a minimisation. Activities, options, resources and projects are numbered from 0.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

PROOF_GAP = 1e-6
"""The relative gap between objective and bound at which a plan counts as proven optimal."""


def is_proven(objective: float, bound: float) -> bool:
    return objective - bound <= PROOF_GAP * abs(objective) + 1e-9


@dataclass(frozen=True)
class Solution:
    """The option (an index into all options; -1 if dropped) and start of each activity."""

    objective: float
    option: Ints
    start: Ints


def owners(first: Ints) -> Ints:
    return np.repeat(np.arange(len(first) - 1, dtype=np.int64), np.diff(first))


def offsets(counts: ArrayLike) -> Ints:
    """Where the rows of each owner begin, and where the last one's end."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)
