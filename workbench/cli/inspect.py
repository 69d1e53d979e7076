"""``workbench inspect``."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from workbench.cli.reading_options import Reading, reads

if TYPE_CHECKING:
    from workbench.formats.understanding import Understood


@reads
def command(
    file: Annotated[Path, typer.Argument(help="A plan, a backlog, timesheets or a study.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
    *,
    reading: Reading,
) -> None:
    """Say what is understood of a file, and solve nothing."""
    from workbench.formats.understanding import understand

    read = understand(file, **reading)
    if read.error:
        if read.columns and read.kind != "study" and not as_json:
            typer.echo("\n".join(_columns(read)))
        raise read.error
    if as_json:
        typer.echo(json.dumps(read.to_dict(), indent=2))
    else:
        notes = (f"Note: {note}" for note in read.notes)
        typer.echo("\n".join([read.summary(), *_columns(read), *notes]))


def _columns(read: Understood) -> list[str]:
    return [f"  {role}: {header}" for role, header in read.columns.items()]
