"""How long whole commands keep a user waiting, beside another version of Workbench.

python -m benchmarks.waiting --data FOLDER --against FOLDER_OF_ANOTHER_VERSION

Each figure is the best of a few runs in a fresh process, with Python's bytecode compiled as after
an install. "First" starts from an empty cache of forecasts.
"""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from typing import NamedTuple

import workbench as wb
from benchmarks.forecasts import TASKS, cesaw
from workbench.formats.saving.folders import MANIFEST
from workbench.model.study import Study

HERE = Path(__file__).parents[1]
_PEOPLE, _PROJECTS, _SKILLS = 40, 20, 8
_PATIENCE_SECONDS = 30


class Wait(NamedTuple):
    """``cpu`` includes workers. A run that was ``stopped`` would have taken longer."""

    seconds: float
    cpu: float
    stopped: bool = False

    def __str__(self) -> str:
        return (
            f"over {self.seconds:.0f}" if self.stopped else f"{self.seconds:.2f} ({self.cpu:.2f})"
        )


class Bench:
    def __init__(self, folder: Path, other: Path | None, repeats: int) -> None:
        self.folder, self.other, self.repeats = folder, other, repeats
        self._environment = os.environ | {
            "WORKBENCH_CACHE": str(folder / "cache"),
            "WORKBENCH_CONFIG": str(folder / "config"),
            "PYTHONPYCACHEPREFIX": os.environ.get("PYTHONPYCACHEPREFIX", str(folder / "bytecode")),
            "PYTHONDONTWRITEBYTECODE": "",
        }

    def python(self, home: Path, *arguments: object, patience: float | None = None) -> Wait:
        command = [sys.executable, *map(str, arguments)]
        began, cpu = time.perf_counter(), sum(os.times()[2:4])
        try:
            ran = subprocess.run(
                command, cwd=home, env=self._environment, capture_output=True, timeout=patience
            )
        except subprocess.TimeoutExpired as late:
            return Wait(late.timeout, float("nan"), stopped=True)
        if ran.returncode:
            raise SystemExit(f"{' '.join(command)} failed in {home}:\n{ran.stderr.decode()}")
        return Wait(time.perf_counter() - began, sum(os.times()[2:4]) - cpu)

    def command(self, home: Path, *arguments: object, patience: float | None = None) -> Wait:
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        (self.folder / "out").mkdir()
        return self.python(home, "-m", "workbench", *arguments, patience=patience)

    def compare(self, runs: dict[str, tuple[list[object], str]], *, beside: bool = True) -> None:
        """Each name has a command and a target. The other version runs the first of them."""
        ours: dict[str, list[Wait]] = {name: [] for name in runs}
        theirs = []
        for _ in range(self.repeats):
            shutil.rmtree(self.folder / "cache", ignore_errors=True)
            for name, (arguments, _) in runs.items():
                ours[name].append(self.command(HERE, *arguments))
            if self.other and beside:
                theirs.append(self.command(self.other, *next(iter(runs.values()))[0]))
        for name, (_, target) in runs.items():
            show(name, min(ours[name]), min(theirs, default=None), target)


def show(name: str, ours: Wait, theirs: Wait | None = None, target: str = "") -> None:
    ratio = ""
    if theirs and not theirs.stopped:
        ratio = f"{ours.seconds / theirs.seconds:.2f} ({ours.cpu / (theirs.cpu or 1e-9):.2f})"
    print(f"| {name} | {ours} | {theirs or ''} | {ratio} | {target} |", flush=True)


def solving(bench: Bench) -> None:
    imports = (bench.python(HERE, "-c", "import pandas") for _ in range(bench.repeats))
    show("`import pandas`", min(imports))
    out = ["--out", bench.folder / "out" / "plan.xlsx"]
    factory = (bench.other or HERE) / "sample_data" / "factory"
    solve = ["solve", factory, "--question", "allocate", *out]
    bench.compare({"`solve` the factory, first": (solve, "0.5"), "Again": (solve, "0.5")})
    solve = ["solve", HERE / "sample_data" / "software", *out]
    runs = {"`solve` the software team, first": (solve, ""), "Again": (solve, "")}
    bench.compare(runs, beside=False)


def forecasting(bench: Bench, data: Path) -> None:
    tasks = cesaw(data)
    past, some, others = (bench.folder / f"{name}.csv" for name in ("past", "some", "others"))
    tasks[[*TASKS, "hours", "date"]].iloc[:-1000].to_csv(past, index=False)
    tasks[TASKS].tail(1000).to_csv(some, index=False)
    tasks[TASKS].tail(999).to_csv(others, index=False)
    out = ["--out", bench.folder / "out" / "forecasts.csv"]
    first = f"`forecast` 1,000 CESAW tasks from {len(tasks) - 1000:,}, first"
    bench.compare(
        {
            first: (["forecast", past, some, *out], "0.33"),
            "Again": (["forecast", past, some, *out], "0.1"),
            "Again, with other tasks": (["forecast", past, others, *out], "0.1"),
        }
    )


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


def reporting(bench: Bench, count: int) -> None:
    page = bench.folder / "out" / "report.html"
    for timing in ("days", "hours"):
        study = linked_study(count, timing)
        saved = wb.save(study, bench.folder / timing)
        # Another version may not know the file that marks a folder's format.
        (saved / MANIFEST).unlink()
        report = ["report", saved, "--question", "schedule", "--engine", "list", "--out", page]
        ours = min(bench.command(HERE, *report) for _ in range(min(bench.repeats, 2)))
        theirs = None
        if bench.other and timing == "days":
            theirs = bench.command(bench.other, *report, patience=_PATIENCE_SECONDS)
        size = f"{count:,} activities and {len(study.links):,} links in {timing}"
        show(f"`report`, with reading and a `list` plan, of {size}", ours, theirs)
        plan = wb.solve(study, "schedule", engine="list")
        page.unlink(missing_ok=True)
        began, cpu = time.perf_counter(), time.process_time()
        wb.report(plan, page)
        alone = Wait(time.perf_counter() - began, time.process_time() - cpu)
        show("`wb.report` of that plan", alone, target="5 s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the folder of public data sets")
    parser.add_argument("--against", type=Path, help="a checkout to compare with")
    parser.add_argument("--repeats", type=int, default=3, help="the first also compiles bytecode")
    parser.add_argument("--activities", type=int, default=5000, help="in the report")
    parser.add_argument("--only", choices=("solve", "forecast", "report"))
    options = parser.parse_args()
    print("| Command | Seconds (CPU) | Other version | Ratio | Target |")
    print("| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.against and options.against.resolve(), options.repeats)
        if options.only in (None, "solve"):
            solving(bench)
        if options.only in (None, "forecast"):
            forecasting(bench, options.data)
        if options.only in (None, "report"):
            reporting(bench, options.activities)


if __name__ == "__main__":
    main()
