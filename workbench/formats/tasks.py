"""The tasks to forecast: one row for each task and person."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from workbench.formats.mapping import mapper
from workbench.formats.mapping.timesheet_roles import ACTIVITY, ROLES
from workbench.formats.mapping.vocabulary import Vocabulary
from workbench.formats.sheets.cells import squash
from workbench.formats.sheets.parser import Options, Parser
from workbench.formats.sheets.table import OVERFLOW, Table, from_frame, from_sheet
from workbench.formats.sheets.totals import without_totals
from workbench.formats.sheets.workbooks import read_sheets
from workbench.model.errors import InputError, Issue
from workbench.model.notes import sentences
from workbench.model.tables import Kind

_KINDS = dict.fromkeys(("task", "person", "skill", "project"), Kind.TEXT) | {"estimate": Kind.HOURS}
# A task that is yet to be done may well be called Design, so any such column will do.
_TASKS = Vocabulary(
    "tasks",
    tuple(
        replace(role, words=("task", *role.words, ACTIVITY)) if role.name == "task" else role
        for role in ROLES
        if role.name in _KINDS
    ),
)


def read_tasks(
    source: str | os.PathLike[str] | pd.DataFrame,
    *,
    date_order: str | None = None,
    decimal: str | None = None,
) -> pd.DataFrame:
    """``task``, ``person``, ``skill``, ``project`` and ``estimate``; notes are in ``attrs``."""
    parser = Parser(Options.checked(date_order, decimal))
    table = _table(source)
    choice = mapper.choose(table, _TASKS)
    columns = choice.columns
    issues = list(choice.issues) or [
        table.issue("this required column is missing", mapper.listed_headers(table), role)
        for role in ("task", "person")
        if role not in columns
    ]
    if issues:
        raise InputError(issues)
    kinds = {header: _KINDS[role] for role, header in columns.items()}
    staffed = set(table[columns["task"]].texts()[~table[columns["person"]].blank()])
    table = without_totals(table, kinds, columns["task"], trust_label=True, names=staffed)
    index = pd.Index(table.rows, name="row")
    frame = pd.DataFrame("", index, list(_KINDS), dtype=object).assign(estimate=np.nan)
    issues = [Issue(OVERFLOW, row=row, file=table.file) for row in table.overflow]
    for role, header in columns.items():
        parsed = parser.parse(table, header, _KINDS[role])
        frame[role] = pd.Series(parsed.values, index, parsed.values.dtype)
        issues += parsed.issues(table, header)
    for position in np.flatnonzero(frame["estimate"] < 0).tolist():
        issues.append(table.issue("it is negative", "Enter zero or more.", "estimate", position))
    if issues:
        raise InputError(sorted(issues, key=lambda issue: issue.row or 0))
    unused = mapper.unused_notes(table, mapper.unused_columns(table, choice.used))
    notes = (*table.remarks, *table.aside_notes(), *choice.remarks, *parser.remarks, *unused)
    frame.attrs["notes"] = sentences(notes)
    return frame


def _table(source: str | os.PathLike[str] | pd.DataFrame) -> Table:
    if isinstance(source, pd.DataFrame):
        return from_frame(source)
    sheets = [sheet for sheet in read_sheets(Path(source)) if len(sheet.rows)]
    if not sheets:
        raise InputError(Issue("it is empty", "Add a row for each task.", file=str(source)))
    named = [sheet for sheet in sheets if squash(sheet.name) == "tasks"]
    return from_sheet((named or sheets)[0], _TASKS.recognise)
