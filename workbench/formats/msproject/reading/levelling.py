"""Hard limits that levelling could not keep become due dates, so that there is always a plan.

Work with no hard limit at or after it can always wait. So a limit is in doubt only where it
follows work that overruns, or work that clashes with other work which a limit holds too.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from workbench.formats.msproject.reading.constraints import Limit, soften
from workbench.formats.msproject.reading.links import is_history
from workbench.formats.msproject.reading.loads import Load, crowded_out
from workbench.formats.msproject.reading.people import People
from workbench.formats.msproject.reading.placing import Placed, Placer
from workbench.model.facts import Facts


def must_move(work: Iterable[Placed], people: People, pools: Mapping[str, int]) -> set[str]:
    """Activities without which the others keep their dates."""
    loads = defaultdict(list)
    moving = set()
    for placed in (placed for placed in work if placed.done < 1):
        if placed.overruns or placed.start is None:
            moving.add(placed.id)
            continue
        claims = {("person", held.person): held.share or 0 for held in people.held[placed]}
        claims |= {
            ("pool", name): n / max(pools[name], 1) for name, n in placed.job.demands.items()
        }
        for holder, amount in claims.items():
            loads[holder].append(Load(placed.rest, placed.end, amount, placed.id))
    return moving.union(*map(crowded_out, loads.values()))


def soften_limits(
    placer: Placer,
    limits: Sequence[Limit],
    work: Mapping[str, Placed],
    people: People,
    facts: Facts,
) -> None:
    earlier, later = defaultdict(list), defaultdict(list)
    for link in facts.links:
        if not is_history(link, work[link.successor]):
            earlier[link.successor].append(link.predecessor)
            later[link.predecessor].append(link.successor)
    held = _reached((placed.id for limit in limits for placed in limit.work), earlier)
    pools = {name: pool.capacity or 0 for name, pool in facts.resources.items()}
    moving = _reached(must_move((work[key] for key in work if key in held), people, pools), later)
    for limit in limits:
        if any(placed.id in moving and placed.start is not None for placed in limit.work):
            pinned = limit.column == "start_pinned"
            soften(limit, placer.timeline.day_until(limit.work[0].end) if pinned else None)
            sentence = "Fixed and latest dates that follow overbooked work became due dates"
            placer.source.notes.add("dates-to-due", sentence, limit.task)


def _reached(first: Iterable[str], steps: Mapping[str, Sequence[str]]) -> set[str]:
    found = set(first)
    waiting = list(found)
    while waiting:
        new = set(steps.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found
