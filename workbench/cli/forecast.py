"""``workbench forecast``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from workbench.cli.reading_options import DateOrder, Decimal
from workbench.model.errors import InputError, Issue

History = Annotated[
    Path,
    typer.Argument(help="Timesheets. If their columns are unusual, run `workbench ingest` first."),
]


def command(
    history: History,
    tasks: Annotated[
        Path, typer.Argument(help="task, person, skill and optionally project, estimate.")
    ],
    out: Annotated[Path, typer.Option(help="The .csv file to write.")],
    method: Annotated[
        str, typer.Option(help="auto, pooled, boosted, planner, mean, smoothing, holt or arima.")
    ] = "auto",
    date_order: DateOrder = None,
    decimal: Decimal = None,
) -> None:
    """Forecast each task's expected hours, with p10, p50 and p90."""
    from workbench.analysis.forecasts import forecast
    from workbench.formats.saving.csv_writer import write_csv
    from workbench.formats.saving.save import checked_suffix
    from workbench.formats.timesheets.ingest import ingest

    checked_suffix(out, (".csv",))
    if out.exists() and any(path.exists() and out.samefile(path) for path in (history, tasks)):
        raise InputError(Issue("it is also an input", "Choose another name.", file=str(out)))
    past = ingest(history, date_order=date_order, decimal=decimal)
    forecasts = forecast(past, tasks, method=method, decimal=decimal)
    write_csv(forecasts, out)
    for note in forecasts.attrs["notes"]:
        typer.echo(note, err=True)
    typer.echo(f"Wrote {out}")
