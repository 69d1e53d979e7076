"""The genetic engine against the proven optimum on generated ``support`` networks."""

from __future__ import annotations

import argparse
import random
from typing import Any

import workbench as wb
from workbench.engines.search import compiling

SEEDS = range(5)
_PRIMARY = {"analyst": (4, 9), "developer": (6, 8), "tester": (4, 6)}
_SUPPORT = {"junior": (5, 3), "intern": (4, 1)}


def network(activities: int, seed: int) -> dict[str, list[dict[str, Any]]]:
    """Three kinds of specialist, two of helper, and a due date that takes some effort to meet."""
    rng = random.Random(f"{activities} {seed}")
    names = [f"a{number}" for number in range(activities)]
    workloads = [
        {"activity": name, "resource": resource, "work": rng.randint(3, 14)}
        for name in names
        for resource in rng.sample(list(_PRIMARY), rng.randint(1, 2))
    ]
    links = [
        {"predecessor": earlier, "successor": name}
        for number, name in enumerate(names)
        for earlier in names[max(number - 6, 0) : number]
        if rng.random() < 0.25
    ]
    terms = {"due": 3 + 2 * activities, "bonus_per_day": 150, "penalty_per_day": 400}
    return {
        "projects": [{"project": "job", **terms}],
        "activities": [{"activity": name, "project": "job"} for name in names],
        "links": links,
        "workloads": workloads,
        "resources": [
            {"resource": name, "capacity": capacity, "unit_cost": cost}
            for name, (capacity, cost) in (_PRIMARY | _SUPPORT).items()
        ],
        "support": [
            {"primary": primary, "support": helper, "boost": round(rng.uniform(0.2, 0.7), 2)}
            for primary in _PRIMARY
            for helper in _SUPPORT
            if rng.random() < 0.8
        ],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", help="not needed: the networks are generated")
    parser.add_argument("--networks", type=int, default=2, help="of each size")
    parser.add_argument("--seconds", type=float, default=5.0)
    parser.add_argument("--proof-seconds", type=float, default=120.0)
    options = parser.parse_args()
    compiling.main()
    print("activities network reference status    genetic's excess on each seed, %")
    for activities in (3, 5, 11):
        for number in range(options.networks):
            study = wb.load(network(activities, number))
            exact = wb.solve(study, "support", time_limit=options.proof_seconds)
            excess = []
            for seed in SEEDS:
                plan = wb.solve(
                    study, "support", engine="genetic", time_limit=options.seconds, seed=seed
                )
                excess.append(f"{100 * (plan.objective / exact.objective - 1):.2f}")
            print(f"{activities:10} {number:7} {exact.objective:9.0f} {exact.status:9}", *excess)
    large = wb.solve(network(100, 0), "support", time_limit=10, threads=2)
    print(f"100 activities, auto: {large.objective:.0f} ({large.status}, bound {large.bound})")
    print(f"  in {large.seconds:.1f} s")


if __name__ == "__main__":
    main()
