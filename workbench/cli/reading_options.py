"""Options of every command that reads tables. They settle what a file leaves ambiguous."""

from __future__ import annotations

from typing import Annotated

import typer

DateOrder = Annotated[
    str | None,
    typer.Option(
        "--date-order",
        metavar="dmy|mdy",
        help="Whether 01/02/2027 has the day or the month first, where a file does not show it.",
    ),
]

Decimal = Annotated[
    str | None,
    typer.Option(
        "--decimal",
        metavar="point|comma",
        help="The decimal mark, where a file has only numbers like 1.234 or 1,234.",
    ),
]
