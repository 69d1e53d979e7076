"""Rules about modes, crews and pools of resources."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate

from workbench.model.plan import Plan
from workbench.verification.checked import FIXED_DAYS, Checked


def known_modes_and_crews(plan: Plan) -> Iterator[str]:
    facts = plan.study.facts
    for placed in plan.placed:
        activity = facts.activities.get(placed.activity)
        if activity is None:
            continue
        in_use = plan.question not in FIXED_DAYS and placed.resume_at != placed.end_at
        modes: list[str | None] = [mode.name for mode in activity.modes if in_use]
        if placed.mode not in (modes or [None]):
            yield f'"{activity.id}" has no mode {placed.mode}.'
        wanted = sorted(activity.workloads) if in_use else []
        if sorted(crew.resource for crew in placed.crews) != wanted:
            yield f'"{activity.id}" does not have one crew for each workload.'
            continue
        for crew in placed.crews:
            boosts = facts.resources[crew.resource].boosts
            if crew.units < 1 or any(n not in boosts or u < 0 for n, u in crew.helpers.items()):
                yield f'"{activity.id}" has an impossible crew of {crew.resource}.'


def within_capacities(checked: Checked) -> Iterator[str]:
    plan, facts = checked.plan, checked.facts
    changes: defaultdict[str, Counter[float]] = defaultdict(Counter)
    for task in checked.tasks if facts.resources else ():
        units = Counter(task.mode.demands if task.mode else {})
        for crew in task.placed.crews:
            units.update({crew.resource: crew.units})
            units.update(crew.helpers)
        for name, count in units.items():
            changes[name][task.start] += count
            if facts.resources[name].renewable:
                changes[name][task.end] -= count
    for name, resource in facts.resources.items():
        most = max(accumulate(change for _, change in sorted(changes[name].items())), default=0)
        chosen = plan.capacities.get(name, 0) if plan.goal == "team_cost" else most
        if resource.renewable and most > chosen:
            yield f"The plan uses {most} of {name}, but the team has {chosen}."
        if resource.capacity is not None and max(most, chosen) > resource.capacity:
            yield f"The plan needs {max(most, chosen)} of {name}, over its {resource.capacity}."
