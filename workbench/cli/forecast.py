"""``workbench forecast``."""

from __future__ import annotations

import datetime as dt
import os
from pathlib import Path
from typing import Annotated

import typer

from workbench.cli.reading_options import DateOrder, Decimal
from workbench.forecasting import cache
from workbench.formats.saving.atomic import replacing
from workbench.model.errors import InputError, Issue

_FEWEST_BYTES_CACHED = 100_000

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
    if out.exists() and any(path.exists() and out.samefile(path) for path in (history, tasks)):
        raise InputError(Issue("it is also an input", "Choose another name.", file=str(out)))
    key = _cache_key(history, tasks, method, date_order, decimal, out.suffix)
    if key and (kept := cache.load(key)):
        content, notes = kept
        with replacing(out) as scratch:
            scratch.write_bytes(content)
    else:
        content, notes = _forecast(history, tasks, out, method, date_order, decimal)
        # An input that changed while it was read would put this answer under the wrong key.
        if key and key == _cache_key(history, tasks, method, date_order, decimal, out.suffix):
            cache.store(key, (content, notes))
    for note in notes:
        typer.echo(note, err=True)
    typer.echo(f"Wrote {out}")


def _forecast(
    history: Path, tasks: Path, out: Path, method: str, date_order: str | None, decimal: str | None
) -> tuple[bytes, tuple[str, ...]]:
    from workbench.analysis.forecasts import forecast
    from workbench.formats.saving.csv_writer import write_csv
    from workbench.formats.saving.save import checked_suffix
    from workbench.formats.timesheets.ingest import ingest

    checked_suffix(out, (".csv",))
    past = ingest(history, date_order=date_order, decimal=decimal)
    forecasts = forecast(past, tasks, method=method, decimal=decimal)
    return write_csv(forecasts, out).read_bytes(), forecasts.attrs["notes"]


def _cache_key(history: Path, tasks: Path, *options: str | None) -> str | None:
    """All that the answer depends on, found without the time that importing pandas takes.

    That includes remembered column mappings. None for a short history, or one that is no file.
    """
    from platformdirs import user_config_path

    config = os.environ.get("WORKBENCH_CONFIG") or user_config_path("workbench", appauthor=False)
    try:
        if not tasks.is_file() or history.stat().st_size < _FEWEST_BYTES_CACHED:
            return None
        files = [history, tasks, *sorted(Path(config).glob("mappings/*"))]
        contents = [path.read_bytes() for path in files]
    except OSError:
        return None
    return cache.key_of(*contents, *map(str, files), *options, str(dt.date.today()))
