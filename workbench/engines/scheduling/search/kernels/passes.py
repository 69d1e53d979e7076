"""Whole passes over a draft: ordering, budget repair, justification and scoring."""

from __future__ import annotations

import numpy as np

from workbench.engines.scheduling.search.kernels.decoder import decode, overdraft, spend
from workbench.engines.scheduling.search.kernels.machine import below, inlined, inner, uniform, wide
from workbench.engines.scheduling.search.layout import BACKWARD, FORWARD, Array, Draft, Tables

_HOLD_BACK_ROUNDS = 8


@inner
def sort_by_key(key: Array, counts: Array, direction: int, order: Array) -> None:
    """A counting sort. Ties go by link order, which runs the other way in a backward pass."""
    size, low, high, shift = len(key), key[0], key[0], 0
    for activity in range(size):
        low, high = min(low, key[activity]), max(high, key[activity])
    while (high - low) >> shift >= len(counts) - 1:
        shift += 1
    buckets = ((high - low) >> shift) + 1
    for bucket in range(buckets + 1):
        counts[bucket] = 0
    for activity in range(size):
        counts[np.uint64(((key[activity] - low) >> shift) + 1)] += 1
    total = 0
    for bucket in range(buckets):
        total += counts[bucket]
        counts[bucket] = total
    for step in range(size):
        activity = step if direction == FORWARD else size - 1 - step
        bucket = (key[np.uint64(activity)] - low) >> shift
        order[np.uint64(counts[np.uint64(bucket)])] = activity
        counts[np.uint64(bucket)] += 1
    for position in range(1, size if shift else 0):
        moved = order[position]
        while position and key[order[position - 1]] > key[moved]:
            order[position] = order[position - 1]
            position -= 1
        order[position] = moved


@inner
def keys_follow_links(lag_first: Array, lags: Array, key: Array, direction: int) -> None:
    """Raise each key to those of the activities that must be placed before it."""
    size = len(key)
    for step in range(size):
        activity = step if direction == FORWARD else size - 1 - step
        events = lag_first[direction, 2 * activity], lag_first[direction, 2 * activity + 2]
        for index in range(events[0], events[1]):
            other = lags[index].event >> 1
            if other < size:
                key[activity] = max(key[activity], key[other])


@inner
def order_by_time(tables: Tables, draft: Draft, was: int, direction: int, order: Array) -> None:
    """The order for a pass in ``direction`` that follows the times of a pass in ``was``."""
    turned, furthest = wide(was != direction), 0
    for activity in range(len(order)):
        time = draft.time[np.uint64(2 * activity + turned)]
        draft.key[activity], furthest = (1 - 2 * turned) * time, max(furthest, time)
    # Activities that ran out of the span lie on top of each other, whatever their links.
    if not tables.facts[0].starts_follow_links or furthest > tables.facts[0].span:
        keys_follow_links(tables.lag_first, tables.lags, draft.key, direction)
    sort_by_key(draft.key, draft.counts, direction, order)


@inlined
def _overdrawn(tables: Tables, draft: Draft) -> float:
    total = 0.0
    for index in range(len(draft.left) if tables.facts[0].has_budgets else 0):
        total += max(-draft.left[index], 0) * tables.resources[index].per_unit
    return total


@inner
def settle_budgets(tables: Tables, draft: Draft) -> None:
    """Count what the options spend, and switch options at random while that lessens overdrafts."""
    size = len(draft.order)
    for index in range(len(draft.left)):
        draft.left[index] = tables.resources[index].limit
    for activity in range(size):
        spend(tables, draft, tables.options[draft.option[activity]], 1)
    overdrawn = 0.0 if tables.facts[0].may_overdraw else _overdrawn(tables, draft)
    for _ in range(4 * size):
        if overdrawn < 1e-12:
            break
        activity = below(draft.random, size)
        task, held = tables.activities[activity], tables.options[draft.option[activity]]
        other = task.first_option + below(draft.random, task.last_option - task.first_option)
        spend(tables, draft, held, -1)
        gain = overdraft(tables, draft, held) - overdraft(tables, draft, tables.options[other])
        if gain > 0:
            draft.option[activity], overdrawn = other, overdrawn - gain
        spend(tables, draft, tables.options[draft.option[activity]], 1)


@inlined
def _hold_back(tables: Tables, draft: Draft, direction: int) -> bool:
    """Where a maximum lag breaks, delay the earlier activity in the next decoding."""
    broken = False
    for check in tables.checks:
        event, later = wide(check.event), wide(check.later_event)
        if direction == BACKWARD:
            event, later = later ^ 1, event ^ 1
        short = draft.time[event] + check.gap - draft.time[later]
        if short > 0:
            held_back = min(draft.time[later & ~1] + short, tables.facts[0].span)
            draft.not_before[later >> 1] = max(draft.not_before[later >> 1], held_back)
            broken = True
    return broken


@inlined
def _note_project_ends(tables: Tables, draft: Draft, makespan: int) -> None:
    others = len(tables.projects) - 1
    for project in range(others):
        draft.project_end[project] = 0
    for activity in range(len(draft.order) if others else 0):
        project = tables.activities[activity].project
        draft.project_end[project] = max(draft.project_end[project], draft.time[2 * activity + 1])
    draft.project_end[others] = makespan


@inner
def _release(tables: Tables, draft: Draft, direction: int, pivot: int) -> None:
    """A backward pass goes as late as it can without moving any end that the objective counts."""
    if direction == FORWARD:
        for activity in range(len(draft.order)):
            draft.not_before[activity] = tables.activities[activity].release
        return
    _note_project_ends(tables, draft, pivot)
    for activity in range(len(draft.order)):
        task = tables.activities[activity]
        last_end = min(task.deadline, draft.project_end[task.project], pivot)
        draft.not_before[activity] = pivot - max(last_end, 0)


@inlined
def _draw_style(style: Array, habits: Array, random: Array) -> None:
    """A hasty pass ends each activity early. Another spends its slack on leaner options."""
    style.share = 1.0 if uniform(random) < habits.thorough else 0.5 * uniform(random)
    style.load = habits.load * uniform(random) ** 2
    style.spending = habits.spending * uniform(random) ** 2
    style.idle = habits.idle * uniform(random)
    style.cost = 1 + 10 * uniform(random) ** 3
    style.charge = 1 - 0.5 * uniform(random) ** 2
    style.haste, style.lateness = (1.0, 0.0) if uniform(random) < habits.hasty else (0.05, 5.0)


@inner
def _plan_turn(tables: Tables, draft: Draft, direction: int, reached: int) -> None:
    """Choose the style of the coming pass, and aim each activity at its place in the last one."""
    facts, habits, style, random = tables.facts[0], tables.habits[0], draft.style[0], draft.random
    _draw_style(style, habits, random)
    target = facts.free_until or reached
    style.safe = reached <= target < facts.span and uniform(random) < habits.safe[direction]
    if style.safe:
        # Nothing can get worse, so true costs may count for all.
        style.share, style.haste = 1.0, 1e-3 + 0.5 * uniform(random) ** 3
        style.charge *= uniform(random) < 0.3
        style.load *= uniform(random) < 0.5
    elif not facts.free_until:
        target -= below(random, 2)
    for activity in range(len(draft.order)):
        draft.aim[activity] = target - draft.time[2 * activity]


@inner
def develop(tables: Tables, draft: Draft, direction: int, pivot: int, hopeless: int) -> int:
    """Decode the draft's order and justify it, ending on a forward pass; its last end.

    It gives up, with -1, if the first pass ends after ``hopeless``. To begin backward, the draft
    must hold the ends of a forward pass that ended at ``pivot``.
    """
    facts, style, first = tables.facts[0], draft.style[0], True
    if facts.has_budgets:
        settle_budgets(tables, draft)
    style.share, style.safe = 0.0, False
    if facts.has_choices and uniform(draft.random) < tables.habits[0].eager:
        _draw_style(style, tables.habits[0], draft.random)
        style.haste, style.lateness = 1.0, 0.0
    while True:
        pivot, reached = facts.free_until or pivot, 0
        _release(tables, draft, direction, pivot)
        for _ in range(_HOLD_BACK_ROUNDS):
            reached = min(decode(tables, draft, direction, pivot), facts.span)
            if not _hold_back(tables, draft, direction):
                break
            style.share = 0.0
        if first and reached > hopeless:
            return -1
        if direction == FORWARD and not first:
            return reached
        if facts.has_choices:
            _plan_turn(tables, draft, 1 - direction, reached)
        order_by_time(tables, draft, direction, 1 - direction, draft.order)
        direction, pivot, first = 1 - direction, reached, False


@inner
def fitness(tables: Tables, draft: Draft, makespan: int) -> tuple[float, float]:
    """The objective of a forward pass, infinite if a rule breaks; and what the search minimises."""
    facts, total, late, load = tables.facts[0], 0.0, 0, 0.0
    for activity in range(len(draft.order)):
        option = tables.options[draft.option[activity]]
        total, load = total + option.cost, load + option.load
        late += max(draft.time[2 * activity + 1] - tables.activities[activity].deadline, 0)
    for check in tables.checks:
        late += max(draft.time[check.event] + check.gap - draft.time[check.later_event], 0)
    _note_project_ends(tables, draft, makespan)
    for index in range(len(tables.projects) - 1):
        project, end = tables.projects[index], draft.project_end[index]
        rate = project.penalty if end > project.due else project.bonus
        total += project.weight * end + rate * (end - project.due)
    for index in range(len(tables.priced)):
        total += tables.prices[tables.priced[index].first_price + draft.peak[index]]
    total += facts.makespan_weight * makespan
    overdrawn = _overdrawn(tables, draft)
    penalty = facts.fault_cost * late + (1 if facts.may_overdraw else facts.fault_cost) * overdrawn
    return (np.inf if late or overdrawn else total), total + penalty + facts.tie_cost * load
