"""Published optimal makespans, reproduced and proven; and ``cbc`` alone on j30.

python -m benchmarks.known_optima --data FOLDER [--sets imopse mmlib lags j30]
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import fmean

import pandas as pd

import workbench as wb
from workbench.model.study import Study

IMOPSE = {
    "10_3_5_3": 93,
    "10_5_8_5": 80,
    "10_7_10_7": 104,
    "15_3_5_3": 230,
    "15_6_10_6": 102,
    "15_9_12_9": 90,
}
MMLIB_MEANS = {3: 19.6, 5: 18.6, 13: 26.0, 14: 21.0}
LAGGED_MEANS = {2: 54.3, 6: 56.5, 8: 59.4, 18: 61.1}


def with_lags(study: Study) -> Study:
    """The L30 form of a j30 file: a minimum and a maximum lag on every link."""
    days = {name: activity.modes[0].days for name, activity in study.facts.activities.items()}
    links = study.links
    ends = pd.concat([links["predecessor"].map(days), links["successor"].map(days)], axis=1)
    return study.with_tables(
        links=links.assign(min_lag=ends.min(axis=1) // 3, max_lag=10 * ends.max(axis=1))
    )


def compare(name: str, studies: Sequence[Study], expected: float, engine: str = "auto") -> None:
    plans = [
        wb.solve(study, "schedule", engine=engine, time_limit=120, threads=2) for study in studies
    ]
    mean = fmean(plan.objective for plan in plans if plan.found)
    proven = sum(plan.status in ("optimal", "infeasible") for plan in plans)
    verdict = "ok" if abs(mean - expected) < 0.05 and proven == len(plans) else "MISS"
    slowest = max(plan.seconds for plan in plans)
    print(
        f"{name} by {engine}: {mean:g} (published {expected:g}), "
        f"{proven} of {len(plans)} proven, slowest {slowest:.1f} s: {verdict}",
        flush=True,
    )


def imopse(data: Path) -> None:
    for engine in ("auto", "cbc"):
        for name, optimum in IMOPSE.items():
            compare(name, [wb.load(data / "imopse" / f"{name}.def")], optimum, engine)


def mmlib(data: Path) -> None:
    for group, mean in MMLIB_MEANS.items():
        studies = [wb.load(data / "mmlib50" / f"J50{group}_{n}.mm") for n in range(1, 6)]
        compare(f"MMLIB50 group {group}", studies, mean)


def lags(data: Path) -> None:
    for group, mean in LAGGED_MEANS.items():
        files = [data / "psplib" / "j30" / f"j30{group}_{n}.sm" for n in range(1, 11)]
        compare(f"L30 group {group}", [with_lags(wb.load(file)) for file in files], mean)


def j30(data: Path) -> None:
    optimum = pd.read_csv(data / "psplib" / "best_known.csv", index_col="file")[
        "best_known_makespan"
    ]
    files = sorted((data / "psplib" / "j30").glob("*_1.sm"))
    plans = {file.name: wb.solve(file, "schedule", engine="cbc", time_limit=10) for file in files}
    found = {name: plan for name, plan in plans.items() if plan.found}
    wrong = [name for name, p in found.items() if not p.bound <= optimum[name] <= p.objective]
    print(
        f"j30 by cbc in 10 s: a plan for {len(found)} of {len(files)}, "
        f"{sum(plan.status == 'optimal' for plan in found.values())} proven, mean excess "
        f"{fmean(plan.objective / optimum[name] - 1 for name, plan in found.items()):.2%}, slowest "
        f"{max(plan.seconds for plan in plans.values()):.1f} s, at odds with the optimum: {wrong}"
    )


SETS: dict[str, Callable[[Path], None]] = {
    "imopse": imopse,
    "mmlib": mmlib,
    "lags": lags,
    "j30": j30,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--sets", nargs="+", default=list(SETS), choices=list(SETS))
    asked = parser.parse_args()
    for name in asked.sets:
        SETS[name](asked.data)


if __name__ == "__main__":
    main()
