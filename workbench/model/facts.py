"""A study's tables as plain records, with defaults applied and time in offsets."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from workbench.model.calendar import Calendar
from workbench.model.frames import Point, filled_rows
from workbench.model.settings import Settings
from workbench.model.tables import TABLES

Span = tuple[int, int]
"""Start and end offset; the end is not included."""


@dataclass(frozen=True)
class Person:
    name: str
    rate: float
    available_hours: float | None
    hours_per_day: float
    skill_budget: float | None
    hours_factor: float
    skills: Mapping[str, float]
    absences: tuple[Span, ...]

    def is_away(self, start: int, end: int) -> bool:
        return bool(self.absences) and any(
            max(start, first) < min(end, last) for first, last in self.absences
        )


@dataclass(frozen=True)
class Project:
    name: str
    value: float
    weight: float
    mandatory: bool
    release: int
    deadline: int | None
    due: int | None
    bonus_per_day: float
    penalty_per_day: float


class Estimate(NamedTuple):
    hours: float
    rate: float | None


@dataclass(frozen=True)
class Mode:
    name: str
    days: int
    demands: Mapping[str, int]


@dataclass(frozen=True)
class Activity:
    """``release`` and ``deadline`` are the tightest of its own, its project's and the study's."""

    id: str
    row: int
    project: str
    name: str
    skill: str
    level: float
    start: int | None
    days: int | None
    hours: float | None
    person: str
    pinned: bool
    start_pinned: bool
    started: bool
    actual_hours: float | None
    release: int
    deadline: int | None
    estimates: Mapping[str, Estimate]
    barred: frozenset[str]
    modes: tuple[Mode, ...]
    workloads: Mapping[str, float]

    @property
    def needs_person(self) -> bool:
        return bool(self.skill or self.estimates or self.person)


@dataclass(frozen=True)
class Link:
    row: int
    predecessor: str
    successor: str
    type: str
    min_lag: int
    max_lag: int | None

    @property
    def from_finish(self) -> bool:
        return self.type[0] == "F"

    @property
    def to_finish(self) -> bool:
        return self.type[1] == "F"


@dataclass(frozen=True)
class Resource:
    """``tiers`` are (first unit, price of each unit from there), in order."""

    name: str
    capacity: int | None
    renewable: bool
    unit_cost: float
    tiers: tuple[tuple[int, float], ...]
    boosts: Mapping[str, float]


def merged(spans: Iterable[Span]) -> tuple[Span, ...]:
    """The same days as stretches in order that do not touch."""
    joined: list[Span] = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return tuple(joined)


def _whole(value: float | None) -> int | None:
    return None if value is None else int(value)


class Facts:
    """Records in table order, built on first use. A blank name or identifier is ``""``."""

    def __init__(
        self, frames: Mapping[str, pd.DataFrame], settings: Settings, calendar: Calendar
    ) -> None:
        self._frames = frames
        self._settings = settings
        self._calendar = calendar
        self._qualified: dict[tuple[str, float], tuple[str, ...]] = {}

    def _rows(self, table: str) -> list[dict[str, Any]]:
        return filled_rows(table, self._frames[table])

    def _grouped(self, table: str, by: str) -> defaultdict[str, list[dict[str, Any]]]:
        groups = defaultdict(list)
        for row in self._rows(table):
            groups[row[by]].append(row)
        return groups

    def _listed_or_implied(self, table: str, *mentions: str) -> list[dict[str, Any]]:
        """The table's rows or, where it is empty, default rows for the names used elsewhere."""
        if len(self._frames[table]):
            return self._rows(table)
        (key,) = TABLES[table].key
        names = (name for other in mentions for name in self._frames[other][key].unique() if name)
        defaults = {column.name: column.default for column in TABLES[table].columns}
        return [{**defaults, key: name} for name in dict.fromkeys(names)]

    def _begins(self, point: Point | None) -> int:
        return 0 if point is None else max(self._calendar.start_offset(point), 0)

    def _ends(self, point: Point | None) -> int | None:
        return None if point is None else self._calendar.end_offset(point)

    @cached_property
    def deadline(self) -> int | None:
        """The end offset by which all work must finish."""
        return self._ends(self._settings.deadline)

    @cached_property
    def people(self) -> Mapping[str, Person]:
        skills = self._skills()
        absences = self._grouped("absences", "person")
        rows = self._listed_or_implied("people", "skills", "estimates", "activities", "timesheets")
        return {
            row["person"]: Person(
                name=row["person"],
                rate=row["rate"],
                available_hours=row["available_hours"],
                hours_per_day=row["hours_per_day"] or self._settings.hours_per_day,
                skill_budget=row["skill_budget"],
                hours_factor=row["hours_factor"],
                skills=skills[row["person"]],
                absences=self._away(absences[row["person"]]),
            )
            for row in rows
        }

    def _skills(self) -> defaultdict[str, dict[str, float]]:
        skills: defaultdict[str, dict[str, float]] = defaultdict(dict)
        for row in self._rows("skills"):
            skills[row["person"]][row["skill"]] = row["level"]
        if not skills:
            # Timesheets show what a person has done, not how well: any level is accepted.
            done = self._frames["timesheets"][["person", "skill"]].drop_duplicates()
            for person, skill in zip(done["person"], done["skill"], strict=True):
                if skill:
                    skills[person][skill] = math.inf
        return skills

    def _away(self, absences: list[dict[str, Any]]) -> tuple[Span, ...]:
        spans = [(self._begins(a["start"]), self._calendar.end_offset(a["end"])) for a in absences]
        return merged(spans)

    @cached_property
    def projects(self) -> Mapping[str, Project]:
        return {
            row["project"]: Project(
                name=row["project"],
                value=row["value"],
                weight=row["weight"],
                mandatory=row["mandatory"],
                release=self._begins(row["release"]),
                deadline=self._ends(row["deadline"]),
                due=self._ends(row["due"]),
                bonus_per_day=row["bonus_per_day"],
                penalty_per_day=row["penalty_per_day"],
            )
            for row in self._listed_or_implied("projects", "activities")
        }

    @cached_property
    def activities(self) -> Mapping[str, Activity]:
        estimates = self._estimates()
        barred = self._grouped("barred", "activity")
        workloads = self._grouped("workloads", "activity")
        modes = self._modes()
        activities = {}
        for row in self._rows("activities"):
            key, project = row["activity"], self.projects.get(row["project"])
            deadlines = (
                self.deadline,
                self._ends(row["not_after"]),
                project.deadline if project else None,
            )
            activities[key] = Activity(
                id=key,
                row=row["row"],
                project=row["project"],
                name=row["name"],
                skill=row["skill"],
                level=row["level"],
                start=None if row["start"] is None else self._calendar.start_offset(row["start"]),
                days=_whole(row["days"]),
                hours=row["hours"],
                person=row["person"],
                pinned=row["pinned"] or (row["under_way"] and bool(row["person"])),
                start_pinned=row["start_pinned"] or row["under_way"],
                started=row["under_way"],
                actual_hours=row["actual_hours"],
                release=max(self._begins(row["not_before"]), project.release if project else 0),
                deadline=min((end for end in deadlines if end is not None), default=None),
                estimates=estimates[key],
                barred=frozenset(bar["person"] for bar in barred[key]),
                modes=tuple(modes[key]),
                workloads={load["resource"]: load["work"] for load in workloads[key]},
            )
        return activities

    def _estimates(self) -> defaultdict[str, dict[str, Estimate]]:
        """Read by column, since this table can have a row for every activity and person."""
        frame = self._frames["estimates"]
        columns = (frame[name].tolist() for name in ("activity", "person", "hours", "rate"))
        estimates: defaultdict[str, dict[str, Estimate]] = defaultdict(dict)
        for activity, person, hours, rate in zip(*columns, strict=True):
            estimates[activity][person] = Estimate(hours, None if math.isnan(rate) else rate)
        return estimates

    def _modes(self) -> defaultdict[str, list[Mode]]:
        demands = {name: self._frames["modes"][name].tolist() for name in self.resources}
        modes = defaultdict(list)
        for index, row in enumerate(self._rows("modes")):
            used = {name: int(units[index]) for name, units in demands.items() if units[index] > 0}
            modes[row["activity"]].append(Mode(row["mode"], int(row["days"]), used))
        return modes

    @cached_property
    def links(self) -> tuple[Link, ...]:
        return tuple(
            Link(
                row=row["row"],
                predecessor=row["predecessor"],
                successor=row["successor"],
                type=row["type"],
                min_lag=int(row["min_lag"]),
                max_lag=_whole(row["max_lag"]),
            )
            for row in self._rows("links")
        )

    @cached_property
    def resources(self) -> Mapping[str, Resource]:
        prices = self._grouped("prices", "resource")
        support = self._grouped("support", "primary")
        return {
            row["resource"]: Resource(
                name=row["resource"],
                capacity=_whole(row["capacity"]),
                renewable=row["renewable"],
                unit_cost=row["unit_cost"],
                tiers=tuple(
                    sorted((int(t["from_unit"]), t["unit_cost"]) for t in prices[row["resource"]])
                ),
                boosts={helper["support"]: helper["boost"] for helper in support[row["resource"]]},
            )
            for row in self._rows("resources")
        }

    def skilled(self, skill: str, level: float) -> tuple[str, ...]:
        """Everyone who has a skill at a level or above."""
        if (skill, level) not in self._qualified:
            self._qualified[skill, level] = tuple(
                name
                for name, person in self.people.items()
                if person.skills.get(skill, -1) >= level
            )
        return self._qualified[skill, level]

    def qualified(self, activity: Activity) -> tuple[str, ...]:
        """Everyone able to do an activity, before pins and bars, in table order."""
        if activity.person and not activity.skill and not activity.estimates:
            return (activity.person,)
        skilled = self.skilled(activity.skill, activity.level)
        if not activity.estimates:
            return skilled
        return tuple(sorted({*skilled, *activity.estimates}, key=self._table_order.__getitem__))

    @cached_property
    def _table_order(self) -> Mapping[str, int]:
        return {name: index for index, name in enumerate(self.people)}

    def eligible(self, activity: Activity) -> tuple[str, ...]:
        """Everyone who may be given an activity."""
        if activity.started and activity.person:
            return (activity.person,)
        allowed = (name for name in self.qualified(activity) if name not in activity.barred)
        return tuple(name for name in allowed if not activity.pinned or name == activity.person)
