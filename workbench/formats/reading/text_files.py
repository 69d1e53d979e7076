"""Delimited text to a Sheet, a few thousand rows at a time."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from workbench.formats import limits
from workbench.formats.reading import code_pages
from workbench.formats.reading.cells import Cells
from workbench.formats.reading.sheet import TOP_ROWS, Sheet
from workbench.model.errors import InputError, Issue

_SEPARATORS = "\t;,|"
_CHUNK_ROWS = 4096
_CHUNK_CELLS = 2_000_000
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*[\r\n]', re.IGNORECASE)


def read_text(path: Path, encoding: str | None = None) -> Sheet:
    encoding, note = (encoding, "") if encoding else code_pages.detect(path)
    errors = code_pages.WESTERN_FALLBACK if note else "strict"
    try:
        with path.open(encoding=encoding, errors=errors, newline="") as stream:
            head = stream.read(1 << 17).lstrip("\ufeff")
            _check_size(path, head, wide=encoding.startswith(("utf-16", "utf-32")))
            declared = _SEP_LINE.match(head)
            separator = declared[1] if declared and declared[1] not in '" ' else _separator(head)
            try:
                columns = _Columns(path, stream, separator, strict=True)
            except csv.Error:
                columns = _Columns(path, stream, separator, strict=False)
    except (UnicodeError, LookupError) as error:
        cause, mend = f"it is not valid {encoding} text", "Save it again as CSV UTF-8."
        raise InputError(Issue(cause, mend, file=str(path))) from error
    notes = (f"{path.name}: {note}.",) if note else ()
    rows = np.concatenate(columns.rows)
    return Sheet(str(path), "", rows, columns.joined(), separator, columns.widths, notes=notes)


def _check_size(path: Path, head: str, *, wide: bool) -> None:
    if len(re.findall("[\0-\x08\x0e-\x1a]", head[:4096])) > 8 + len(head[:4096]) / 20:
        mend = "Use a .csv, .xlsx, .xls or .ods file."
        raise InputError(Issue("it is neither text nor a workbook", mend, file=str(path)))
    if re.match(r"\s*<(\?xml|!doctype|html|table)", head, re.IGNORECASE):
        mend = "Open it in a spreadsheet program and save it as .xlsx."
        raise InputError(Issue("it is a web page or XML, not a table", mend, file=str(path)))
    lines = 0
    for block in code_pages.blocks(path):
        ends = block.count(b"\n") or block.count(b"\r")
        if not ends:
            limits.check_limit(path, len(block), limits.MAX_LINE_BYTES, "bytes in a line")
        lines += ends
        # In UTF-16 the same bytes also occur inside letters; the rows are counted again later.
        limits.check_limit(path, (lines - 1) // (2 if wide else 1), limits.MAX_ROWS, "rows")


def _separator(head: str) -> str:
    """The one that splits most rows, the header among them, and most evenly."""

    def fit(separator: str) -> tuple[int, int]:
        records = csv.reader(io.StringIO(head[:100_000], newline=""), delimiter=separator)
        widths = [len(record) for record in islice(records, 200) if len(record) > 1]
        return len(widths), max(Counter(widths).values(), default=0)

    best = max(_SEPARATORS, key=fit)
    return best if fit(best)[0] else ","


class _Columns:
    """Collects the records of a file as columns of distinct values."""

    def __init__(self, path: Path, stream: io.TextIOBase, separator: str, *, strict: bool) -> None:
        self.path = path
        self.rows = [np.empty(0, dtype=np.int64)]
        self.widths: list[int] = []
        self._count = 0
        self._parts: list[list[tuple[np.ndarray, np.ndarray]]] = []
        stream.seek(0)
        reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=strict)
        records = reader if strict else self._on_own_lines(reader, separator)
        seen = 0
        while chunk := list(islice(records, _CHUNK_ROWS)):
            kept = [i for i, record in enumerate(chunk) if "".join(record).strip()]
            if not seen and kept and re.fullmatch(r"\ufeff?sep=.?", "".join(chunk[0]), re.I):
                kept = kept[1:]
            self.rows.append(np.array(kept, dtype=np.int64) + seen + 1)
            seen += len(chunk)
            step = _CHUNK_CELLS // max(1, *map(len, chunk)) + 1
            for begin in range(0, len(kept), step):
                self._add([chunk[i] for i in kept[begin : begin + step]])

    def _on_own_lines(self, reader: Iterator[list[str]], separator: str) -> Iterator[list[str]]:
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
            raise InputError(Issue(cause, mend, row=row, file=str(self.path))) from error

    def _add(self, records: list[list[str]]) -> None:
        self.widths += map(len, records[: TOP_ROWS - len(self.widths)])
        width = max(len(self._parts), *map(len, records))
        total = self._count + len(records)
        limits.check_limit(self.path, width, limits.MAX_COLUMNS, "columns")
        limits.check_limit(self.path, total - 1, limits.MAX_ROWS, "rows")
        limits.check_limit(self.path, total * width, limits.MAX_TEXT_CELLS, "cells")
        while len(self._parts) < width:
            self._parts.append([(np.zeros(self._count, np.int16), np.array([""], dtype=object))])
        if min(map(len, records)) < width:
            records = [record + [""] * (width - len(record)) for record in records]
        block = np.array(records, dtype=object)
        for parts, cells in zip(self._parts, block.T, strict=True):
            codes, distinct = pd.factorize(cells)
            parts.append((codes.astype(np.int16), distinct))
        self._count = total

    def joined(self) -> list[Cells]:
        columns = []
        while self._parts:
            parts = self._parts.pop(0)
            merged, distinct = pd.factorize(np.concatenate([values for _, values in parts]))
            merged = merged.astype(np.int32)
            starts = np.cumsum([0, *(len(values) for _, values in parts)])
            codes = [merged[start:][part[0]] for start, part in zip(starts, parts, strict=False)]
            columns.append(Cells(np.concatenate(codes), distinct))
        return columns
