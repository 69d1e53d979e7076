"""Dates that are written in three columns: day, month and year."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from workbench.formats.mapping.profile import Holds, profile
from workbench.formats.mapping.timesheet_layouts import TIMESHEETS
from workbench.formats.mapping.timesheet_roles import MONTH
from workbench.formats.mapping.vocabulary import matching
from workbench.formats.sheets import date_words
from workbench.formats.sheets.cells import Cells, as_text, fold, objects
from workbench.formats.sheets.table import Table

_DAY = "day|dia|jour|tag|dag|giorno|date|datum"
_YEAR = "year|ano|annee|jahr|jaar|anno"


def with_date_joined(table: Table) -> Table:
    """One column takes the place of the three, unless another has the whole date already."""
    headers = table.headers[:100]
    months, years = matching(MONTH, headers), matching(_YEAR, headers)
    if not months or not years or Holds.WHOLE not in profile(table, years[0]):
        return table
    days = [h for h in matching(_DAY, headers) if Holds.WHOLE in profile(table, h)]
    dated = (h for h in headers if TIMESHEETS.recognise(h) == "date")
    if not days or any(Holds.DATES in profile(table, header) for header in dated):
        return table
    if (profile(table, days[0]).typical or 0) > 31:
        return table
    parts = [table[header] for header in (years[0], months[0], days[0])]
    shape = [len(part.distinct) for part in parts]
    codes, found = pd.factorize(np.ravel_multi_index([part.codes for part in parts], shape))
    cells = (p.distinct[at] for p, at in zip(parts, np.unravel_index(found, shape), strict=True))
    joined = Cells(codes, objects(_date(*map(as_text, day)) for day in zip(*cells, strict=True)))
    raw = {h: c for h, c in table.raw.items() if h not in (days[0], months[0], years[0])}
    text = f'the date is read from "{days[0]}", "{months[0]}" and "{years[0]}".'
    note = table.note("split-date", text)
    return replace(table, raw={"date": joined} | raw).noted(note)


def _date(year: str, month: str, day: str) -> str:
    if not day.isdigit():
        return day
    month = str(date_words.months().get(fold(month), month))
    return f"{'20' if len(year) == 2 else ''}{year}-{month:0>2}-{day:0>2}"
