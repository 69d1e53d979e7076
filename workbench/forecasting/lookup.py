"""The forecasts of a study's seats for each candidate, made in bulk and looked up one by one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from workbench.forecasting.choice import Fitted
from workbench.model.records import Activity, Seat

People = tuple[str, ...]
_MOST_KEPT = 200_000


class Task(NamedTuple):
    """What a forecast knows of a seat. ``author`` is taken to have made the estimate."""

    skill: str
    project: str
    estimate: float | None
    author: str

    @classmethod
    def of(cls, activity: Activity, seat: Seat) -> Task:
        return cls(seat.skill, activity.project, seat.hours, activity.estimated_by or seat.person)


class Forecasts:
    """Expected hours, and the hours to set aside at the quantile ``caution``."""

    def __init__(self, fit: Fitted, caution: float | None) -> None:
        self._fit, self._caution = fit, caution
        self._known: dict[Task, list[tuple[dict[str, int], np.ndarray]]] = {}
        self._made: set[tuple[Task, People]] = set()
        self.size = 0

    def add(self, wanted: Mapping[People, Sequence[Task]]) -> None:
        """Forecasts each group's tasks for each of its people."""
        groups = [
            (people, new)
            for people, tasks in wanted.items()
            if (new := [task for task in dict.fromkeys(tasks) if (task, people) not in self._made])
        ]
        if not groups:
            return
        names = pd.Index(list({name: None for people in wanted for name in people}), dtype=object)
        tasks = [task for _, theirs in groups for task in theirs]
        counts = [len(people) for people, theirs in groups for _ in theirs]
        who = [np.tile(names.get_indexer(pd.Index(p, dtype=object)), len(t)) for p, t in groups]
        # As categories, names are compared once each and not once for each candidate.
        table = task_table(tasks, [""] * len(tasks))
        table = table.astype(dict.fromkeys(("skill", "project", "author"), "category"))
        table = table.take(np.repeat(np.arange(len(tasks)), counts)).reset_index(drop=True)
        table["person"] = pd.Categorical.from_codes(np.concatenate(who), names)
        hours = self._fit.hours(table)
        cautious = self._fit.quantiles(table, [self._caution])[:, 0] if self._caution else hours
        both, first = np.column_stack([hours, cautious]), 0
        for people, theirs in groups:
            places = {name: place for place, name in enumerate(people)}
            for task in theirs:
                self._known.setdefault(task, []).append((places, both[first : first + len(people)]))
                self._made.add((task, people))
                first += len(people)
        self.size += first

    def one(self, task: Task, person: str) -> list[float]:
        for places, values in self._known.get(task, ()):
            if (place := places.get(person)) is not None:
                found: list[float] = values[place].tolist()
                return found
        self.add({(person,): [task]})
        return self.one(task, person)

    def many(self, task: Task, people: People) -> tuple[np.ndarray, np.ndarray]:
        if not people:
            return np.zeros(0), np.zeros(0)
        for places, values in self._known.get(task, ()):
            if None not in (rows := list(map(places.get, people))):
                hours, cautious = values[np.array(rows)].T
                return hours, cautious
        self.add({people: [task]})
        return self.many(task, people)


_latest: dict[tuple[Fitted, float | None], Forecasts] = {}


def forecasts(fit: Fitted, caution: float | None) -> Forecasts:
    """The last study's again, where they can serve: most what-ifs change no forecast."""
    found = _latest.get((fit, caution))
    if found is None or found.size > _MOST_KEPT:
        found = Forecasts(fit, caution)
        _latest.clear()
        _latest[fit, caution] = found
    return found


def task_table(tasks: Sequence[Task], people: Sequence[str]) -> pd.DataFrame:
    """The table that forecasters take."""
    table = pd.DataFrame(tasks, columns=list(Task._fields), dtype=object)
    return table.astype({"estimate": float}).assign(person=pd.Series(people, dtype=object))
