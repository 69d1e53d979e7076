"""Summaries and the work inside them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from workbench.model.records import Activity, Link

WITH_PARTS = " with sub-tasks"
"""Ends the key of a summary that holds an issue beside its own sub-tasks."""


class Outline:
    """A summary is any activity that is another's ``parent``.

    Attributes
    ----------
    leaves
        All other activities, with what they inherit: project, order, team, release and deadline.
    inside
        For each summary, its leaves at any depth.
    """

    def __init__(self, everything: Mapping[str, Activity]) -> None:
        self.everything = everything
        parents = {activity.parent for activity in everything.values()}
        self.summaries = {key: a for key, a in everything.items() if key in parents}
        self.inside: dict[str, list[str]] = {key: [] for key in self.summaries}
        self.leaves: dict[str, Activity] = {}
        for key, activity in everything.items():
            if key not in parents:
                above = self.above(key) if activity.parent else []
                for summary in above:
                    self.inside[summary].append(key)
                    activity = _inheriting(activity, everything[summary])
                self.leaves[key] = activity

    def above(self, key: str) -> list[str]:
        """The summaries that hold an activity, the nearest first. It stops at a circle."""
        chain: dict[str, None] = {}
        while (key := self.everything[key].parent) in self.everything and key not in chain:
            chain[key] = None
        return list(chain)

    def between_leaves(self, links: Sequence[Link]) -> tuple[Link, ...]:
        if not self.summaries:
            return tuple(links)
        plain = [k for k in links if not {k.predecessor, k.successor} & self.summaries.keys()]
        # A link into begun work no longer holds, so it cannot stand in for another.
        begun = {key for key, activity in self.leaves.items() if activity.begun}
        in_order = [
            k
            for k in plain
            if k.type == "FS" and k.least >= 0 and not {k.predecessor, k.successor} & begun
        ]
        return tuple(part for link in links for part in self._parts(link, in_order))

    def _parts(self, link: Link, in_order: Sequence[Link]) -> Iterator[Link]:
        """A summary's finish waits for all of its work, and its start holds all of it back.

        The other way round there is no such rule, so its first or last activity stands in.
        """
        before, after = link.predecessor, link.successor
        if before not in self.summaries and after not in self.summaries:
            yield link
            return
        leading, following = (
            self._edge(before, link.from_finish, in_order),
            self._edge(after, link.to_finish, in_order),
        )
        first, last = (
            self._extreme(leading, link.from_finish),
            self._extreme(following, link.to_finish),
        )
        for one in leading if link.from_finish else first:
            for other in last if link.to_finish else following:
                most = link.most if [one] == first and [other] == last else None
                yield replace(link, predecessor=one, successor=other, most=most)

    def _edge(self, key: str, finish: bool, in_order: Iterable[Link]) -> list[str]:
        """The activities that can be at a summary's finish, or at its start."""
        if key not in self.summaries:
            return [key]
        held = set(self.inside[key])
        inner = (k for k in in_order if k.predecessor in held and k.successor in held)
        covered = {link.predecessor if finish else link.successor for link in inner}
        return [leaf for leaf in self.inside[key] if leaf not in covered]

    def _extreme(self, keys: list[str], last: bool) -> list[str]:
        def place(key: str) -> tuple[float, int]:
            activity = self.leaves[key]
            start = math.inf if activity.start_at is None else activity.start_at
            return start + last * (activity.length or 0), activity.row

        return keys if len(keys) < 2 else [(max if last else min)(keys, key=place)]


def _inheriting(activity: Activity, summary: Activity) -> Activity:
    deadlines = [end for end in (activity.deadline, summary.deadline) if end is not None]
    pinned = summary.start_pinned and not summary.started
    return replace(
        activity,
        project=activity.project or summary.project,
        priority=summary.priority if activity.priority is None else activity.priority,
        sprint=activity.sprint or summary.sprint,
        version=activity.version or summary.version,
        rank=summary.rank if activity.rank is None else activity.rank,
        team=activity.team or summary.team,
        release=max(activity.release, summary.release, (summary.start or 0) * pinned),
        deadline=min(deadlines, default=None),
    )
