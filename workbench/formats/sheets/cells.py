"""A column held as its distinct values, so that each is cleaned and parsed once."""

from __future__ import annotations

import datetime as dt
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from workbench.model.derived import HoldsDerived

_ODD_SPACES = str.maketrans("\u00a0\u2007\u2009\u202f", "    ", "\0\ufeff\u200b")
_ODD_SPACE = re.compile(f"[{''.join(map(chr, _ODD_SPACES))}]")
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])")


def objects(values: Iterable[Any]) -> np.ndarray:
    """A one-dimensional array, even where the values are tuples."""
    return np.fromiter(values, dtype=object)


@dataclass(frozen=True, eq=False)
class Cells(HoldsDerived):
    """Row ``i`` holds ``distinct[codes[i]]``: text or a typed value. A blank is ``""``."""

    codes: np.ndarray
    distinct: np.ndarray

    @classmethod
    def of(cls, values: Sequence[Any] | np.ndarray | pd.Series) -> Cells:
        held = values if isinstance(values, np.ndarray | pd.Series) else objects(values)
        if held.dtype == object and pd.api.types.infer_dtype(held) != "string":
            return cls._of_mixed(held)
        codes, distinct = pd.factorize(held)
        listed = [*distinct.tolist(), ""]
        return cls(np.where(codes < 0, len(distinct), codes), objects(listed)).take(slice(None))

    @classmethod
    def _of_mixed(cls, values: np.ndarray | pd.Series) -> Cells:
        # True equals 1, so the type is part of the key.
        seen: dict[tuple[type, Any], int] = {}
        filled = np.where(pd.isna(values), "", values)
        plain = (str(v) if isinstance(v, list | dict | set | np.ndarray) else v for v in filled)
        codes = [seen.setdefault((type(value), value), len(seen)) for value in plain]
        distinct = (v.item() if isinstance(v, np.number | np.bool_) else v for _, v in seen)
        return cls(np.array(codes, dtype=np.int32), objects(distinct))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, position: int | np.integer) -> Any:
        return self.distinct[self.codes[position]]

    def take(self, positions: np.ndarray | slice) -> Cells:
        """Some rows, with no trace of values that only the others held."""
        codes = self.codes[positions]
        used = np.zeros(len(self.distinct), dtype=bool)
        used[codes] = True
        return Cells((np.cumsum(used, dtype=np.int32) - 1)[codes], self.distinct[used])

    def filled_down(self, gaps: np.ndarray) -> Cells:
        """Each gap takes the nearest other cell above it."""
        return self.take(np.maximum.accumulate(np.where(gaps, 0, np.arange(len(self)))))

    def map(self, change: Callable[[Any], Any]) -> Cells:
        return Cells(self.codes, objects(map(change, self.distinct)))

    def where(self, test: Callable[[Any], object]) -> np.ndarray:
        passed: np.ndarray = np.fromiter(map(bool, map(test, self.distinct)), bool)[self.codes]
        return passed

    def blank(self) -> np.ndarray:
        blank: np.ndarray = (self.distinct == "")[self.codes]
        return blank

    def only_text(self) -> bool:
        return bool(pd.api.types.infer_dtype(self.distinct) == "string")

    def strings(self) -> list[str]:
        """The distinct cells that are text."""
        listed: list[Any] = self.distinct.tolist()
        return listed if self.only_text() else [cell for cell in listed if isinstance(cell, str)]

    def texts(self) -> np.ndarray:
        """Each row's cell as an identifier."""
        return (self if self.only_text() else self.map(as_text)).values()

    def values(self) -> np.ndarray:
        values: np.ndarray = self.distinct[self.codes]
        return values

    def first(self, code: int) -> int:
        """The position of the first row that holds one distinct value."""
        return int(np.argmax(self.codes == code))


def clean(value: Any) -> Any:
    """Text without stray spaces, and with one spelling of each accent."""
    if not isinstance(value, str):
        return value
    if value.isascii() and "\0" not in value:
        return value.strip()
    plain = value.translate(_ODD_SPACES) if _ODD_SPACE.search(value) else value
    return unicodedata.normalize("NFC", plain).strip()


def filled_rows(columns: Iterable[Cells], height: int) -> np.ndarray:
    """The positions of rows with anything but spaces in them."""
    blank = np.arange(height)
    # The column with the fewest distinct cells is the cheapest to rule rows out by.
    for cells in sorted(columns, key=lambda cells: len(cells.distinct)):
        if not len(blank):
            break
        some = cells if len(blank) == height else cells.take(blank)
        blank = blank[some.map(clean).blank()]
    return np.delete(np.arange(height), blank)


def narrow(text: str) -> str:
    """Full-width digits and letters, and typographic minus signs, as ASCII."""
    if text.isascii():
        return text
    # Left to NFKC, 1½ would become 11/2 and 2² would become 22.
    kept = (
        c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text
    )
    return "".join(kept).replace("\u2212", "-").replace("\u2013", "-")


def as_text(value: Any) -> str:
    """A cell as an identifier: 7 and 7.0 are both ``7``."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()  # As it was typed, and as a spreadsheet shows it.
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, dt.datetime) and value.time() == dt.time():
        return value.date().isoformat()
    return str(value)


def fold(value: Any) -> str:
    """Words in lower case without accents or punctuation, for matching headers and keywords."""
    bare = as_text(value)
    if not bare.isascii():
        letters = unicodedata.normalize("NFKD", bare)
        bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", _WORD_BREAK.sub(" ", bare).casefold()))


def squash(value: Any) -> str:
    return fold(value).replace(" ", "")


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
