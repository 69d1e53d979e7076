"""Dates that name no day, such as ``May 2027``, ``Fin avril 2026`` or ``Q2 2027``."""

from __future__ import annotations

import datetime as dt
import re
from calendar import monthrange
from typing import Any

from workbench.formats.sheets import date_words
from workbench.formats.sheets.cells import fold

READING = "the beginning of a month is its 1st, the middle its 15th and the end its last day"
_CLOCK = re.compile(r"\d:\d")
_ROUGH = re.compile(
    r"(?:(?P<first>early|start|beginning|inicios?|comeco|principios?|primeros|debut|anfang|begin"
    r"|inizio)|(?P<middle>mid|middle|meados|meio|mediados|mi|milieu|mitte|medio|midden|half|meta)"
    r"|(?P<last>end|late|fim|final|finais|finales|fines?|fin|ende|eind|einde))?"
    r"(?:^| )(?:of |de |d |di |van )?(?:(?P<month>[a-z]{3,})|[qt](?P<quarter>[1-4]))"
    r"(?: de)?(?: (?P<year>[12]\d{3}))?"
)


def _match(cell: Any, *, with_part: bool = False) -> re.Match[str] | None:
    if not isinstance(cell, str) or _CLOCK.search(cell):
        return None
    found = _ROUGH.fullmatch(re.sub(r"^(\d{4}) (q[1-4])$", r"\2 \1", fold(cell)))
    if not found or (with_part and not any(found.group("first", "middle", "last"))):
        return None
    return found if found["quarter"] or found["month"] in date_words.months() else None


def names_a_part(cell: Any) -> bool:
    return bool(_match(cell, with_part=True))


def lacks_year(cell: Any) -> bool:
    """A month alone, with no part, may as well be a name."""
    found = _match(cell, with_part=True)
    return bool(found and not found["year"])


def day_of(cell: Any, last: bool) -> dt.date | None:
    """With no part named, the period's first day, or else its ``last``."""
    if not (found := _match(cell)) or not found["year"]:
        return None
    year = int(found["year"])
    if found["quarter"]:
        months = range(3 * int(found["quarter"]) - 2, 3 * int(found["quarter"]) + 1)
    else:
        months = range(number := date_words.months()[found["month"]], number + 1)
    if found["middle"]:
        return dt.date(year, months[len(months) // 2], 15)
    if found["last"] or (last and not found["first"]):
        return dt.date(year, months[-1], monthrange(year, months[-1])[1])
    return dt.date(year, months[0], 1)
