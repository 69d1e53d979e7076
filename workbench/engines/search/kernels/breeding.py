"""The steady-state search of ``auto``: cross, mutate, justify, and keep the members apart."""

from __future__ import annotations

import numpy as np

from workbench.engines.search.kernels.machine import below, entry, inlined, inner, uniform
from workbench.engines.search.kernels.passes import (
    develop,
    fitness,
    keys_follow_links,
    order_by_time,
    sort_by_key,
)
from workbench.engines.search.layout import BACKWARD, FORWARD, Array, Draft, Population, Tables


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


@entry
def grow(
    tables: Tables,
    draft: Draft,
    members: Population,
    best: Population,
    keys: Array,
    first: int,
    last: int,
    tune: Array,
) -> None:
    """Turn rows of keys, options and capacities into justified members."""
    for row in range(first, last):
        for activity in range(len(draft.order)):
            draft.key[activity] = keys[row, activity]
            draft.option[activity] = members.option[row, activity]
        for index in range(len(tables.priced)):
            draft.capacity[tables.priced[index].resource] = members.capacity[row, index]
        forward = np.int64(FORWARD)
        keys_follow_links(tables.lag_first, tables.lags, draft.key, forward)
        sort_by_key(draft.key, draft.counts, forward, draft.order)
        makespan = develop(tables, draft, forward, np.int64(0), tables.facts[0].span, tune)
        objective, guide = fitness(tables, draft, makespan, tune)
        _store(tables, draft, members, row, guide)
        if objective < best.fitness[0]:
            _store(tables, draft, best, np.int64(0), objective)


@inlined
def _pick(members: Population, random: Array, rounds) -> int:
    winner = below(random, len(members.fitness))
    for _ in range(int(rounds + uniform(random))):
        other = below(random, len(members.fitness))
        winner = other if members.fitness[other] < members.fitness[winner] else winner
    return winner  # type: ignore[no-any-return]


@inlined
def _cross(
    draft: Draft, members: Population, father: int, mother: int, direction: int, tune: Array
) -> None:
    """The father's order, with one stretch of it filled in the mother's order and options."""
    size, taken = len(draft.order), draft.key
    his, hers = members.order[father, direction], members.order[mother, direction]
    length = int(size * (tune[16] + tune[17] * uniform(draft.random)))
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
def _shift(tables: Tables, draft: Draft, direction: int, position: int, reach: int) -> None:
    """Move one activity along the order, but not past one that it is linked to."""
    order, moved = draft.order, draft.order[position]
    step = 1 if uniform(draft.random) < 0.5 else -1
    looking = direction if step < 0 else 1 - direction
    for _ in range(1 + below(draft.random, reach)):
        ahead = position + step
        if not 0 <= ahead < len(order) or _is_linked(tables, looking, moved, order[ahead]):
            break
        order[position], position = order[ahead], ahead
    order[position] = moved


@inlined
def _mutate(tables: Tables, draft: Draft, direction: int, tune: Array) -> None:
    size, random = len(draft.order), draft.random
    for _ in range(below(random, int(tune[18]))):
        _shift(tables, draft, direction, below(random, size), int(tune[19]))
    for _ in range(below(random, int(tune[20])) if tables.facts[0].has_choices else 0):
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
def _place_for(draft: Draft, members: Population, guide: float, worst: int, apart: float, tune: Array) -> int:
    """The member that a child replaces: a near one that it matches, else the worst. Or -1."""
    size, start, place, near = len(draft.order), draft.key, worst, 0
    for activity in range(size):
        start[activity] = draft.time[2 * activity]
    for row in range(len(members.fitness)):
        distance = np.int32(0)
        for activity in range(size):
            gap = np.int32(abs(np.int32(members.start[row, activity] - start[activity])))
            distance = np.int32(distance + min(gap, np.int32(tune[21])))
        if distance <= apart:
            if members.fitness[row] < guide:
                return -1
            if not near or members.fitness[row] > members.fitness[place]:
                place = row
            near += 1
    return place


@inlined
def _worst(members: Population, random: Array) -> int:
    size = len(members.fitness)
    worst = row = below(random, size)
    for _ in range(size):
        row = row + 1 if row + 1 < size else 0
        worst = row if members.fitness[row] > members.fitness[worst] else worst
    return worst  # type: ignore[no-any-return]


@entry
def breed(
    tables: Tables,
    draft: Draft,
    members: Population,
    best: Population,
    children: int,
    apart: float,
    tune: Array,
) -> None:
    """Members closer than ``apart``, in days summed over all starts, compete for one place."""
    random = draft.random
    worst = _worst(members, random)
    for _ in range(children):
        father, mother = _pick(members, random, tune[22]), _pick(members, random, tune[22])
        if uniform(random) < tune[23]:
            mother = father
        direction = BACKWARD if uniform(random) < tune[24] else FORWARD
        _cross(draft, members, father, mother, direction, tune)
        for index in range(len(tables.priced)):
            parent = father if uniform(random) < 0.7 else mother
            draft.capacity[tables.priced[index].resource] = members.capacity[parent, index]
        _mutate(tables, draft, direction, tune)
        pivot = 0
        for activity in range(len(draft.order)):
            days = tables.options[members.option[father, activity]].days
            draft.time[2 * activity + 1] = members.start[father, activity] + days
            pivot = max(pivot, draft.time[2 * activity + 1])
        pivot = min(pivot, tables.facts[0].span)
        makespan = develop(tables, draft, direction, pivot, int(pivot * tune[25] + tune[26]), tune)
        if makespan < 0:
            continue
        objective, guide = fitness(tables, draft, makespan, tune)
        if objective < best.fitness[0]:
            _store(tables, draft, best, np.int64(0), objective)
        if guide <= members.fitness[worst]:
            place = _place_for(draft, members, guide, worst, apart, tune)
            if place >= 0:
                _store(tables, draft, members, place, guide)
                worst = _worst(members, random)
