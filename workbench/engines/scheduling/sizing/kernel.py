"""The compiled depth-first search over activities, options and starts.

Each level of the tree places one activity, no earlier than the one before. A branch is cut when it
cannot meet a deadline, or when the capacity that it is sure to need costs as much as the best plan.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numba import njit

from workbench.engines.solution import Floats, Ints

EXHAUSTED, FOUND, PAUSED = 0, 1, 2


class Network(NamedTuple):
    """A problem in dense arrays. ``rank`` orders activities that start on the same day.

    With ``forward``, no lag lets an activity start before one that it follows, so that plans in
    which an activity could start earlier need no look.
    """

    option_first: Ints
    duration: Ints
    earliest: Ints
    latest: Ints
    held: Ints
    spent: Ints
    budget: Ints
    least_spent: Ints
    closed_before: Ints
    lags: Ints
    lag_first: Ints
    rank: Ints
    forward: bool
    capacity: Ints
    price: Floats
    last_end: int


class Path(NamedTuple):
    """The choice at each level, and what the placed activities hold; all changed in place."""

    depth: Ints
    activity: Ints
    trying: Ints
    at: Ints
    peak: Ints
    option: Ints
    start: Ints
    profile: Ints
    used: Ints


@njit(cache=True, nogil=True)
def _hold(net: Network, path: Path, activity: int, option: int, start: int, sign: int) -> None:
    for day in range(start, start + net.duration[option]):
        for resource in range(len(net.capacity)):
            path.profile[day, resource] += sign * net.held[option, resource]
    for resource in range(len(net.budget)):
        extra = net.spent[option, resource] - net.least_spent[activity, resource]
        path.used[resource] += sign * extra
    path.option[activity] = option if sign > 0 else -1
    path.start[activity] = start


@njit(cache=True, nogil=True)
def _window(net: Network, path: Path, activity: int, option: int) -> tuple[int, int]:
    """The starts that the lags with placed activities leave; empty if it must wait its turn."""
    first, last, length = net.earliest[option], net.latest[option], net.duration[option]
    for resource in range(len(net.budget)):
        extra = net.spent[option, resource] - net.least_spent[activity, resource]
        if path.used[resource] + extra > net.budget[resource]:
            return 0, -1
    for row in range(net.lag_first[activity], net.lag_first[activity + 1]):
        before, after = net.lags[row, 0], net.lags[row, 1]
        from_end, to_end, lag = net.lags[row, 2], net.lags[row, 3], net.lags[row, 4]
        if before == after:
            if (to_end - from_end) * length < lag:
                return 0, -1
        elif after == activity and path.option[before] >= 0:
            ready = path.start[before] + from_end * net.duration[path.option[before]] + lag
            first = max(first, ready - to_end * length)
        elif before == activity and path.option[after] >= 0:
            needed = path.start[after] + to_end * net.duration[path.option[after]] - lag
            last = min(last, needed - from_end * length)
    return first, last


@njit(cache=True, nogil=True)
def _must_wait(net: Network, path: Path, activity: int) -> bool:
    for row in range(net.lag_first[activity], net.lag_first[activity + 1]):
        if net.lags[row, 1] == activity and path.option[net.lags[row, 0]] < 0:
            return net.forward
    return False


@njit(cache=True, nogil=True)
def _is_open(net: Network, option: int, start: int) -> bool:
    end = start + net.duration[option]
    for resource in range(len(net.capacity)):
        closed = net.closed_before[end, resource] > net.closed_before[start, resource]
        if closed and net.held[option, resource] > 0:
            return False
    return True


@njit(cache=True, nogil=True)
def _fits_earlier(
    net: Network, path: Path, option: int, first: int, start: int, peak: Ints
) -> bool:
    """Whether the option could start before ``start`` without a higher peak."""
    length, begin = net.duration[option], first
    for day in range(first, start):
        for resource in range(len(peak)):
            if (
                length > 0
                and path.profile[day, resource] + net.held[option, resource] > peak[resource]
            ):
                begin = day + 1
        while begin <= day and (day + 1 - begin >= length or day + 1 == start):
            if _is_open(net, option, begin):
                return True
            begin += 1
    return False


@njit(cache=True, nogil=True)
def _can_finish(
    net: Network, path: Path, start: int, peak: Ints, ceiling: float, work: Ints
) -> bool:
    """Whether the unplaced activities could follow ``start``; raises ``peak`` to what they need."""
    resources = len(peak)
    work[0, :] = 0
    for activity in range(len(path.option)):
        if path.option[activity] >= 0:
            left = path.start[activity] + net.duration[path.option[activity]] - start
            for resource in range(resources):
                work[0, resource] += max(left, 0) * net.held[path.option[activity], resource]
            continue
        possible = False
        for option in range(net.option_first[activity], net.option_first[activity + 1]):
            if net.latest[option] < start:
                continue
            cost = 0.0
            for resource in range(resources):
                units = max(peak[resource], net.held[option, resource])
                cost += net.price[resource, units] if units <= net.capacity[resource] else np.inf
            first, last = _window(net, path, activity, option)
            if cost >= ceiling or max(first, start) > last:
                continue
            for resource in range(resources):
                units = net.held[option, resource]
                energy = units * net.duration[option]
                work[1, resource] = min(work[1, resource], energy) if possible else energy
                work[2, resource] = min(work[2, resource], units) if possible else units
            possible = True
        if not possible:
            return False
        for resource in range(resources):
            work[0, resource] += work[1, resource]
            peak[resource] = max(peak[resource], work[2, resource])
    cost = 0.0
    for resource in range(resources):
        days = max(net.last_end - start, 1)
        peak[resource] = max(peak[resource], (work[0, resource] + days - 1) // days)
        if peak[resource] > net.capacity[resource]:
            return False
        cost += net.price[resource, peak[resource]]
    return cost < ceiling


@njit(cache=True, nogil=True)
def _place_next(net: Network, path: Path, level: int, ceiling: float, work: Ints) -> bool:
    """Move this level on to its next choice that survives the cuts, and place it."""
    previous = path.activity[level - 1] if level else -1
    peak = path.peak[level + 1]
    while path.activity[level] < len(path.option):
        activity, option = path.activity[level], path.trying[level]
        busy = path.option[activity] >= 0 or _must_wait(net, path, activity)
        if busy or option >= net.option_first[activity + 1]:
            path.activity[level] += 1
            path.trying[level], path.at[level] = net.option_first[activity + 1], 0
            continue
        first, last = _window(net, path, activity, option)
        floor = path.start[previous] + (net.rank[activity] < net.rank[previous]) if level else 0
        for other in range(len(path.option)):
            if path.option[other] < 0 and other != activity:
                last = min(
                    last, net.latest[net.option_first[other] : net.option_first[other + 1]].max()
                )
        for start in range(max(first, floor, path.at[level]), last + 1):
            cost = 0.0
            for resource in range(len(peak)):
                # Nothing placed starts later, so use can only fall from this day on.
                use = path.profile[start, resource] + net.held[option, resource]
                peak[resource] = max(path.peak[level, resource], use)
                fits = peak[resource] <= net.capacity[resource]
                cost += net.price[resource, peak[resource]] if fits else np.inf
            if cost >= ceiling or not _is_open(net, option, start):
                continue
            if net.forward and _fits_earlier(net, path, option, first, start, peak):
                continue
            _hold(net, path, activity, option, start, 1)
            if _can_finish(net, path, start, peak, ceiling, work):
                path.at[level] = start + 1
                return True
            _hold(net, path, activity, option, start, -1)
        path.trying[level], path.at[level] = option + 1, 0
    return False


@njit(cache=True, nogil=True)
def explore(net: Network, path: Path, ceiling: float, nodes: int) -> int:
    """Search on from where ``path`` stands, for a plan that costs less than ``ceiling``."""
    activities = len(path.option)
    work = np.zeros((3, len(net.capacity)), dtype=np.int64)
    level = path.depth[0]
    for _ in range(nodes):
        if level < activities and _place_next(net, path, level, ceiling, work):
            level += 1
            path.activity[level], path.trying[level], path.at[level] = 0, 0, 0
            if level == activities:
                path.depth[0] = level
                return FOUND
        elif level == 0:
            return EXHAUSTED
        else:
            level -= 1
            activity = path.activity[level]
            _hold(net, path, activity, path.option[activity], path.start[activity], -1)
    path.depth[0] = level
    return PAUSED
