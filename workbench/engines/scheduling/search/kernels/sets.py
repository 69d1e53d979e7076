"""Column generation over sets of options that can run together: pricing, and the master's pivots.

A set is a row of option numbers that ends at the first -1.
"""

from __future__ import annotations

import numpy as np
from numba import njit

from workbench.engines.scheduling.search.layout import Array

_compiled = njit(cache=True, nogil=True, error_model="numpy")
_TINY = 1e-9


@_compiled
def fill_table(weight: Array, coarse: Array, shape: Array, table: Array) -> None:
    """``table[i, room]``: the most weight from option i on that fits four coarse capacities."""
    second, third, fourth = shape[1], shape[2], shape[3]
    table[len(weight)] = 0
    for option in range(len(weight) - 1, -1, -1):
        here, later, gain = table[option], table[option + 1], weight[option]
        for cell in range(len(here)):
            here[cell] = later[cell]
        needs = coarse[option]
        shift = np.uint64(((needs[0] * second + needs[1]) * third + needs[2]) * fourth + needs[3])
        for a in range(needs[0], shape[0]):
            for b in range(needs[1], second):
                for c in range(needs[2], third):
                    line = ((a * second + b) * third + c) * fourth
                    for at in range(np.uint64(line + needs[3]), np.uint64(line + fourth)):
                        here[at] = max(later[at], later[at - shift] + gain)


@_compiled
def heaviest_sets(
    weight: Array,
    demand: Array,
    capacity: Array,
    together: Array,
    cells: Array,
    table: Array,
    nodes: int,
    exact: bool,
    found: Array,
) -> float:
    """Branch and bound from each option, which leaves its best set in its row of ``found``.

    If ``exact``, no set weighs more than the result, even where the ``nodes`` for an option run
    out. Otherwise each option looks for the best set that holds it, so that the sets vary.
    """
    count, resources = demand.shape
    deepest = found.shape[1]
    open_to = np.empty((deepest + 1, count), np.int32)
    rest = np.empty((deepest + 1, count))
    size, tried = np.zeros(deepest + 1, np.int64), np.zeros(deepest + 1, np.int64)
    held, room = np.zeros(deepest + 1), np.zeros(deepest + 1, np.int64)
    left, chosen = np.empty((deepest + 1, resources), np.int64), np.empty(deepest, np.int64)
    for resource in range(resources):
        left[0, resource] = capacity[resource]
    room[0] = table.shape[1] - 1
    for option in range(count):
        open_to[0, option] = option
    size[0] = count
    best = unseen = 0.0
    spare = 0
    for root in range(count):
        found[root, 0] = -1
        if exact and table[root, room[0]] <= best:
            continue
        best, spare = (best, spare + nodes) if exact else (0.0, nodes)
        depth, option, first = 0, root, root + 1 if exact else 0
        while True:
            chosen[depth] = option
            held[depth + 1] = held[depth] + weight[option]
            room[depth + 1] = room[depth] - cells[option]
            for resource in range(resources):
                left[depth + 1, resource] = left[depth, resource] - demand[option, resource]
            kept = 0
            for index in range(first, size[depth]):
                other = open_to[depth, index]
                if together[option, other]:
                    fits = True
                    for resource in range(resources):
                        fits &= demand[other, resource] <= left[depth + 1, resource]
                    open_to[depth + 1, kept] = other
                    kept += fits
            spare -= 8 + size[depth] - first
            depth += 1
            size[depth], tried[depth] = kept, 0
            total = 0.0
            for index in range(kept - 1, -1, -1):
                total += weight[open_to[depth, index]]
                rest[depth, index] = total
            if held[depth] > best:
                best = held[depth]
                for index in range(deepest):
                    found[root, index] = chosen[index] if index < depth else -1
            while depth:
                index = tried[depth]
                if index < size[depth]:
                    option = open_to[depth, index]
                    reach = held[depth] + min(rest[depth, index], table[option, room[depth]])
                    if reach > best:
                        tried[depth] += 1
                        with_it = table[option + 1, room[depth] - cells[option]] + weight[option]
                        if held[depth] + with_it <= best:
                            continue
                        if depth < deepest and (spare > 0 or not (index or exact)):
                            first = index + 1
                            break
                        unseen = max(unseen, reach)
                depth -= 1
            if not depth:
                break
        spare = max(spare, 0)
    return max(best, unseen)


@_compiled
def pivot(
    sets: Array, row: Array, rate: Array, inverse: Array, level: Array, dual: Array, pivots: int
) -> None:
    """Revised simplex steps on: the fewest days of sets that give every activity its work.

    A day of option o does ``rate[o]`` of the work of ``row[o]``. ``inverse`` is that of the basis,
    transposed. Rounding can spoil the duals, which weakens a bound and never falsifies it.
    """
    rows = len(level)
    column = np.empty(rows)
    for _ in range(pivots):
        gain, entering, surplus = 1e-6, -1, -1
        for index in range(len(sets)):
            worth = -1.0
            for option in sets[index]:
                if option < 0:
                    break
                worth += dual[row[option]] * rate[option]
            if worth > gain:
                gain, entering = worth, index
        for index in range(rows):
            if -dual[index] > gain:
                gain, surplus = -dual[index], index
        if surplus < 0 and entering < 0:
            return
        for index in range(rows):
            column[index] = -inverse[surplus, index] if surplus >= 0 else 0.0
        for option in sets[entering]:
            if option < 0 or surplus >= 0:
                break
            line, share = inverse[row[option]], rate[option]
            for index in range(rows):
                column[index] += share * line[index]
        step, leaving = np.inf, -1
        for index in range(rows):
            if column[index] > 1e-6 and level[index] + _TINY < step * column[index]:
                step, leaving = (level[index] + _TINY) / column[index], index
        if leaving < 0:
            return
        for index in range(rows):
            level[index] = max(level[index] - step * column[index], 0.0)
        level[leaving] = step
        for other in range(rows):
            line = inverse[other]
            factor = line[leaving] / column[leaving]
            if abs(factor) > 1e-13:
                for index in range(rows):
                    line[index] -= factor * column[index]
                dual[other] -= gain * factor
            line[leaving] = factor
