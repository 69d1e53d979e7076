"""Scoring finish dates and cost bands on the user's own history."""

from __future__ import annotations

import datetime as dt
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from workbench.analysis.risk import risk
from workbench.forecasting.api import Backtest
from workbench.forecasting.history import gather
from workbench.forecasting.walk import even_cuts
from workbench.forecasting.weeks import as_date
from workbench.forecasting.work import Work
from workbench.model.leave import leave_days
from workbench.model.plan import Assignment, Plan
from workbench.model.study import Study
from workbench.model.time_kinds import TimeKind
from workbench.throughput.record import Record

_CUTS = 5
_DRAWS = 500
_RUN, _SHORTEST_RUN, _MOST_RUNS = 60, 10, 8
_BACKLOG_DAYS, _FEWEST_TASKS, _MOST_TASKS, _MOST_PEOPLE = 20, 3, 150, 12
_ENOUGH_CASES = 20
_TRIALS = ("kind", "cut", "person", "tasks", "planner", "p10", "p50", "p80", "p90", "actual")


@dataclass(frozen=True, repr=False, eq=False)
class OddsBacktest(Backtest):
    """A backtest that also scores finish dates and cost bands, when they are first asked for."""

    history: pd.DataFrame = field(default_factory=pd.DataFrame)
    """With the kind of each row."""
    count_as: str = ""
    record: Record | None = None
    """For a tracker's export, how its 80% dates would have held."""

    @cached_property
    def odds_trials(self) -> pd.DataFrame:
        """Each band that was tried, beside the ``actual``: working days, or hours for a cost."""
        trials = _trials(self.history, forecaster=self.chosen, count_as=self.count_as)
        return pd.DataFrame(list(trials), columns=list(_TRIALS))

    @cached_property
    def odds(self) -> pd.DataFrame:
        """A row for ``dates`` and for ``cost``, where they could be scored.

        ``error`` is the mean absolute log of p50 over actual, and ``planner_error`` that of the
        estimates, at full days for a date. ``coverage`` is the share within p10 to p90.
        """
        rows = [
            {
                "kind": kind,
                "cases": len(own),
                "error": np.abs(np.log(own["p50"] / own["actual"])).mean(),
                "planner_error": np.abs(np.log(own["planner"] / own["actual"])).mean(),
                "actual_over_p50": (own["actual"] / own["p50"]).median(),
                "coverage": own["actual"].between(own["p10"], own["p90"]).mean(),
                "p80_met": (own["actual"] <= own["p80"]).mean(),
            }
            for kind, own in self.odds_trials.groupby("kind", sort=False)
        ]
        columns = ["kind", "cases", "error", "planner_error", "actual_over_p50", "coverage"]
        return pd.DataFrame(rows, columns=[*columns, "p80_met"])

    def odds_summary(self) -> str:
        """How far dates and cost bands can be trusted, in words."""
        scores = {row["kind"]: row for row in self.odds.to_dict("records")}
        words = [
            f'The "80% by" date was met in {dates["p80_met"]:.0%} of {dates["cases"]} past '
            f"backlogs, and p10 to p90 held {dates['coverage']:.0%}."
            if (dates := scores.get("dates"))
            else "No dates could be scored: that takes some months of regular, dated entries.",
            f"The 80% cost band held the real total in {cost['coverage']:.0%} of {cost['cases']} "
            "runs of tasks."
            if (cost := scores.get("cost"))
            else "No cost band could be scored: too little work began after other work had ended.",
        ]
        if any(row["cases"] < _ENOUGH_CASES for row in scores.values()):
            words.append("With so few cases, luck alone moves such a share by 20 points or more.")
        return " ".join(words)

    def to_dict(self) -> dict[str, Any]:
        odds = json.loads(self.odds.to_json(orient="records"))
        return {**super().to_dict(), "odds": odds, "record": self.record and self.record.to_dict()}

    def _repr_html_(self) -> str:
        table = self.odds.round(3).to_html(index=False, na_rep="") if len(self.odds) else ""
        return f"{super()._repr_html_()}<div><b>{escape(self.odds_summary())}</b>{table}</div>"


def _trials(history: pd.DataFrame, **settings: str) -> Iterator[tuple[Any, ...]]:
    if (work := history[history["kind"] == TimeKind.WORK]).empty:
        return
    pieces, dated = gather(work), bool(work["date"].notna().any())
    days = (history["date"].ffill().bfill() - pd.Timestamp(0)) / pd.Timedelta(days=1)
    times = days.to_numpy() if dated else np.cumsum(history["kind"] == TimeKind.WORK) - 1
    alone = ~pieces["job"].duplicated(keep=False)
    pieces = pieces.assign(alone=alone).astype(
        dict.fromkeys(("person", "skill", "project"), object)
    )
    usable = pieces[pieces["finished"] & (pieces["hours"] > 0)].sort_values("began", kind="stable")
    usable = usable.assign(activity=np.arange(len(usable)).astype(str))
    if usable["estimate"].notna().mean() > 0.5:
        usable = usable.dropna(subset="estimate")
    for cut, following in pairwise(even_cuts(pieces, _CUTS)):
        coming, today = usable[usable["began"] >= cut], as_date(int(cut)) if dated else None
        if coming.empty or (pieces["ended"] < cut).sum() < _SHORTEST_RUN:
            continue
        # A shared task's estimate may be everyone's, so such tasks are left out of totals.
        runs = coming[(coming["began"] < following) & coming["alone"]].head(_RUN * _MOST_RUNS)
        backlogs = coming.groupby("person").head(_MOST_TASKS if dated else 0)
        past = history[times < cut].copy()
        # What was still going on at the cut was not known to be short.
        going_on = pieces[(pieces["began"] < cut) & (pieces["ended"] >= cut)]
        keys = pd.MultiIndex.from_frame(past[["person", "task"]])
        past.loc[keys.isin(pd.MultiIndex.from_frame(going_on[["person", "task"]])), "finished"] = (
            False
        )
        tasks = pd.concat([runs, backlogs]).drop_duplicates("activity")
        study = as_booked(past, tasks, today, **settings)
        yield from _costs(study, runs, today)
        yield from _dates(study, backlogs, history[times >= cut], today)


def as_booked(past: pd.DataFrame, tasks: pd.DataFrame, today: dt.date | None, **more: str) -> Study:
    """Coming tasks with the people who really did them, each at a rate of 1."""
    settings = {"timing": "hours", "start_date": today, **more}
    activities = tasks[["activity", "person", "skill", "project"]].assign(hours=tasks["estimate"])
    return Study(
        {
            "settings": [{"key": key, "value": value} for key, value in settings.items()],
            "people": [{"person": name, "rate": 1} for name in tasks["person"].unique()],
            "skills": tasks.loc[tasks["skill"] != "", ["person", "skill"]].drop_duplicates(),
            "activities": activities.reset_index(drop=True),
            "timesheets": past,
        }
    )


def in_order(study: Study, keys: Iterable[str]) -> Plan:
    """Each person does their activities one after another; those of unknown size are left out."""
    work, placed = Work.of(study), []
    free = dict.fromkeys(study.facts.people, 0.0)
    for key in keys:
        activity = study.facts.activities[key]
        seat = activity.seats[0]
        if demand := work.demand(activity, seat, seat.person):
            start, free[seat.person] = free[seat.person], free[seat.person] + demand.length
            member = work.member(activity, seat, seat.person)
            placed.append(Assignment.of_team(key, start, free[seat.person], [member]))
    return Plan(study, "schedule", "makespan", "feasible", placed=tuple(placed))


def _planned(plan: Plan, tasks: pd.DataFrame) -> pd.DataFrame:
    return tasks[tasks["activity"].isin([placed.activity for placed in plan.placed])]


def _costs(study: Study, runs: pd.DataFrame, today: dt.date | None) -> Iterator[tuple[Any, ...]]:
    size = min(_RUN, max(len(runs) // 3, _SHORTEST_RUN))
    for first in range(0, len(runs) - size + 1, size):
        plan = in_order(study, runs["activity"].iloc[first : first + size])
        if len(run := _planned(plan, runs)):
            band = np.quantile(risk(plan, draws=_DRAWS).costs, [0.1, 0.5, 0.8, 0.9]).round(6)
            planner, actual = run["estimate"].sum(skipna=False), round(run["hours"].sum(), 6)
            yield "cost", today, None, len(run), planner, *band, actual


def _dates(
    study: Study, backlogs: pd.DataFrame, later: pd.DataFrame, today: dt.date | None
) -> Iterator[tuple[Any, ...]]:
    """A backlog is someone's next four weeks of tasks. It is done once so many hours are booked.

    As in a pace, overhead gets no task done, and a day of leave is no working day.
    """
    leave = leave_days(later, study.calendar, study.settings.hours_per_day)
    leave = leave.loc[[study.calendar.is_working(day.date()) for day in leave["date"]]]
    later = later[later["kind"] == TimeKind.WORK]
    for person in list(Work.of(study).paces.measured)[:_MOST_PEOPLE]:
        own = in_order(study, backlogs["activity"][backlogs["person"] == person]).placed
        count = max(sum(placed.end_at < _BACKLOG_DAYS for placed in own) + 1, _FEWEST_TASKS)
        if count > len(own):
            continue
        plan = in_order(study, [placed.activity for placed in own[:count]])
        backlog = _planned(plan, backlogs)
        booked = later[later["person"] == person].groupby("date")["hours"].sum().cumsum()
        if len(reached := booked.index[booked >= backlog["hours"].sum() - 1e-6]):
            away = leave["part"][(leave["person"] == person) & (leave["date"] < reached[0])].sum()
            actual = max(study.calendar.end_offset(reached[0].date()) - round(away), 1)
            band = np.ceil(list(risk(plan, draws=_DRAWS).finish.values()))
            planner = backlog["estimate"].sum(skipna=False) / study.settings.hours_per_day
            yield "dates", today, person, count, np.ceil(planner), *band, actual
