"""``workbench template``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer


def command(
    file: Annotated[Path, typer.Argument(help="The .xlsx file to make; it must not exist.")],
) -> None:
    """Write a blank study workbook, with help for each column."""
    from workbench.formats.studies import write_template

    typer.echo(f"Wrote {write_template(file)}")
