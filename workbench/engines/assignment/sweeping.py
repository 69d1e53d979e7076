"""A small assignment, solved exactly by one sweep through its activities in order of start.

A state is who is busy, and what is used of the budgets that bind. At the prices of the linear
relaxation, a plan costs the bound, plus its options' regrets, plus the price of what it leaves
unused. So only the few states within some room of the bound are kept, and the room grows until a
plan fits. Any prices give the right answer; poor ones only make it give up.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from workbench.engines.solution import Floats, Ints
from workbench.engines.solvers.program import Program, Result

_MOST_STEPS, _MOST_SWEEPS = 12_000, 20
_FIRST_ROOM, _GROWTH = 0.02, 1.7
"""The first room is this share of the mean cost of an option."""
_TOLERANCE = 1e-9

_Path = tuple[int, "_Path"] | None
_State = tuple[int, tuple[float, ...]]


@dataclass
class _Stage:
    """One activity: its (regret, column, busy bits), and the (bit, price) of the rows it closes."""

    options: list[tuple[float, int, int]]
    closing: list[tuple[int, float]] = field(default_factory=list)
    closed: int = 0


class _GaveUp(Exception):
    pass


def sweep(program: Program, start: Ints, prices: Floats) -> Result | None:
    """None if it gives up. The first rows must give each activity one option, and the rest limit.

    ``prices`` are what a unit more of each row would save.
    """
    try:
        return _Sweep(program, start, prices).best()
    except _GaveUp:
        return None


class _Sweep:
    def __init__(self, program: Program, start: Ints, prices: Floats) -> None:
        self._program, self._steps = program, 0
        self._prices: list[float] = prices.clip(0).tolist()
        tolled, bits = list(program.cost), [0] * len(program.cost)
        order = np.argsort(start, kind="stable").tolist()
        stage_of = {c: stage for stage, row in enumerate(order) for c in program.rows[row][0]}
        self._budgets: list[int] = []
        closes = defaultdict(list)
        for row in range(len(start), len(program.rows)):
            columns, weights, _, limit = program.rows[row]
            if min(weights) < 0:
                raise _GaveUp
            is_one_at_a_time = limit == 1 and set(weights) == {1}
            for column, weight in zip(columns, weights, strict=True):
                tolled[column] += self._prices[row] * weight
                bits[column] |= is_one_at_a_time << row
            if is_one_at_a_time:
                closes[max(map(stage_of.__getitem__, columns))].append(row)
            else:
                self._budgets.append(row)
        self._stages = []
        for stage, row in enumerate(order):
            columns = program.rows[row][0]
            least = min(map(tolled.__getitem__, columns))
            options = sorted((tolled[c] - least, c, bits[c]) for c in columns)
            priced = [(1 << r, self._prices[r]) for r in closes[stage] if self._prices[r]]
            self._stages.append(_Stage(options, priced, sum(1 << r for r in closes[stage])))

    def best(self) -> Result:
        program = self._program
        tracked = [row for row in self._budgets if self._prices[row]]
        room = _FIRST_ROOM * float(np.abs(program.cost).mean()) + _TOLERANCE
        for _ in range(_MOST_SWEEPS):
            excess, path = self._cheapest(room, tracked)
            if excess > room:
                room = min(excess, _GROWTH * room)
                continue
            values = np.zeros(len(program.cost))
            while path:
                values[path[0]], path = 1, path[1]
            broken = [row for row in self._budgets if not self._holds(row, values)]
            if not broken:
                return Result(values, float(np.dot(program.cost, values)), finished=True)
            tracked += broken
        raise _GaveUp

    def _holds(self, row: int, values: Floats) -> bool:
        columns, weights, _, limit = self._program.rows[row]
        return bool(values[columns] @ weights <= limit + 2 * _TOLERANCE)

    def _cheapest(self, room: float, tracked: list[int]) -> tuple[float, _Path]:
        """The least excess over the bound that was seen. It is the least of all if within room."""
        rows = [self._program.rows[row] for row in tracked]
        limits = [limit + _TOLERANCE for *_, limit in rows]
        spends: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for place, (columns, weights, *_) in enumerate(rows):
            for column, weight in zip(columns, weights, strict=True):
                spends[column].append((place, weight))
        states: dict[_State, tuple[float, _Path]] = {(0, (0.0,) * len(rows)): (0.0, None)}
        for stage in self._stages:
            self._steps += len(states)
            if self._steps > _MOST_STEPS:
                raise _GaveUp
            states = _after(stage, states, room, spends, limits)
        prices = [self._prices[row] for row in tracked]

        def unused(used: tuple[float, ...]) -> float:
            return sum(p * (row[3] - u) for p, row, u in zip(prices, rows, used, strict=True))

        ends = ((excess + unused(used), path) for (_, used), (excess, path) in states.items())
        return min(ends, key=lambda end: end[0], default=(math.inf, None))


def _after(
    stage: _Stage,
    states: dict[_State, tuple[float, _Path]],
    room: float,
    spends: dict[int, list[tuple[int, float]]],
    limits: list[float],
) -> dict[_State, tuple[float, _Path]]:
    reached: dict[_State, tuple[float, _Path]] = {}
    for (busy, used), (so_far, path) in states.items():
        for regret, column, bits in stage.options:
            if (excess := so_far + regret) > room:
                break
            if busy & bits:
                continue
            now, more = busy | bits, used
            for bit, price in stage.closing:
                if not now & bit:
                    excess += price
            for place, weight in spends.get(column, ()):
                more = (*more[:place], more[place] + weight, *more[place + 1 :])
                if more[place] > limits[place]:
                    excess = math.inf
            state = (now & ~stage.closed, more)
            if excess <= room and (state not in reached or excess < reached[state][0]):
                reached[state] = excess, (column, path)
    return reached
