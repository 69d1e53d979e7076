"""Changes to who is on the team, and to what they can give."""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import fmean, median

from workbench.forecasting.work import Work, current_people
from workbench.model import editing
from workbench.model.errors import InputError, Issue, did_you_mean
from workbench.model.frames import Point
from workbench.model.study import Study
from workbench.whatif.changes.base import (
    Change,
    check_day,
    check_positive,
    day_words,
    in_part,
    one_or_all,
    percent,
    read_days,
    refusal,
    unchanged,
)
from workbench.whatif.changes.past import with_past_written

_HOURS_IN_A_DAY = 24


@dataclass(frozen=True)
class ScaleSpeed(Change):
    """Multiply a person's speed, or everyone's: at 1.25, work takes a fifth fewer hours."""

    factor: float
    person: str | None = None

    def apply(self, study: Study) -> Study:
        check_positive("speed", self.factor)
        people = one_or_all("person", self.person, study.facts.people)
        if self.factor == 1 or not people:
            return unchanged(self, study, "it is so already" if people else "there are no people")
        factors = {name: person.hours_factor / self.factor for name, person in people.items()}
        study = editing.with_cells(with_past_written(study), "people", {"hours_factor": factors})
        if not (finished := [a.id for a in study.facts.activities.values() if a.finished]):
            return study
        estimates = study.estimates
        spent = estimates["activity"].isin(finished) & estimates["person"].isin(list(people))
        # The factor also divides the estimates of finished work, which took what it took.
        estimates.loc[spent, "hours"] *= self.factor
        return study.with_tables(estimates=estimates) if spent.any() else study

    def describe(self) -> str:
        return f"Speed of {self.person or 'everyone'} {percent(self.factor)}"


@dataclass(frozen=True)
class ScaleAvailability(Change):
    """Multiply a person's working day and available hours, or everyone's. Work keeps its size."""

    factor: float
    person: str | None = None

    def apply(self, study: Study) -> Study:
        check_positive("availability", self.factor)
        people = one_or_all("person", self.person, study.facts.people).values()
        if self.factor == 1 or not people:
            return unchanged(self, study, "it is so already" if people else "there are no people")
        if max(p.hours_per_day for p in people) * self.factor > _HOURS_IN_A_DAY:
            raise refusal(self, "a working day would pass 24 hours", "Use a smaller factor.")
        total = {p.name: p.available_hours * self.factor for p in people if p.available_hours}
        day = {p.name: p.day_factor * self.factor for p in people}
        cells = {"day_factor": day, "available_hours": total}
        return editing.with_cells(with_past_written(study), "people", cells)

    def describe(self) -> str:
        return f"Availability of {self.person or 'everyone'} {percent(self.factor)}"


@dataclass(frozen=True)
class Focus(Change):
    """Give the plan this share of everyone's time: at 1, the team works on nothing else."""

    share: float

    def apply(self, study: Study) -> Study:
        if not 0 < self.share <= 1:
            raise refusal(self, "a focus is a share of the time", "Give one from 0 to 1, like 0.8.")
        if not study.timing.in_hours:
            raise refusal(self, "a plan in whole days has all of each day", "Set timing to hours.")
        return with_past_written(study).with_settings(focus=self.share)

    def describe(self) -> str:
        return f"{self.share:.0%} of the time on this plan"


@dataclass(frozen=True)
class AddAbsence(Change):
    person: str
    start: Point
    end: Point

    def __post_init__(self) -> None:
        read_days(self, "start", "end")

    def apply(self, study: Study) -> Study:
        facts, calendar = study.facts, study.calendar
        editing.check_known("person", self.person, facts.people)
        changed = editing.with_rows(study, "absences", [vars(self)])
        check_day(study, self.start)
        now = self._past_ends(study)
        if now and calendar.start_offset(self.start) < now:
            reason = f"their work up to {calendar.describe_end(now)} has happened"
            if calendar.end_offset(self.end) <= now:
                return unchanged(self, study, reason)
            rest = AddAbsence(self.person, calendar.point(now), self.end).apply(study)
            return in_part(self, rest, f"{reason}, so the absence starts after that")
        if changed.facts.people[self.person].absences == facts.people[self.person].absences:
            return unchanged(self, study, "they do not work on those days anyway")
        return changed

    def _past_ends(self, study: Study) -> int:
        """In hours an absence pauses work, so one in the past would move what has happened."""
        if not study.timing.pauses:
            return 0
        theirs = (a for a in study.facts.activities.values() if self.person in current_people(a))
        ends = [past.resume for a in theirs if a.finished and (past := Work.of(study).past(a))]
        return max(study.facts.status or 0, math.ceil(max(ends, default=0)))

    def describe(self) -> str:
        return f"{self.person} away from {day_words(self.start)} to {day_words(self.end)}"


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

    def __post_init__(self) -> None:
        given: object = self.skills
        skills = (given,) if isinstance(given, str) else self.skills or ()
        object.__setattr__(self, "skills", tuple(filter(None, skills)))

    def apply(self, study: Study) -> Study:
        if self.person in study.facts.people:
            raise InputError(Issue(f"{self.person} is already in the study", "Use another name."))
        capacity = Work.of(study).capacity
        if unnamed := next(filter(capacity.is_whole_team, study.facts.people), None):
            cause = f'the export names nobody, so how many people "{unnamed}" is cannot be told'
            fix = "List them in people, or change its availability: a fifth member is 125%."
            raise refusal(self, cause, fix)
        rates = [person.rate for person in study.facts.people.values() if person.rate]
        day = self._paced_day(study)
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
        if capacity.tracker:
            study = editing.with_cells(study, "people", {"new": {self.person: True}})
        if day:
            study = editing.with_cells(study, "people", {"hours_per_day": {self.person: day}})
        hired = editing.with_skills(study, self.person, dict.fromkeys(self.skills, math.inf))
        return self._with_remarks(hired)

    def _paced_day(self, study: Study) -> float | None:
        """With no history they would work full days beside colleagues at their real pace."""
        people = study.facts.people
        days = {
            name: day / people[name].day_factor
            for name, day in Work.of(study).paces.measured.items()
        }
        return days.get(self.like) if self.like else median(days.values()) if days else None

    def _with_remarks(self, hired: Study) -> Study:
        facts, asked = hired.facts, editing.levels_asked(hired)
        if unused := [skill for skill in self.skills if skill not in asked]:
            hint = did_you_mean(unused[0], asked, "Check the spelling")
            return in_part(self, hired, f'no work needs the skill "{unused[0]}". {hint}')
        seats = ((a, seat) for a in facts.activities.values() for seat in a.seats)
        if any(self.person in facts.eligible_for(*pair) for pair in seats):
            return hired
        reason = "no open work is for them. Give them skills, or set anyone_can_do_anything"
        return in_part(self, hired, reason)

    def describe(self) -> str:
        like = f" like {self.like}" if self.like else ""
        skills = f" for {', '.join(self.skills)}" if self.skills else ""
        return f"Hire {self.person}{like}{skills}" + (f" at {self.rate:g}" if self.rate else "")


@dataclass(frozen=True)
class Train(Change):
    """Give a person a skill; by default at the highest level that any work asks for."""

    person: str
    skill: str
    level: float | None = None
    stage = 0

    def apply(self, study: Study) -> Study:
        editing.check_known("person", self.person, study.facts.people)
        asked = editing.levels_asked(study)
        editing.check_known("skill", self.skill, asked)
        level = asked[self.skill] if self.level is None else self.level
        if study.facts.people[self.person].skills.get(self.skill, -1) >= level:
            return unchanged(self, study, "they have that skill already")
        return editing.with_skills(study, self.person, {self.skill: level})

    def describe(self) -> str:
        level = "" if self.level is None else f" to level {self.level:g}"
        return f"Train {self.person} in {self.skill}{level}"
