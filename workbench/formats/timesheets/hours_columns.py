"""Where a header alone does not find the hours, or finds the wrong ones."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from workbench.formats.mapping.profile import Holds, profile
from workbench.formats.mapping.timesheet_layouts import TIMESHEETS
from workbench.formats.mapping.vocabulary import matching, untimed
from workbench.formats.sheets import dates
from workbench.formats.sheets.cells import fold
from workbench.formats.sheets.durations import header_unit, unit_named
from workbench.formats.sheets.table import Table
from workbench.formats.timesheets.subtotals import rough_hours

PART, BOOKED = "kind of hours", "cells of the hours columns"
_PARTS = (("billable", "nonbillable|unbillable"), ("regular|normal", "overtime|ot"))
_NOT_WORKED = re.compile(
    r"\b(?:est|plan|prev|gesch|gepl|stim|rem|rest|left|budget|bill|fa[ct]+ur|abrech|over|extra"
    r"|uber|regular|sick|vaca|leave|holiday|idle|break|pau[sz]|lunch|rate|cost|price|cum|ac+um"
    r"|running|balance|saldo|soll|target|goal|expect|requir|avail|capac|contract|max|av[eg])"
)
_EACH = re.compile(r"\b(?:each|(?:per|pro|por|par) (?:pers|pess|head|member|kopf)\w*)\b")
_FIRST_ROWS = 200
_FEWEST_FOR_NO_CHANCE = 4


def by_unit(table: Table, columns: Mapping[str, str]) -> str | None:
    """The one column of a dated log that speaks of hours, as ``How many hours?`` does."""
    timed = [
        header
        for header in table.headers[:100]
        if header not in columns.values()
        and header_unit(header) in ("hours", "minutes")
        and Holds.AMOUNTS in profile(table, header)
    ]
    if len(timed) != 1 or "date" not in columns or _NOT_WORKED.search(fold(timed[0])):
        return None
    return None if Holds.DAYTIME in profile(table, timed[0]) else timed[0]


def parts(table: Table) -> list[str]:
    """Two columns that share the hours between them, such as Billable and Non-billable."""
    timed = {untimed(h) or "": h for h in table.headers[:100] if header_unit(h) == "hours"}
    for pair in _PARTS:
        found = [timed[word] for pattern in pair for word in matching(pattern, timed)]
        if len(found) == 2:
            return found
    return []


def whole_hours_before(table: Table, header: str) -> str | None:
    """An unknown column that Minutes seem only to complete: they are 0 where it is not."""
    if unit_named(header) != "minutes" or not (place := table.headers.index(header)):
        return None
    before = table.headers[place - 1]
    if TIMESHEETS.recognise(before) or Holds.WHOLE not in profile(table, before):
        return None
    top = table.take(np.arange(min(len(table), _FIRST_ROWS)))
    hours, minutes = rough_hours(top, before), rough_hours(top, header)
    fits = minutes.max() < 60 and np.median(hours) <= 12 and (hours[minutes == 0] > 0).any()
    return before if fits else None


def is_for_each(header: str) -> bool:
    """Such hours are not divided among the people of a row."""
    return bool(_EACH.search(fold(header)))


def is_running_total(table: Table, header: str, start: str, end: str) -> bool:
    """Whether each row adds its time from start to end to the row above."""

    def hours(of: str) -> np.ndarray:
        times = top[of].map(lambda cell: (dates.time_of_day(cell) or (np.nan,))[0] / 3600)
        return times.values().astype(float)

    top = table.take(np.arange(min(len(table), _FIRST_ROWS)))
    own, elapsed = rough_hours(top, header), (hours(end) - hours(start)) % 24
    timed = (own > 0) & (elapsed > 0)
    if timed.sum() < _FEWEST_FOR_NO_CHANCE:
        return False
    return bool(np.isclose(np.diff(own[timed]), elapsed[timed][1:], atol=0.05).mean() >= 0.8)
