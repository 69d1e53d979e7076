"""``workbench backtest``."""

from __future__ import annotations

import json
from typing import Annotated

import typer

from workbench.cli.forecast import History
from workbench.cli.reading_options import DateOrder, Decimal


def command(
    history: History,
    methods: Annotated[
        list[str] | None, typer.Option("--method", help="A forecaster to score; may be repeated.")
    ] = None,
    date_order: DateOrder = None,
    decimal: Decimal = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
) -> None:
    """Score the forecasters against the planner's estimates, and the dates and cost bands."""
    from workbench.analysis.forecasts import backtest
    from workbench.formats.timesheets.ingest import ingest

    result = backtest(ingest(history, date_order=date_order, decimal=decimal), methods=methods)
    if as_json:
        typer.echo(json.dumps(result.to_dict(), indent=2))
        return
    tables = [result.overall]
    tables += [t[t["method"] == result.chosen] for t in (result.by_skill, result.by_person)]
    shown = [table.round(3).to_string(index=False, na_rep="") for table in tables if len(table)]
    odds = [result.odds.round(3).to_string(index=False, na_rep="")] if len(result.odds) else []
    typer.echo("\n\n".join([result.summary(), *shown, result.odds_summary(), *odds, *result.notes]))
