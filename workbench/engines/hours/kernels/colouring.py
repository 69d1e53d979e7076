"""People for tasks at fixed times: reseat a task that clashes, and weigh up clashes that stay."""

from __future__ import annotations

from typing import Any, NamedTuple

from workbench.engines.hours.kernels.climbing import copy_values, roll
from workbench.engines.hours.kernels.layout import Bench, Draft, Recipe, Tables
from workbench.engines.hours.kernels.teams import fill_seats, gather, rank_by_weight


class Overlaps(NamedTuple):
    """Each task's pairs with those that run beside it. A pair is listed at both ends.

    ``on`` says who is on each task, ``weight`` what each pair's clash over each person counts,
    and ``best`` keeps the holders with the fewest clashes, whose count is in ``fewest``.
    """

    first: Any
    other: Any
    pair: Any
    weight: Any
    on: Any
    clashes: Any
    best: Any
    fewest: Any
    dice: Any


def mark(tables: Tables, draft: Draft, overlaps: Overlaps, task: int, change: int) -> int:
    """Put a task's team on it or take it off. Gives the change in the number of clashes."""
    people, total = len(draft.hours), 0
    for seat in range(tables.seat_first[task], tables.seat_first[task + 1]):
        if draft.holder[seat] < 0:
            continue
        person = tables.person[draft.holder[seat]]
        overlaps.on[task * people + person] += change
        for k in range(overlaps.first[task], overlaps.first[task + 1]):
            if overlaps.on[overlaps.other[k] * people + person]:
                overlaps.clashes[task] += change
                overlaps.clashes[overlaps.other[k]] += change
                overlaps.weight[overlaps.pair[k] * people + person] += change > 0
                total += change
    return total


def reseat(
    tables: Tables, recipe: Recipe, draft: Draft, bench: Bench, overlaps: Overlaps, task: int
) -> int:
    people, first = len(draft.hours), tables.seat_first[task]
    seats = tables.seat_first[task + 1] - first
    change = mark(tables, draft, overlaps, task, -1)
    count = gather(tables, recipe, draft, bench, task, False)
    for place in range(count):
        person = bench.person[place]
        weight = 0.3 * tables.scarcity[person] + roll(overlaps.dice, 1024) / 2048
        for k in range(overlaps.first[task], overlaps.first[task + 1]):
            if overlaps.on[overlaps.other[k] * people + person]:
                weight += 1 + overlaps.weight[overlaps.pair[k] * people + person]
        bench.weight[place], bench.free[place] = weight, 0
    rank_by_weight(bench, count)
    fill_seats(bench, count, seats, 0)
    for seat in range(seats):
        draft.holder[first + seat] = bench.fits[bench.sitter[seat] * seats + seat]
    return change + mark(tables, draft, overlaps, task, 1)


def colour(
    tables: Tables, recipe: Recipe, draft: Draft, bench: Bench, overlaps: Overlaps, patience: int
) -> None:
    """Until nothing clashes, or so many steps have brought no fewer clashes."""
    for seat in range(len(draft.holder)):
        draft.holder[seat] = -1
    clashes, idle, tasks = 0, 0, len(recipe.order)
    for task in recipe.order:
        if tables.seat_first[task + 1] > tables.seat_first[task]:
            clashes += reseat(tables, recipe, draft, bench, overlaps, task)
    while idle < patience:
        idle += 1
        if clashes < overlaps.fewest[0]:
            overlaps.fewest[0], idle = clashes, 0
            copy_values(draft.holder, overlaps.best)
        if not clashes:
            return
        task = roll(overlaps.dice, tasks)
        while not overlaps.clashes[task]:
            task = roll(overlaps.dice, tasks)
        if roll(overlaps.dice, 4) == 0:
            # A neighbour that clashes with nobody may still hold whom this task needs.
            beside = overlaps.first[task + 1] - overlaps.first[task]
            task = overlaps.other[overlaps.first[task] + roll(overlaps.dice, beside)]
        clashes += reseat(tables, recipe, draft, bench, overlaps, task)
