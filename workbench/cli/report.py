"""``workbench report``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from workbench.cli import list_options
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
    promise: Annotated[
        bool, typer.Option("--promise", help="Also try changes that make the due date likelier.")
    ] = False,
    lists: list_options.Lists = None,
    person: list_options.Person = None,
    as_json: shared.AsJson = False,
    *,
    reading: Reading,
) -> None:
    """Answer a question and write one self-contained page."""
    from workbench.reporting.page import report
    from workbench.whatif import promises

    shared.check_output(out, study, (".html", ".htm"), *reading["timesheets"])
    list_options.check(lists, person, out, study, *reading["timesheets"])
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
    promised = (
        promises.promise(plan, threads=threads, seed=seed) if promise and plan.found else None
    )
    shared.say(f"Wrote {report(plan, out, promise=promised)}")
    list_options.write(plan, lists, person)
    finish(plan, as_json=as_json, with_table=False)
