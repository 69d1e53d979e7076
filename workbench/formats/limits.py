"""How large an input may be. Each limit is well above real use and is checked before the work."""

from __future__ import annotations

import os
from pathlib import Path

from workbench.model.errors import InputError, Issue

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 1_000 * MEGABYTE
MAX_UNPACKED_BYTES = 1_000 * MEGABYTE
MAX_PACKING_RATIO = 200
ALWAYS_UNPACKED_BYTES = 50 * MEGABYTE
"""Above this size, a workbook may unpack to at most ``MAX_PACKING_RATIO`` times its own."""
MAX_LINE_BYTES = 4 * MEGABYTE
MAX_TEXT_CELLS = 100_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384
MAX_SHEET_CELLS = 25_000_000
"""Counted over the whole rectangle from A1 to the last filled cell, as a sheet is held that way."""


def check_file_size(path: str | os.PathLike[str]) -> None:
    """Refuse a file that is missing, cannot be opened or is over the limit."""
    try:
        size = Path(path).stat().st_size
        if not Path(path).is_file():
            raise InputError(Issue("it is not a file", "Name a file.", file=str(path)))
        Path(path).open("rb").close()
    except FileNotFoundError as error:
        issue = Issue("there is no such file", "Check the name and folder.", file=str(path))
        raise InputError(issue) from error
    except OSError as error:
        cause = f"it cannot be opened ({error.strerror or error})"
        raise InputError(Issue(cause, "Close it in other programs.", file=str(path))) from error
    check_limit(path, -(-size // MEGABYTE), MAX_FILE_BYTES // MEGABYTE, "MB")


def check_limit(
    path: str | os.PathLike[str],
    found: int,
    limit: int,
    what: str,
    mend: str = "Split it, or export a shorter period.",
) -> None:
    if found > limit:
        raise InputError(Issue(f"it is over the limit of {limit:,} {what}", mend, file=str(path)))
