"""size: the cheapest capacities that meet a deadline."""

from __future__ import annotations

import math
from statistics import fmean

from workbench.forecasting.efforts import efforts
from workbench.model.errors import Issue
from workbench.model.records import Activity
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
    """The study itself if it has modes or workloads; else one in which each skill is a pool."""
    facts = study.facts
    if study.has("modes") or study.has("workloads"):
        if any(resource.renewable for resource in facts.resources.values()):
            return study
        raise study.error([Issue("there is nothing to size", "Add a renewable one.", "resources")])
    activities = list(facts.activities.values())
    able: dict[str, dict[str, None]] = {}
    for activity in (activity for activity in activities if activity.needs_person):
        holders = facts.skilled(activity.skill, 0) or facts.qualified(activity)
        able.setdefault(_role(activity), {}).update(dict.fromkeys(holders))
    if not able:
        mend = "Give activities a skill, or list resources with modes."
        raise study.error([Issue("there is nothing to size", mend, "activities")])
    day = study.settings.hours_per_day
    prices = {
        r: day * fmean([facts.people[n].rate for n in names] or [0]) for r, names in able.items()
    }
    priced = all(prices.values())
    hours = [_typical_hours(study, activity) for activity in activities]
    modes = []
    for activity, typical in zip(activities, hours, strict=True):
        days = activity.days
        if days is None and typical is not None:
            days = math.ceil(typical / day - TOLERANCE)
        if days is not None:
            heads = math.ceil((typical or 0) / (day * max(days, 1)) - TOLERANCE)
            demand = {_role(activity): max(heads, 1)} if activity.needs_person else {}
            modes.append({"activity": activity.id, "mode": "1", "days": days, **demand})
    return study.with_tables(
        **dict.fromkeys(_ABOUT_PEOPLE, ()),
        resources=[{"resource": r, "unit_cost": p if priced else 1} for r, p in prices.items()],
        prices=(),
        modes=modes,
        activities=study.activities.assign(skill="", person="", pinned=None, hours=hours),
    )


def _role(activity: Activity) -> str:
    role = activity.skill or "Other work"
    return f"{role} (role)" if TABLES["modes"].column(role) else role


def _typical_hours(study: Study, activity: Activity) -> float | None:
    known = (efforts(study).of(activity, name) for name in study.facts.qualified(activity))
    hours = [effort.fit_hours for effort in known if effort]
    return fmean(hours) if hours else activity.hours
