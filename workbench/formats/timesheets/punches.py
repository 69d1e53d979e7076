"""Time cards with more than one start and end a day."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from workbench.formats.mapping.profile import Holds, profile
from workbench.formats.mapping.timesheet_layouts import TIMESHEETS
from workbench.formats.sheets.cells import fold
from workbench.formats.sheets.table import Table

_BREAK = re.compile(
    r"(?:d[aeou] )?\b(?:lunch|break|meal|almoco|intervalo|almuerzo|comida|descanso|dejeuner"
    r"|(?:mittags)?pausen?|pausa|pauze|pranzo)"
)
_PART_OF_DAY = re.compile(
    r"\d|\b(?:am|pm|morning|afternoon|evening|manha|manana|tarde|matin|apres midi|vormittag"
    r"|nachmittag|ochtend|middag|mattina|pomeriggio)\b"
)
_DAY = 86_400
_RETURN = ("retorno", "volta", "regreso", "retour", "reprise", "rientro", "return")


def headers(table: Table) -> list[str]:
    """The columns of a day's comings and goings, in that order; none unless four or more."""
    found = [header for header in table.headers[:100] if _is_punch(table, header)]
    if len(found) < 4 or len(found) % 2:
        return []
    breaks = [header for header in found if _BREAK.search(fold(header))]
    work = [header for header in found if header not in breaks]
    if len(work) == 2:
        return [work[0], *breaks, work[1]]
    # "Start, From, End, To" would say one span twice.
    paired = all(map(_is_start, found[::2])) and len({_stem(h) for h in found[::2]}) == 1
    return found if paired else []


def in_use(table: Table, columns: Mapping[str, str]) -> list[str]:
    """None where the user chose another start or end."""
    card = headers(table)
    return card if card and (columns["start"], columns["end"]) == (card[0], card[-1]) else []


def worked(card: list[str], times: np.ndarray, turn: int) -> tuple[np.ndarray, np.ndarray]:
    """Seconds between each row's first and second time, third and fourth, and so on.

    NaN where one lacks its pair. Also the seconds of the gaps. The clock starts again after
    ``turn`` seconds.
    """
    times = times.copy()
    for first in range(1, len(card) - 1):
        pair = times[:, first : first + 2]
        if _BREAK.search(fold(card[first])) and first % 2:
            # A form may print the usual lunch beside a shift that ends before it.
            begins, ends = ((pair - times[:, :1]) % _DAY).T
            shift = (times[:, -1] - times[:, 0]) % _DAY
            outside = (begins >= shift) & ((ends >= begins) | (ends == 0)) & (shift > 0)
            pair[outside & (turn == _DAY)] = np.nan
        # A form may write 0:00 for no time.
        pair[(pair == 0).all(axis=1)] = np.nan
    given = ~np.isnan(times)
    paired = given.any(axis=1) & (given[:, ::2].sum(axis=1) == given[:, 1::2].sum(axis=1))
    packed = np.take_along_axis(times, np.argsort(~given, axis=1, kind="stable"), axis=1)
    steps = np.diff(packed, axis=1) % turn
    seconds, gaps = np.nansum(steps[:, ::2], axis=1), np.nansum(steps[:, 1::2], axis=1)
    return np.where(paired, seconds, np.nan), gaps


def _stem(header: str) -> str:
    return " ".join(_PART_OF_DAY.sub("", _BREAK.sub("", fold(header))).split())


def _is_start(header: str) -> bool:
    return bool(TIMESHEETS.role("start").ranks(_stem(header)))


def _is_punch(table: Table, header: str) -> bool:
    stem = _stem(header)
    if "date" in stem or not (
        _is_start(header) or TIMESHEETS.role("end").ranks(stem) or stem in _RETURN
    ):
        return False
    held = profile(table, header)
    return Holds.CLOCK | Holds.EMPTY in held and Holds.DATES not in held
