"""The options that ``solve``, ``report`` and ``sweep`` share, and the solve that they ask for."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from workbench.model.plan import Plan
    from workbench.model.study import Study
    from workbench.questions.posing import Progress

StudyPath = Annotated[
    Path, typer.Argument(help="A task list, a tracker's export, a project file or a study.")
]
QuestionName = Annotated[
    str | None,
    typer.Option(
        "--question",
        help="allocate, select, roadmap, schedule, size or support; by default the one that fits.",
    ),
]
Engine = Annotated[
    str, typer.Option(help="auto, cbc, cpsat, genetic, list, branch-and-bound or marginal.")
]
TimeLimit = Annotated[float, typer.Option(help="Seconds from the loaded study to the plan.")]
Threads = Annotated[int | None, typer.Option(help="Cores to use; by default all, up to 8.")]
Seed = Annotated[int, typer.Option(help="Seed of the random searches.")]
Deadline = Annotated[
    str | None, typer.Option(help="Last day for all work: a working-day number or an ISO date.")
]
GoalName = Annotated[
    str | None,
    typer.Option(
        "--goal",
        help="For schedule: makespan, cost (the default with --deadline), least_change or "
        "lateness.",
    ),
]
Ordering = Annotated[
    str | None,
    typer.Option(
        help="For roadmap by list: the order of projects and people, such as wspt,rarity."
    ),
]
Generations = Annotated[
    int | None, typer.Option(help="For genetic: stop after this many, for a repeatable result.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]


def say(text: object) -> None:
    """Remarks go to standard error, which leaves standard output to the result."""
    typer.echo(str(text), err=True)


def opened(
    path: Path, question: str | None, deadline: str | None, **reading: Any
) -> tuple[Study, str | None]:
    """The study and its question, with what was assumed said aloud."""
    from workbench.forecasting.efforts import study_forecaster
    from workbench.formats.studies import load_study
    from workbench.questions.catalogue import QUESTIONS, fitting
    from workbench.solving import with_deadline

    study = load_study(path, **reading)
    for remark in (*study.notes, *study.warnings):
        say(f"Note: {remark}")
    # In hours the choice may turn on a first solve, and the plan's notes say what it was.
    if question is None and study.timing == "days":
        question, *others = fitting(with_deadline(study, deadline))
        also = f" The tables also fit: {', '.join(others)}." if others else ""
        say(f"Question: {question} ({QUESTIONS[question].title.lower()}).{also}")
    # Reading the history is part of loading, and so leaves the time limit to the solvers.
    study_forecaster(study)
    return study, question


def solved(study: Study, question: str | None, **options: Any) -> Plan:
    """Solve with a live status line on a terminal."""
    from rich.console import Console

    from workbench.solving import solve

    said: set[str] = {""}
    with Console(stderr=True).status("Solving") as status:

        def show(progress: Progress) -> None:
            if progress.message not in said:
                said.add(progress.message)
                say(progress.message)
            figures = (("best", progress.objective), ("bound", progress.bound))
            known = ", ".join(
                f"{name} {value:,.6g}" for name, value in figures if value is not None
            )
            status.update(f"Solving: {known}")

        return solve(study, question, progress=show, **options)


def check_output(out: Path, study: Path, suffixes: tuple[str, ...], *inputs: Path) -> None:
    """Refuse, before any time is spent, a file that cannot or must not be written."""
    from workbench.formats.saving.outputs import check_output

    check_output(out, suffixes, [study, *inputs])
