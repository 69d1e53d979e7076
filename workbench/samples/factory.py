"""The software factory: six candidate projects on fixed dates, staffed by hand."""

from __future__ import annotations

import math
from collections import defaultdict
from random import Random

from workbench.samples.firm import (
    FIRST_DAY,
    OPTIMISM,
    WORKERS,
    Row,
    Tables,
    Worker,
    history,
    settings,
    weekday,
)

# Project, code, first offset, size, value per estimated hour, mandatory.
_PROJECTS = (
    ("Customer portal", "CP", 0, 1.2, 105, True),
    ("Billing engine", "BE", 7, 1.3, 96, False),
    ("Mobile app", "MA", 15, 1.0, 88, False),
    ("Intranet refresh", "IR", 25, 0.7, 42, False),
    ("Data warehouse", "DW", 32, 1.1, 74, False),
    ("Partner API", "PA", 42, 0.8, 47, False),
)

# Name, skill, usual hours, the steps that it waits for.
_STEPS = (
    ("Requirements", "Analysis", 28, ()),
    ("Architecture", "Design", 24, (0,)),
    ("Data model", "Database", 24, (1,)),
    ("Screen design", "Design", 20, (1,)),
    ("Services", "Backend", 48, (2,)),
    ("Screens", "Frontend", 44, (3,)),
    ("Data migration", "Database", 24, (2,)),
    ("Integration", "Backend", 24, (4, 5)),
    ("System test", "Testing", 32, (6, 7)),
    ("Acceptance", "Analysis", 12, (8,)),
)

_ABSENCES = (("Carla", 25, 29), ("Diogo", 40, 49), ("Elena", 14, 18), ("Grace", 52, 55))
_PRODUCTIVE_HOURS_A_DAY = 5.5
_MARGIN = 1.12


def factory(seed: int) -> Tables:
    chance = Random(seed)
    activities: list[Row] = []
    links: list[Row] = []
    projects = []
    for project, code, offset, size, price, mandatory in _PROJECTS:
        own = _activities(project, code, offset, size, chance)
        activities += own
        links += [
            {"predecessor": own[before]["activity"], "successor": activity["activity"]}
            for activity, step in zip(own, _STEPS, strict=True)
            for before in step[3]
        ]
        value = round(price * sum(activity["hours"] for activity in own), -2)
        projects.append({"project": project, "value": value, "mandatory": mandatory})
    _staff_by_hand(activities, chance)
    return {
        "settings": settings(hours_per_day=8),
        "people": [{"person": w.name, "rate": w.rate, "available_hours": 280} for w in WORKERS],
        "skills": [{"person": w.name, "skill": skill} for w in WORKERS for skill in w.pace],
        "absences": [
            {"person": name, "start": weekday(FIRST_DAY, first), "end": weekday(FIRST_DAY, last)}
            for name, first, last in _ABSENCES
        ],
        "projects": projects,
        "activities": [row | {"start": weekday(FIRST_DAY, row["start"])} for row in activities],
        "links": links,
        "timesheets": history(seed),
    }


def _activities(project: str, code: str, offset: int, size: float, chance: Random) -> list[Row]:
    rows: list[Row] = []
    for number, (name, skill, usual, waits_for) in enumerate(_STEPS, start=1):
        hours = 2 * round(usual * size * chance.uniform(0.8, 1.2) / 2)
        ends = (rows[before]["start"] + rows[before]["days"] for before in waits_for)
        rows.append(
            {
                "activity": f"{code}-{number:02}",
                "project": project,
                "name": name,
                "skill": skill,
                "start": max(ends, default=offset),
                "days": math.ceil(hours / _PRODUCTIVE_HOURS_A_DAY),
                "hours": hours,
            }
        )
    return rows


def _staff_by_hand(activities: list[Row], chance: Random) -> None:
    """As a planner would: someone free and up to it, of that trade if possible, least busy."""
    taken: defaultdict[str, set[int]] = defaultdict(set)
    for name, first, last in _ABSENCES:
        taken[name].update(range(first, last + 1))
    for row in sorted(activities, key=lambda row: row["start"]):
        skill, days = row["skill"], range(row["start"], row["start"] + row["days"])
        free = [w for w in WORKERS if _is_up_to(w, row) and taken[w.name].isdisjoint(days)]
        worker = min(free, key=lambda w: len(taken[w.name]) + 12 * (next(iter(w.pace)) != skill))
        taken[worker.name].update(days)
        row.update(person=worker.name, actual_hours=worker.hours(skill, row["hours"], chance))


def _is_up_to(worker: Worker, activity: Row) -> bool:
    skill = activity["skill"]
    usual = activity["hours"] * OPTIMISM[skill] * worker.pace.get(skill, math.inf)
    return bool(usual * (_MARGIN + worker.learning / 2) <= 8 * activity["days"])
