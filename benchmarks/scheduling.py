"""``auto`` and PyJobShop in turn, on the same public files, time and cores.

python -m benchmarks.scheduling --data FOLDER [--sets j120 mmlib50] [--halves held-out]
                                [--sides auto] [--results FILE]

Each run is appended to the results file, and runs that it already holds are not repeated.
The tuning half is the odd groups of PSPLIB and MMLIB, and every other file of each size
in the other sets. ``rg300-tight`` is RG300 with demands doubled or tripled, up to the capacity.
"""

from __future__ import annotations

import argparse
import csv
import json
import math
import re
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import mean

import numpy as np

import workbench as wb
from workbench.engines.workers import compiling, runner
from workbench.forecasting.work import Work
from workbench.model.plan import Plan
from workbench.questions.scheduling import build_problem
from workbench.verification import violations

GROUPED = {
    "j30": ("psplib/j30", "j30"),
    "j60": ("psplib/j60", "j60"),
    "j120": ("psplib/j120", "j120"),
    "mmlib50": ("mmlib50", "J50"),
}
IMOPSE = {"imopse-small": (10, 15), "imopse-100": (100,), "imopse-200": (200,)}
IMOPSE |= {"imopse-large": (500, 1000)}
HARDER = {
    "rg300": ("RG300_*",),
    "rg300-tight": ("RG300_*",),
    "mmlib100": ("J100*",),
    "mplib": ("MPLIB*",),
    "ubo": ("ubo100_*", "ubo200_*"),
}
SETS = (*GROUPED, *IMOPSE, *HARDER)
HALVES = ("tuning", "held-out")
SIDES = ("auto", "pyjobshop")
_WORKERS = "benchmarks.scheduling_workers"


@dataclass(frozen=True)
class Run:
    """``makespan`` is None unless there was a plan and the verifier passed it."""

    makespan: float | None
    bound: float | None
    proven: bool
    seconds: float
    first_plan: float | None = None
    infeasible: bool = False


Results = dict[tuple[str, str], Run]
"""By file name and side."""


def files(data: Path, name: str, all_replicates: bool) -> Iterator[tuple[Path, str]]:
    """The files of a set, each with its half."""
    if name in GROUPED:
        folder, prefix = GROUPED[name]
        found = (data / folder).glob(f"{prefix}*_{'*' if all_replicates else 1}.*")
        groups = sorted((int(f.stem.removeprefix(prefix).split("_")[0]), f) for f in found)
        yield from ((file, HALVES[1 - group % 2]) for group, file in groups)
    for tasks in IMOPSE.get(name, ()):
        ordered = sorted((data / "imopse").glob(f"{tasks}_*.def"))
        yield from ((file, HALVES[index % 2]) for index, file in enumerate(ordered))
    for pattern in HARDER.get(name, ()):
        ordered = sorted((data / "harder").glob(pattern), key=_numbers)
        yield from ((file, HALVES[index % 2]) for index, file in enumerate(ordered))


def _numbers(file: Path) -> list[int]:
    return [int(digits) for digits in re.findall(r"\d+", file.stem)]


def label(file: Path, name: str) -> str:
    return f"{file.name} tight" if name == "rg300-tight" else file.name


def load(file: Path, name: str) -> wb.Study:
    study = wb.load(file)
    if name != "rg300-tight":
        return study
    tables, draw = dict(study.tables), np.random.default_rng(_numbers(file))
    modes = tables["modes"] = tables["modes"].copy()
    for pool, capacity in tables["resources"][["resource", "capacity"]].itertuples(index=False):
        modes[pool] = (modes[pool] * draw.integers(2, 4, len(modes))).clip(upper=capacity)
    return wb.Study(tables)


def best_known(data: Path) -> dict[str, float]:
    """Infinite for a file that has no plan."""
    known = {}
    for path in (data / folder / "best_known.csv" for folder in ("psplib", "harder")):
        if path.exists():
            for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
                value = row.get("best_known_makespan") or row["makespan"]
                known[row["file"]] = math.inf if value == "infeasible" else int(value)
    return known


def run_auto(study: wb.Study, seconds: float, threads: int, seed: int) -> Run:
    runner.call("cpsat", f"{_WORKERS}:warm_auto", None)
    began = time.perf_counter()
    plan = wb.solve(study, "schedule", time_limit=seconds, threads=threads, seed=seed)
    took = time.perf_counter() - began
    first = next((at for at, objective, _ in plan.trace if objective is not None), None)
    proven, infeasible = plan.status == "optimal", plan.status == "infeasible"
    return Run(_verified(plan), plan.bound, proven, took, first, infeasible)


def run_peer(study: wb.Study, seconds: float, threads: int, seed: int) -> Run:
    built, began = build_problem(Work.of(study)), time.perf_counter()
    asked = (built.problem, seconds, threads, seed)
    found, bound, proven = runner.call("peer", f"{_WORKERS}:pyjobshop", asked)
    took = time.perf_counter() - began
    if found is None:
        return Run(None, None, False, took)
    placed = built.read(found).placed
    plan = Plan(study, "schedule", "makespan", "feasible", found.objective, placed=placed)
    return Run(_verified(plan), bound, proven, took)


def _verified(plan: Plan) -> float | None:
    broken = violations(plan) if plan.found else []
    for message in broken:
        print(f"REJECTED: {message}")
    return None if broken else plan.objective


def summary(names: Sequence[str], results: Results, known: dict[str, float]) -> Iterator[str]:
    """One line for each side, and one that compares them."""
    for side in SIDES:
        runs = {name: results[name, side] for name in names if (name, side) in results}
        made = {name: run.makespan for name, run in runs.items() if run.makespan is not None}
        if not runs:
            continue
        impossible = [run for name, run in runs.items() if known.get(name) == math.inf]
        parts = [f"verified plans {len(made)}/{len(runs) - len(impossible)}"]
        if impossible and side == "auto":
            parts += [
                f"infeasible proven {sum(r.infeasible for r in impossible)}/{len(impossible)}"
            ]
        parts += [f"proven {sum(run.proven for run in runs.values())}"]
        if made:
            parts += [f"mean makespan {mean(made.values()):.2f}"]
        if excess := [span / known[n] - 1 for n, span in made.items() if n in known]:
            parts += [f"over best known {mean(excess):.2%}"]
        ours = {n: results[n, "auto"].bound for n in made if (n, "auto") in results}
        if gaps := [made[name] / bound - 1 for name, bound in ours.items() if bound]:
            parts += [f"over auto's bound {mean(gaps):.2%} (worst {max(gaps):.2%})"]
        if firsts := [run.first_plan for run in runs.values() if run.first_plan is not None]:
            parts += [f"slowest first plan {max(firsts):.2f} s"]
        parts += [f"longest run {max(run.seconds for run in runs.values()):.2f} s"]
        yield f"{side:10} {', '.join(parts)}"
    spans = [[results[n, s].makespan for s in SIDES if (n, s) in results] for n in names]
    if pairs := [(one[0], one[1]) for one in spans if len(one) == 2 and one[0] and one[1]]:
        auto, peer = (mean(column) for column in zip(*pairs, strict=True))
        better, worse = sum(a < p for a, p in pairs), sum(a > p for a, p in pairs)
        yield (
            f"{'both':10} on {len(pairs)} files auto's mean makespan is {auto / peer - 1:+.2%} "
            f"against the peer's; shorter on {better}, longer on {worse}"
        )


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--halves", nargs="+", choices=HALVES, default=HALVES)
    parser.add_argument(
        "--sides", nargs="*", choices=SIDES, default=SIDES, help="none: only report"
    )
    parser.add_argument("--all-replicates", action="store_true")
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--results", type=Path, help="a JSON Lines file to resume from and add to")
    return parser.parse_args()


def main() -> None:
    asked = _arguments()
    settings = [asked.seconds, asked.threads, asked.seed]
    results: Results = {}
    if asked.results and asked.results.exists():
        rows = map(json.loads, asked.results.read_text(encoding="utf-8").splitlines())
        results = {
            (r["file"], r["side"]): Run(**r["run"]) for r in rows if r["settings"] == settings
        }
    compiling.main()
    chosen = {name: list(files(asked.data, name, asked.all_replicates)) for name in asked.sets}
    known = best_known(asked.data)
    wanted = [(f, s) for s, listed in chosen.items() for f, half in listed if half in asked.halves]
    for file, name in wanted:
        key = label(file, name)
        for side in asked.sides:
            if (key, side) in results:
                continue
            run = (run_auto if side == "auto" else run_peer)(load(file, name), *settings)
            results[key, side] = run
            print(
                f"{key:24} {side:10} {'infeasible' if run.infeasible else run.makespan} "
                f">= {run.bound}, best known {known.get(key)}, {run.seconds:.2f} s",
                flush=True,
            )
            if asked.results:
                row = {"file": key, "side": side, "settings": settings, "run": asdict(run)}
                with asked.results.open("a", encoding="utf-8") as out:
                    out.write(json.dumps(row) + "\n")
    for name, listed in chosen.items():
        for halves in [*([half] for half in asked.halves), *[HALVES] * (len(asked.halves) > 1)]:
            print(f"\n{name}, {' and '.join(halves)}")
            names = [label(file, name) for file, half in listed if half in halves]
            for line in summary(names, results, known):
                print(f"  {line}")
    if ours := [run.seconds for (_, side), run in results.items() if side == "auto"]:
        print(f"\nauto's worst overshoot: {max(max(ours) - asked.seconds, 0):.2f} s")


if __name__ == "__main__":
    main()
