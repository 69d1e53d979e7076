"""The outcomes of a replay as tables of activities, summaries and projects."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from workbench.analysis.replay.luck import Luck
from workbench.analysis.replay.outcomes import Outcomes, due_of
from workbench.analysis.replay.steps import Step
from workbench.forecasting.spread import LEVELS
from workbench.model.calendar import Calendar
from workbench.model.naming import shown_names
from workbench.model.plan import Plan
from workbench.model.records import whole_days
from workbench.model.tables import MAX_HORIZON_DAYS

PERCENTS = (10, 50, 80, 90)
_ACTIVITY_PERCENTS = (10, 50, 90)
_AT_90 = int(np.abs(LEVELS - 0.9).argmin())


def quantiles(draws: np.ndarray, levels: Sequence[float]) -> np.ndarray:
    """Along the last axis. Each is a draw, so a plan in whole days gets whole days."""
    places = [max(whole_days(level * draws.shape[-1]) - 1, 0) for level in levels]
    return np.asarray(np.sort(draws)[..., places].round(6))


def last_days(calendar: Calendar, ends: Sequence[float]) -> list[Any]:
    """The date on which work that ends at each moment is finished."""
    return calendar.dates(min(max(whole_days(end) - 1, 0), 10 * MAX_HORIZON_DAYS) for end in ends)


def _finishes(calendar: Calendar, draws: np.ndarray, percents: Sequence[int]) -> dict[str, Any]:
    found = dict(zip(percents, quantiles(draws, [p / 100 for p in percents]).T, strict=True))
    dates = {f"date_p{p}": last_days(calendar, ends.tolist()) for p, ends in found.items()}
    return {f"finish_p{p}": ends for p, ends in found.items()} | dates


def activity_tables(
    plan: Plan, steps: list[Step], luck: Luck, outcomes: Outcomes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The activities, those with a person's hours first; and the summaries."""
    everything = pd.DataFrame(
        {
            "activity": [activity.id for activity in outcomes.activities],
            "project": [activity.project for activity in outcomes.activities],
            "name": [activity.name for activity in outcomes.activities],
            **_finishes(plan.study.calendar, outcomes.ends, _ACTIVITY_PERCENTS),
            "on_time_chance": outcomes.on_time,
        }
    )
    table, summaries = everything.iloc[: len(steps)], everything.iloc[len(steps) :]
    high, rows = iter(luck.curves[:, _AT_90].tolist()), []
    for step in steps:
        done = step.placed.hours * (1 - step.left) if step.placed.person else 0.0
        parts = [(part.hours, part.hours * next(high), part.room) for part in step.parts]
        rows.append([done + sum(column) for column in zip(*parts, strict=True)])
    hours = pd.DataFrame(rows, columns=["hours", "p90", "room"], dtype=float)
    people = pd.Series([step.placed.person for step in steps], dtype=object, name="person")
    hours["overrun_chance"] = outcomes.overruns
    if names := shown_names(plan.study):
        hours["person_name"] = [names.get(person, person) for person in people]
    table = pd.concat([table.iloc[:, :2], people, hours, table.iloc[:, 2:]], axis="columns")
    table["criticality"] = outcomes.driving
    staffed_first = np.argsort(table["hours"].to_numpy() == 0, kind="stable")
    return table.iloc[staffed_first].reset_index(drop=True), summaries.reset_index(drop=True)


def project_table(plan: Plan, outcomes: Outcomes) -> pd.DataFrame:
    names = [name for name in plan.study.facts.projects if name in outcomes.projects]
    draws = np.array([outcomes.projects[name] for name in names]).reshape(-1, len(outcomes.costs))
    dues = np.array([project_due(plan, name) for name in names], dtype=float)
    chances = np.where(np.isnan(dues), np.nan, (draws <= dues[:, None]).mean(axis=1))
    finishes = _finishes(plan.study.calendar, draws, PERCENTS)
    return pd.DataFrame({"project": names, **finishes, "due": dues, "on_time_chance": chances})


def project_due(plan: Plan, name: str) -> int | None:
    """Its due date, else its deadline, else the study's."""
    project = plan.study.facts.projects[name]
    dates = (project.due, project.deadline, plan.study.facts.deadline)
    return next((date for date in dates if date is not None), None)


def plan_due(plan: Plan) -> int | None:
    """The last due date or deadline, if all the open work has one."""
    facts, latest = plan.study.facts, None
    for placed in plan.placed:
        activity = facts.activities[placed.activity]
        above = (facts.outline.summaries[key].due for key in facts.outline.above(activity.id))
        project = facts.projects.get(activity.project)
        dates = (project.due if project else None, *reversed(list(above)), due_of(activity))
        if (due := next((date for date in dates if date is not None), None)) is not None:
            latest = due if latest is None else max(latest, due)
        elif not activity.finished:
            return None
    return latest
