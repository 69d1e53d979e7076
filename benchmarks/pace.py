"""Finish dates on CESAW's time log, through ``wb.solve`` and ``wb.risk``.

Every 12 weeks, take each person who has logged for 12 weeks, booked 8 hours in the last four, and
goes on logging for 26 more. Their backlog is the tasks that they begin next, until the estimates
pass 60 hours (at least five tasks). The history is the whole log before that day. The truth is the
working day on which their logged hours reach those tasks' actual hours.

    python -m benchmarks.pace --data FOLDER [--shift WEEKS] [--organisation NAME]
"""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import workbench as wb
from workbench.model.study import Study

WEEK = pd.Timedelta(weeks=1)
COLUMNS = ["person", "hours", "date", "task", "skill", "project", "estimate"]


class Case(NamedTuple):
    cut: pd.Timestamp
    person: str
    organisation: str
    backlog: pd.DataFrame
    truth: int


def time_log(data: Path) -> pd.DataFrame:
    log = pd.read_csv(data / "cesaw" / "time_log.csv")
    tasks = pd.read_csv(data / "cesaw" / "tasks.csv")
    keys = ["plan_item_key", "person_key"]
    planned = tasks.groupby(keys)["task_plan_time_minutes"].first().rename("planned")
    log = log.join(planned, on=keys)
    moment = pd.to_datetime(log["time_log_start_date"], format="%m/%d/%Y %H:%M", errors="coerce")
    rows = {
        "organisation": log["organization"],
        "person": "P" + log["person_key"].astype(str),
        "hours": log["time_log_delta_minutes"] / 60,
        "date": moment.dt.normalize(),
        "task": "T" + log["plan_item_key"].astype(str),
        "skill": log["phase_short_name"].fillna(""),
        "project": "J" + log["project_key"].astype(str),
        "estimate": log["planned"].where(log["planned"] > 0) / 60,
    }
    in_order = moment.dropna().sort_values(kind="stable").index
    return pd.DataFrame(rows).loc[in_order].reset_index(drop=True)


def cases(log: pd.DataFrame, shift: int = 0) -> Iterator[Case]:
    first = log["date"].min() - pd.Timedelta(days=log["date"].min().weekday())
    people = dict(list(log.groupby("person")))
    for cut in pd.date_range(first + (12 + shift) * WEEK, log["date"].max(), freq="84D"):
        for person, own in people.items():
            dates = own["date"]
            lately = own["hours"][(dates < cut) & (dates >= cut - 4 * WEEK)].sum()
            if lately < 8 or dates.iloc[0] > cut - 12 * WEEK or dates.iloc[-1] < cut + 26 * WEEK:
                continue
            tasks = own.groupby("task", sort=False).first()
            tasks["hours"] = own.groupby("task")["hours"].sum()
            coming = tasks[(tasks["date"] >= cut) & (tasks["estimate"] > 0)]
            count = max(int((coming["estimate"].cumsum() <= 60).sum()) + 1, 5)
            if count > len(coming):
                continue
            backlog, after = coming.head(count), own[dates >= cut]
            reached = after["date"][after["hours"].cumsum() >= backlog["hours"].sum() - 1e-9]
            truth = int(np.busday_count(cut.date(), reached.iloc[0].date())) + 1
            yield Case(cut, person, own["organisation"].iloc[0], backlog.reset_index(), truth)


def study(log: pd.DataFrame, case: Case) -> Study:
    activities = case.backlog[["task", "person", "skill", "project", "estimate"]]
    settings = {"timing": "hours", "start_date": case.cut.date()}
    return Study(
        {
            "settings": [{"key": key, "value": value} for key, value in settings.items()],
            "people": [{"person": case.person}],
            "skills": activities[["person", "skill"]].drop_duplicates(),
            "activities": activities.rename(columns={"task": "activity", "estimate": "hours"}),
            "timesheets": log.loc[log["date"] < case.cut, COLUMNS],
        }
    )


def report(name: str, rows: pd.DataFrame) -> None:
    ratio = rows["truth"] / rows["p50"]
    print(
        f"{name:16} {len(rows):4} cases: error {np.log(ratio).abs().mean():.3f}, "
        f"truth over p50 {ratio.median():.2f}, "
        f"p10 to p90 holds {rows['truth'].between(rows['p10'], rows['p90']).mean():.1%}, "
        f"p80 is met in {(rows['truth'] <= np.ceil(rows['p80'])).mean():.1%}; the plan's own "
        f"finish has error {np.log(rows['truth'] / rows['planned']).abs().mean():.3f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--shift", type=int, default=0, help="Weeks by which every cut is later")
    parser.add_argument("--organisation")
    parser.add_argument("--out", type=Path, help="Write every case to this CSV file")
    options = parser.parse_args()
    os.environ["WORKBENCH_CACHE"] = "off"
    log, rows = time_log(options.data), []
    for case in cases(log, options.shift):
        if options.organisation in (None, case.organisation):
            plan = wb.solve(study(log, case))
            known = {"firm": case.organisation, "truth": case.truth, "planned": plan.end_at}
            rows.append({**known, **wb.risk(plan).focused.finish})
    table = pd.DataFrame(rows)
    if options.out:
        table.to_csv(options.out, index=False)
    for firm, own in table.groupby("firm"):
        report(f"Organisation {firm}", own)
    report("All", table)


if __name__ == "__main__":
    main()
