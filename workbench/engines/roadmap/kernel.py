"""The compiled annealing for roadmaps: take projects off, and put them back in another order."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numba import njit

from workbench.engines.solution import Flags, Floats, Ints

OFF = -1


class Shape(NamedTuple):
    """A problem's arrays. Activities are grouped by project, the hardest to staff first.

    Activities that need nobody are left out, and each one's options are in order of preference.
    """

    member_first: Ints
    start: Ints
    duration: Ints
    option_first: Ints
    person: Ints
    use: Floats
    weight: Floats
    least_shift: Ints
    most_shift: Ints
    gaps: Ints
    blur: float


class State(NamedTuple):
    """A plan, the days and budgets that it takes, and the best plan met; changed in place."""

    shift: Ints
    option: Ints
    busy: Flags
    left: Floats
    best_shift: Ints
    best_option: Ints


@njit(cache=True, nogil=True, inline="always")
def _mark(shape: Shape, state: State, activity: int, shift: int, taken: bool) -> None:
    option = state.option[activity]
    who, begin = shape.person[option], shape.start[activity] + shift
    for day in range(begin, begin + shape.duration[activity]):
        state.busy[who, day] = taken
    for kind in range(2):
        state.left[who, kind] += -shape.use[option, kind] if taken else shape.use[option, kind]


@njit(cache=True, nogil=True)
def _set(shape: Shape, state: State, project: int, shift: int, taken: bool) -> None:
    for activity in range(shape.member_first[project], shape.member_first[project + 1]):
        _mark(shape, state, activity, shift, taken)
    state.shift[project] = shift if taken else OFF


@njit(cache=True, nogil=True, inline="always")
def _wait(shape: Shape, state: State, activity: int, shift: int, turn: int) -> int:
    """0 if someone is free, who is then chosen; else the days until anyone could be."""
    first, count = (
        shape.option_first[activity],
        shape.option_first[activity + 1] - shape.option_first[activity],
    )
    begin, least = shape.start[activity] + shift, 1 << 40
    for index in range(count):
        option = first + (index + turn) % count if turn else first + index
        who, wait = shape.person[option], shape.duration[activity]
        if shape.use[option, 0] > state.left[who, 0] or shape.use[option, 1] > state.left[who, 1]:
            continue
        while wait and not state.busy[who, begin + wait - 1]:
            wait -= 1
        if not wait:
            state.option[activity] = option
            return 0
        least = min(least, wait)
    return least


@njit(cache=True, nogil=True)
def _place(shape: Shape, state: State, project: int, shift: int, last: int, shuffled: bool) -> bool:
    """Put a project at the first shift from this one at which its activities all find people."""
    for row in range(len(shape.gaps)):
        before, after, gap = shape.gaps[row, 0], shape.gaps[row, 1], shape.gaps[row, 2]
        if after == project and state.shift[before] != OFF:
            shift = max(shift, state.shift[before] + gap)
        if before == project and state.shift[after] != OFF:
            last = min(last, state.shift[after] - gap)
    first, end = shape.member_first[project], shape.member_first[project + 1]
    while shift <= last:
        wait, activity = 0, first
        while not wait and activity < end:
            wait = _wait(shape, state, activity, shift, 0)
            activity += 1
        if wait:
            shift += wait
            continue
        # Each has someone on its own; now see whether they get in each other's way.
        activity = first
        while activity < end:
            turn = np.random.randint(4) if shuffled else 0
            if _wait(shape, state, activity, shift, turn):
                break
            _mark(shape, state, activity, shift, True)
            activity += 1
        if activity == end:
            state.shift[project] = shift
            return True
        for undone in range(first, activity):
            _mark(shape, state, undone, shift, False)
        shift += 1
    return False


@njit(cache=True, nogil=True)
def _pick(shape: Shape, state: State, order: Ints, key: Floats) -> int:
    """Fill ``order`` with the projects to put back, in turn, and count them."""
    projects, shift = len(order), state.shift
    one, other = np.random.randint(projects), np.random.randint(projects)
    count, whole_tail = 0, np.random.random() < 0.15
    reach = shape.blur * np.random.random()
    if abs(shift[one] - shift[other]) > 2 * shape.blur * np.random.random():
        other = np.random.randint(projects)
    for project in range(projects):
        near = min(abs(shift[project] - shift[one]), abs(shift[project] - shift[other]))
        if project in (one, other):
            place = shift[one] + shift[other] - shift[project] - shape.blur * np.random.random()
        elif whole_tail and shift[project] >= min(shift[one], shift[other]):
            place = shift[project] + 0.0
        elif not whole_tail and near <= reach and np.random.random() < 12 / projects:
            place = shift[project] + 2 * shape.blur * (np.random.random() - 0.5)
        else:
            continue
        index = count
        while index and key[index - 1] > place:
            order[index], key[index] = order[index - 1], key[index - 1]
            index -= 1
        order[index], key[index] = project, place
        count += 1
    return count


@njit(cache=True, nogil=True)
def anneal(shape: Shape, state: State, temperature: float, moves: int, seed: int) -> None:
    np.random.seed(seed)
    order, key = np.zeros_like(state.shift), np.zeros(len(state.shift))
    old_shift, old_option = state.shift.copy(), state.option.copy()
    above_best = (shape.weight * (state.shift - state.best_shift)).sum()
    for _ in range(moves):
        count = _pick(shape, state, order, key)
        room = -temperature * np.log(1 - np.random.random())
        change, placed, shuffled = 0.0, 0, np.random.random() < 0.5
        for project in order[:count]:
            change -= shape.weight[project] * (state.shift[project] - shape.least_shift[project])
            _set(shape, state, project, state.shift[project], False)
        for project in order[:count]:
            least, weight = shape.least_shift[project], shape.weight[project]
            last = min(
                shape.most_shift[project],
                least + int(min((room - change) / max(weight, 1e-9), 1e9)),
            )
            # The earliest shift is not always the best for those that follow.
            skip = (
                np.random.randint(old_shift[project] - least + 4)
                if np.random.random() < 0.05
                else 0
            )
            if not _place(shape, state, project, least + skip, last, shuffled):
                break
            change += weight * (state.shift[project] - least)
            placed += 1
        kept = placed == count
        for project in order[: placed * (not kept)]:
            _set(shape, state, project, state.shift[project], False)
        for project in order[:count]:
            for activity in range(shape.member_first[project], shape.member_first[project + 1]):
                if kept:
                    old_option[activity] = state.option[activity]
                state.option[activity] = old_option[activity]
            if kept:
                old_shift[project] = state.shift[project]
            else:
                _set(shape, state, project, old_shift[project], True)
        above_best += change * kept
        if above_best < -1e-9:
            above_best = 0.0
            for project in range(len(order)):
                state.best_shift[project] = state.shift[project]
            for activity in range(len(old_option)):
                state.best_option[activity] = state.option[activity]
