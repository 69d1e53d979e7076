"""How often the 80% cost band of ``wb.risk`` holds the real total of 60 coming tasks.

Cuts are spread evenly over the later part of each data set. The history is what finished before a
cut, and a run is the next 60 tasks to begin, each with the person who did it, at a rate of 1.

    python -m benchmarks.cost_bands --data FOLDER [--cuts 40] [--runs 1] [--only NAME]
"""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import workbench as wb
from benchmarks.forecasts import TASKS, cesaw, sip
from workbench.analysis.odds_backtest import as_booked, in_order

RUN = 60


def sets(data: Path) -> dict[str, pd.DataFrame]:
    both = cesaw(data)
    found = {"SiP": sip(data), **{f"CESAW-{firm}": own for firm, own in both.groupby("firm")}}
    names = dict.fromkeys(("task", "person", "skill", "project"), str)
    return {name: tasks.astype(names) for name, tasks in found.items()}


def trials(tasks: pd.DataFrame, cuts: int, runs: int) -> Iterator[tuple[wb.Plan, float]]:
    """Plans of 60 tasks with their real hours. With several ``runs`` they follow one another."""
    places = np.linspace(len(tasks) // 4, len(tasks) - 3 * RUN * runs, cuts).astype(int)
    for cut in tasks["date"].iloc[places]:
        coming = tasks[(tasks["date"] >= cut) & (tasks["start"] >= cut)]
        coming = coming.sort_values("start", kind="stable").head(RUN * runs)
        past = tasks.loc[tasks["date"] < cut, [*TASKS, "hours"]]
        past["date"] = tasks["date"].dt.normalize()
        study = as_booked(past, coming.assign(activity=coming["task"]), cut.date())
        for first in range(0, len(coming) - RUN + 1, RUN):
            run = coming.iloc[first : first + RUN]
            yield in_order(study, run["task"]), run["hours"].sum()


def report(name: str, places: np.ndarray) -> None:
    below, above = np.mean(places < 0.1), np.mean(places > 0.9)
    print(
        f"{name:18} {len(places):4} runs: the band holds {1 - below - above:.1%}; "
        f"{below:.1%} are below it and {above:.1%} above",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--cuts", type=int, default=40)
    parser.add_argument("--runs", type=int, default=1, help="Runs of 60 tasks after each cut")
    parser.add_argument("--only", choices=("SiP", "CESAW-B", "CESAW-C"))
    options = parser.parse_args()
    os.environ["WORKBENCH_CACHE"] = "off"
    for name, tasks in sets(options.data).items():
        if options.only in (None, name):
            found = trials(tasks, options.cuts, options.runs)
            places = np.array([np.mean(wb.risk(plan).costs < real) for plan, real in found])
            report(name, places)
            for half, own in zip(("first", "second"), np.array_split(places, 2), strict=True):
                report(f"  {half} half", own)


if __name__ == "__main__":
    main()
