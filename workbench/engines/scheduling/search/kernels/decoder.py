"""The serial decoder: each activity in turn takes its earliest place, so schedules are active.

A backward pass is the same code in mirrored time, where day 0 is ``pivot`` and ends are starts.
"""

from __future__ import annotations

import numpy as np

from workbench.engines.scheduling.search.kernels.machine import (
    BLOCK,
    LOOK,
    add_to_days,
    bit_length,
    days_above,
    fill_days,
    inlined,
    inner,
    lowest_clear_bit,
    uniform,
    wide,
)
from workbench.engines.scheduling.search.layout import (
    CLOSED,
    FORWARD,
    LAG_GROUP,
    Array,
    Draft,
    Tables,
)


@inlined
def _blocked(tables: Tables, draft: Draft, option: Array, day: int) -> np.uint64:
    blocked = np.uint64(0)
    for index in range(option.first_hold, option.last_hold):
        hold = tables.holds[np.uint64(index)]
        # An option that needs more than a trial capacity may still run alone.
        room = max(draft.capacity[hold.resource] - hold.units, 0)
        blocked |= days_above(draft.used, hold.row + day, room)
    return blocked


@inlined
def _low_bits(count: int) -> np.uint64:
    """For a count from 1 to 64."""
    return ~np.uint64(0) >> np.uint64(LOOK - count)


@inlined
def _first_fit(tables: Tables, draft: Draft, option: Array, start: int, last: int) -> int:
    """The first start that fits; any answer beyond ``last`` means that there is none till then."""
    days = wide(option.days)
    while days > BLOCK and start <= last:
        # Look from the end back, since the last blocked day allows the longest jump.
        end = start + days
        while end > start:
            look = min(end - start, LOOK)
            blocked = _blocked(tables, draft, option, end - look) & _low_bits(look)
            end -= look
            if blocked:
                end += bit_length(blocked)
                break
        if end == start:
            return start
        start = end
    while start <= last:
        base = start & -BLOCK
        blocked = _blocked(tables, draft, option, base)
        for covered in (1, 2, 4, 8, 16):
            blocked |= blocked >> np.uint64(max(min(covered, days - covered), 0))
        start = base + lowest_clear_bit(blocked | ~(~np.uint64(0) << np.uint64(start - base)))
        if start + days <= base + LOOK:
            break
    return start


@inlined
def _add(used: Array, first: int, days: int, units: int) -> None:
    while days > 0:
        skip = first & (BLOCK - 1)
        count = min(days, LOOK - skip)
        add_to_days(used, first - skip, _low_bits(count) << np.uint64(skip), units)
        first, days = first + count, days - count


@inlined
def _book(tables: Tables, draft: Draft, option: Array, start: int, sign: int) -> None:
    for index in range(option.first_hold, option.last_hold):
        hold = tables.holds[np.uint64(index)]
        _add(draft.used, hold.row + start, wide(option.days), sign * hold.units)


@inlined
def spend(tables: Tables, draft: Draft, option: Array, sign: int) -> None:
    for index in range(option.first_spend, option.last_spend):
        row = tables.spends[np.uint64(index)]
        draft.left[row.resource] -= sign * row.units


@inlined
def overdraft(tables: Tables, draft: Draft, option: Array) -> float:
    """How much further the budgets would be overdrawn if the option were added."""
    total = 0.0
    for index in range(option.first_spend, option.last_spend):
        row = tables.spends[np.uint64(index)]
        short = min(row.units, max(row.units - draft.left[row.resource], 0))
        total += short * tables.resources[row.resource].per_unit
    return total


@inlined
def _floor(tables: Tables, draft: Draft, direction: int, event: int, floor: int) -> int:
    index = tables.lag_first[np.uint64(direction), np.uint64(event)]
    while index < tables.lag_first[np.uint64(direction), np.uint64(event + 1)]:
        for offset in range(LAG_GROUP):
            lag = tables.lags[np.uint64(index + offset)]
            floor = max(floor, draft.time[lag.event] + lag.gap)
        index += LAG_GROUP
    return floor


@inlined
def _score(style: Array, option: Array, end: int, aim: int, cost_days: float) -> float:
    strain = style.load * option.load + style.spending * option.spending
    score: float = (
        strain + cost_days * (option.extra_cost + style.charge * option.charge) + style.haste * end
    )
    return score + float(style.lateness * max(end - aim, 0))


@inlined
def _idle_before(tables: Tables, draft: Draft, option: Array, start: int) -> int:
    """Days just before the start on which the option would fit too, and which it may waste."""
    look = min(start, LOOK)
    if look == 0 or start > tables.facts[0].span:
        return 0
    busy: int = bit_length(_blocked(tables, draft, option, start - look) & _low_bits(look))
    return look - busy


@inlined
def _reconsider(
    tables: Tables, draft: Draft, activity: int, start: int, floor: int, end_floor: int
) -> int:
    """Switch to the option that scores best here, with regard to the budgets; its start."""
    style, task, aim = draft.style[0], tables.activities[activity], draft.aim[activity]
    current = draft.option[activity]
    held = tables.options[current]
    cost_days = style.cost / task.day_value
    best = _score(style, held, start + held.days, aim, cost_days)
    if style.idle > 0:
        best += style.idle * _idle_before(tables, draft, held, start)
    spend(tables, draft, held, -1)
    harm, may_overdraw = overdraft(tables, draft, held), tables.facts[0].may_overdraw
    for index in range(task.first_option, task.last_option):
        option = tables.options[np.uint64(index)]
        begin = max(floor, end_floor - option.days)
        gain = best - _score(style, option, begin + option.days, aim, cost_days)
        if index == current or (gain <= 1e-6 and not may_overdraw):
            continue
        worse = overdraft(tables, draft, option) - harm
        fine = cost_days * worse if may_overdraw else 0.0
        gain -= fine
        if gain <= 1e-6 or (worse > 0 and not may_overdraw):
            continue
        last = int(min(begin + gain / style.haste, tables.facts[0].span))
        if style.safe:
            last = min(last, aim - option.days)
        begin = _first_fit(tables, draft, option, begin, last)
        score = _score(style, option, begin + option.days, aim, cost_days) + fine
        if style.idle > 0 and begin <= last:
            score += style.idle * _idle_before(tables, draft, option, begin)
        if begin <= last and score < best:
            best, start, draft.option[activity] = score, begin, index
    spend(tables, draft, tables.options[draft.option[activity]], 1)
    return start


@inlined
def _close(tables: Tables, draft: Draft, direction: int, pivot: int, units: int) -> None:
    for closure in tables.closures:
        start = closure.start if direction == FORWARD else max(pivot - closure.end, 0)
        end = closure.end if direction == FORWARD else pivot - closure.start
        _add(draft.used, closure.row + start, end - start, units)


@inlined
def _wipe(tables: Tables, draft: Draft, direction: int, pivot: int, makespan: int) -> None:
    """Clear whole rows, or take the bookings back one by one if that is less work."""
    rows, stride = len(tables.resources), tables.facts[0].stride
    _close(tables, draft, direction, pivot, -CLOSED)
    if rows * makespan < 8 * BLOCK * len(draft.order):
        for row in range(rows):
            for day in range(0, makespan, BLOCK):
                fill_days(draft.used, row * stride + day, 0)
    else:
        for activity in range(len(draft.order)):
            option = tables.options[draft.option[activity]]
            _book(tables, draft, option, draft.time[2 * activity], -1)


@inlined
def _note_peaks(tables: Tables, draft: Draft, makespan: int) -> None:
    for index in range(len(tables.priced)):
        row, peak = tables.priced[index].resource * tables.facts[0].stride, 0
        for day in range(makespan):
            units = draft.used[np.uint64(row + day)]
            peak = max(peak, units if units < CLOSED else 0)
        draft.peak[index] = min(peak, tables.priced[index].most)


@inner
def decode(tables: Tables, draft: Draft, direction: int, pivot: int) -> int:
    """Fill ``draft.time`` from its order and options; the last end.

    What does not fit the span is put just beyond it, where it misses its deadline.
    """
    span, share, makespan = tables.facts[0].span, draft.style[0].share, 0
    safe = share > 0 and draft.style[0].safe
    _close(tables, draft, direction, pivot, CLOSED)
    for activity in range(len(draft.order) if safe else 0):
        option = tables.options[draft.option[activity]]
        _book(tables, draft, option, draft.aim[activity] - option.days, 1)
    for position in range(len(draft.order)):
        activity = draft.order[np.uint64(position)]
        event = 2 * wide(activity)
        floor = _floor(tables, draft, direction, event, wide(draft.not_before[activity]))
        end_floor = _floor(tables, draft, direction, event + 1, 0)
        option = tables.options[draft.option[activity]]
        if safe:
            _book(tables, draft, option, draft.aim[activity] - option.days, -1)
        start = _first_fit(tables, draft, option, max(floor, end_floor - option.days), span)
        if share > 0 and uniform(draft.random) < share:
            start = _reconsider(tables, draft, activity, start, floor, end_floor)
            option = tables.options[draft.option[activity]]
        start = min(start, span + 1)
        _book(tables, draft, option, start, 1)
        draft.time[np.uint64(event)] = start
        draft.time[np.uint64(event + 1)] = start + option.days
        makespan = max(makespan, start + option.days)
    _note_peaks(tables, draft, makespan)
    _wipe(tables, draft, direction, pivot, makespan)
    return makespan
