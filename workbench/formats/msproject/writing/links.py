"""Which of a study's links a Project file can hold."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from workbench.formats.msproject.notes import Notes
from workbench.formats.msproject.writing.items import Item
from workbench.model.plan import Plan
from workbench.model.records import Link

_ROUNDING = 1e-6


def links_into(plan: Plan, items: Mapping[str, Item], notes: Notes) -> Mapping[str, list[Link]]:
    """The links that Project accepts and that move no task, by successor."""
    written = plan.study.facts.written_links
    links = [link for link in written if link.predecessor in items and link.successor in items]
    broken = _broken_rows(plan)
    loop_of = _loops(list(items), links)
    rank = {key: n for n, key in enumerate(sorted(items, key=lambda key: items[key].span))}
    into: defaultdict[str, list[Link]] = defaultdict(list)
    pairs = set()
    for link in links:
        before, after = link.predecessor, link.successor
        case = f"{before} to {after} ({link.type})"
        if link.most is not None:
            notes.add("maximum-lags", "Project has no maximum lags, so these are left out", case)
        if link.row in broken:
            notes.add("broken-links", "Links that the plan's dates do not keep are left out", case)
        elif loop_of[before] == loop_of[after] and rank[before] >= rank[after]:
            text = "Project allows no loop of links, so those that close one are left out"
            notes.add("circular-links", text, case)
        elif (before, after) in pairs:
            text = "Project allows one link between two tasks, so others are left out"
            notes.add("twin-links", text, case)
        else:
            pairs.add((before, after))
            into[after].append(link)
    return into


def _broken_rows(plan: Plan) -> set[int]:
    """What has already happened breaks no link, in Project as here."""
    facts, in_hours = plan.study.facts, plan.study.timing.in_hours
    spans = {one.activity: (one.start_at, one.end_at) for one in plan.placed}
    broken = set()
    for link in facts.links:
        if link.predecessor in spans and link.successor in spans:
            after = facts.activities[link.successor]
            history = in_hours and (after.finished if link.to_finish else after.begun)
            gap = spans[link.successor][link.to_finish] - spans[link.predecessor][link.from_finish]
            if gap < lag_of(plan, link) - _ROUNDING and not history:
                broken.add(link.row)
    return broken


def lag_of(plan: Plan, link: Link) -> float:
    return plan.study.timing.lags(link)[0]


def _loops(names: Sequence[str], links: Sequence[Link]) -> dict[str, int]:
    """A number for each activity, shared by those that lie on a loop together."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    index = {name: number for number, name in enumerate(names)}
    arcs = [index[k.predecessor] for k in links], [index[k.successor] for k in links]
    graph = coo_array(([1] * len(links), arcs), shape=(len(names), len(names)))
    return dict(zip(names, connected_components(graph, connection="strong")[1], strict=True))
