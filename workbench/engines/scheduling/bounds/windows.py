"""When each option can start, given the rules and a ceiling on the objective."""

from __future__ import annotations

import math
from collections import deque
from dataclasses import dataclass

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.usage import NEVER, Usage, least, most
from workbench.engines.solution import Flags, Ints

_ROUNDS = 12
"""Every round is valid by itself; later ones rarely gain."""


@dataclass(frozen=True)
class Windows:
    """The first and last start of each option; ``earliest > latest`` rules the option out."""

    earliest: Ints
    latest: Ints

    @property
    def usable(self) -> Flags:
        return self.earliest <= self.latest


def time_windows(problem: SchedulingProblem, upper_bound: float = math.inf) -> Windows | None:
    """Windows that hold for every plan with an objective of at most ``upper_bound``.

    None proves that there is no such plan.
    """
    owner, duration = problem.activity_of, problem.duration
    held, spent = usage.held(problem), usage.spent(problem)
    earliest = problem.release[owner].astype(np.int64)
    latest = (problem.deadline[owner] - duration).astype(np.int64)
    if not problem.activities:
        return Windows(earliest, latest)
    latest[held.option[held.units > problem.capacity[held.resource]]] = -1
    # A lag from an activity to itself limits only its duration.
    for before, after, from_end, to_end, lag in problem.lags.reshape(-1, 5).tolist():
        if before == after:
            latest[(owner == before) & ((to_end - from_end) * duration < lag)] = -1
    windows = Windows(earliest, latest)
    for _ in range(_ROUNDS):
        linked = _follow_lags(problem, windows) if _all_possible(problem, windows) else None
        if linked is None:
            return None
        narrowed = _avoid_closures(problem, held, linked)
        if not _all_possible(problem, narrowed):
            return None
        narrowed.latest[_over_budget(problem, spent, narrowed.usable)] = -1
        if math.isfinite(upper_bound) and _all_possible(problem, narrowed):
            narrowed = _within_objective(problem, held, narrowed, upper_bound)
        windows = narrowed
        if _same(linked, narrowed):
            break
    if not _all_possible(problem, windows):
        return None
    usable = windows.usable
    return Windows(np.where(usable, windows.earliest, 0), np.where(usable, windows.latest, -1))


def _all_possible(problem: SchedulingProblem, windows: Windows) -> bool:
    return bool(np.logical_or.reduceat(windows.usable, problem.option_first[:-1]).all())


def _same(before: Windows, after: Windows) -> bool:
    usable = before.usable
    moved = (before.earliest != after.earliest) | (before.latest != after.latest)
    return not (moved & usable).any()


def event_arcs(problem: SchedulingProblem, usable: Flags) -> Ints:
    """Rows of (event, later event, least gap). Activity a has events ``2a`` and ``2a + 1``."""
    before, after, from_end, to_end, lag = problem.lags.reshape(-1, 5).T
    starts = 2 * np.arange(problem.activities)
    return np.concatenate(
        [
            np.column_stack([starts, starts + 1, least(problem, problem.duration, usable)]),
            np.column_stack([starts + 1, starts, -most(problem, problem.duration, usable)]),
            np.column_stack([2 * before + from_end, 2 * after + to_end, lag]),
        ]
    )


def longest_paths(arcs: Ints, floor: Ints, *, backward: bool = False) -> Ints | None:
    """The least times from ``floor`` up that keep every gap; None if a cycle forbids it."""
    events = len(floor)
    leaving: list[list[tuple[int, int]]] = [[] for _ in range(events)]
    for tail, head, gap in (arcs[:, [1, 0, 2]] if backward else arcs).tolist():
        leaving[tail].append((head, gap))
    time, hops, queued = floor.tolist(), [0] * events, [True] * events
    waiting = deque(reversed(range(events)) if backward else range(events))
    while waiting:
        tail = waiting.popleft()
        queued[tail] = False
        for head, gap in leaving[tail]:
            if time[tail] + gap > time[head]:
                time[head], hops[head] = time[tail] + gap, hops[tail] + 1
                if hops[head] >= events:
                    return None
                if not queued[head]:
                    queued[head] = True
                    waiting.append(head)
    return np.array(time, dtype=np.int64)


def _follow_lags(problem: SchedulingProblem, windows: Windows) -> Windows | None:
    usable, duration, owner = windows.usable, problem.duration, problem.activity_of
    arcs = event_arcs(problem, usable)
    first = [least(problem, windows.earliest + shift, usable) for shift in (0, duration)]
    last = [most(problem, windows.latest + shift, usable) for shift in (0, duration)]
    early = longest_paths(arcs, np.column_stack(first).ravel())
    late = longest_paths(arcs, -np.column_stack(last).ravel(), backward=True)
    if early is None or late is None:
        return None
    earliest = np.maximum(early[2 * owner], early[2 * owner + 1] - duration)
    latest = np.minimum(-late[2 * owner], -late[2 * owner + 1] - duration)
    return Windows(np.maximum(windows.earliest, earliest), np.minimum(windows.latest, latest))


def _avoid_closures(problem: SchedulingProblem, held: Usage, windows: Windows) -> Windows:
    closed = problem.closed.reshape(-1, 3)
    closed = closed[closed[:, 1] < closed[:, 2]]
    held = held.only(np.isin(held.resource, closed[:, 0]) & windows.usable[held.option])
    mirrored = np.column_stack([closed[:, 0], -closed[:, 2], -closed[:, 1]])
    duration = problem.duration
    earliest = _first_open(closed, held, windows.earliest, duration)
    latest = -_first_open(mirrored, held, -windows.latest - duration, duration) - duration
    return Windows(earliest, latest)


def _first_open(closed: Ints, held: Usage, start: Ints, duration: Ints) -> Ints:
    """Move each start on until none of the option's resources is closed while it lasts."""
    start, spacing = start.copy(), 1 << 36
    closed = np.vstack([closed[np.lexsort((closed[:, 2], closed[:, 0]))], [1 << 24, 0, 0]])
    ends = closed[:, 0] * spacing + closed[:, 2]
    while len(held.option):
        begin = start[held.option]
        ahead = closed[np.searchsorted(ends, held.resource * spacing + begin, side="right")]
        hit = (ahead[:, 0] == held.resource) & (ahead[:, 1] < begin + duration[held.option])
        np.maximum.at(start, held.option[hit], ahead[hit, 2])
        held = held.only(np.isin(held.option, held.option[hit]))
    return start


def _over_budget(problem: SchedulingProblem, spent: Usage, usable: Flags) -> Ints:
    """The options that break a budget even if every other activity is as frugal as it can be."""
    if not len(spent.option):
        return spent.option
    activity, resource, units = usage.unavoidable(problem, spent, usable)
    left = problem.capacity.copy()
    np.subtract.at(left, resource, units)
    width = len(left)
    pairs = np.append(activity * width + resource, NEVER)
    keys = problem.activity_of[spent.option] * width + spent.resource
    row = np.searchsorted(pairs, keys)
    counted = np.where(pairs[row] == keys, np.append(units, 0)[row], 0)
    return spent.option[spent.units - counted > left[spent.resource]]


def least_peaks(problem: SchedulingProblem, held: Usage, windows: Windows) -> Ints:
    """Units of each resource that no plan can do without: for one activity, or for all the work."""
    usable = windows.usable
    peak = np.zeros_like(problem.capacity)
    _, resource, units = usage.unavoidable(problem, held, usable)
    np.maximum.at(peak, resource, units)
    work = Usage(held.option, held.resource, held.units * problem.duration[held.option])
    activity, resource, energy = usage.unavoidable(problem, work, usable)
    opens = least(problem, windows.earliest, usable)[activity]
    closes = most(problem, windows.latest + problem.duration, usable)[activity]
    for priced in problem.prices:
        rows = resource == priced
        if rows.any():
            days = closes[rows].max() - opens[rows].min()
            peak[priced] = max(peak[priced], -(-energy[rows].sum() // days))
    return np.minimum(peak, problem.capacity)


def _within_objective(
    problem: SchedulingProblem, held: Usage, windows: Windows, upper_bound: float
) -> Windows:
    """No term may pass its own least value by more than the room that all the terms leave."""
    usable, duration, owner = windows.usable, problem.duration, problem.activity_of
    end = least(problem, windows.earliest + duration, usable)
    cheapest = least(problem, problem.cost, usable)
    ends = usage.project_ends(problem, end)
    project_costs = usage.project_costs(problem, ends)
    peak = least_peaks(problem, held, windows) if problem.prices else problem.capacity
    terms = [problem.makespan_weight * end.max(), cheapest.sum(), project_costs.sum()]
    terms += [price[peak[resource]] for resource, price in problem.prices.items()]
    room = upper_bound - sum(terms) + 1e-9 + 1e-12 * sum(map(abs, terms))
    last_end = np.full(problem.activities, problem.horizon, dtype=np.int64)
    if problem.makespan_weight > 0:
        delay = min(room / problem.makespan_weight, problem.horizon)
        last_end[:] = end.max() + math.floor(delay)
    project_last = np.append(_last_ends(problem, ends, project_costs + room), NEVER)
    last_end = np.minimum(last_end, project_last[problem.project])
    latest = np.minimum(windows.latest, last_end[owner] - duration)
    latest[problem.cost - cheapest[owner] > room] = -1
    for resource, price in problem.prices.items():
        affordable = np.searchsorted(price, price[peak[resource]] + room, side="right") - 1
        latest[held.option[(held.resource == resource) & (held.units > affordable)]] = -1
    return Windows(windows.earliest, latest)


def _last_ends(problem: SchedulingProblem, ends: Ints, ceiling: np.ndarray) -> Ints:
    """The last end of each project at which it costs no more than its ceiling."""
    low, high = ends, np.maximum(ends, problem.horizon)
    while (low < high).any():
        middle = (low + high + 1) // 2
        fits = usage.project_costs(problem, middle) <= ceiling
        low, high = np.where(fits, middle, low), np.where(fits, high, middle - 1)
    return low
