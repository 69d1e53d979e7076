"""When each open activity may start and end, in days, once the past has had its say."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from workbench.forecasting.work import Past, Work
from workbench.model.records import Activity, Link


class Windows:
    """For begun work, the start is that of the rest. ``planned`` is NaN where no delay counts."""

    def __init__(
        self,
        work: Work,
        activities: Sequence[Activity],
        past: Mapping[str, Past],
        *,
        levelling: bool,
    ) -> None:
        study = work.study
        self._timing, self._past = study.timing, past
        self._work = work
        self._now = study.facts.status or 0
        self._number = {activity.id: index for index, activity in enumerate(activities)}
        count = len(activities)
        self.release, self.earliest_end = np.zeros((2, count))
        self.latest_start, self.planned = np.full(count, np.inf), np.full(count, np.nan)
        self.deadline = np.array([np.inf if a.deadline is None else a.deadline for a in activities])
        self.pinned = np.zeros(count, dtype=bool)
        self.unpinned: list[str] = []
        self.lags: list[tuple[int, int, bool, bool, float]] = []
        for index, activity in enumerate(activities):
            self._own_dates(index, activity, levelling)
        pins = self.release.copy()
        for link in study.facts.links:
            self._link(link)
        self.pinned &= self.release == pins

    def _own_dates(self, index: int, activity: Activity, levelling: bool) -> None:
        if begun := self._past.get(activity.id):
            self.planned[index] = self._work.goes_on(activity, begun)
            self.release[index] = self.planned[index] if levelling else begun.resume
            return
        self.release[index] = max(activity.release, self._now)
        if (start := activity.start_at) is None:
            return
        self.planned[index] = start
        if levelling or activity.start_pinned:
            self.release[index] = max(self.release[index], start)
        if activity.start_pinned and start < self._now:
            self.unpinned.append(activity.id)
        elif activity.start_pinned:
            self.latest_start[index], self.pinned[index] = start, True

    def fact(self, name: str, finish: bool) -> float | None:
        """The moment of a start or finish that has already happened."""
        begun = self._past.get(name)
        if begun is None or (finish and begun.left):
            return None
        return begun.resume if finish else begun.start

    def _link(self, link: Link) -> None:
        least, most = self._timing.lags(link)
        if self.fact(link.successor, link.to_finish) is not None:
            return
        after = self._number[link.successor]
        if (moment := self.fact(link.predecessor, link.from_finish)) is None:
            before = self._number[link.predecessor]
            self.lags.append((before, after, link.from_finish, link.to_finish, least))
            if most is not None:
                self.lags.append((after, before, link.to_finish, link.from_finish, -most))
            return
        lower = self.earliest_end if link.to_finish else self.release
        lower[after] = max(lower[after], moment + least)
        if most is not None and moment + most >= self._now:
            upper = self.deadline if link.to_finish else self.latest_start
            upper[after] = min(upper[after], moment + most)
