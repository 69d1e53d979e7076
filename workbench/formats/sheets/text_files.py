"""Delimited text to a Sheet, a few thousand rows at a time."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

import numpy as np
import pandas as pd

from workbench.formats import limits
from workbench.formats.sheets import code_pages, large_text
from workbench.formats.sheets.cells import Cells, filled_rows, objects
from workbench.formats.sheets.sheet import TOP_ROWS, Sheet
from workbench.model.errors import InputError, Issue

Record = list[str]
Read = tuple[list[Cells], np.ndarray]

LARGE_LINES = 20_000
_SEPARATORS = "\t;,|"
# So few records at once never wake the garbage collector.
_CHUNK_ROWS = 256
_BLOCK_CELLS = 100_000
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*[\r\n]', re.IGNORECASE)


def read_text(path: Path, encoding: str | None = None) -> Sheet:
    encoding, note = (encoding, "") if encoding else code_pages.detect(path)
    errors = code_pages.WESTERN_FALLBACK if note else "strict"
    try:
        with path.open(encoding=encoding, errors=errors, newline="") as stream:
            head = stream.read(1 << 17).lstrip("\ufeff")
            _check_is_table(path, head)
            declared = _SEP_LINE.match(head)
            separator = declared[1] if declared and declared[1] not in '" ' else _separator(head)
            lines = _check_lines(path, wide=encoding.startswith(("utf-16", "utf-32")))
            stray_bytes = bool(note) and encoding.startswith("utf-8")
            read = None if stray_bytes else _quickly(path, head, encoding, separator, lines)
            columns, widths = read or _carefully(path, stream, separator)
    except (UnicodeError, LookupError) as error:
        cause, mend = f"it is not valid {encoding} text", "Save it again as CSV UTF-8."
        raise InputError(Issue(cause, mend, file=str(path))) from error
    return _sheet(path, columns, widths, separator, (f"{path.name}: {note}.",) if note else ())


def _check_is_table(path: Path, head: str) -> None:
    if len(re.findall("[\0-\x08\x0e-\x1a]", head[:4096])) > 8 + len(head[:4096]) / 20:
        mend = "Use a .csv, .xlsx, .xls or .ods file."
        raise InputError(Issue("it is neither text nor a workbook", mend, file=str(path)))
    if re.match(r"\s*<(\?xml|!doctype|html|table)", head, re.IGNORECASE):
        mend = "Open it in a spreadsheet program and save it as .xlsx."
        raise InputError(Issue("it is a web page or XML, not a table", mend, file=str(path)))


def _check_lines(path: Path, *, wide: bool) -> int:
    lines = 0
    for block in code_pages.blocks(path):
        ends = block.count(b"\n") or block.count(b"\r")
        if not ends:
            limits.check_limit(path, len(block), limits.MAX_LINE_BYTES, "bytes in a line")
        lines += ends
        # In UTF-16 the same bytes also occur inside letters; the rows are counted again later.
        limits.check_limit(path, (lines - 1) // (2 if wide else 1), limits.MAX_ROWS, "rows")
    return lines


def _top_widths(head: str, separator: str) -> list[int]:
    records = csv.reader(io.StringIO(head[:100_000], newline=""), delimiter=separator)
    return list(map(len, islice(records, 200)))


def _separator(head: str) -> str:
    """The one that splits most rows, the header among them, and most evenly."""

    def fit(separator: str) -> tuple[int, int]:
        widths = [width for width in _top_widths(head, separator) if width > 1]
        return len(widths), max(Counter(widths).values(), default=0)

    best = max(_SEPARATORS, key=fit)
    return best if fit(best)[0] else ","


def _on_own_lines(path: Path, reader: Iterator[Record], separator: str) -> Iterator[Record]:
    """Forgive loose quotes, unless one may have swallowed the rows below it."""
    row = 1
    try:
        for record in reader:
            if any(separator in cell and ("\n" in cell or "\r" in cell) for cell in record):
                raise csv.Error
            yield record
            row += 1
    except csv.Error as error:
        cause = "a quotation mark is never closed, or a cell is far too long"
        mend = "Close or remove the quotation mark in this row."
        raise InputError(Issue(cause, mend, row=row, file=str(path))) from error


def _quickly(path: Path, head: str, encoding: str, separator: str, lines: int) -> Read | None:
    if lines < LARGE_LINES:
        return None
    width = max(_top_widths(head, separator), default=0)
    if not width or width * lines > limits.MAX_TEXT_CELLS:
        return None
    return large_text.read_columns(path, encoding, separator, width)


def _carefully(path: Path, stream: TextIO, separator: str) -> Read:
    records = partial(csv.reader, stream, delimiter=separator, skipinitialspace=True)
    with suppress(csv.Error):
        stream.seek(0)
        return _collected(path, records(strict=True))
    stream.seek(0)
    return _collected(path, _on_own_lines(path, records(), separator))


def _collected(path: Path, records: Iterator[Record]) -> Read:
    collector = _Collector(path)
    while chunk := list(islice(records, _CHUNK_ROWS)):
        collector.add(chunk)
    return collector.columns(), np.array(collector.widths)


def _sheet(
    path: Path, columns: list[Cells], widths: np.ndarray, separator: str, notes: tuple[str, ...]
) -> Sheet:
    filled = filled_rows(columns, len(widths))
    if len(filled) and re.fullmatch(r"(?i)\ufeff?sep=.?", "".join(c[filled[0]] for c in columns)):
        filled = filled[1:]
    if len(filled) < len(widths):
        columns = [column.take(filled) for column in columns]
    top_widths = widths[filled[:TOP_ROWS]].tolist()
    return Sheet(str(path), "", filled + 1, columns, separator, top_widths, notes=notes)


class _Collector:
    """Turns records into columns of distinct values, so that equal cells share one string."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.widths: list[int] = []
        self._waiting: list[str] = []
        self._parts: list[list[tuple[np.ndarray, np.ndarray]]] = []

    def add(self, records: list[Record]) -> None:
        widths = list(map(len, records))
        width, height = max(len(self._parts), *widths), len(self.widths) + len(records)
        limits.check_limit(self.path, width, limits.MAX_COLUMNS, "columns")
        limits.check_limit(self.path, height - 1, limits.MAX_ROWS, "rows")
        limits.check_limit(self.path, height * width, limits.MAX_TEXT_CELLS, "cells")
        if width > len(self._parts) or len(self._waiting) > _BLOCK_CELLS:
            self._flush()
        while len(self._parts) < width:
            self._parts.append([(np.zeros(len(self.widths), np.int32), objects([""]))])
        if min(widths) < width:
            records = [record + [""] * (width - len(record)) for record in records]
        self._waiting += chain.from_iterable(records)
        self.widths += widths

    def _flush(self) -> None:
        if self._waiting:
            block = np.fromiter(self._waiting, object, len(self._waiting))
            self._waiting = []
            for place, parts in enumerate(self._parts):
                codes, distinct = pd.factorize(block[place :: len(self._parts)])
                parts.append((codes.astype(np.int32), distinct))

    def columns(self) -> list[Cells]:
        self._flush()
        columns = []
        while self._parts:
            parts = self._parts.pop(0)
            merged, distinct = pd.factorize(np.concatenate([values for _, values in parts]))
            merged = merged.astype(np.int32)
            starts = np.cumsum([0, *(len(values) for _, values in parts)])
            codes = [merged[start:][part[0]] for start, part in zip(starts, parts, strict=False)]
            columns.append(Cells(np.concatenate(codes), distinct))
        return columns
