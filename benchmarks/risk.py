"""Replays against closed forms, and the time for 2,000 draws of a 2,000-task plan.

python -m benchmarks.risk
"""

from __future__ import annotations

import os
import tempfile
import time
from statistics import NormalDist

import numpy as np
import pandas as pd

import workbench as wb
from benchmarks.forecasts import generated
from workbench.forecasting import choice
from workbench.forecasting.work import Work
from workbench.model.plan import Assignment

SPREAD = 0.4


def listed(activities: list[dict[str, object]], **tables: object) -> wb.Plan:
    """Each activity as early as its person and its links allow, in the order of the table."""
    settings = [{"key": "timing", "value": "hours"}]
    study = wb.Study({"settings": settings, "activities": activities, **tables})
    work, facts = Work.of(study), study.facts
    before: dict[str, list[str]] = {key: [] for key in facts.activities}
    for link in facts.links:
        before[link.successor].append(link.predecessor)
    placed: dict[str, Assignment] = {}
    free = dict.fromkeys(facts.people, 0.0)
    for key, activity in facts.activities.items():
        person = activity.person
        start = max([free[person], *(placed[other].end_at for other in before[key])])
        free[person] = facts.presence.finish([person], start, work.length(activity) or 0)
        member = work.member(activity, activity.seats[0], person)
        placed[key] = Assignment.of_team(key, start, free[person], [member])
    return wb.Plan(study, "schedule", "makespan", "feasible", placed=tuple(placed.values()))


def closed_forms() -> None:
    options = {"draws": 100_000, "spread": SPREAD, "correlation": 0}
    chain = wb.risk(
        listed([{"activity": f"t{n}", "person": "A", "hours": 16} for n in range(10)]), **options
    )
    spread = np.sqrt(40 * np.expm1(SPREAD**2))
    print(
        f"Chain of 10: mean {chain.finishes.mean():.3f} (20.000), "
        f"spread {chain.finishes.std():.3f} ({spread:.3f})"
    )
    tasks = [{"activity": f"t{n}", "person": f"P{n}", "hours": 80} for n in range(10)]
    for name, finish in wb.risk(listed(tasks), **options).finish.items():
        score = NormalDist().inv_cdf((int(name[1:]) / 100) ** 0.1)
        exact = 10 * np.exp(SPREAD * score - SPREAD**2 / 2)
        print(f"10 in parallel: {name} {finish:.3f} ({exact:.3f})")


def large(history: pd.DataFrame | tuple[()]) -> wb.Plan:
    rng = np.random.default_rng(0)
    activities = [
        {
            "activity": f"t{n}",
            "project": f"p{n // 100}",
            "person": str(rng.integers(40)),
            "hours": float(rng.integers(1, 40)),
        }
        for n in range(2000)
    ]
    pairs = {(n - int(back), n) for n in range(60, 2000) for back in rng.integers(1, 60, 2)}
    return listed(
        activities,
        people=[{"person": str(n), "rate": 50} for n in range(40)],
        absences=[{"person": str(n), "start": 5 * n + 1, "end": 5 * n + 10} for n in range(40)],
        links=[{"predecessor": f"t{a}", "successor": f"t{b}"} for a, b in sorted(pairs)],
        timesheets=history,
    )


def times() -> None:
    history = generated(6000).astype(dict.fromkeys(("task", "person", "skill", "project"), str))
    history["date"] = pd.Timestamp("2026-01-05") + pd.to_timedelta(np.arange(6000) // 20, unit="D")
    for name, rows in (("no history", ()), ("6,000 past tasks", history)):
        plan = large(rows)
        timed(plan, f"{name}, first call")
        timed(plan, f"{name}, second call")
    # As in a new process, only the cache on disk is left.
    choice._FITS.clear()
    timed(large(history), "6,000 past tasks, first call with the history in the cache")


def timed(plan: wb.Plan, name: str) -> None:
    wall, cpu = time.perf_counter(), time.process_time()
    wb.risk(plan)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(f"2,000 draws of 2,000 tasks, {name}: {wall:.2f} s ({cpu:.2f} s CPU)")


if __name__ == "__main__":
    closed_forms()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["WORKBENCH_CACHE"] = scratch
        times()
