"""CSV that a spreadsheet opens without running anything, and that reads back unchanged."""

from __future__ import annotations

import csv
import datetime as dt
import os
import re
from pathlib import Path
from typing import Any

import pandas as pd

from workbench.formats.saving.atomic import replacing
from workbench.formats.sheets.cells import Cells, as_text

_FORMULA = re.compile(r"'*(?:[=@\t\r]|[-+](?![\d.,]*\Z))")


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _written(value: Any) -> str:
    if isinstance(value, str):
        return guard(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float | int | dt.date):
        return as_text(value)
    return guard(str(value))


def write_csv(frame: pd.DataFrame, path: str | os.PathLike[str], *, keep: bool = True) -> Path:
    """Write the columns, not the index, atomically."""
    headers = [guard(as_text(header)) for header in frame.columns]
    columns = [Cells.of(cells).map(_written).values().tolist() for _, cells in frame.items()]
    # Excel needs the byte-order mark to show accents; without accents, scripts are better off.
    plain = all("".join(cells).isascii() for cells in (headers, *columns))
    encoding = "utf-8" if plain else "utf-8-sig"
    with (
        replacing(path, keep=keep) as scratch,
        scratch.open("w", encoding=encoding, errors="replace", newline="") as stream,
    ):
        writer = csv.writer(stream)
        writer.writerow(headers)
        writer.writerows(zip(*columns, strict=True))
    return Path(path)
