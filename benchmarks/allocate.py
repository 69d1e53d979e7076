"""``allocate`` and ``select`` on a warm worker, beside HiGHS (through SciPy) on the whole model.

Our time runs from the study to the verified plan. HiGHS's is its solve alone, and then that
with the time to build its model from the study.

    python -m benchmarks.allocate [--seeds 3] [--kinds skills everyone] [--no-peer]
                                  [--activities 2000 10000]

10,000 x 500 runs only if asked for, with twice the time and no peer.
"""

from __future__ import annotations

import argparse
import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

import workbench as wb
from benchmarks.generated import STAFFING_KINDS, staffing
from benchmarks.memory import peak_memory
from workbench.engines.assignment.model import AssignmentModel
from workbench.engines.assignment.problem import AssignmentProblem
from workbench.forecasting.work import Work
from workbench.model.study import Study
from workbench.questions.catalogue import QUESTIONS
from workbench.questions.posing import Request

SIZES = (
    ("allocate", 174, 7, 0),
    ("select", 134, 12, 12),
    ("allocate", 500, 30, 0),
    ("allocate", 2000, 100, 0),
    ("allocate", 10_000, 500, 0),
)


def highs(study: Study, question: str, seconds: float) -> str:
    opened = time.perf_counter()
    posed = QUESTIONS[question].pose(Work.of(study), Request())
    assert isinstance(posed.problem, AssignmentProblem)
    program = AssignmentModel(posed.problem, np.ones(len(posed.problem.cost), dtype=bool)).program
    columns, weights, senses, limits = zip(*program.rows, strict=True)
    edges = np.cumsum([0, *map(len, columns)])
    matrix = csr_array(
        (np.concatenate(weights), np.concatenate(columns), edges), (len(limits), len(program.cost))
    )
    rows = LinearConstraint(matrix, np.where(np.array(senses) == "=", limits, -np.inf), limits)
    began = time.perf_counter()
    options = {"time_limit": seconds, "mip_rel_gap": 1e-6}
    result = milp(
        program.cost, integrality=1, bounds=Bounds(0, 1), constraints=rows, options=options
    )
    status = "optimal" if result.status == 0 else "unproven"
    found = "no plan" if result.x is None else f"{posed.objective(result.fun):,.1f}"
    ended = time.perf_counter()
    return f"{status} {found} in {ended - began:.2f} s, {ended - opened:.2f} s with its model"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--kinds", nargs="+", default=STAFFING_KINDS, choices=STAFFING_KINDS)
    parser.add_argument("--large-seeds", type=int, default=1, help="seeds from 2,000 x 100 up")
    parser.add_argument("--time-limit", type=float, default=30)
    sizes = [size[1] for size in SIZES]
    parser.add_argument("--activities", nargs="+", type=int, default=sizes[:-1], choices=sizes)
    parser.add_argument("--no-peer", action="store_true")
    asked = parser.parse_args()
    wb.solve(wb.Study(staffing(400, 30, "skills", 9)), "allocate")
    for kind in asked.kinds:
        for question, activities, people, projects in SIZES:
            if activities not in asked.activities:
                continue
            huge = activities == sizes[-1]
            for seed in range(asked.seeds if activities < 1000 else asked.large_seeds):
                tables = staffing(activities, people, kind, seed, projects)
                study = wb.Study(tables)
                if huge:
                    tables.clear()
                with peak_memory() as peak:
                    plan = wb.solve(study, question, time_limit=asked.time_limit * (1 + huge))
                gap = (
                    abs(plan.objective - plan.bound) / plan.objective
                    if plan.objective and plan.bound
                    else 0
                )
                peer = (
                    ""
                    if asked.no_peer or huge
                    else f" | HiGHS {highs(wb.Study(tables), question, asked.time_limit)}"
                )
                print(
                    f"{kind} {question} {activities} x {people} seed {seed}: {plan.status} "
                    f"{plan.objective or 0:,.1f} (gap {gap:.3%}, {plan.engine}) "
                    f"in {plan.seconds:.2f} s, "
                    f"{peak.megabytes:.0f} MB{peer}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
