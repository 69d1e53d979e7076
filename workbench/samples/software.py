"""A software team two weeks into a quarter: a backlog in hours, with progress and timesheets."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from workbench.model.calendar import parse_workdays
from workbench.samples.firm import FIRST_DAY, OPTIMISM, Row, Tables, settings, weekday

_STATUS = 10
_HISTORY_DAYS = 130
_LUCK = 0.3


class _Colleague(NamedTuple):
    """``booked`` is their true hours a day on planned work; ``speed`` multiplies their hours."""

    name: str
    rate: int
    salaried: bool
    booked: float
    speed: float
    skills: tuple[str, ...]
    week: str = ""


_TEAM = (
    _Colleague("Ana", 62, True, 5.5, 0.85, ("Backend", "Database")),
    _Colleague("Bruno", 78, True, 4.0, 0.95, ("Design", "Analysis")),
    _Colleague("Diogo", 85, False, 6.5, 1.1, ("Backend",)),
    _Colleague("Elena", 52, True, 5.5, 0.9, ("Frontend", "Design"), "Mon,Tue,Thu,Fri"),
    _Colleague("Farid", 70, True, 5.0, 1.0, ("Database",)),
    _Colleague("Grace", 44, True, 5.5, 0.95, ("Testing",)),
    _Colleague("Hugo", 48, False, 6.0, 1.2, ("Frontend", "Testing")),
)
_ABSENCES = (("Ana", 16, 18), ("Grace", 13, 14), ("Hugo", 22, 26))

# Project, weight, the offset of the day on which it is due.
_PROJECTS = (("Checkout", 3, 29), ("Mobile app", 2, 34), ("Platform", 1, 39))

# Key, project, name, parent.
_EPICS = (
    ("CHK-1", "Checkout", "New checkout", ""),
    ("CHK-2", "Checkout", "Card payments", "CHK-1"),
    ("CHK-3", "Checkout", "Basket", "CHK-1"),
    ("CHK-4", "Checkout", "Launch", "CHK-1"),
    ("APP-1", "Mobile app", "Order tracking", ""),
    ("APP-2", "Mobile app", "Sign-in", ""),
    ("PLT-1", "Platform", "Database upgrade", ""),
    ("PLT-2", "Platform", "Upkeep", ""),
)

# Key, epic, name, skill, estimate, who has it, priority, the tasks that it waits for.
_TASKS = (
    ("CHK-10", "CHK-2", "Compare payment providers", "Analysis", 12, "Bruno", 1, ""),
    ("CHK-11", "CHK-2", "Payment tables", "Database", 10, "Farid", 1, "CHK-10"),
    ("CHK-12", "CHK-2", "Charge and refund API", "Backend", 40, "Ana", 1, "CHK-11"),
    ("CHK-13", "CHK-2", "Card form", "Frontend", 20, "Elena", 1, "CHK-10"),
    ("CHK-14", "CHK-2", "Fraud checks", "Backend", 16, "Ana", 1, "CHK-12"),
    ("CHK-15", "CHK-2", "Connect form and API", "", 16, "", 1, "CHK-12 CHK-13"),
    ("CHK-16", "CHK-2", "Test payments", "Testing", 14, "Grace", 1, "CHK-14 CHK-15"),
    ("CHK-20", "CHK-3", "Basket design", "Design", 12, "Elena", 2, ""),
    ("CHK-21", "CHK-3", "Discount codes", "Backend", 24, "Diogo", 2, ""),
    ("CHK-22", "CHK-3", "Basket page", "Frontend", 28, "Hugo", 2, "CHK-20"),
    ("CHK-23", "CHK-3", "Tax by country", "Backend", 18, "Diogo", 2, "CHK-21"),
    ("CHK-24", "CHK-3", "Test the basket", "Testing", 10, "Grace", 2, "CHK-22 CHK-23"),
    ("CHK-30", "CHK-4", "Release review", "", 6, "", 1, "CHK-16 CHK-24"),
    ("CHK-31", "CHK-4", "Checkout goes live", "", 0, "", 1, "CHK-30"),
    ("APP-10", "APP-1", "Tracking screens", "Design", 20, "Bruno", 2, ""),
    ("APP-11", "APP-1", "Courier feed", "Backend", 30, "Diogo", 2, ""),
    ("APP-12", "APP-1", "Map view", "Frontend", 26, "Hugo", 2, "APP-10"),
    ("APP-13", "APP-1", "Push messages", "Backend", 12, "", 2, "APP-11"),
    ("APP-14", "APP-1", "Test tracking", "Testing", 12, "Grace", 2, "APP-12 APP-13"),
    ("APP-20", "APP-2", "Passkey requirements", "Analysis", 10, "Bruno", 2, ""),
    ("APP-21", "APP-2", "Passkey service", "Backend", 20, "", 2, "APP-20"),
    ("APP-22", "APP-2", "Sign-in screen", "Frontend", 12, "Elena", 2, "APP-20"),
    ("APP-23", "APP-2", "Test sign-in", "Testing", 6, "", 2, "APP-21 APP-22"),
    ("PLT-10", "PLT-1", "Trial on a copy", "Database", 24, "Farid", 3, ""),
    ("PLT-11", "PLT-1", "Rewrite slow queries", "Database", 30, "Farid", 3, "PLT-10"),
    ("PLT-12", "PLT-1", "Watch the replica", "Database", 12, "Farid", 3, "PLT-10"),
    ("PLT-13", "PLT-1", "Switch over", "Database", 4, "Farid", 3, "PLT-11 PLT-12"),
    ("PLT-20", "PLT-2", "Fix the VAT rounding", "Backend", 3, "Diogo", 1, ""),
    ("PLT-21", "PLT-2", "Fix the cookie banner", "Frontend", 2, "", 3, ""),
    ("PLT-22", "PLT-2", "Repair flaky tests", "Testing", 16, "Grace", 3, ""),
    ("PLT-23", "PLT-2", "Answer the audit", "Analysis", 14, "Bruno", 2, ""),
    ("PLT-24", "PLT-2", "Update the test plan", "Testing", 8, "Grace", 3, ""),
)

# For begun work: the offset of its first day, how much is done, and of its last day.
_PROGRESS: dict[str, tuple[int, float, int | None]] = {
    "CHK-10": (0, 1, 2),
    "CHK-11": (3, 1, 4),
    "CHK-20": (0, 1, 3),
    "CHK-21": (2, 1, 6),
    "PLT-24": (5, 1, 6),
    "CHK-12": (6, 0.5, None),
    "CHK-22": (7, 0.4, None),
    "APP-10": (7, 0.6, None),
    "PLT-10": (6, 0.75, None),
}
_SHARES = {"PLT-11": 0.75, "PLT-12": 0.25, "PLT-22": 0.5, "PLT-23": 0.5}
_DUE = {"PLT-20": 11, "PLT-23": 24}
_ROLES = (
    ("CHK-15", "Backend", "Diogo"),
    ("CHK-15", "Frontend", "Elena"),
    ("CHK-30", "Analysis", "Bruno"),
    ("CHK-30", "Backend", "Ana"),
    ("CHK-30", "Testing", "Grace"),
)


def software(seed: int) -> Tables:
    chance = Random(seed)
    bookings = [row for colleague in _TEAM for row in _bookings(colleague, chance)]
    return {
        "settings": settings(timing="hours", status_date=_day(_STATUS - 1)),
        "people": [
            {"person": c.name, "rate": c.rate, "salaried": c.salaried, "workdays": c.week}
            for c in _TEAM
        ],
        "skills": [{"person": c.name, "skill": skill} for c in _TEAM for skill in c.skills],
        "absences": [{"person": n, "start": _day(a), "end": _day(b)} for n, a, b in _ABSENCES],
        "projects": [{"project": n, "weight": w, "due": _day(due)} for n, w, due in _PROJECTS],
        "activities": list(_activities()),
        "roles": [{"activity": key, "skill": skill, "person": who} for key, skill, who in _ROLES],
        "links": [
            {"predecessor": before, "successor": task[0]}
            for task in _TASKS
            for before in task[-1].split()
        ],
        "timesheets": sorted(bookings, key=lambda row: row["date"]),
    }


def _day(offset: int) -> dt.date:
    return weekday(FIRST_DAY, offset)


def _activities() -> Iterator[Row]:
    for epic, project, title, parent in _EPICS:
        yield {"activity": epic, "project": project, "name": title, "parent": parent}
        for key, holder, name, skill, hours, person, priority, _ in _TASKS:
            if holder != epic:
                continue
            row: Row = {"activity": key, "project": project, "name": name, "parent": epic}
            size: Row = {"hours": hours} if hours else {"days": 0}
            row = {**row, "skill": skill, **size, "person": person, "share": _SHARES.get(key)}
            first, done, last = _PROGRESS.get(key, (None, None, None))
            days = {"start": first, "ended": last, "due": _DUE.get(key)}
            dates = {column: None if day is None else _day(day) for column, day in days.items()}
            yield row | {"priority": priority, "done": done} | dates


def _bookings(colleague: _Colleague, chance: Random) -> Iterator[Row]:
    """Half a year of earlier tickets, one after another, up to the status date."""
    leave = chance.randrange(-100, -30)
    away = range(leave, leave + 5)
    tickets = _tickets(colleague, chance)
    ticket, left = next(tickets)
    rows: list[Row] = []
    for offset in range(_STATUS - _HISTORY_DAYS, _STATUS):
        date = _day(offset)
        own_day_off = colleague.week and not parse_workdays(colleague.week)[date.weekday()]
        if offset in away or own_day_off:
            continue
        today = min(max(round(2 * chance.gauss(colleague.booked, 1.2)) / 2, 1), 8)
        while today > 0:
            booked = min(today, left)
            rows.append({"date": date, **ticket, "hours": booked, "finished": True})
            today, left = today - booked, left - booked
            if not left:
                ticket, left = next(tickets)
    return (row | {"finished": row["task"] != ticket["task"]} for row in rows)


def _tickets(colleague: _Colleague, chance: Random) -> Iterator[tuple[Row, float]]:
    """Each with the hours that it really took."""
    number = 100 * (1 + _TEAM.index(colleague))
    while True:
        number += 1
        skill = colleague.skills[number % 3 == 0 and len(colleague.skills) > 1]
        estimate = chance.choice((2, 3, 4, 6, 8, 8, 12, 16, 16, 24, 32))
        factor = OPTIMISM[skill] * colleague.speed * math.exp(chance.gauss(0, _LUCK))
        ticket = {"person": colleague.name, "project": "Online shop", "task": f"SHOP-{number}"}
        yield (
            {**ticket, "skill": skill, "estimate": estimate},
            max(round(2 * estimate * factor), 1) / 2,
        )
