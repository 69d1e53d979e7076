"""Forecasts and backtests of whatever a user has: a file, a DataFrame or a study."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, TypeAlias

import pandas as pd

from workbench.analysis.learnt import Learnt, remarks_on
from workbench.analysis.odds_backtest import OddsBacktest
from workbench.forecasting import api
from workbench.forecasting.kind_notes import kind_notes
from workbench.formats.tasks import read_tasks
from workbench.formats.timesheets.ingest import Ingested, ingest
from workbench.model.naming import identified
from workbench.model.notes import Note
from workbench.model.study import Study
from workbench.model.time_kinds import time_kinds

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
    rows, remarks = past_rows(history, decimal)
    timesheets = rows[rows["sized"]]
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
    rows, remarks = past_rows(history, None)
    methods = [methods] if isinstance(methods, str) else methods
    result = api.backtest(rows[rows["sized"]], methods=methods)
    fields: dict[str, Any] = {**vars(result), "remarks": result.remarks + remarks}
    count_as = history.settings.count_as if isinstance(history, Study) else ""
    return OddsBacktest(**fields, history=rows, count_as=count_as)


def past_rows(history: History, decimal: str | None) -> tuple[pd.DataFrame, tuple[Note, ...]]:
    """The rows with their kinds, and what had to be assumed or left out."""
    if isinstance(history, Study):
        rows = history.facts.timesheets
        return rows, tuple(kind_notes(rows, history.settings.count_as))
    read = history if isinstance(history, Ingested) else ingest(history, decimal=decimal)
    rows = time_kinds(read.table)
    return rows, (*remarks_on(read), *kind_notes(rows))
