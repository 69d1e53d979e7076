"""How well the date by which N more issues are closed holds on 20 real trackers.

Each project is cut every 182 days, from its day 364 until 364 days before its end. The history is
the two years before the cut, and N is eight weeks' worth at the rate of the last 26 weeks. A case
needs an N of 15 or more, two closings in the last four weeks, and N closings still to come.
Error is the mean of |log(p50 / truth)|, and loss the mean pinball loss of the logs of p10, p50 and
p90. The usual Monte Carlo, which draws days from the last 90, runs beside ours. The constants were
tuned on alternate projects by name, and the others are held out.

    python -m benchmarks.throughput --data FOLDER [--step 182] [--only tuned]
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import workbench as wb

LEVELS = np.array([0.1, 0.5, 0.9])
DRAWS = 2000
HALVES = ("tuned", "held out")


def ours(history: pd.Series, items: int) -> np.ndarray:
    """Calendar days until ``items`` more are closed, at each of the levels."""
    as_of = history.index[-1]
    closings = pd.DataFrame({"Resolved": history.index.repeat(history)})
    dates = wb.flow(closings, as_of=as_of).when(items=items)
    return np.array([(pd.Timestamp(dates[key]) - as_of).days for key in ("p10", "p50", "p90")])


def monte_carlo(history: pd.Series, items: int) -> np.ndarray:
    recent = history.to_numpy()[-90:]
    days = int(4 * items / recent.mean()) + 100
    totals = np.random.default_rng(0).choice(recent, (DRAWS, days)).cumsum(axis=1)
    return np.quantile(np.sum(totals < items, axis=1) + 1, LEVELS)


def cases(daily: pd.Series, step: int) -> Iterator[tuple[pd.Series, int, int]]:
    """Each history, its N, and the days that N more really took."""
    for cut in range(364, len(daily) - 364, step):
        history, coming = daily.iloc[max(cut - 728, 0) : cut], daily.iloc[cut:].cumsum()
        items = round(history.tail(182).sum() / 26 * 8)
        if items >= 15 and history.tail(28).sum() >= 2 and coming.iloc[-1] >= items:
            yield history, items, int(coming.searchsorted(items)) + 1


def score(days: np.ndarray, truth: int) -> dict[str, float]:
    misses = np.log(truth / days)
    return {
        "holds": float(days[0] <= truth <= days[-1]),
        "error": abs(misses[1]),
        "loss": np.maximum(LEVELS * misses, (LEVELS - 1) * misses).mean(),
    }


def report(name: str, scores: pd.DataFrame) -> None:
    means = scores.groupby("method")[["holds", "error", "loss"]].mean()
    print(f"{name}, {len(scores) // len(means)} cases")
    for method, row in means.iterrows():
        print(f"  {method:12} holds {row.holds:.1%}, error {row.error:.3f}, loss {row.loss:.4f}")
    print(f"  ratio of losses {means.loss['ours'] / means.loss['monte_carlo']:.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--step", type=int, default=182, help="Days between cuts")
    parser.add_argument("--only", choices=HALVES)
    options = parser.parse_args()
    closings = pd.read_csv(options.data / "flow" / "closings.csv", parse_dates=["day"])
    rows = []
    for place, (_, own) in enumerate(closings.groupby("project")):
        half = HALVES[place % 2]
        if options.only in (None, half):
            daily = own.set_index("day")["closed"].asfreq("D", fill_value=0)
            rows += [
                {"half": half, "method": method.__name__, **score(method(history, items), truth)}
                for history, items, truth in cases(daily, options.step)
                for method in (ours, monte_carlo)
            ]
    scores = pd.DataFrame(rows)
    for half, own in scores.groupby("half", sort=False):
        report(half, own)
    if not options.only:
        report("all", scores)


if __name__ == "__main__":
    main()
