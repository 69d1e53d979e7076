"""Which of several claims on one person or pool find no room."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")

_TOUCHING = 1e-6


class Load(NamedTuple, Generic[T]):
    """``amount`` is the part of the whole capacity that ``owner`` takes."""

    start: float
    end: float
    amount: float
    owner: T


def crowded_out(loads: Iterable[Load[T]]) -> list[T]:
    """First come, first served: without these, the others fit."""
    running: list[Load[T]] = []
    refused = []
    for load in sorted(loads, key=lambda load: load.start):
        running = [other for other in running if other.end > load.start + _TOUCHING]
        if load.end <= load.start + _TOUCHING:
            continue
        if load.amount + sum(other.amount for other in running) > 1 + _TOUCHING:
            refused.append(load.owner)
        else:
            running.append(load)
    return refused
