"""``workbench compile``."""

from __future__ import annotations

import typer


def command() -> None:
    """Compile the searches now, which the first solve would otherwise do in the background."""
    from workbench.engines.workers.compiling import DAYS, HOURS, compile_search

    for search in (DAYS, HOURS):
        compile_search(search)
    typer.echo("The searches are compiled.")
