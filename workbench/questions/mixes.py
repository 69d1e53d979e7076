"""The mixes of primary and support units that are worth trying on an activity."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from workbench.model.plan import Crew
from workbench.model.records import Activity, Resource
from workbench.questions.candidates import TOLERANCE

_MOST_CREWS_A_LENGTH = 2000
_MOST_TRIED = 20_000
"""For one activity. After that, only a few mixes of each length are tried."""

_FEW = 4


@dataclass(frozen=True)
class Mix:
    """A crew for each of an activity's workloads."""

    days: int
    crews: tuple[Crew, ...]
    demands: Mapping[str, int]
    cost: float


def undominated_mixes(
    activity: Activity, resources: Mapping[str, Resource], most: int
) -> tuple[list[Mix], bool]:
    """Mixes that no other of their length beats in cost and units, and whether that is all.

    Beyond about ``most`` mixes, the cheapest and the leanest of each length are kept.
    """
    rows = [(resources[name], work) for name, work in activity.workloads.items()]
    if not rows:
        return [], True
    longest = max(_days(work, 1) for _, work in rows)
    complete, effort = True, min(10 * most, _MOST_TRIED)
    by_length: list[list[Mix]] = []
    days = longest
    while days >= 1:
        mixes = [Mix(0, (), {}, 0.0)]
        for primary, work in rows:
            enough = min(max(effort, _FEW), _MOST_CREWS_A_LENGTH)
            crews = list(islice(_lean_crews(primary, work, days, resources), enough + 1))
            room = max(effort // max(len(crews), 1), _FEW)
            complete &= len(crews) <= enough and len(mixes) <= room
            effort -= len(crews) * min(len(mixes), room)
            kept = _thinned(mixes, room, resources)
            joined = (_joined(mix, crew, resources) for mix in kept for crew in crews)
            mixes = _undominated([mix for mix in joined if mix])
        if not mixes:
            break
        # A mix shorter than asked is lean for its own length too, where it comes up again.
        days = max(mix.days for mix in mixes)
        by_length.append([mix for mix in mixes if mix.days == days])
        days -= 1
    if sum(map(len, by_length)) > most:
        share = max(most // len(by_length), _FEW)
        complete &= all(len(mixes) <= share for mixes in by_length)
        by_length = [_thinned(mixes, share, resources) for mixes in by_length]
    return [mix for mixes in by_length for mix in mixes], complete


def _days(work: float, pace: float) -> int:
    return math.ceil(work / pace - TOLERANCE)


def _lean_crews(
    primary: Resource, work: float, days: int, resources: Mapping[str, Resource]
) -> Iterator[Mix]:
    """Crews that do one workload within so many days, and would not with a unit less."""
    helpers = [(resources[name], boost) for name, boost in primary.boosts.items() if boost > 0]
    members = [(primary, 1.0), *helpers]

    def extend(units: tuple[int, ...], pace: float) -> Iterator[tuple[tuple[int, ...], float]]:
        if len(units) == len(members):
            yield units, pace
            return
        resource, boost = members[len(units)]
        least = 0 if units else 1
        enough = max(math.ceil((work / days - pace) / boost - TOLERANCE), least)
        highest = enough if resource.capacity is None else min(enough, resource.capacity)
        lowest = enough if len(units) == len(members) - 1 else least
        for count in range(highest, lowest - 1, -1):
            yield from extend((*units, count), pace + count * boost)

    for units, pace in extend((), 0.0):
        counted = list(zip(members, units, strict=True))
        spare = [boost for (_, boost), n in counted[1:] if n] + [1.0] * (units[0] > 1)
        if any(_days(work, pace - boost) <= days for boost in spare):
            continue
        crew = Crew(primary.name, units[0], {r.name: n for (r, _), n in counted[1:] if n})
        demands = Counter({primary.name: units[0]}) + Counter(crew.helpers)
        cost = work * sum(resource.unit_cost * count for (resource, _), count in counted)
        yield Mix(_days(work, pace), (crew,), demands, cost)


def _joined(one: Mix, other: Mix, resources: Mapping[str, Resource]) -> Mix | None:
    demands = dict(one.demands)
    for name, units in other.demands.items():
        demands[name] = demands.get(name, 0) + units
        capacity = resources[name].capacity
        if capacity is not None and demands[name] > capacity:
            return None
    return Mix(max(one.days, other.days), one.crews + other.crews, demands, one.cost + other.cost)


def _undominated(mixes: Sequence[Mix]) -> list[Mix]:
    """Only mixes of one length are compared, since a maximum lag can call for a longer one."""
    if len(mixes) < 2:
        return list(mixes)
    names = sorted({name for mix in mixes for name in mix.demands})
    ordered = sorted(mixes, key=lambda mix: (mix.cost, sum(mix.demands.values())))
    needs = np.array([[m.days, -m.days, *(m.demands.get(n, 0) for n in names)] for m in ordered])
    alive = np.ones(len(ordered), dtype=bool)
    for index in range(len(ordered)):
        if alive[index]:
            alive[index + 1 :] &= (needs[index + 1 :] < needs[index]).any(axis=1)
    return [mix for mix, kept in zip(ordered, alive, strict=True) if kept]


def _thinned(mixes: list[Mix], most: int, resources: Mapping[str, Resource]) -> list[Mix]:
    if len(mixes) <= most:
        return mixes

    def strain(mix: Mix) -> float:
        return sum((n / (resources[r].capacity or math.inf)) ** 2 for r, n in mix.demands.items())

    cheap = sorted(mixes, key=lambda mix: mix.cost)
    return cheap[: most // 2] + sorted(cheap[most // 2 :], key=strain)[: most - most // 2]
