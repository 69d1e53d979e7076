"""Large delimited files through Arrow, which makes no Python object for a repeated cell.

Arrow forgives stray quotation marks without a word, so any sign of one sends the file back to the
careful reader.
"""

from __future__ import annotations

import csv
import io
from pathlib import Path
from typing import Any

import numpy as np

from workbench.formats import limits
from workbench.formats.sheets.cells import Cells, objects

_MOST_ODD_ROWS = 1_000
_SAMPLE_ROWS = 10_000


def read_columns(
    path: Path, encoding: str, separator: str, width: int
) -> tuple[list[Cells], np.ndarray] | None:
    """Every record's cells and its number of fields, if nearly all have ``width`` of them."""
    import pyarrow as pa

    odd: dict[int, list[str]] = {}

    def set_aside(row: Any) -> str:
        if "\n" in row.text or "\r" in row.text or row.actual_columns > width:
            return "error"
        text = io.StringIO(row.text, newline="")
        odd[row.number - 1] = next(csv.reader(text, delimiter=separator, skipinitialspace=True), [])
        return "skip" if len(odd) <= _MOST_ODD_ROWS else "error"

    try:
        arrays = _read(path, encoding, separator, width, set_aside)
    except (pa.ArrowException, UnicodeError):
        return None
    if not len(arrays[0]):
        return None
    height = len(arrays[0]) + len(odd)
    limits.check_limit(path, height - 1, limits.MAX_ROWS, "rows")
    regular = np.delete(np.arange(height), list(odd))
    columns = []
    for place in range(width):
        indices, texts = _encoded(arrays.pop(0))
        if _has_stray_quote(texts, separator):
            return None
        codes = np.empty(height, dtype=np.int32)
        codes[regular] = indices
        distinct = texts.to_numpy(zero_copy_only=False)
        columns.append(_with_odd_rows(codes, distinct, odd, place))
        pa.default_memory_pool().release_unused()
    widths = np.full(height, width)
    widths[list(odd)] = [len(record) for record in odd.values()]
    return columns, widths


def _read(path: Path, encoding: str, separator: str, width: int, on_odd_row: Any) -> list[Any]:
    import pyarrow as pa
    from pyarrow import csv as arrow_csv

    names = [str(place) for place in range(width)]
    with path.open("rb") as stream:
        table = arrow_csv.read_csv(
            stream,
            # Only a single thread knows the number of an odd row.
            arrow_csv.ReadOptions(
                use_threads=False,
                column_names=names,
                encoding=encoding.replace("utf-8-sig", "utf8"),
            ),
            arrow_csv.ParseOptions(
                delimiter=separator,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=on_odd_row,
            ),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    return list(table.columns)


def _encoded(cells: Any) -> tuple[np.ndarray, Any]:
    """Looking for repeats among identifiers and timestamps costs much and finds none."""
    places = np.unique(np.random.default_rng(0).integers(0, len(cells), _SAMPLE_ROWS))
    if len(cells.take(places).unique()) > 0.99 * _SAMPLE_ROWS:
        return np.arange(len(cells)), cells
    encoded = cells.combine_chunks().dictionary_encode()
    return encoded.indices.to_numpy(), encoded.dictionary


def _has_stray_quote(texts: Any, separator: str) -> bool:
    from pyarrow import compute

    # Searching the bytes is far quicker, and clears nearly every column.
    held = (chunk.buffers()[2] for chunk in getattr(texts, "chunks", [texts]))
    blocks = (buffer.to_pybytes() for buffer in held if buffer is not None)
    if not any(sign in block for block in blocks for sign in b'"\r\n'):
        return False
    mark = f"\\x{{{ord(separator):x}}}"
    suspect = compute.match_substring_regex(texts, f'(?s)^ +"|[\\r\\n].*{mark}|{mark}.*[\\r\\n]')
    return bool(compute.any(suspect).as_py())


def _with_odd_rows(
    codes: np.ndarray, distinct: np.ndarray, odd: dict[int, list[str]], place: int
) -> Cells:
    if not odd:
        return Cells(codes, distinct)
    codes[list(odd)] = len(distinct) + np.arange(len(odd))
    cells = objects(record[place] if place < len(record) else "" for record in odd.values())
    return Cells(codes, np.concatenate([distinct, cells]))
