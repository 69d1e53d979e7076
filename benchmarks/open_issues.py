"""How well the date of each open issue holds, on four real teams' histories.

Each export is cut on every 13th Monday, from 39 weeks after its first issue until 39 weeks before
its last closing, where 8 issues are open and 20 were closed in the last 26 weeks. It is loaded as
of the Sunday before, with the issues closed in the two years until then, solved and replayed.
Forecast and truth are capped at 273 days. Error and loss are as in ``benchmarks.throughput``,
averaged by case. Count error is |log((forecast + 1) / (truth + 1))| for the number of issues that
are closed within eight weeks.

    python -m benchmarks.open_issues --data FOLDER [--only sip] [--time-limit 2]
"""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import workbench as wb
from workbench.analysis.risk import Risk

HALVES = {"hadoop": "tuned", "sip": "tuned", "int": "held out", "scrum0": "held out"}
LEVELS = np.array([[0.1], [0.5], [0.9]])
CAP, SOON = 273, 56
DAY, WEEK = pd.Timedelta(days=1), pd.Timedelta(weeks=1)


def cases(export: pd.DataFrame) -> Iterator[tuple[pd.Timestamp, pd.DataFrame, pd.Series]]:
    """Each as-of day, the rows to load, and the days that each open issue then took."""
    created, closed = (
        pd.to_datetime(export[column], format="%d/%b/%y %I:%M %p").dt.normalize()
        for column in ("Created", "Resolved")
    )
    mondays = pd.date_range(created.min() + 39 * WEEK, closed.max() - 39 * WEEK, freq="W-MON")
    for as_of in mondays[::13] - DAY:
        is_open = (created <= as_of) & ~(closed <= as_of)
        if is_open.sum() >= 8 and closed.between(as_of - 26 * WEEK + DAY, as_of).sum() >= 20:
            took = (closed - as_of).dt.days.set_axis(export["Issue key"])[is_open.to_numpy()]
            yield as_of, export[~(closed <= as_of - 730 * DAY)], took


def score(risk: Risk, as_of: pd.Timestamp, took: pd.Series) -> dict[str, float]:
    dates = risk.activities.set_index("activity").loc[took.index]
    days = [(pd.to_datetime(dates[f"date_p{p}"]) - as_of).dt.days for p in (10, 50, 90)]
    forecast, truth = (np.log(np.nan_to_num(each, nan=CAP).clip(1, CAP)) for each in (days, took))
    misses = truth - forecast
    soon = risk.done_by(as_of + SOON * DAY)["p50"]
    return {
        "holds": ((forecast[0] <= truth) & (truth <= forecast[2])).mean(),
        "error": np.abs(misses[1]).mean(),
        "loss": np.maximum(LEVELS * misses, (LEVELS - 1) * misses).mean(),
        "count error": abs(np.log((soon + 1) / ((took <= SOON).sum() + 1))),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--only", choices=HALVES, action="append")
    parser.add_argument("--time-limit", type=float, default=30, help="Seconds for each solve")
    options, rows = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as folder:
        for team in options.only or HALVES:
            export = pd.read_csv(options.data / "flow" / f"{team}.csv", dtype=str)
            for as_of, known, took in cases(export):
                known.to_csv(path := Path(folder, "export.csv"), index=False)
                plan = wb.solve(wb.load(path, as_of=as_of), time_limit=options.time_limit)
                rows.append(
                    {"team": team, "half": HALVES[team], **score(wb.risk(plan), as_of, took)}
                )
    scores = pd.DataFrame(rows).assign(all="all")
    for by in ("team", "half", "all"):
        groups = scores.groupby(by, sort=False)
        print(groups.mean(numeric_only=True).assign(cases=groups.size()).round(3), end="\n\n")


if __name__ == "__main__":
    main()
