"""The rules of the model in hours, one function each."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from workbench.engines.hours.circles import circles
from workbench.engines.hours.cpsat.variables import Variables
from workbench.engines.hours.problem import FULL

_BUDGET_STEPS = 360_000


def add_rules(v: Variables) -> None:
    for task in range(v.problem.tasks):
        _lasts_its_work_and_pauses(v, task)
    for rule in (
        _lags_hold,
        _days_are_not_overfull,
        _circles_have_room,
        _pools_suffice,
        _budgets_hold,
    ):
        rule(v)


def _length(v: Variables, task: int) -> tuple[Any, int]:
    """Its working time, and the most that this can be."""
    problem = v.problem
    parts = [(int(problem.mode_length[mode]), v.mode[mode]) for mode in problem.modes(task)]
    parts += [(int(problem.length[c]), v.holds[c]) for c in v.candidates(task)]
    least, most = int(problem.shortest[task]), max(length for length, _ in parts)
    longer = [(length, chosen) for length, chosen in parts if length > least]
    if not longer:
        return least, least
    length = v.model.new_int_var(least, most, "")
    if len(problem.modes(task)) == 1 and sum(group.size for group in v.groups[task]) == 1:
        v.model.add(length == least + sum((size - least) * chosen for size, chosen in longer))
    else:
        v.model.add_max_equality(length, [least, *(size * chosen for size, chosen in longer)])
    return length, most


def _absences(v: Variables, task: int) -> Iterator[tuple[int, int, list[Any]]]:
    """Stretches of the task's window in which the same of its possible people are away."""
    problem, day = v.problem, v.problem.day
    first, last = v.first[task] // day, -(-v.last[task] // day)
    away_on = defaultdict(list)
    for person in v.joins[task]:
        for offset in np.flatnonzero(problem.days_away(person)[first:last]).tolist():
            away_on[first + offset].append(person)
    for begin in sorted(away_on):
        if away_on.get(begin - 1) != away_on[begin]:
            end = begin + 1
            while away_on.get(end) == away_on[begin]:
                end += 1
            yield (
                max(begin * day, v.first[task]),
                end * day,
                [v.joins[task][p] for p in away_on[begin]],
            )


def _lasts_its_work_and_pauses(v: Variables, task: int) -> None:
    problem, model, start, end = v.problem, v.model, v.start[task], v.end[task]
    length, most = _length(v, task)
    instant = []
    if most and not problem.shortest[task]:
        instant = [model.new_bool_var("")]
        model.add(length == 0).only_enforce_if(instant[0])
    pauses = []
    for begin, finish, away in _absences(v, task) if most else ():
        before, after = model.new_bool_var(""), model.new_bool_var("")
        model.add(end <= begin).only_enforce_if(before)
        model.add(start >= finish).only_enforce_if(after)
        ways = [before, after, *instant]
        if problem.pauses:
            ways.append(across := model.new_bool_var(""))
            model.add(start < begin + int(problem.pinned[task])).only_enforce_if(across)
            model.add(end > finish).only_enforce_if(across)
            model.add_bool_or([~across, *away])
            pauses.append((finish - begin, across))
        for joins in away:
            model.add_bool_or([~joins, *ways])
    span = length
    if pauses:
        span = model.new_int_var(int(problem.shortest[task]), most + sum(p for p, _ in pauses), "")
        model.add(span == length + sum(size * across for size, across in pauses))
    v.span.append(span)
    v.interval.append(model.new_interval_var(start, span, end, ""))


def _lags_hold(v: Variables) -> None:
    for before, after, from_end, to_end, lag in v.problem.lags.tolist():
        leading, following = (v.end if from_end else v.start), (v.end if to_end else v.start)
        v.model.add(following[after] >= leading[before] + lag)


def _held(v: Variables, task: int, chosen: Any) -> Any:
    if chosen is v.always:
        return v.interval[task]
    return v.model.new_optional_interval_var(v.start[task], v.span[task], v.end[task], chosen, "")


def _within(
    v: Variables, uses: list[tuple[Any, int]], capacity: int, *, instants: bool = True
) -> None:
    """``no_overlap`` is the stronger, but it would keep a milestone out of other work."""
    units = sorted(amount for _, amount in uses)
    if sum(units) <= capacity:
        return
    if not instants and units[0] + units[1] > capacity:
        v.model.add_no_overlap([interval for interval, _ in uses])
    else:
        step = math.gcd(*units)
        v.model.add_cumulative([i for i, _ in uses], [u // step for _, u in uses], capacity // step)


def _days_are_not_overfull(v: Variables) -> None:
    problem = v.problem
    uses: defaultdict[int, list[tuple[Any, int]]] = defaultdict(list)
    instants = set()
    for task in range(problem.tasks):
        if isinstance(v.span[task], int) and not v.span[task]:
            continue
        seats = defaultdict(list)
        for c in v.candidates(task):
            seats[int(problem.person[c])].append((v.holds[c], int(problem.load[c])))
        for person, theirs in seats.items():
            if len({load for _, load in theirs}) == 1:
                theirs = [(v.joins[task][person], theirs[0][1])]
            uses[person] += [(_held(v, task, chosen), load) for chosen, load in theirs if load]
            if not problem.shortest[task]:
                instants.add(person)
    for person, held in uses.items():
        _within(v, held, FULL, instants=person in instants)


def _circles_have_room(v: Variables) -> None:
    for loads, capacity in circles(v.problem):
        uses = zip(v.interval, loads.tolist(), strict=True)
        _within(v, [(interval, load) for interval, load in uses if load], capacity)


def _pools_suffice(v: Variables) -> None:
    problem, takers = v.problem, defaultdict(list)
    for mode, task in enumerate(problem.task_of_mode.tolist()):
        for use in range(problem.use_first[mode], problem.use_first[mode + 1]):
            takers[int(problem.use_pool[use])].append(
                (task, v.mode[mode], int(problem.use_units[use]))
            )
    for pool, theirs in takers.items():
        capacity = int(problem.capacity[pool])
        if problem.renewable[pool]:
            _within(
                v, [(_held(v, task, chosen), units) for task, chosen, units in theirs], capacity
            )
        else:
            v.model.add(sum(units * chosen for _, chosen, units in theirs) <= capacity)


def _budgets_hold(v: Variables) -> None:
    problem, seats = v.problem, defaultdict(list)
    for c in v.holds:
        seats[int(problem.person[c])].append(c)

    def total(person: int, amounts: np.ndarray) -> Any:
        return sum(round(amounts[c] * _BUDGET_STEPS) * v.holds[c] for c in seats[person])

    for person in range(problem.people):
        for amounts, most in (
            (problem.hours, problem.most_hours),
            (problem.level, problem.most_levels),
        ):
            if math.isfinite(most[person]):
                v.model.add(total(person, amounts) <= round(most[person] * _BUDGET_STEPS) + 1)
        if problem.least_hours[person] > 0:
            v.model.add(
                total(person, problem.hours)
                >= round(problem.least_hours[person] * _BUDGET_STEPS) - 1
            )
