"""The decimal mark of a column whose only telling cells are like ``1.500``."""

from __future__ import annotations

import re
import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from workbench.formats.sheets.cells import as_text, squash

POINT, COMMA = 0, 1
_USUAL_BETWEEN = {",": POINT, ";": COMMA}
_NEVER_THOUSANDS = ("level", "weight", "boost", "hoursfactor", "days", "minlag", "maxlag")


@dataclass(frozen=True)
class Unclear:
    """``texts`` are those of ``cells`` that can be read both ways; ``unit`` is one of time."""

    cells: Iterable[Any]
    texts: list[str]
    separator: str
    header: str
    unit: str | None

    def likely_mark(self, *, bookings: bool) -> int | None:
        """None where the user must say. ``bookings`` are timesheet rows, which are short."""
        written = {int("," in text) for text in self.texts}
        if len(written) > 1:
            return None
        mark, usual = written.pop(), _USUAL_BETWEEN.get(self.separator)
        if not all(re.fullmatch(r"[-+]?\d+[.,]\d{3}", text) for text in self.texts):
            # Money has no third decimal.
            return usual if self.unit is None and usual == 1 - mark else None
        if self.unit in ("seconds", "milliseconds"):
            return 1 - mark
        often_large = self.unit == "minutes" or squash(self.header) == "availablehours"
        large = self._others_are_hundreds()
        if usual == 1 - mark and (large or often_large):
            return usual
        even = all(text.endswith("0") for text in self.texts)
        if large and (usual is None or (often_large and even)):
            return None
        if self.unit == "hours" and bookings and (self.separator, mark) != (",", COMMA):
            return mark
        if mark != usual:
            return None
        # Round figures of money, such as 120.000, may be thousands.
        uneven = mark == POINT and not even
        return mark if self.unit or uneven or squash(self.header) in _NEVER_THOUSANDS else None

    def _others_are_hundreds(self) -> bool:
        others = set(map(as_text, self.cells)) - {"", *self.texts}
        whole = [int(text) for text in others if re.fullmatch(r"[0-9]{1,9}", text)]
        return bool(whole) and statistics.median(whole) >= 100

    def meaning(self, mark: int) -> str:
        fraction = ".,"[mark] in self.texts[0]
        return "three decimals" if fraction else "a thousands mark"
