"""How a study's tables are held in DataFrames.

The index is named ``row`` and holds the row numbers that a spreadsheet shows. Blanks stay blank;
defaults apply only when rows are read into records.

==================== ==============================================
text                 ``str`` objects; blank is ``""``
any kind of number   ``float64``; blank is NaN
flag                 ``bool`` objects; blank is None
point                ``datetime.date`` or ``int``; blank is None
date                 ``datetime64``; blank is NaT
==================== ==============================================

``settings.value`` holds objects of each key's own kind. Unknown columns are kept as they come.
"""

from __future__ import annotations

import datetime as dt
import hashlib
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from workbench.model.errors import InputError, Issue
from workbench.model.tables import TABLES, Column, Kind, demand_column

FIRST_DATA_ROW = 2
NUMERIC = (Kind.NUMBER, Kind.HOURS, Kind.WHOLE, Kind.DAYS, Kind.SHARE)

Point = dt.date | int
Rows: TypeAlias = pd.DataFrame | Iterable[Mapping[str, Any]]


def is_blank(value: object) -> bool:
    if isinstance(value, str):
        return not value
    return value is None or value is pd.NA or value is pd.NaT or value != value


def as_point(value: Any) -> Point | None:
    if is_blank(value):
        return None
    if isinstance(value, dt.datetime):
        return value.date()
    if isinstance(value, str) and is_iso_date(value):
        return dt.date.fromisoformat(value)
    return value if isinstance(value, dt.date) else int(value)


def is_iso_date(text: str) -> bool:
    try:
        return dt.date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False


def columns_of(table: str, resources: Iterable[str] = ()) -> tuple[Column, ...]:
    """A table's declared columns, with one of demand for each resource in ``modes``."""
    declared = TABLES[table]
    if table != "modes":
        return declared.columns
    demands = (demand_column(name) for name in resources if not declared.column(name))
    return (*declared.columns, *demands)


def as_frame(rows: Rows) -> pd.DataFrame:
    return rows if isinstance(rows, pd.DataFrame) else pd.DataFrame(list(rows), dtype=object)


def conform(table: str, rows: Rows, resources: Iterable[str] = ()) -> pd.DataFrame:
    """Rows whose values already have the right types, as a frame with every declared column."""
    given = as_frame(rows)
    if given.shape == (0, 0) and table != "modes":
        return _empty(table).copy()
    return _conformed(table, given, resources)


@cache
def _empty(table: str) -> pd.DataFrame:
    """Most studies lack most tables, and a copy costs a tenth of a new frame."""
    return _conformed(table, pd.DataFrame(), ())


def _conformed(table: str, given: pd.DataFrame, resources: Iterable[str]) -> pd.DataFrame:
    index = given.index
    if index.name != "row" or not index.is_unique:
        index = pd.RangeIndex(FIRST_DATA_ROW, FIRST_DATA_ROW + len(given), name="row")
    held: dict[Any, pd.Series] = {}
    for column in columns_of(table, dict.fromkeys(resources)):
        cells = given[column.name].to_numpy() if column.name in given else np.array([None])
        mixed = table == "settings" and column.name == "value"
        values = cells.astype(object) if mixed else _column(table, column, cells, index)
        values = values if column.name in given else values.repeat(len(given))
        held[column.name] = pd.Series(values, index=index, dtype=values.dtype)
    unknown = {name: given[name].set_axis(index) for name in given if name not in held}
    return pd.DataFrame({**held, **unknown}, index=index)


def _column(table: str, column: Column, cells: np.ndarray, index: pd.Index) -> np.ndarray:
    try:
        return _stored(column.kind, cells)
    except (ValueError, TypeError):
        mend = f"It must hold: {column.kind.value}."
        for place, row in enumerate(index.tolist()):
            try:
                _stored(column.kind, cells[place : place + 1])
            except (ValueError, TypeError):
                cause = f'"{cells[place]}" cannot be read'
                raise InputError(Issue(cause, mend, table, row, column.name)) from None
        raise


def _stored(kind: Kind, cells: np.ndarray) -> np.ndarray:
    if kind is Kind.DATE:
        dated = cells if cells.dtype.kind == "M" else pd.to_datetime(cells)
        return np.asarray(dated, dtype="datetime64[s]")
    if kind is Kind.TEXT and cells.dtype == object and _is_text(cells):
        return cells
    blank = pd.isna(cells)
    if kind in NUMERIC:
        return np.where(blank, np.nan, cells).astype(float)
    if kind is Kind.TEXT:
        text = np.where(blank, "", cells.astype(object))
        return text if _is_text(text) else np.array([str(cell) for cell in text], dtype=object)
    if kind is Kind.FLAG:
        if any(isinstance(cell, str) and cell for cell in pd.unique(cells)):
            raise ValueError("any text would count as true")
        return np.where(blank, np.array(None), np.where(blank, False, cells).astype(bool))
    dated = pd.to_datetime(cells) if cells.dtype.kind == "M" else cells
    return np.array([as_point(cell) for cell in dated], dtype=object)


def _is_text(cells: np.ndarray) -> bool:
    return pd.api.types.infer_dtype(cells, skipna=False) in ("string", "empty")


def timesheets_digest(timesheets: pd.DataFrame) -> bytes:
    return table_digest("timesheets", timesheets)


def table_digest(table: str, frame: pd.DataFrame) -> bytes:
    declared = frame[[column.name for column in TABLES[table].columns]]
    return hashlib.sha256(pd.util.hash_pandas_object(declared).to_numpy().tobytes()).digest()


def blank_cells(cells: pd.Series) -> np.ndarray:
    """Which cells of a conformed column are blank."""
    values = cells.to_numpy()
    blank: np.ndarray = pd.isna(values)
    return blank | (values == "") if values.dtype == object else blank


def filled_rows(table: str, frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Each row's declared cells and its ``row`` number, with blanks as the default or None."""
    if not len(frame):
        return []
    declared, places = TABLES[table].columns, {name: n for n, name in enumerate(frame.columns)}
    # One array for the whole table: pandas takes longer to hand out a column than to copy it.
    values = frame.to_numpy(dtype=object)[:, [places[column.name] for column in declared]]
    fallbacks = ["" if c.default is None and c.kind is Kind.TEXT else c.default for c in declared]
    values = np.where(pd.isna(values), "", values)
    values = np.where(values == "", np.array(fallbacks, dtype=object), values)
    names = ["row", *(column.name for column in declared)]
    columns = [frame.index.tolist(), *values.T.tolist()]
    return [dict(zip(names, cells, strict=True)) for cells in zip(*columns, strict=True)]
