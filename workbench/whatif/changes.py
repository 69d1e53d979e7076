"""The changes that a scenario is made of. Class and field names are part of the saved format."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import Any, ClassVar, TypeVar

from workbench.model import editing
from workbench.model.errors import InputError, Issue
from workbench.model.frames import Point
from workbench.model.study import Study
from workbench.questions.candidates import obstacle

Record = TypeVar("Record")


class Change(ABC):
    """One edit. ``apply`` gives a new study, and ``describe`` says the edit in words."""

    stage: ClassVar[int] = 1
    """In a scenario, lower stages go first: a hire before their pin, and a replan last."""

    @abstractmethod
    def apply(self, study: Study) -> Study: ...

    @abstractmethod
    def describe(self) -> str: ...


def _one_or_all(what: str, name: str | None, known: Mapping[str, Record]) -> Mapping[str, Record]:
    if name is None:
        return known
    editing.check_known(what, name, known)
    return {name: known[name]}


def _percent(factor: float) -> str:
    return f"{round(100 * (factor - 1), 1):+g}%"


def _day(point: Point) -> str:
    return f"day {point}" if isinstance(point, int) else str(point)


def _check_positive(what: str, factor: float) -> None:
    if not 0 < factor < math.inf:
        raise InputError(Issue(f"The factor for {what} is {factor:g}", "Use one above zero."))


@dataclass(frozen=True)
class ScaleRate(Change):
    """Multiply one person's rate, or everyone's."""

    factor: float
    person: str | None = None

    def apply(self, study: Study) -> Study:
        people = _one_or_all("person", self.person, study.facts.people)
        rates = {name: person.rate * self.factor for name, person in people.items()}
        study = editing.with_cells(study, "people", {"rate": rates})
        if not study.has("estimates"):
            return study
        estimates = study.estimates
        estimates.loc[estimates["person"].isin(list(people)), "rate"] *= self.factor
        return study.with_tables(estimates=estimates)

    def describe(self) -> str:
        return f"Rate of {self.person or 'everyone'} {_percent(self.factor)}"


@dataclass(frozen=True)
class ScaleSpeed(Change):
    """Multiply a person's speed, or everyone's: at 1.25, work takes a fifth fewer hours."""

    factor: float
    person: str | None = None

    def apply(self, study: Study) -> Study:
        _check_positive("speed", self.factor)
        people = _one_or_all("person", self.person, study.facts.people)
        factors = {name: person.hours_factor / self.factor for name, person in people.items()}
        return editing.with_cells(study, "people", {"hours_factor": factors})

    def describe(self) -> str:
        return f"Speed of {self.person or 'everyone'} {_percent(self.factor)}"


@dataclass(frozen=True)
class ScaleAvailability(Change):
    """Multiply a person's working day and available hours, or everyone's."""

    factor: float
    person: str | None = None

    def apply(self, study: Study) -> Study:
        _check_positive("availability", self.factor)
        people = _one_or_all("person", self.person, study.facts.people).values()
        day = {p.name: p.hours_per_day * self.factor for p in people}
        total = {p.name: p.available_hours * self.factor for p in people if p.available_hours}
        return editing.with_cells(study, "people", {"hours_per_day": day, "available_hours": total})

    def describe(self) -> str:
        return f"Availability of {self.person or 'everyone'} {_percent(self.factor)}"


@dataclass(frozen=True)
class ScaleValue(Change):
    """Multiply one project's value, or every project's."""

    factor: float
    project: str | None = None

    def apply(self, study: Study) -> Study:
        projects = _one_or_all("project", self.project, study.facts.projects)
        values = {name: project.value * self.factor for name, project in projects.items()}
        return editing.with_cells(study, "projects", {"value": values})

    def describe(self) -> str:
        return f"Value of {self.project or 'every project'} {_percent(self.factor)}"


@dataclass(frozen=True)
class Weight(Change):
    weight: float
    project: str

    def apply(self, study: Study) -> Study:
        editing.check_known("project", self.project, study.facts.projects)
        return editing.with_cells(study, "projects", {"weight": {self.project: self.weight}})

    def describe(self) -> str:
        return f"Weight of {self.project} {self.weight:g}"


@dataclass(frozen=True)
class Capacity(Change):
    units: int
    resource: str

    def apply(self, study: Study) -> Study:
        editing.check_known("resource", self.resource, study.facts.resources)
        return editing.with_cells(study, "resources", {"capacity": {self.resource: self.units}})

    def describe(self) -> str:
        return f"Capacity of {self.resource} {self.units}"


@dataclass(frozen=True)
class Deadline(Change):
    """Set, or with None lift, one project's deadline or that of all work."""

    day: Point | None
    project: str | None = None

    def apply(self, study: Study) -> Study:
        if self.project is None:
            return study.with_settings(deadline=self.day)
        editing.check_known("project", self.project, study.facts.projects)
        return editing.with_cells(study, "projects", {"deadline": {self.project: self.day}})

    def describe(self) -> str:
        whose = f" for {self.project}" if self.project else ""
        return f"No deadline{whose}" if self.day is None else f"Deadline{whose} {_day(self.day)}"


@dataclass(frozen=True)
class Caution(Change):
    """Fit forecast work at a quantile or, with None, at its expected hours."""

    quantile: float | None

    def apply(self, study: Study) -> Study:
        return study.with_settings(caution=self.quantile)

    def describe(self) -> str:
        return "No caution" if self.quantile is None else f"Caution {self.quantile:.0%}"


@dataclass(frozen=True)
class ChangeCost(Change):
    """Take an activity from its current person only if that saves more than this."""

    amount: float

    def apply(self, study: Study) -> Study:
        return study.with_settings(change_cost=self.amount)

    def describe(self) -> str:
        return f"Each change must save {self.amount:g}"


@dataclass(frozen=True)
class DelayProject(Change):
    """Move a project's starts and release later by some working days. Its deadline stays."""

    days: int
    project: str

    def apply(self, study: Study) -> Study:
        editing.check_known("project", self.project, study.facts.projects)
        theirs = [a.id for a in study.facts.activities.values() if a.project == self.project]
        release = study.calendar.point(
            max(study.facts.projects[self.project].release + self.days, 0)
        )
        study = editing.with_starts_moved(study, theirs, self.days)
        return editing.with_cells(study, "projects", {"release": {self.project: release}})

    def describe(self) -> str:
        return f"{self.project} {self.days} working day{'s' * (self.days != 1)} later"


@dataclass(frozen=True)
class AddAbsence(Change):
    person: str
    start: Point
    end: Point

    def apply(self, study: Study) -> Study:
        editing.check_known("person", self.person, study.facts.people)
        return editing.with_rows(study, "absences", [vars(self)])

    def describe(self) -> str:
        return f"{self.person} away from {_day(self.start)} to {_day(self.end)}"


@dataclass(frozen=True)
class Hire(Change):
    """Add a person, forecast like anyone without a history.

    They have the rate, skills and estimates of ``like``, if given, and ``skills`` at any level.
    With neither ``like`` nor ``rate``, they cost the team's mean.
    """

    person: str
    like: str | None = None
    skills: tuple[str, ...] = ()
    rate: float | None = None
    stage = 0

    def apply(self, study: Study) -> Study:
        if self.person in study.facts.people:
            raise InputError(Issue(f"{self.person} is already in the study", "Use another name."))
        rates = [person.rate for person in study.facts.people.values()]
        if self.like is None:
            study = editing.with_rows(study, "people", [{"person": self.person}])
        else:
            editing.check_known("person", self.like, study.facts.people)
            study = editing.with_colleague(study, self.person, self.like)
        if self.rate is not None or self.like is None:
            rate = fmean(rates or [0]) if self.rate is None else self.rate
            study = editing.with_cells(study, "people", {"rate": {self.person: rate}})
            estimates = study.estimates
            estimates.loc[estimates["person"] == self.person, "rate"] = math.nan
            study = study.with_tables(estimates=estimates)
        return editing.with_skills(study, self.person, dict.fromkeys(self.skills, math.inf))

    def describe(self) -> str:
        like = f" like {self.like}" if self.like else ""
        skills = f" for {', '.join(self.skills)}" if self.skills else ""
        return f"Hire {self.person}{like}{skills}" + (f" at {self.rate:g}" if self.rate else "")


@dataclass(frozen=True)
class Train(Change):
    """Give a person a skill; by default at the highest level that any activity asks for."""

    person: str
    skill: str
    level: float | None = None
    stage = 0

    def apply(self, study: Study) -> Study:
        editing.check_known("person", self.person, study.facts.people)
        needed = [a.level for a in study.facts.activities.values() if a.skill == self.skill]
        editing.check_known("skill", self.skill, {a.skill for a in study.facts.activities.values()})
        held = study.facts.people[self.person].skills.get(self.skill, 0)
        level = max(needed) if self.level is None else self.level
        return editing.with_skills(study, self.person, {self.skill: max(level, held)})

    def describe(self) -> str:
        level = "" if self.level is None else f" to level {self.level:g}"
        return f"Train {self.person} in {self.skill}{level}"


def _barred(study: Study, pairs: list[tuple[str, str]]) -> Study:
    """Bars leave the current plan in place, so that savings keep their baseline."""
    activities = study.facts.activities
    released = {name: False for name, person in pairs if activities[name].person == person}
    if any(activities[name].pinned for name in released):
        study = editing.with_cells(study, "activities", {"pinned": released})
    return editing.with_rows(study, "barred", ({"activity": a, "person": p} for a, p in pairs))


@dataclass(frozen=True)
class RemovePerson(Change):
    person: str

    def apply(self, study: Study) -> Study:
        facts = study.facts
        editing.check_known("person", self.person, facts.people)
        theirs = (
            a for a in facts.activities.values() if self.person in (*facts.qualified(a), a.person)
        )
        return _barred(study, [(activity.id, self.person) for activity in theirs])

    def describe(self) -> str:
        return f"Without {self.person}"


@dataclass(frozen=True)
class Forbid(Change):
    activity: str
    person: str

    def apply(self, study: Study) -> Study:
        editing.check_known("activity", self.activity, study.facts.activities)
        editing.check_known("person", self.person, study.facts.people)
        return _barred(study, [(self.activity, self.person)])

    def describe(self) -> str:
        return f"{self.activity} not by {self.person}"


@dataclass(frozen=True)
class Pin(Change):
    activity: str
    person: str

    def apply(self, study: Study) -> Study:
        editing.check_known("activity", self.activity, study.facts.activities)
        editing.check_known("person", self.person, study.facts.people)
        activity = study.facts.activities[self.activity]
        if self.person not in study.facts.qualified(activity):
            lack = obstacle(study, activity, self.person, None)
            cause = f'"{self.activity}" cannot be pinned: {lack}'
            raise InputError(Issue(cause, "Train them first, or choose someone else."))
        others = {*study.facts.qualified(activity), activity.person} - {self.person, ""}
        return _barred(study, [(self.activity, other) for other in sorted(others)])

    def describe(self) -> str:
        return f"{self.activity} by {self.person}"


@dataclass(frozen=True)
class ReplanFrom(Change):
    """Work that started before a day keeps its person and start; the rest waits for that day."""

    day: Point
    stage = 2

    def apply(self, study: Study) -> Study:
        study = editing.explicit(study)
        if study.calendar.start_date is None and not isinstance(self.day, int):
            raise InputError(Issue("The study has no dates", "Replan from a working-day number."))
        today, activities = study.calendar.start_offset(self.day), study.facts.activities.values()
        due = (a for a in activities if a.start is not None and a.start < today)
        # Work that needs someone and has nobody cannot have begun.
        started = {a.id: a for a in due if a.person or not a.needs_person}
        waiting = (a.id for a in activities if a.id not in started and a.release < today)
        cells: dict[str, Mapping[str, Any]] = {
            "under_way": dict.fromkeys(started, True),
            "not_before": dict.fromkeys(waiting, self.day),
        }
        study = editing.with_cells(study, "activities", cells)
        begun = {activity.project: True for activity in started.values()}
        return editing.with_cells(study, "projects", {"mandatory": begun})

    def describe(self) -> str:
        return f"Replan from {_day(self.day)}"
