"""``size`` on the 36-case design of Yamashita and Morabito, and on 30 activities.

python -m benchmarks.size [--time-limit 60] [--engines auto cbc] [--large 3]
"""

from __future__ import annotations

import argparse
from itertools import product

import pandas as pd

import workbench as wb
from benchmarks.generated import team_size

ENGINES = ("auto", "cbc", "cpsat", "branch-and-bound", "marginal")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--engines", nargs="+", default=ENGINES, choices=ENGINES)
    parser.add_argument("--large", type=int, default=3, help="cases of 30 activities")
    asked = parser.parse_args()
    for engine in asked.engines:
        wb.solve(team_size(8, 0.5, 1.5, 1.2, seed=1), "size", engine=engine, time_limit=120)
    rows = []
    for case, factors in enumerate(
        product((0.25, 0.5, 0.75, 1.0), (1.5, 1.8, 2.1), (1.0, 1.2, 1.4))
    ):
        study = team_size(10, *factors, seed=0)
        for engine in asked.engines:
            plan = wb.solve(study, "size", engine=engine, time_limit=asked.time_limit, threads=2)
            rows.append(
                (case, *factors, engine, plan.status, round(plan.objective, 6), plan.seconds)
            )
    columns = [
        "case",
        "resource factor",
        "complexity",
        "deadline factor",
        "engine",
        "status",
        "cost",
        "seconds",
    ]
    table = pd.DataFrame(rows, columns=columns)
    for factor in ("deadline factor", "resource factor"):
        print(table.pivot_table("seconds", factor, "engine").round(2), end="\n\n")
    proven = table.assign(proven=table["status"] == "optimal").groupby("engine")
    print(proven.agg(proven=("proven", "sum"), slowest=("seconds", "max")).round(2))
    print(f"All engines agree on {(table.groupby('case')['cost'].nunique() == 1).sum()} of 36.")
    for seed in range(asked.large):
        plan = wb.solve(team_size(30, 0.75, 1.8, 1.2, seed), "size", time_limit=10, threads=2)
        print(f"30 activities, seed {seed}: {plan.summary()} {plan.seconds:.1f} s", flush=True)


if __name__ == "__main__":
    main()
