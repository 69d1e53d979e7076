"""``support``: ``genetic`` against the proven optimum, and ``auto`` on 100 activities.

python -m benchmarks.support [--networks 1]
"""

from __future__ import annotations

import argparse

import workbench as wb
from benchmarks.generated import support


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--networks", type=int, default=1, help="networks of each size")
    asked = parser.parse_args()
    wb.solve(support(3, 0), "support", engine="genetic", generations=1, time_limit=120)
    for network in range(asked.networks):
        for activities in (3, 5, 11):
            study = support(activities, network)
            exact = wb.solve(study, "support", time_limit=120, threads=2)
            runs = [
                wb.solve(study, "support", engine="genetic", time_limit=5, seed=s) for s in range(5)
            ]
            excess = ", ".join(f"{run.objective / exact.objective - 1:.2%}" for run in runs)
            print(
                f"{activities} activities: {exact.summary()} {exact.seconds:.1f} s; "
                f"genetic over it: {excess}",
                flush=True,
            )
        plan = wb.solve(support(100, network), "support", time_limit=10, threads=2)
        print(f"100 activities: {plan.summary()} {plan.seconds:.1f} s", flush=True)


if __name__ == "__main__":
    main()
