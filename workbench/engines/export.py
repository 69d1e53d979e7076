"""Writing a problem's whole model for another solver to read."""

from __future__ import annotations

import contextlib
import gzip
import tempfile
from pathlib import Path

import numpy as np

from workbench.engines.assignment.model import AssignmentModel
from workbench.engines.assignment.problem import AssignmentProblem
from workbench.engines.roadmap.cbc import whole_program
from workbench.engines.roadmap.problem import RoadmapProblem
from workbench.engines.scheduling.bounds.windows import Windows, time_windows
from workbench.engines.scheduling.cbc.indexed_model import MOST_ENTRIES, IndexedModel, entries
from workbench.engines.scheduling.construct import first_plan
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solvers.cbc import to_mip
from workbench.engines.solvers.program import Program
from workbench.engines.workers.context import Context


def write(
    problem: AssignmentProblem | SchedulingProblem | RoadmapProblem, context: Context
) -> None:
    program: Program | None
    if isinstance(problem, AssignmentProblem):
        program = AssignmentModel(problem, np.ones(len(problem.cost), dtype=bool)).program
    elif isinstance(problem, RoadmapProblem):
        program = whole_program(problem)
    else:
        program = _time_indexed(problem)
    if program is None:
        text = "The time-indexed model is too large; a deadline would make it smaller."
        context.note("too-large", text)
        return
    if constant := context.options["constant"]:
        # Readers disagree on the sign of an objective's constant, but not on a fixed column.
        program.row("=", 1, (program.column(constant), 1))
    path = Path(context.options["path"])
    # Python-MIP takes the format from ".mps" or ".lp" anywhere in a path, so it gets a bare name.
    # This runs in a worker process, whose working folder is its own to change.
    with tempfile.TemporaryDirectory(prefix="workbench-") as folder, contextlib.chdir(folder):
        to_mip(program).write(f"model{path.suffix.lower()}")
        # CBC adds its own endings to the name of an MPS file.
        (written,) = Path(folder).iterdir()
        content = written.read_bytes()
    path.write_bytes(gzip.decompress(content) if written.suffix == ".gz" else content)


def _time_indexed(problem: SchedulingProblem) -> Program | None:
    quick = first_plan(problem)
    windows = time_windows(problem, quick.objective if quick else np.inf)
    windows = windows or Windows(
        np.zeros_like(problem.duration), np.full_like(problem.duration, -1)
    )
    return (
        IndexedModel(problem, windows).program
        if entries(problem, windows) <= MOST_ENTRIES
        else None
    )
