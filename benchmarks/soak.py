"""Every engine of every question, cut short at random moments, on problems with known optima.

    python -m benchmarks.soak [--solves 2000] [--seed 0] [--study FILE ...]

Each optimum comes from a full solve, and every engine must agree with it. Limits are drawn from
nearly nothing to half as much again as the engine's own time for a proof.
"""

from __future__ import annotations

import argparse
import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import workbench as wb
from benchmarks import generated
from workbench.engines.workers import runner
from workbench.forecasting.work import Work
from workbench.model.plan import Plan
from workbench.model.study import Study
from workbench.questions.answering import answer
from workbench.questions.catalogue import QUESTIONS
from workbench.questions.posing import Request

SAMPLES = Path(__file__).parents[1] / "sample_data"
_HOURS_ENGINES = ("auto", "cpsat", "list")
_LONGEST_PROOF, _WITHOUT_PROOF = 1.5, 0.2


@dataclass
class Case:
    name: str
    study: Study
    question: str
    goal: str | None = None
    optimum: float = math.nan
    jobs: dict[str, Sequence[runner.Job]] = field(default_factory=dict)

    @property
    def engines(self) -> Sequence[str]:
        hourly = self.question == "schedule" and self.study.timing == "hours"
        return _HOURS_ENGINES if hourly else QUESTIONS[self.question].engines

    def warm(self, engine: str) -> None:
        """A worker that overran was killed, and a cold one would never reach its solver."""
        if engine not in self.jobs:
            request = Request(engine, threads=2, goal=self.goal)
            self.jobs[engine] = QUESTIONS[self.question].pose(Work.of(self.study), request).jobs
        for job in self.jobs[engine]:
            runner.call(job.family, "benchmarks.scheduling_workers:warm_engine", job.entry)

    def solve(self, engine: str, seconds: float, seed: int = 0) -> Plan:
        return answer(self.study, self.question, Request(engine, seconds, 2, seed, self.goal))


def cases(seed: int) -> Iterator[Case]:
    yield Case("tight hours", wb.Study(generated.staffing(120, 7, "budgets", seed)), "allocate")
    yield Case("busy", wb.Study(generated.staffing(174, 7, "busy", seed)), "allocate")
    yield Case("projects", wb.Study(generated.staffing(134, 12, "skills", seed, 12)), "select")
    yield Case("modes", generated.team_size(10, 0.5, 1.5, 1.2, seed), "size")
    yield Case("helpers", generated.support(5, seed), "support")
    for name in ("roadmap", "schedule"):
        yield Case("sample", wb.load(SAMPLES / name), name)
    for goal in ("makespan", "cost", "least_change", "lateness"):
        yield Case(goal, wb.Study(generated.sprint(9, 4, seed)), "schedule", goal)


def faults(case: Case, plan: Plan) -> Iterator[str]:
    sign = -1 if plan.goal == "profit" else 1
    optimum, slack = sign * case.optimum, 2e-6 * abs(case.optimum) + 1e-7
    if plan.status == "infeasible":
        yield "called infeasible"
    if any(
        b is not None and sign * b > optimum + slack
        for b in (plan.bound, *(t[2] for t in plan.trace))
    ):
        yield f"false bound {plan.bound}"
    if plan.objective is not None and sign * plan.objective < optimum - slack:
        yield f"{plan.objective} beats the optimum"
    if plan.status == "optimal" and sign * (plan.objective or 0) > optimum + slack:
        yield f"{plan.objective} called optimal"
    yield from (note for note in plan.notes if "worker process" in note)


def soak(every: Sequence[Case], solves: int, seed: int) -> tuple[Counter[str], list[str]]:
    """How many solves ended in each status, and each fault."""
    for case in every:
        full = case.solve("auto", 600)
        assert full.status == "optimal" and full.objective is not None, case.name
        case.optimum = full.objective
    draw, ended, found = random.Random(seed), Counter[str](), []
    pairs = [(case, engine) for case in every for engine in case.engines]
    for index, (case, engine) in enumerate(pairs):
        statuses, whole = Counter[str](), None
        for _ in range(index, solves, len(pairs)):
            limit = 0.02 + whole * draw.uniform(0.02, 1.5) if whole else _LONGEST_PROOF
            case.warm(engine)
            try:
                plan = case.solve(engine, limit, draw.randrange(1000))
                wrong = list(faults(case, plan))
                statuses[plan.status] += 1
                proof = plan.seconds if plan.status == "optimal" else None
                whole = (whole + proof) / 2 if whole and proof else whole or proof or _WITHOUT_PROOF
            except wb.WorkbenchError as error:
                wrong = [str(error)]
            found += [f"{case.name} {case.question} {engine} at {limit:.3f} s: {w}" for w in wrong]
        print(f"{case.name}, {case.question}, {engine}: {dict(statuses)}", flush=True)
        ended += statuses
    return ended, found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solves", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--study", type=Path, nargs="*", default=[], help="more, for allocate")
    asked = parser.parse_args()
    more = [Case(path.name, wb.load(path), "allocate") for path in asked.study]
    ended, found = soak([*cases(asked.seed), *more], asked.solves, asked.seed)
    print(*found, f"{asked.solves} solves, {dict(ended)}: {len(found)} faults", sep="\n")
    raise SystemExit(bool(found))


if __name__ == "__main__":
    main()
