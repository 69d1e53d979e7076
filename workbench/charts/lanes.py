"""Where each bar of a Gantt chart goes, so that none hides another."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from workbench.model.presence import Stretch

THIN = 0.32
"""The height of a lane of the current plan, where a full lane is 1."""
_SAME_MOMENT = 1e-6


class Bar(NamedTuple):
    activity: str
    row: str
    span: Stretch
    person: str
    current: bool = False


@dataclass(frozen=True)
class Lanes:
    """The middle of each bar, and the top and bottom of each row."""

    middles: dict[Bar, float]
    rows: dict[str, tuple[float, float]]
    height: float


def lay_out(rows: Iterable[str], bars: Sequence[Bar]) -> Lanes:
    grouped = defaultdict(list)
    for bar in bars:
        grouped[bar.row, bar.current].append(bar)
    middles: dict[Bar, float] = {}
    bounds, edge = {}, 0.0
    for row in rows:
        top = edge
        for current, thickness in ((False, 1.0), (True, THIN)):
            lanes = _pack(grouped[row, current])
            middles |= {bar: edge + (lane + 0.5) * thickness for bar, lane in lanes.items()}
            edge += (max(lanes.values(), default=-1 if current else 0) + 1) * thickness
        bounds[row] = (top, edge)
    return Lanes(middles, bounds, edge)


def _pack(bars: list[Bar]) -> dict[Bar, int]:
    """The first lane that is free for each bar; this uses the fewest lanes possible."""
    lanes = {}
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    for bar in sorted(bars, key=lambda bar: bar.span):
        while busy and busy[0][0] <= bar.span[0] + _SAME_MOMENT:
            heapq.heappush(free, heapq.heappop(busy)[1])
        lanes[bar] = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (bar.span[1], lanes[bar]))
    return lanes
