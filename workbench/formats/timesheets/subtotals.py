"""Rows that head or close a group of bookings with its sum, under a name and no word of a total."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from workbench.formats.sheets.durations import duration
from workbench.formats.sheets.table import Table
from workbench.formats.sheets.totals import REASON


def without_subtotals(table: Table, columns: Mapping[str, str], hours: str) -> Table:
    """They lack what the bookings have, and every one of them adds up its group."""
    details = [columns[role] for role in ("date", "task") if role in columns]
    details = details or [columns[role] for role in ("skill", "project") if role in columns]
    if not details or len(table) < 3:
        return table
    bare = np.logical_and.reduce([table[header].blank() for header in details])
    if not bare.any() or bare.all():
        return table
    amounts = table[hours].map(lambda cell: next(filter(None, duration(cell)), 0.0))
    values = amounts.values().astype(float)
    places = np.flatnonzero(bare & (values != 0))
    # Without dates, one match may well be chance.
    if len(places) < (1 if "date" in columns else 2):
        return table
    counts = np.cumsum(~bare)
    sums = np.cumsum(np.where(bare, 0, values))
    above = np.diff(sums[places], prepend=0), np.diff(counts[places], prepend=0)
    below = np.diff(sums[places], append=sums[-1]), np.diff(counts[places], append=counts[-1])
    for group_sums, sizes in (above, below):
        if sizes.max() > 1 and np.allclose(values[places], group_sums, rtol=2e-3, atol=0.02):
            return table.set_aside(places, REASON)
    return table
