"""Real CESAW tasks as a backlog in hours, on a warm worker.

    python -m benchmarks.backlogs --data FOLDER [--seeds 0 1] [--kinds mixed] [--tasks 3000]

``everyone``: anyone can do anything. ``skills``: each person has the kinds of work that the log
shows for one of its 40 busiest people. ``speeds`` adds a speed and a working day for each person.
``forecast`` adds the log as timesheets. ``mixed`` is ``skills`` with links, absences, shares and
pairs, and is also given to a plain CP-SAT model. Tuning used seed 0.
"""

from __future__ import annotations

import argparse
import random
from pathlib import Path
from typing import Any

import pandas as pd

import workbench as wb
from benchmarks.memory import peak_memory
from benchmarks.plain_cpsat import plain_plan
from workbench.engines.workers import compiling, runner
from workbench.forecasting.efforts import study_forecaster
from workbench.model.study import Study

KINDS = ("everyone", "skills", "speeds", "forecast", "mixed")


def backlog(data: Path, tasks: int, people: int, kind: str, seed: int) -> Study:
    draw = random.Random(seed)
    log = pd.read_csv(data / "cesaw" / "tasks.csv").query("task_plan_time_minutes > 0")
    log = log.assign(
        person=log["person_key"].astype(str),
        skill=log["phase_short_name"],
        hours=log["task_plan_time_minutes"] / 60,
    )
    log = log[log["person"].isin(busiest := log["person"].value_counts().index[:40])].dropna(
        subset="skill"
    )
    like = {f"{busiest[n % 40]}{'+' * (n // 40)}": busiest[n % 40] for n in range(people)}
    work = log.sample(tasks, replace=tasks > len(log), random_state=seed)
    rows = (
        work[["skill", "hours"]].assign(activity=[f"T{n}" for n in range(tasks)]).to_dict("records")
    )
    done = log.groupby("person")["skill"].unique()
    tables: dict[str, Any] = {
        "settings": [
            {"key": "timing", "value": "hours"},
            {"key": "pace", "value": "stated"},
            {"key": "anyone_can_do_anything", "value": kind == "everyone"},
        ],
        "people": [{"person": name} for name in like],
        "skills": [
            {"person": name, "skill": s} for name, model in like.items() for s in done[model]
        ],
        "activities": rows,
    }
    for person in tables["people"] if kind == "speeds" else ():
        person |= {
            "hours_factor": draw.lognormvariate(0, 0.25),
            "hours_per_day": draw.choice([4, 6, 8]),
        }
    if kind == "forecast":
        past = log[["person", "skill"]].assign(
            estimate=log["hours"], hours=log["task_actual_time_minutes"] / 60
        )
        tables["timesheets"] = past.reset_index(drop=True)
    if kind == "mixed":
        tables |= _complications(
            rows,
            list(like),
            draw,
            {s for s, n in log.groupby("skill")["person"].nunique().items() if n > 3},
        )
    return wb.Study(tables)


def _complications(
    rows: list[Any], names: list[str], draw: random.Random, common: set[str]
) -> dict[str, Any]:
    """Half the tasks wait for another, a tenth take half a day, and a twentieth need a pair."""
    days = round(sum(row["hours"] for row in rows) / 8 / len(names))
    for row in draw.sample(rows, len(rows) // 10):
        row["share"] = 0.5
    pairs = draw.sample([row for row in rows if row["skill"] in common], len(rows) // 20)
    return {
        "roles": [{"activity": row["activity"], "count": 2} for row in pairs],
        "links": [
            {"predecessor": f"T{draw.randrange(max(n - 50, 0), n)}", "successor": f"T{n}"}
            for n in range(1, len(rows), 2)
        ],
        "absences": [
            {
                "person": name,
                "start": (day := draw.randint(1, days)),
                "end": day + draw.randint(0, 2),
            }
            for name in names
            for _ in range(1 + days // 20)
        ],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--seeds", nargs="+", type=int, default=[0, 1])
    parser.add_argument("--tasks", type=int, default=3000)
    parser.add_argument("--people", type=int, default=40)
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--no-peer", action="store_true")
    asked = parser.parse_args()
    compiling.main()
    for kind in asked.kinds:
        for seed in asked.seeds:
            study = backlog(asked.data, asked.tasks, asked.people, kind, seed)
            study_forecaster(study)
            runner.call("cpsat", "benchmarks.scheduling_workers:warm_hours", None)
            with peak_memory() as peak:
                plan = wb.solve(study, "schedule", time_limit=asked.seconds, threads=2)
            first = next((at for at, objective, _ in plan.trace if objective), float("nan"))
            gap = (
                f"{plan.objective / plan.bound - 1:.2%}" if plan.objective and plan.bound else "no"
            )
            line = f"{kind} seed {seed}: {plan.objective} days, {gap} over its bound, "
            line += f"first plan {first:.2f} s, all {plan.seconds:.1f} s, {peak.megabytes:.0f} MB"
            if kind == "mixed" and not asked.no_peer:
                line += (
                    f" | plain CP-SAT: {plain_plan(study, asked.seconds, 2).objective or 'no plan'}"
                )
            print(line, flush=True)


if __name__ == "__main__":
    main()
