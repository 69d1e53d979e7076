"""size: the cheapest capacities that meet a deadline."""

from __future__ import annotations

import math
from statistics import fmean

from workbench.forecasting.efforts import efforts
from workbench.model.errors import Issue
from workbench.model.facts import Activity
from workbench.model.study import Study
from workbench.model.tables import TABLES
from workbench.questions.candidates import TOLERANCE
from workbench.questions.movable import pose_movable
from workbench.questions.posing import Posed, Request

_ABOUT_PEOPLE = ("people", "skills", "absences", "estimates", "barred", "timesheets")
_ROLE_NOTE = (
    "Each skill is sized as a role of full-time people, as fast and as dear as the average of "
    "those who have it now; levels and absences are left aside. A role's price is its cost for "
    "one day, or 1 where rates are missing."
)


def pose(study: Study, request: Request) -> Posed:
    if all(activity.deadline is None for activity in study.facts.activities.values()):
        mend = "Pass one (--deadline), or fill in deadline in settings or in projects."
        raise study.error([Issue("size needs a deadline", mend)])
    sized = with_pools(study)
    return pose_movable(sized, request, "team_cost", () if sized is study else (_ROLE_NOTE,))


def with_pools(study: Study) -> Study:
    """The study itself if it has pools to size; else one in which each skill is a pool."""
    facts = study.facts
    if any(resource.renewable for resource in facts.resources.values()):
        return study
    activities = list(facts.activities.values())
    skills = list(dict.fromkeys(activity.skill for activity in activities if activity.skill))
    if not skills or study.has("modes"):
        mend = "List renewable resources with modes, or give activities a skill and no modes."
        raise study.error([Issue("there is nothing to size", mend, "resources")])
    role = {s: f"{s} (role)" if TABLES["modes"].column(s) else s for s in skills}
    prices = {skill: _day_rate(study, skill) for skill in skills}
    priced = all(prices.values())
    hours = [_typical_hours(study, activity) for activity in activities]
    modes = []
    for activity, typical in zip(activities, hours, strict=True):
        days = activity.days
        if days is None and typical is not None:
            days = math.ceil(typical / study.settings.hours_per_day - TOLERANCE)
        if days is not None:
            demand = {role[activity.skill]: 1} if activity.skill else {}
            modes.append({"activity": activity.id, "mode": "1", "days": days, **demand})
    return study.with_tables(
        **dict.fromkeys(_ABOUT_PEOPLE, ()),
        resources=[{"resource": role[s], "unit_cost": prices[s] if priced else 1} for s in skills],
        prices=(),
        modes=modes,
        activities=study.activities.assign(skill="", person="", pinned=None, hours=hours),
    )


def _day_rate(study: Study, skill: str) -> float:
    holders = [person for person in study.facts.people.values() if skill in person.skills]
    return fmean(person.rate for person in holders) * study.settings.hours_per_day if holders else 0


def _typical_hours(study: Study, activity: Activity) -> float | None:
    known = (efforts(study).of(activity, name) for name in study.facts.qualified(activity))
    hours = [effort.fit_hours for effort in known if effort]
    return fmean(hours) if hours else activity.hours
