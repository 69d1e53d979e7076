"""An invented software firm: its people, their true speeds and their past timesheets."""

from __future__ import annotations

import datetime as dt
import math
from dataclasses import dataclass
from random import Random
from typing import Any

Row = dict[str, Any]
Tables = dict[str, list[Row]]

FIRST_DAY = dt.date(2027, 1, 4)
_HISTORY_BEGINS = dt.date(2026, 1, 5)
_FINISHED_PROJECTS = ("Payroll", "Online shop", "Fleet tracker")
_TASKS_PER_PERSON_AND_PROJECT = 9
_LUCK = 0.22

OPTIMISM = {
    "Analysis": 1.0,
    "Design": 1.05,
    "Backend": 1.15,
    "Frontend": 1.1,
    "Database": 1.05,
    "Testing": 0.95,
}
"""For each skill, real hours over the planner's estimate at ordinary speed."""


@dataclass(frozen=True)
class Worker:
    """``pace`` is true hours over ordinary hours for each skill; the first is their trade."""

    name: str
    rate: int
    pace: dict[str, float]
    learning: float = 0.0

    def hours(self, skill: str, estimate: float, chance: Random, years_ago: float = 0) -> float:
        luck = chance.gauss(0, _LUCK) + self.learning * years_ago
        return max(round(2 * estimate * OPTIMISM[skill] * self.pace[skill] * math.exp(luck)), 1) / 2


WORKERS = (
    Worker("Ana", 62, {"Backend": 0.72, "Database": 0.85, "Design": 0.95}),
    Worker("Bruno", 78, {"Design": 0.9, "Analysis": 0.95, "Backend": 1.0}),
    Worker("Carla", 55, {"Analysis": 0.8, "Testing": 1.0, "Design": 1.15}),
    Worker("Diogo", 66, {"Backend": 1.1, "Frontend": 1.15, "Database": 0.9}),
    Worker("Elena", 52, {"Frontend": 0.78, "Design": 0.9, "Testing": 1.1}),
    Worker("Farid", 70, {"Database": 0.8, "Backend": 0.95, "Analysis": 1.15}),
    Worker("Grace", 44, {"Testing": 0.8, "Analysis": 1.05, "Frontend": 1.25}),
    Worker("Hugo", 36, {"Frontend": 1.1, "Testing": 1.05, "Backend": 1.3}, learning=0.4),
    Worker("Inês", 58, {"Frontend": 1.05, "Backend": 0.85, "Database": 1.1}),
    Worker("Jonas", 50, {"Testing": 1.15, "Database": 0.95, "Backend": 1.1}),
    Worker("Keiko", 64, {"Analysis": 1.05, "Design": 0.8, "Frontend": 0.9}),
    Worker("Luís", 40, {"Backend": 1.15, "Testing": 0.95, "Database": 1.25}, learning=0.25),
)


def weekday(first: dt.date, offset: int) -> dt.date:
    """The weekday that lies ``offset`` weekdays after a Monday."""
    weeks, days = divmod(offset, 5)
    return first + dt.timedelta(days=7 * weeks + days)


def settings(**values: object) -> list[Row]:
    shared = {"start_date": FIRST_DAY, "currency": "EUR"}
    return [{"key": key, "value": value} for key, value in (shared | values).items()]


def history(seed: int) -> list[Row]:
    """A year of bookings on three finished projects, one row for each day on a task."""
    chance = Random(seed)
    rows = []
    for phase, project in enumerate(_FINISHED_PROJECTS):
        number = 0
        for worker in WORKERS:
            day = 80 * phase + chance.randrange(6)
            for turn in range(_TASKS_PER_PERSON_AND_PROJECT):
                number += 1
                skill = list(worker.pace)[turn % len(worker.pace)]
                estimate = chance.choice((4, 6, 8, 12, 16, 16, 24, 32, 40))
                left = worker.hours(skill, estimate, chance, years_ago=1 - day / 250)
                task = {
                    "person": worker.name,
                    "project": project,
                    "task": f"{project[:3].upper()}-{number}",
                    "skill": skill,
                    "estimate": estimate,
                }
                while left > 0:
                    booked = min(left, chance.choice((6, 7, 7.5, 8, 8)))
                    rows.append({"date": weekday(_HISTORY_BEGINS, day), **task, "hours": booked})
                    left, day = left - booked, day + 1
                day += chance.randrange(2, 8)
    return sorted(rows, key=lambda row: row["date"])
