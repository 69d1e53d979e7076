"""``workbench report``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from workbench.cli import solving_options as shared
from workbench.cli.outcome import finish
from workbench.cli.reading_options import Reading, reads


@reads
def command(
    study: shared.StudyPath,
    out: Annotated[Path, typer.Option(help="The page to write.")] = Path("report.html"),
    question: shared.QuestionName = None,
    engine: shared.Engine = "auto",
    time_limit: shared.TimeLimit = 30.0,
    threads: shared.Threads = None,
    seed: shared.Seed = 0,
    deadline: shared.Deadline = None,
    goal: shared.GoalName = None,
    ordering: shared.Ordering = None,
    generations: shared.Generations = None,
    as_json: shared.AsJson = False,
    *,
    reading: Reading,
) -> None:
    """Answer a question and write one self-contained page."""
    from workbench.reporting.page import report

    shared.check_output(out, study, (".html", ".htm"), *reading["timesheets"])
    loaded, question = shared.opened(study, question, deadline, **reading)
    plan = shared.solved(
        loaded,
        question,
        engine=engine,
        time_limit=time_limit,
        threads=threads,
        seed=seed,
        deadline=deadline,
        goal=goal,
        ordering=ordering,
        generations=generations,
    )
    shared.say(f"Wrote {report(plan, out)}")
    finish(plan, as_json=as_json, with_table=False)
