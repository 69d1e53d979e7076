"""What each step waits for: its links, and whoever had its people and pools before it."""

from __future__ import annotations

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from workbench.analysis.replay.steps import FIXED_DATES, TOUCH, Step
from workbench.model.plan import Plan


class Wait(NamedTuple):
    """The start or end of a step comes at least ``lag`` after that of the step ``before``."""

    before: int
    lag: float = 0.0
    from_finish: bool = True
    to_finish: bool = False


class Network(NamedTuple):
    """For each step: what it ``waits`` for, and the moment before which it cannot start."""

    order: list[int]
    waits: list[list[Wait]]
    floors: list[float]


def network_of(plan: Plan, steps: list[Step]) -> Network:
    waits: list[list[Wait]] = [[] for _ in steps]
    for index, wait in _links(plan, steps):
        waits[index].append(wait)
    for capacity, users in _holders(plan, steps):
        _hand_over(steps, waits, capacity, users)
    order = _ordered(steps, waits)
    floors = [_floor(plan, steps, step, own) for step, own in zip(steps, waits, strict=True)]
    return Network(order, waits, floors)


def _moment(step: Step, finish: bool) -> float:
    return step.placed.end_at if finish else step.placed.start_at


def _links(plan: Plan, steps: list[Step]) -> Iterator[tuple[int, Wait]]:
    places = {step.activity.id: index for index, step in enumerate(steps)}
    for link in plan.study.facts.links:
        if link.predecessor not in places or link.successor not in places:
            continue
        before, index = places[link.predecessor], places[link.successor]
        step, placed = steps[index], steps[index].placed
        lag = link.min_lag if step.rounds_up else link.least
        moment = placed.end_at if link.to_finish else placed.rest_at
        gap = moment - _moment(steps[before], link.from_finish)
        if step.finished or (step.activity.begun and gap < lag - TOUCH):
            continue
        # A link that the plan itself breaks still passes a delay on, but adds none.
        lag = min(lag, gap)
        yield index, Wait(before, lag, link.from_finish, link.to_finish)
        if link.to_finish and not step.activity.begun:
            yield index, Wait(before, lag - (placed.end_at - placed.rest_at), link.from_finish)


def _holders(plan: Plan, steps: list[Step]) -> Iterator[tuple[float, list[tuple[int, float]]]]:
    """For each person and limited pool: its capacity, and the steps that hold some of it."""
    people, pools = defaultdict(list), defaultdict(list)
    for index, step in enumerate(steps):
        if step.finished or not step.length:
            continue
        for part in step.parts:
            if part.share:
                people[part.person].append((index, part.share))
        modes = (mode.demands for mode in step.activity.modes if mode.name == step.placed.mode)
        units = Counter(next(modes, {}))
        for crew in step.placed.crews:
            units.update({crew.resource: crew.units})
            units.update(crew.helpers)
        for name, count in units.items():
            pools[name].append((index, float(count)))
    yield from ((1.0, users) for users in people.values())
    for name, users in pools.items():
        pool = plan.study.facts.resources[name]
        capacity = plan.capacities.get(name) if plan.goal == "team_cost" else pool.capacity
        if pool.renewable and capacity is not None:
            yield capacity, users


def _hand_over(
    steps: list[Step], waits: list[list[Wait]], capacity: float, users: list[tuple[int, float]]
) -> None:
    """Each step takes its units from steps that the plan ends before it, and waits for those.

    So no replay passes the capacity. Units come first from steps that it waits for anyway, and
    then from those that end earliest, which adds the fewest delays.
    """
    free = {-1: capacity}
    ends = {-1: -math.inf} | {index: steps[index].placed.end_at for index, _ in users}
    for index, units in sorted(users, key=lambda user: steps[user[0]].placed.rest_at):
        start, wanted = steps[index].placed.rest_at, units
        known = {w.before for w in waits[index] if w.from_finish and not w.to_finish and w.lag >= 0}
        ended = [giver for giver in free if ends[giver] <= start + TOUCH]
        for giver in sorted(ended, key=lambda giver: (giver not in known, ends[giver])):
            if wanted <= TOUCH:
                break
            taken = min(wanted, free[giver])
            wanted, free[giver] = wanted - taken, free[giver] - taken
            if free[giver] <= TOUCH:
                del free[giver]
            if giver >= 0 and giver not in known:
                waits[index].append(Wait(giver))
        free[index] = units


def _ordered(steps: list[Step], waits: list[list[Wait]]) -> list[int]:
    """Every step after those that it waits for. In a circle, the plan's first waits no more."""
    following = defaultdict(list)
    for index, own in enumerate(waits):
        for wait in own:
            following[wait.before].append(index)
    open_waits = [len(own) for own in waits]
    by_start = sorted(range(len(steps)), key=lambda index: steps[index].placed.rest_at)
    ready, stuck = [index for index, count in enumerate(open_waits) if not count], iter(by_start)
    done: dict[int, None] = {}
    while len(done) < len(steps):
        index = heapq.heappop(ready) if ready else next(n for n in stuck if n not in done)
        waits[index] = [wait for wait in waits[index] if wait.before in done]
        done[index] = None
        for later in following[index]:
            open_waits[later] -= 1
            if not open_waits[later] and later not in done:
                heapq.heappush(ready, later)
    return list(done)


def _floor(plan: Plan, steps: list[Step], step: Step, waits: list[Wait]) -> float:
    """A step may start early only if its planned start is just when its waits are over."""
    facts, activity, start = plan.study.facts, step.activity, step.placed.rest_at
    held = plan.question in (*FIXED_DATES, "roadmap") or activity.start_pinned
    if held or step.finished:
        return start
    earliest: float = max(activity.release, facts.status or 0, activity.resumes)
    if activity.begun:
        earliest = max(earliest, step.placed.start_at)
    elif plan.goal == "least_change":
        earliest = max(earliest, activity.start_at or 0)
    moments = (_moment(steps[w.before], w.from_finish) + w.lag for w in waits if not w.to_finish)
    ready = max([earliest, *moments])
    # Waiting out a pause is no delay of the plan's own.
    at_once = start - ready <= TOUCH or (
        facts.presence.working_time(step.team, ready, start) <= TOUCH
        and facts.presence.working_time(step.team, start, start + 2 * TOUCH) > 0
    )
    return min(earliest, start) if at_once else start
