"""Activities that need several people, on the MSPSP library, beside a plain CP-SAT model.

    python -m benchmarks.teams --data FOLDER [--halves held-out] [--sides auto]

The tuning half is every other file in name order.
"""

from __future__ import annotations

import argparse
import csv
import json
import re
from pathlib import Path
from statistics import mean
from typing import Any

import workbench as wb
from benchmarks.plain_cpsat import plain_plan
from workbench.engines.workers import compiling, runner
from workbench.model.study import Study

HALVES = ("tuning", "held-out")
SIDES = ("auto", "plain")


def read(path: Path) -> Study:
    text = re.sub(r"%.*", "", path.read_text(encoding="ascii"))

    def matrix(name: str) -> list[list[Any]]:
        body = re.search(rf"\b{name}\s*=\s*\[(.*?)\];", text, re.DOTALL)
        assert body, name
        rows = (re.findall(r"\w+", row) for row in body[1].split("|"))
        return [list(map(json.loads, row)) for row in rows if row]

    (days,), (before,), (after,) = matrix("dur"), matrix("pred"), matrix("succ")
    tables = {
        "people": [{"person": f"P{p}"} for p in range(len(matrix("mastery")))],
        "skills": [
            {"person": f"P{p}", "skill": f"S{s}"}
            for p, row in enumerate(matrix("mastery"))
            for s, has in enumerate(row)
            if has
        ],
        "activities": [{"activity": str(a), "days": d} for a, d in enumerate(days, 1)],
        "roles": [
            {"activity": str(a), "skill": f"S{s}", "count": count}
            for a, row in enumerate(matrix("sreq"), 1)
            for s, count in enumerate(row)
            if count
        ],
        "links": [
            {"predecessor": str(a), "successor": str(b)} for a, b in zip(before, after, strict=True)
        ],
    }
    return wb.Study(tables)


def finish(study: Study, side: str, seconds: float, threads: int) -> tuple[float | None, bool]:
    """The verified finish, and whether it is proven."""
    if side == "plain":
        plan = plain_plan(study, seconds, threads)
    else:
        runner.call("cpsat", "benchmarks.scheduling_workers:warm_hours", None)
        plan = wb.solve(study, "schedule", time_limit=seconds, threads=threads)
    return plan.objective, plan.status == "optimal"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--halves", nargs="+", choices=HALVES, default=HALVES)
    parser.add_argument("--sides", nargs="+", choices=SIDES, default=SIDES)
    parser.add_argument("--every", type=int, default=1, help="take each n-th file of a half")
    parser.add_argument("--seconds", type=float, default=10.0)
    asked = parser.parse_args()
    compiling.main()
    with (asked.data / "mspsp" / "best_known.csv").open(encoding="utf-8") as table:
        known = sorted(csv.DictReader(table), key=lambda row: row["file"])
    for half in asked.halves:
        rows = known[HALVES.index(half) :: 2][:: asked.every]
        for side in asked.sides:
            excess, proofs = [], 0
            for row in rows:
                found, proven = finish(
                    read(asked.data / "mspsp" / row["file"]), side, asked.seconds, 2
                )
                print(
                    row["file"],
                    side,
                    found,
                    "proven" * proven,
                    "against",
                    row["makespan"],
                    flush=True,
                )
                excess.append(float("inf") if found is None else found / int(row["makespan"]) - 1)
                proofs += proven
            of_optima = [e for e, row in zip(excess, rows, strict=True) if row["proven"] == "1"]
            print(
                f"{half}, {side}: {mean(of_optima):+.2%} on {len(of_optima)} proven optima, "
                f"{mean(excess):+.2%} on all {len(rows)}; worse on {sum(e > 0 for e in excess)}, "
                f"better on {sum(e < 0 for e in excess)}; {proofs} proven"
            )


if __name__ == "__main__":
    main()
