"""Forecast accuracy on two firms' real tasks, through ``workbench forecast``; and time to fit.

Tasks are sorted by completion and the later half is cut into ten equal parts. For each part the
history is what finished before it, and the tasks to forecast are those that start in it.
``smaller`` does the same on random sets of a firm's projects, which stand in for other firms.

    python -m benchmarks.forecasts --data FOLDER [--only PART]
"""

from __future__ import annotations

import argparse
import contextlib
import io
import os
import tempfile
import time
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

import workbench as wb
from workbench.cli.main import main as workbench

TASKS = ["task", "person", "skill", "project", "estimate"]


def sip(data: Path) -> pd.DataFrame:
    """The tasks that one developer did, and that have both dates."""
    rows = pd.read_csv(data / "sip" / "Sip-task-info.csv", encoding="cp1252")
    dates = pd.read_csv(data / "sip" / "est-act-dates.csv").drop_duplicates("TaskNumber")
    rows = rows.drop_duplicates("TaskNumber", keep=False).merge(dates)
    headers = ["TaskNumber", "DeveloperID", "SubCategory", "ProjectCode", "HoursEstimate"]
    tasks = rows[headers].set_axis(TASKS, axis="columns").assign(hours=rows["DeveloperHoursActual"])
    return _dated(tasks, rows["StartedOn"], rows["CompletedOn"], "%d-%b-%y")


def cesaw(data: Path) -> pd.DataFrame:
    """The tasks with both dates, and with planned and actual minutes above zero."""
    rows = pd.read_csv(data / "cesaw" / "tasks.csv").reset_index()
    log = pd.read_csv(data / "cesaw" / "time_log.csv")
    headers = ["index", "person_key", "phase_short_name", "project_key", "task_plan_time_minutes"]
    tasks = rows[headers].set_axis(TASKS, axis="columns")
    tasks["estimate"] /= 60
    tasks["hours"] = rows["task_actual_time_minutes"] / 60
    tasks["firm"] = tasks["project"].map(log.groupby("project_key")["organization"].first())
    begun, done = rows["task_actual_start_date"], rows["task_actual_complete_date"]
    return _dated(tasks, begun, done, "%m/%d/%Y %H:%M")


def _dated(tasks: pd.DataFrame, begun: pd.Series, done: pd.Series, form: str) -> pd.DataFrame:
    start, date = (pd.to_datetime(cells, format=form, errors="coerce") for cells in (begun, done))
    tasks = tasks.assign(start=start, date=date).dropna().query("hours > 0 and estimate > 0")
    return tasks.sort_values("date", kind="stable", ignore_index=True)


def parts(tasks: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, pd.DataFrame]]:
    firsts = np.linspace(len(tasks) // 2, len(tasks), 11).astype(int)[:-1]
    for cut, following in pairwise([*tasks["date"].iloc[firsts], pd.Timestamp.max]):
        done = tasks["date"] < cut
        # Some tasks are recorded as done before they began; their hours would be in the history.
        yield tasks[done], tasks[~done & (tasks["start"] >= cut) & (tasks["start"] < following)]


def forecast(history: pd.DataFrame, coming: pd.DataFrame, method: str = "auto") -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        past, tasks, out = (str(Path(folder, f"{name}.csv")) for name in ("past", "tasks", "out"))
        history[[*TASKS, "hours", "date"]].to_csv(past, index=False)
        coming[TASKS].to_csv(tasks, index=False)
        quiet = io.StringIO()
        with (
            contextlib.redirect_stdout(quiet),
            contextlib.redirect_stderr(quiet),
            contextlib.suppress(SystemExit),
        ):
            workbench(["forecast", past, tasks, "--out", out, "--method", method])
        result = pd.read_csv(out)
    return result.assign(actual=coming["hours"].to_numpy(), estimate=coming["estimate"].to_numpy())


def accuracy(name: str, tasks: pd.DataFrame) -> None:
    rows = pd.concat([forecast(*part) for part in parts(tasks) if len(part[1])])
    own, planner = (np.abs(np.log(rows[c] / rows["actual"])).mean() for c in ("p50", "estimate"))
    print(
        f"{name:20} {len(tasks):6,} tasks, {len(rows):6,} forecast: error {own / planner:.4f}, "
        f"total {rows['hours'].sum() / rows['actual'].sum():.3f}, "
        f"coverage {rows['actual'].between(rows['p10'], rows['p90']).mean():.1%}",
        flush=True,
    )


def smaller_firms(tasks: pd.DataFrame) -> None:
    rng = np.random.default_rng(1)
    for firm, own in tasks.groupby("firm"):
        projects, totals = own["project"].unique(), []
        while len(totals) < 10:
            some = own[own["project"].isin(rng.choice(projects, len(projects) * 2 // 5, False))]
            if 1000 < len(some) < 9000:
                sums = [
                    (forecast(past, coming, "pooled")["hours"].sum(), coming["hours"].sum())
                    for past, coming in parts(some)
                    if len(coming)
                ]
                totals.append(np.divide(*np.sum(sums, axis=0)))
        print(f"Parts of firm {firm}: totals {np.sort(totals).round(2)}", flush=True)


def generated(count: int) -> pd.DataFrame:
    rng = np.random.default_rng(count)
    person, skill = rng.integers(100, size=count), rng.integers(20, size=count)
    estimate = rng.lognormal(1.5, 1, count).round(1) + 0.1
    speed = rng.lognormal(0, 0.2, (100, 20))[person, skill]
    days = np.arange(count) * 3650 // count
    columns = [np.arange(count), person, skill, days // 90 + rng.integers(3, size=count), estimate]
    return pd.DataFrame(dict(zip(TASKS, columns, strict=True))).assign(
        hours=estimate * speed * rng.lognormal(0, 0.6, count),
        date=pd.Timestamp("2015-01-01") + pd.to_timedelta(days, unit="D"),
    )


def fit_times() -> None:
    warm = generated(3000)
    wb.forecast(warm, warm[TASKS].head())
    for count in (6_000, 60_000, 600_000):
        history = generated(count)
        read = wb.ingest(history)
        wall, cpu = time.perf_counter(), time.process_time()
        wb.forecast(read, history[TASKS].tail(1000))
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        print(f"fit {count:7,} tasks, forecast 1,000: {wall:.1f} s ({cpu:.1f} s CPU)", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--only", choices=("accuracy", "stretches", "smaller", "time"))
    options = parser.parse_args()
    os.environ["WORKBENCH_CACHE"] = "off"
    if options.only in (None, "accuracy"):
        accuracy("SiP", sip(options.data))
        accuracy("CESAW", cesaw(options.data))
        for firm, own in cesaw(options.data).groupby("firm"):
            accuracy(f"CESAW, firm {firm}", own)
    if options.only in (None, "stretches"):
        tasks = sip(options.data)
        accuracy("SiP, first 60%", tasks.head(len(tasks) * 6 // 10))
        accuracy("SiP, last 60%", tasks.tail(len(tasks) * 6 // 10))
        accuracy("SiP, first half", tasks.head(len(tasks) // 2))
        accuracy("SiP, second half", tasks.tail(len(tasks) // 2))
    if options.only in (None, "smaller"):
        smaller_firms(cesaw(options.data))
    if options.only in (None, "time"):
        fit_times()


if __name__ == "__main__":
    main()
