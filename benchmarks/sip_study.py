"""A study from a late stretch of the SiP data set, solved and reported.

The data are from Jones and Cullum, arXiv:1901.01621. The script prints what it had to assume, and
the report repeats it.

    python -m benchmarks.sip_study --data FOLDER --out sip.html [--first 2014-01-06 --last DATE]
"""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

import workbench as wb
from benchmarks.forecasts import sip
from workbench.forecasting.work import Work
from workbench.model.study import Study

LONGEST_DAY = 24


def build(data: Path, first: pd.Timestamp, last: pd.Timestamp) -> Study:
    tasks = sip(data).astype({"task": str, "person": str})
    history = tasks[tasks["date"] < first]
    stretch = tasks[
        (tasks["start"] >= first) & (tasks["date"] <= last) & (tasks["start"] <= tasks["date"])
    ]
    begun, ended = (stretch[name].to_numpy("datetime64[D]") for name in ("start", "date"))
    recorded = np.maximum(np.busday_count(begun, ended + 1), 1)
    recent = history[history["date"] >= first - pd.DateOffset(years=2)]
    skills = pd.concat([recent, stretch])[["person", "skill"]].drop_duplicates()
    activities = stretch.rename(
        columns={"task": "activity", "hours": "actual_hours", "estimate": "hours"}
    )
    activities = activities.assign(days=recorded, start=np.busday_offset(begun, 0, "forward"))
    tables = {
        "settings": [{"key": "multitasking", "value": True}, {"key": "currency", "value": "hours"}],
        "people": [{"person": name, "rate": 1} for name in stretch["person"].unique()],
        "skills": skills[skills["person"].isin(stretch["person"])],
        "activities": activities.drop(columns="date"),
        "timesheets": history.drop(columns="start"),
    }
    draft = wb.Study(tables)
    own = [Work.of(draft).efforts.of(a, a.person) for a in draft.facts.activities.values()]
    hours = np.array([effort.hours for effort in own if effort])
    days = np.maximum(recorded, np.ceil(hours / 8))
    tables["activities"] = draft.activities.assign(days=days)
    tables["people"] = _as_busy_as_they_were(wb.Study(tables), hours)
    notes = (
        f"Real tasks, dates and assignees from {first:%Y-%m-%d} to {last:%Y-%m-%d}; the "
        f"{len(history):,} tasks that finished earlier are the history. Shared tasks are left out.",
        "SiP has no rates, so every hour costs 1 and any saving is in hours.",
        "The team is those with a task in the stretch. A person can do the kinds of task that they "
        "did in it or in the two years before. Absences and links are not recorded.",
        f"{int((days > recorded).sum())} of {len(days)} tasks were lengthened so that their own "
        "assignee's forecast fits 8-hour days.",
        "Tasks overlap, so multitasking is on. Each person's day holds 8 hours or their busiest "
        "forecast day, and their total is capped a fifth above their forecast share.",
    )
    return wb.Study(tables, name="SiP, one quarter", notes=notes)


def _as_busy_as_they_were(study: Study, hours: np.ndarray) -> pd.DataFrame:
    activities = list(study.facts.activities.values())
    load = {name: np.zeros(1000) for name in study.facts.people}
    for activity, needed in zip(activities, hours, strict=True):
        start, days = activity.start or 0, activity.days or 1
        load[activity.person][start : start + days] += needed / days
    return study.people.assign(
        hours_per_day=[min(max(np.ceil(days.max()), 8), LONGEST_DAY) for days in load.values()],
        available_hours=[np.ceil(1.2 * days.sum()) for days in load.values()],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--first", type=pd.Timestamp, default="2014-01-06")
    parser.add_argument("--last", type=pd.Timestamp, default="2014-03-28")
    asked = parser.parse_args()
    study = build(asked.data, asked.first, asked.last)
    plan = wb.solve(study, "allocate")
    print(study, *(f"Assumed: {note}" for note in study.notes), sep="\n")
    print(f"{plan.summary()} {plan.seconds:.1f} s", plan.savings or plan.conflicts, sep="\n")
    print(f"Wrote {wb.report(plan, asked.out)}")


if __name__ == "__main__":
    main()
