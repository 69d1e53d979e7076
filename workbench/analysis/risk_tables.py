"""The outcomes of a replay as tables of activities, summaries and projects."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from workbench.analysis.replay.luck import Luck
from workbench.analysis.replay.outcomes import Outcomes, due_of
from workbench.analysis.replay.steps import Step
from workbench.forecasting.spread import LEVELS
from workbench.model.calendar import Calendar
from workbench.model.naming import shown_names
from workbench.model.order import in_order, order_of
from workbench.model.outline import WITH_PARTS
from workbench.model.plan import Plan
from workbench.model.records import Activity, whole_days
from workbench.model.tables import MAX_HORIZON_DAYS

PERCENTS = (10, 50, 80, 90)
COUNT_PERCENTS = (10, 20, 50, 90)
_DRAWS_COUNTED = 500
_AT_90 = int(np.abs(LEVELS - 0.9).argmin())


def quantiles(draws: np.ndarray, levels: Sequence[float]) -> np.ndarray:
    """Along the last axis. Each is a draw, so a plan in whole days gets whole days."""
    places = [max(whole_days(level * draws.shape[-1]) - 1, 0) for level in levels]
    return np.asarray(np.sort(draws)[..., places].round(6))


def last_days(calendar: Calendar, ends: Sequence[float]) -> list[Any]:
    """The date on which work that ends at each moment is finished; None if it never does."""
    dates = calendar.dates(max(whole_days(min(end, 10 * MAX_HORIZON_DAYS)) - 1, 0) for end in ends)
    return [date if end < math.inf else None for date, end in zip(dates, ends, strict=True)]


def _finishes(calendar: Calendar, draws: np.ndarray) -> dict[str, Any]:
    found = dict(zip(PERCENTS, quantiles(draws, [p / 100 for p in PERCENTS]).T, strict=True))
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
            **_finishes(plan.study.calendar, outcomes.ends),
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


def group_table(plan: Plan, outcomes: Outcomes, by: str) -> pd.DataFrame:
    """The finish of each project, version, sprint or team, and its ``open`` activities."""
    members = {
        name: [outcomes.activities[index] for index in indexes]
        for name, indexes in outcomes.members[by].items()
    }
    if by == "project":
        names = [name for name in plan.study.facts.projects if name in members]
        dues = [project_due(plan, name) for name in names]
    else:
        ranks = [activity.rank for own in members.values() for activity in own]
        names = in_order([name for name, own in members.items() for _ in own], ranks)
        dues = [_last_due(plan, members[name]) for name in names]
    draws = np.array([outcomes.groups[by][name] for name in names]).reshape(-1, len(outcomes.costs))
    due = np.array(dues, dtype=float)
    columns = {
        by: names,
        **_finishes(plan.study.calendar, draws),
        "due": due,
        "on_time_chance": np.where(np.isnan(due), np.nan, (draws <= due[:, None]).mean(axis=1)),
        "open": [sum(not activity.finished for activity in members[name]) for name in names],
    }
    return pd.DataFrame(columns)


def epic_table(plan: Plan, summaries: pd.DataFrame) -> pd.DataFrame:
    """The outermost summaries that are no issues with sub-tasks, in the order of their work."""
    outline = plan.study.facts.outline
    issues = set(plan.study.issue_history["issue"])
    level = dict(zip(outline.leaves, order_of(outline.leaves.values()).tolist(), strict=True))
    epics = {
        key: inside
        for key, inside in outline.inside.items()
        if not outline.summaries[key].parent and issues and key not in issues
        if key.removesuffix(WITH_PARTS) not in issues
    }
    table = summaries[summaries["activity"].isin(list(epics))].rename(columns={"activity": "epic"})
    inside = [epics[key] for key in table["epic"]]
    table["open"] = [sum(not outline.leaves[key].finished for key in keys) for keys in inside]
    table["due"] = np.array([due_of(outline.summaries[key]) for key in table["epic"]], dtype=float)
    turn = [max(level[key] for key in keys) for keys in inside]
    return table.iloc[np.lexsort((table["finish_p50"], turn))].reset_index(drop=True)


def closing_times(outcomes: Outcomes, among: Iterable[int]) -> dict[int, np.ndarray]:
    """For each percentile of the count of open activities done: when it reaches 1, 2 and so on."""
    ends = outcomes.ends[:, :_DRAWS_COUNTED]
    turns = np.sort(ends[[i for i in among if not outcomes.activities[i].finished]], axis=0)
    found = quantiles(turns, [1 - percent / 100 for percent in COUNT_PERCENTS])
    return dict(zip(COUNT_PERCENTS, found.T, strict=True))


def project_due(plan: Plan, name: str) -> int | None:
    """Its due date, else its deadline, else the study's."""
    project = plan.study.facts.projects[name]
    dates = (project.due, project.deadline, plan.study.facts.deadline)
    return next((date for date in dates if date is not None), None)


def plan_due(plan: Plan) -> int | None:
    """The last due date or deadline, if all the open work has one."""
    return _last_due(plan, [plan.study.facts.activities[a.activity] for a in plan.placed])


def _last_due(plan: Plan, work: Sequence[Activity]) -> int | None:
    facts, latest = plan.study.facts, None
    for activity in work:
        above = (facts.outline.summaries[key].due for key in facts.outline.above(activity.id))
        project = facts.projects.get(activity.project)
        dates = (project.due if project else None, *reversed(list(above)), due_of(activity))
        if (due := next((date for date in dates if date is not None), None)) is not None:
            latest = due if latest is None else max(latest, due)
        elif not activity.finished:
            return None
    return latest
