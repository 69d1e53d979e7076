"""When the held lines can take a task, and booking it there."""

from __future__ import annotations

from workbench.engines.hours.kernels.layout import NEVER, Lines


def anyone_away(lines: Lines, count: int, day: int) -> bool:
    for k in range(count):
        line = lines.held[k]
        at = lines.away_first[line] + day
        if at < lines.away_first[line + 1] and lines.away[at]:
            return True
    return False


def days_with_absences(lines: Lines, count: int) -> int:
    days = 0
    for k in range(count):
        days = max(days, lines.away_first[lines.held[k] + 1] - lines.away_first[lines.held[k]])
    return days


def finish(lines: Lines, count: int, days: int, at: int, length: int) -> int:
    """The end of work that pauses. Nobody is away after so many ``days``."""
    day = at // lines.day if days else 0
    while day < days:
        evening = (day + 1) * lines.day
        if not anyone_away(lines, count, day):
            if length <= evening - at:
                break
            length -= evening - at
        at, day = evening, day + 1
    return at + length


def step_at(lines: Lines, line: int, at: int) -> int:
    low: int = lines.first[line]
    high = low + lines.steps[line] - 1
    if lines.time[high] <= at:
        return int(high)
    while low < high:
        middle = (low + high + 1) // 2
        if lines.time[middle] <= at:
            low = middle
        else:
            high = middle - 1
    return low


def first_gap(lines: Lines, line: int, units: int, at: int, length: int) -> int:
    """The first moment from ``at`` after which a line has room for so long."""
    step, last = step_at(lines, line, at), lines.first[line] + lines.steps[line] - 1
    most = lines.capacity[line] - units
    while step < last and lines.time[step] < at + length:
        if lines.used[step] > most:
            at = lines.time[step + 1]
        step += 1
    return at


def blocked_until(lines: Lines, line: int, units: int, at: int, end: int) -> int:
    step, last = step_at(lines, line, at), lines.first[line] + lines.steps[line] - 1
    while step < last and lines.time[step] < end:
        if lines.used[step] > lines.capacity[line] - units:
            at = lines.time[step + 1]
        step += 1
    return at


def earliest(
    lines: Lines, count: int, at: int, length: int, least_end: int, pin: int, give_up: int
) -> tuple[int, int]:
    """Start and end, or ``NEVER`` if not before ``give_up``. At ``pin`` it may start paused."""
    if length == 0:
        return max(at, least_end), max(at, least_end)
    days = days_with_absences(lines, count)
    if least_end > at + length:
        late = least_end - length
        while at < late and lines.pauses and days:
            middle = (at + late) // 2
            if finish(lines, count, days, middle, length) < least_end:
                at = middle + 1
            else:
                late = middle
        at = late
    while at + length < give_up:
        tried = at
        for k in range(count):
            at = first_gap(lines, lines.held[k], lines.units[k], at, length)
        while days and at != pin and anyone_away(lines, count, at // lines.day):
            at = (at // lines.day + 1) * lines.day
        if at != tried and (count > 1 or days):
            continue
        end = finish(lines, count, days, at, length)
        if end == at + length:
            return at, end
        tried = at
        for k in range(count):
            at = max(at, blocked_until(lines, lines.held[k], lines.units[k], tried, end))
        if not lines.pauses:
            at = max(at, tried + 1)
        if at == tried:
            return at, end
    return NEVER, NEVER


def split(lines: Lines, line: int, at: int) -> int:
    step = step_at(lines, line, at)
    if lines.time[step] == at:
        return step
    for later in range(lines.first[line] + lines.steps[line], step, -1):
        lines.time[later], lines.used[later] = lines.time[later - 1], lines.used[later - 1]
    lines.time[step + 1] = at
    lines.steps[line] += 1
    return step + 1


def join(lines: Lines, line: int, step: int) -> None:
    """Drop a step that changes nothing, so that a packed line stays short."""
    if step > lines.first[line] and lines.used[step] == lines.used[step - 1]:
        lines.steps[line] -= 1
        for later in range(step, lines.first[line] + lines.steps[line]):
            lines.time[later], lines.used[later] = lines.time[later + 1], lines.used[later + 1]


def book(lines: Lines, count: int, start: int, end: int) -> None:
    for k in range(count if end > start else 0):
        line = lines.held[k]
        first = split(lines, line, start)
        last = split(lines, line, end)
        for step in range(first, last):
            lines.used[step] += lines.units[k]
        join(lines, line, last)
        join(lines, line, first)


def clear(lines: Lines) -> None:
    for line in range(len(lines.steps)):
        lines.steps[line] = 1
        lines.used[lines.first[line]] = 0
