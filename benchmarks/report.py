"""How long a large report and one Gantt chart take to build, with the solve left out.

python -m benchmarks.report [ACTIVITIES]
"""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from random import Random

import workbench as wb
from workbench.model.study import Study

_PEOPLE, _PROJECTS, _SKILLS = 40, 20, 8


def linked_study(count: int, timing: str) -> Study:
    """Each activity waits for up to two earlier ones of its project."""
    chance = Random(0)
    activities = [
        {
            "activity": f"T{n}",
            "name": f"Task number {n}",
            "project": f"P{n % _PROJECTS}",
            "skill": f"S{chance.randrange(_SKILLS)}",
            "hours": chance.choice((2, 4, 8, 12, 24, 40)),
        }
        for n in range(count)
    ]
    pairs = {
        (n - _PROJECTS * chance.randint(1, 8), n): None for n in range(count) for _ in range(2)
    }
    settings = {"start_date": "2027-01-04"} | ({"timing": timing} if timing == "hours" else {})
    return wb.load(
        {
            "settings": settings,
            "people": [{"person": f"W{n}", "rate": 40 + n} for n in range(_PEOPLE)],
            "skills": [{"person": f"W{n}", "skill": f"S{n % _SKILLS}"} for n in range(_PEOPLE)],
            "activities": activities,
            "links": [{"predecessor": f"T{a}", "successor": f"T{b}"} for a, b in pairs if a >= 0],
        }
    )


def timed(name: str, work: Callable[[], object]) -> None:
    wall, processor = time.perf_counter(), time.process_time()
    work()
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    print(f"{name}: {wall:.2f} s ({processor:.2f} s of processor time)", flush=True)


def measure(count: int, timing: str, folder: Path) -> None:
    plan = wb.solve(linked_study(count, timing), "schedule", engine="list", time_limit=20)
    size = f"{len(plan.placed):,} activities, {len(plan.study.facts.links):,} links, in {timing}"
    timed(f"Report of {size}", lambda: wb.report(plan, folder / f"{timing}.html"))
    timed(f"Gantt of {size}", lambda: wb.charts.gantt(plan))


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 5000
    with tempfile.TemporaryDirectory() as folder:
        for timing in ("days", "hours"):
            measure(count, timing, Path(folder))


if __name__ == "__main__":
    main()
