"""Whole passes over a draft: ordering, budget repair, justification and scoring."""

from __future__ import annotations

import numpy as np

from workbench.engines.search.kernels.decoder import decode, overdraft, spend
from workbench.engines.search.kernels.machine import below, inlined, inner, uniform
from workbench.engines.search.layout import BACKWARD, FORWARD, Array, Draft, Tables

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


@inlined
def order_by_time(tables: Tables, draft: Draft, was: int, direction: int, order: Array) -> None:
    """The order for a pass in ``direction`` that follows the times of a pass in ``was``."""
    turned = np.int64(was != direction)
    for activity in range(len(order)):
        draft.key[activity] = (1 - 2 * turned) * draft.time[np.uint64(2 * activity + turned)]
    if not tables.facts[0].starts_follow_links:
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
    overdrawn = _overdrawn(tables, draft)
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


@inner
def run_pass(tables: Tables, draft: Draft, direction: int, pivot: int) -> int:
    """Decode; while a maximum lag breaks, hold the earlier activity back and decode again."""
    makespan = 0
    for _ in range(_HOLD_BACK_ROUNDS):
        makespan, broken = decode(tables, draft, direction, pivot), False
        for check in tables.checks:
            event, later = np.int64(check.event), np.int64(check.later_event)
            if direction == BACKWARD:
                event, later = later ^ 1, event ^ 1
            short = draft.time[event] + check.gap - draft.time[later]
            if short > 0:
                held_back = draft.time[later & ~1] + short
                draft.not_before[later >> 1] = max(draft.not_before[later >> 1], held_back)
                broken = True
        if not broken:
            break
        draft.style[0].share = 0.0
    return min(makespan, tables.facts[0].span)  # type: ignore[no-any-return]


@inlined
def _note_project_ends(tables: Tables, draft: Draft, makespan: int) -> None:
    others = len(tables.projects) - 1
    for project in range(others):
        draft.project_end[project] = 0
    for activity in range(len(draft.order) if others else 0):
        project = tables.activities[activity].project
        draft.project_end[project] = max(draft.project_end[project], draft.time[2 * activity + 1])
    draft.project_end[others] = makespan


@inlined
def go_forward(tables: Tables, draft: Draft) -> int:
    for activity in range(len(draft.order)):
        draft.not_before[activity] = tables.activities[activity].release
    makespan: int = run_pass(tables, draft, np.int64(FORWARD), np.int64(0))
    return makespan


@inlined
def go_backward(tables: Tables, draft: Draft, pivot: int) -> int:
    """Push everything as late as it can go without moving any end that the objective counts."""
    _note_project_ends(tables, draft, pivot)
    for activity in range(len(draft.order)):
        task = tables.activities[activity]
        draft.not_before[activity] = pivot - min(task.deadline, draft.project_end[task.project], pivot)
    makespan: int = run_pass(tables, draft, np.int64(BACKWARD), pivot)
    return makespan


@inlined
def aim_at_mirror(draft: Draft, pivot: int) -> None:
    """In the next pass, which runs the other way, no activity need end before it does now."""
    for activity in range(len(draft.order)):
        draft.aim[activity] = pivot - draft.time[2 * activity]


@inner
def draw_style(style: Array, random: Array, tune: Array) -> None:
    """How options are reconsidered in the next pass: for speed, or to make use of slack."""
    style.share = 1.0 if uniform(random) < tune[0] else uniform(random) * tune[1]
    style.load = uniform(random) ** 2 * tune[2]
    style.spending = uniform(random) ** 2 * tune[3]
    style.cost = 1.0 + uniform(random) ** 3 * tune[4]
    hasty = uniform(random) < tune[5]
    style.haste = 1.0 if hasty else tune[6]
    style.lateness = tune[7] if hasty else tune[8]


@inner
def fitness(tables: Tables, draft: Draft, makespan: int, tune: Array) -> tuple[float, float]:
    """The objective of a forward pass, infinite if a rule breaks; and what the search minimises."""
    facts, total, late, crowding = tables.facts[0], 0.0, 0, 0.0
    for activity in range(len(draft.order)):
        end, option = draft.time[2 * activity + 1], tables.options[draft.option[activity]]
        total += option.cost
        late += max(end - tables.activities[activity].deadline, 0)
        crowding += tune[9] * option.load + tune[10] * option.spending + tune[11] * option.days + tune[12] * max(end + tune[13] - makespan, 0) * option.load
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
    faults = late + _overdrawn(tables, draft)
    guide = total + facts.fault_cost * faults + facts.tie_cost * crowding / len(draft.order)
    return (np.inf if faults else total), guide


@inner
def develop(
    tables: Tables, draft: Draft, direction: int, pivot: int, hopeless: int, tune: Array
) -> int:
    """Decode the draft's order and justify it, ending on a forward pass; its last end.

    It gives up, with -1, if the first pass ends after ``hopeless``. To begin backward, the draft
    must hold the times of a forward pass that ended at ``pivot``.
    """
    style, choices = draft.style[0], tables.facts[0].has_choices
    if tables.facts[0].has_budgets:
        settle_budgets(tables, draft)
    for activity in range(len(draft.order) if choices else 0):
        draft.aim[activity] = tables.facts[0].span
    style.share = 0.0
    if choices and uniform(draft.random) < tune[14]:
        draw_style(style, draft.random, tune)
        style.haste = 1.0
    first = True
    while True:
        if direction == FORWARD:
            pivot = reached = go_forward(tables, draft)
            if not first:
                return pivot
        else:
            reached = go_backward(tables, draft, pivot)
        if first and reached > hopeless:
            return -1
        if choices:
            aim_at_mirror(draft, reached - (uniform(draft.random) < tune[15]))
            draw_style(style, draft.random, tune)
        order_by_time(tables, draft, direction, 1 - direction, draft.order)
        direction, first = 1 - direction, False
