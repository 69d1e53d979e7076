"""Forecasts and backtests of whatever a user has: a file, a DataFrame or a study."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, TypeAlias

import pandas as pd

from workbench.analysis.learnt import Learnt, remarks_on
from workbench.analysis.odds_backtest import OddsBacktest
from workbench.forecasting import api
from workbench.formats.tasks import read_tasks
from workbench.formats.timesheets.ingest import Ingested, ingest
from workbench.model.naming import identified
from workbench.model.study import Study

Table: TypeAlias = str | os.PathLike[str] | pd.DataFrame
History: TypeAlias = Table | Study | Ingested


def forecast(
    history: History, tasks: Table, *, method: str = "auto", decimal: str | None = None
) -> pd.DataFrame:
    """Forecasts the hours of tasks from past work.

    Parameters
    ----------
    history
        Timesheets: a file, a DataFrame, a study, or what :func:`workbench.ingest` returned.
    tasks
        A file or DataFrame with task, person and skill, and optionally project and estimate.
    method
        The forecaster; ``auto`` chooses by trial inside the history.
    decimal
        ``"point"`` or ``"comma"``, where a file does not show its decimal mark.

    Returns
    -------
    pandas.DataFrame
        For each task, in order: ``task``, ``person``, ``hours`` (expected), ``p10``, ``p50``,
        ``p90`` and ``evidence``, the number of past tasks by that person on that skill.
        ``attrs["notes"]`` says which forecaster was used and why.
    """
    timesheets, remarks = _timesheets(history, decimal)
    coming = read_tasks(tasks, decimal=decimal)
    if not isinstance(history, Study):
        return Learnt(timesheets, remarks, method).forecast(coming)
    learnt = Learnt(timesheets, remarks, method, history.settings.estimates_by)
    return learnt.forecast(coming, identified(history.people, coming["person"]))


def backtest(history: History, *, methods: Sequence[str] | None = None) -> OddsBacktest:
    """Scores forecasters against the planner's estimates, walking forward through a history.

    Its ``odds`` score finish dates and cost bands in the same way.

    Parameters
    ----------
    history
        As for :func:`forecast`.
    methods
        The forecasters to score; by default all that are quick enough on this history.
    """
    timesheets, remarks = _timesheets(history, None)
    result = api.backtest(timesheets, methods=[methods] if isinstance(methods, str) else methods)
    fields: dict[str, Any] = {**vars(result), "notes": result.notes + remarks}
    return OddsBacktest(**fields, history=timesheets)


def _timesheets(history: History, decimal: str | None) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """The conformed rows, and what the reader had to assume or leave out."""
    if isinstance(history, Study):
        return history.timesheets, ()
    read = history if isinstance(history, Ingested) else ingest(history, decimal=decimal)
    return read.table, remarks_on(read)
