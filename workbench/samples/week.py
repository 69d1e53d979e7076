"""A generated week of timesheets for any dated plan, to try the weekly review on."""

from __future__ import annotations

import random

import pandas as pd

from workbench.model.plan import Plan

_DAYS = 5
_CHANCE_ON_TIME = 0.7


def next_week(plan: Plan, seed: int = 0) -> pd.DataFrame:
    """People follow the plan, but some tasks fall behind, and an incident comes up."""
    chance, study = random.Random(seed), plan.study
    first = study.facts.status or 0
    rows = []
    for placed in plan.placed:
        task, length = study.facts.activities[placed.activity], placed.end_at - placed.rest_at
        on_time = chance.random() < _CHANCE_ON_TIME
        finished = on_time and placed.end_at <= first + _DAYS
        for day in range(first, first + _DAYS) if length > 0 and not task.finished else ():
            part = (min(placed.end_at, day + 1) - max(placed.rest_at, day)) / length
            part *= (1 if task.left is None else task.left) * (1 if on_time else 0.7)
            rows += [
                (study.calendar.first_day(day), member.person, task.id, hours, finished)
                for member in placed.people
                if (hours := round(4 * member.hours * part) / 4) > 0
            ]
    rows += [(date, person, "Production incident", 2.0, True) for date, person, *_ in rows[:2]]
    return pd.DataFrame(rows, columns=["date", "person", "task", "hours", "finished"])
