"""Workbooks in which text stays text and numbers keep every digit."""

from __future__ import annotations

import datetime as dt
import io
import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from workbench.formats.saving import versions
from workbench.formats.saving.atomic import replacing
from workbench.formats.sheets.cells import Cells, as_text, is_number
from workbench.model.errors import InputError, Issue

_SHEET_ROWS, _SHEET_COLUMNS, _CELL_LENGTH, _TITLE_LENGTH = 1_048_576, 16_384, 32_767, 31
DATE_FORMAT = "yyyy-mm-dd"


@contextmanager
def new_workbook(path: str | os.PathLike[str]) -> Iterator[Any]:
    """An XlsxWriter workbook with the format version, put in place if the block succeeds."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True}) as workbook:
        workbook.set_custom_property(versions.PROPERTY, versions.FORMAT_VERSION)
        yield workbook
    with replacing(path) as scratch:
        scratch.write_bytes(content.getbuffer())


def write_workbook(tables: Mapping[str, pd.DataFrame], path: str | os.PathLike[str]) -> Path:
    for name, frame in tables.items():
        if len(frame) >= _SHEET_ROWS or len(frame.columns) > _SHEET_COLUMNS:
            raise _too_large(path, name, "it has more rows or columns than a worksheet holds")
    with new_workbook(path) as workbook:
        writer = _CellWriter(workbook)
        for name, frame in tables.items():
            sheet = workbook.add_worksheet(_title(name, workbook.sheetnames))
            sheet.freeze_panes(1, 0)
            for place, (header, values) in enumerate(frame.items()):
                cells = Cells.of(values)
                longest = max(len(as_text(cell)) for cell in (header, *cells.distinct))
                if longest > _CELL_LENGTH:
                    raise _too_large(path, name, f'a text in "{header}" is too long for a cell')
                sheet.set_column(place, place, min(max(longest + 2, 10), 60))
                writer.column(sheet, place, as_text(header), cells)
    return Path(path)


def _too_large(path: str | os.PathLike[str], table: str, cause: str) -> InputError:
    return InputError(Issue(cause, "Save it as CSV.", table, file=str(path)))


def _title(name: str, taken: Iterable[str]) -> str:
    stem = re.sub(r"[\[\]:*?/\\]", "_", name)[:_TITLE_LENGTH].strip("'") or "sheet"
    title, count = stem, 1
    while title.casefold() in map(str.casefold, taken):
        count += 1
        title = f"{stem[: _TITLE_LENGTH - 4]} {count}"
    return title


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, and some floats need 17."""

    def __format__(self, _: str) -> str:
        return as_text(float(self)) if abs(self) < 1e15 else repr(float(self))


class _CellWriter:
    def __init__(self, workbook: Any) -> None:
        self._header = workbook.add_format({"bold": True, "bottom": 1})
        self._plain = workbook.add_format()
        self._text = workbook.add_format({"num_format": "@"})
        self._date = workbook.add_format({"num_format": DATE_FORMAT})
        self._moment = workbook.add_format({"num_format": f"{DATE_FORMAT} hh:mm:ss"})

    def column(self, sheet: Any, place: int, header: str, cells: Cells) -> None:
        self._write_text(sheet, 0, place, header, self._header)
        for row, value in enumerate(cells.values().tolist(), start=1):
            if isinstance(value, bool):
                sheet.write_boolean(row, place, value)
            elif is_number(value) and math.isfinite(value) and float(value) == value:
                sheet.write_number(row, place, _Exact(value))
            elif isinstance(value, dt.date) and value.year > 1900:
                timed = isinstance(value, dt.datetime) and value.time() != dt.time()
                sheet.write_datetime(row, place, value, self._moment if timed else self._date)
            elif value != "":
                self._write_text(sheet, row, place, as_text(value), self._text)

    def _write_text(self, sheet: Any, row: int, place: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy this into the file as its own markup.
            sheet.write_rich_string(row, place, text[0], self._plain, text[1:], style)
        else:
            sheet.write_string(row, place, text, style)
