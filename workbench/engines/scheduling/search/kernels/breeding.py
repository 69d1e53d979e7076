"""The steady-state search of ``auto``: cross, mutate, justify, and keep the members apart."""

from __future__ import annotations

import numpy as np

from workbench.engines.scheduling.search.kernels.machine import (
    below,
    entry,
    inlined,
    inner,
    uniform,
    wide,
)
from workbench.engines.scheduling.search.kernels.passes import (
    develop,
    fitness,
    keys_follow_links,
    order_by_time,
    sort_by_key,
)
from workbench.engines.scheduling.search.layout import FORWARD, Array, Draft, Population, Tables

_MOST_SHIFTS = 8
_LONGEST_SHIFT = 30


@inner
def _store(tables: Tables, draft: Draft, members: Population, row: int, guide: float) -> None:
    members.fitness[row] = guide
    for activity in range(len(draft.order)):
        members.start[row, activity] = draft.time[2 * activity]
        members.option[row, activity] = draft.option[activity]
    for index in range(len(tables.priced)):
        members.capacity[row, index] = draft.peak[index]
    for direction in range(2):
        order_by_time(tables, draft, FORWARD, direction, members.order[row, direction])


@inlined
def _sow(tables: Tables, draft: Draft, members: Population, keys: Array, row: int) -> None:
    for activity in range(len(draft.order)):
        draft.key[activity] = keys[row, activity]
        draft.option[activity] = members.option[row, activity]
    for index in range(len(tables.priced)):
        draft.capacity[tables.priced[index].resource] = members.capacity[row, index]
    keys_follow_links(tables.lag_first, tables.lags, draft.key, wide(FORWARD))
    sort_by_key(draft.key, draft.counts, wide(FORWARD), draft.order)


@inlined
def _pick(fitness: Array, random: Array) -> int:
    """Any member; half the time, the fitter of two."""
    one: int = below(random, len(fitness))
    other: int = below(random, len(fitness))
    return other if fitness[other] < fitness[one] and below(random, 2) else one


@inlined
def _cross(draft: Draft, members: Population, father: int, mother: int, direction: int) -> None:
    """The father's order, with one stretch of it filled in the mother's order and options."""
    size, taken = len(draft.order), draft.key
    his, hers = members.order[father, direction], members.order[mother, direction]
    length = int(size * (0.1 + 0.6 * uniform(draft.random)))
    begin = below(draft.random, size + length) - length
    begin, end = max(begin, 0), min(begin + length, size)
    for activity in range(size):
        taken[activity], draft.option[activity] = 0, members.option[father, activity]
    for position in range(begin):
        draft.order[position], taken[his[position]] = his[position], 1
    position, source = begin, 0
    while position < end:
        activity = hers[np.uint64(source)]
        draft.order[np.uint64(position)] = activity
        position, source = position + 1 - taken[activity], source + 1
        taken[activity] = 1
    source = begin
    while position < size:
        activity = his[np.uint64(source)]
        draft.order[np.uint64(position)] = activity
        position, source = position + 1 - taken[activity], source + 1
    for position in range(begin, end):
        draft.option[draft.order[position]] = members.option[mother, draft.order[position]]


@inlined
def _is_linked(tables: Tables, direction: int, activity: int, earlier: int) -> bool:
    first = tables.lag_first[direction, 2 * activity]
    linked = False
    for index in range(first, tables.lag_first[direction, 2 * activity + 2]):
        linked |= tables.lags[np.uint64(index)].event >> 1 == earlier
    return linked


@inlined
def _shift(tables: Tables, draft: Draft, direction: int, position: int) -> None:
    """Move one activity along the order, but not past one that it is linked to."""
    order, moved = draft.order, draft.order[position]
    step = 1 if uniform(draft.random) < 0.5 else -1
    looking = direction if step < 0 else 1 - direction
    for _ in range(1 + below(draft.random, _LONGEST_SHIFT)):
        ahead = position + step
        if not 0 <= ahead < len(order) or _is_linked(tables, looking, moved, order[ahead]):
            break
        order[position], position = order[ahead], ahead
    order[position] = moved


@inlined
def _mutate(tables: Tables, draft: Draft, direction: int) -> None:
    size, random = len(draft.order), draft.random
    for _ in range(below(random, min(2 + size // 4, _MOST_SHIFTS))):
        _shift(tables, draft, direction, below(random, size))
    for _ in range(below(random, 3) if tables.facts[0].has_choices else 0):
        activity = below(random, size)
        task = tables.activities[activity]
        choices = task.last_option - task.first_option
        draft.option[activity] = task.first_option + below(random, choices)
    for _ in range(below(random, 3) if len(tables.priced) else 0):
        priced = tables.priced[below(random, len(tables.priced))]
        units = draft.capacity[priced.resource]
        change = (1 + below(random, 2 + units // 8)) * (1 if uniform(random) < 0.4 else -1)
        draft.capacity[priced.resource] = min(max(units + change, priced.fewest), priced.most)


@inlined
def _conceive(tables: Tables, draft: Draft, members: Population, direction: int) -> int:
    """Put a child in the draft, with its father's ends; the last of those."""
    random, last_end = draft.random, 0
    father, mother = _pick(members.fitness, random), _pick(members.fitness, random)
    _cross(draft, members, father, mother, direction)
    for index in range(len(tables.priced)):
        parent = father if uniform(random) < 0.7 else mother
        draft.capacity[tables.priced[index].resource] = members.capacity[parent, index]
    _mutate(tables, draft, direction)
    for activity in range(len(draft.order)):
        end = (
            members.start[father, activity] + tables.options[members.option[father, activity]].days
        )
        draft.time[2 * activity + 1], last_end = end, max(last_end, end)
    return int(min(last_end, tables.facts[0].span))


@inlined
def _place_for(
    draft: Draft, members: Population, guide: float, worst: int, apart: float, far: int
) -> int:
    """The member that a child replaces: a near one that it matches, else the worst. Or -1."""
    size, start, place, crowded = len(draft.order), draft.key, worst, False
    for activity in range(size):
        start[activity] = draft.time[2 * activity]
    for row in range(len(members.fitness)):
        # The casts keep this loop in 32 bits, where it takes half as many vector steps.
        distance = np.int32(0)
        for activity in range(size):
            gap = np.int32(abs(np.int32(members.start[row, activity] - start[activity])))
            distance = np.int32(distance + min(gap, np.int32(far)))
        if distance <= apart * far * size:
            if members.fitness[row] < guide:
                return -1
            if not crowded or members.fitness[row] > members.fitness[place]:
                place, crowded = row, True
    return place


@inlined
def _worst(fitness: Array, random: Array) -> int:
    worst: int = below(random, len(fitness))
    row = worst
    for _ in range(len(fitness)):
        row = row + 1 if row + 1 < len(fitness) else 0
        worst = row if fitness[row] > fitness[worst] else worst
    return worst


@entry
def evolve(
    tables: Tables,
    draft: Draft,
    members: Population,
    best: Population,
    keys: Array,
    rows: tuple[int, int],
    children: int,
    apart: float,
) -> None:
    """Decode some rows of keys, options and capacities into members, then breed children.

    Members compete for one place if the share of their starts that differ is ``apart`` or less.
    One entry point does both, since each would compile the decoder over again.
    """
    facts, worst = tables.facts[0], _worst(members.fitness, draft.random)
    for step in range(rows[0], rows[1] + children):
        place, direction, pivot = step, wide(FORWARD), facts.span
        if step < rows[1]:
            _sow(tables, draft, members, keys, place)
        else:
            place, direction = -1, below(draft.random, 2)
            pivot = _conceive(tables, draft, members, direction)
        makespan = develop(tables, draft, direction, pivot, pivot + facts.leeway)
        if makespan < 0:
            continue
        objective, guide = fitness(tables, draft, makespan)
        if objective < best.fitness[0]:
            _store(tables, draft, best, wide(0), objective)
        if place < 0 and guide <= members.fitness[worst]:
            place = _place_for(draft, members, guide, worst, apart, facts.far)
        if place >= 0:
            _store(tables, draft, members, place, guide)
            worst = _worst(members.fitness, draft.random)
