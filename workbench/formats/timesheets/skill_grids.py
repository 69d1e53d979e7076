"""Logs with a column of hours for each kind of work, such as Design, Coding and Testing."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from workbench.formats.mapping.profile import Holds, holds_of, profile
from workbench.formats.sheets.table import Table
from workbench.formats.timesheets import people
from workbench.formats.timesheets.subtotals import rough_hours, rough_total

NAMES, BOOKED = "skill columns", "cells of the skill columns"


def skill_columns(table: Table, columns: Mapping[str, str]) -> list[str]:
    """None unless there are several, and they add up to the hours where a column has those."""
    if "date" not in columns or "skill" in columns:
        return []
    free = [header for header in table.headers[:100] if header not in columns.values()]
    kinds = [h for h in free if Holds.KINDS_OF_WORK in holds_of(people.name_in(h))]
    if len(kinds) < 2:
        return []
    named = [h for h in free if h in kinds or people.is_person(people.name_in(h))]
    timed = [header for header in named if Holds.AMOUNTS in profile(table, header)]
    if 2 * len({*timed} & {*kinds}) <= max(len(timed), 2):
        return []
    if "hours" in columns:
        summed = rough_total(table, timed)
        return timed if np.allclose(summed, rough_hours(table, columns["hours"]), atol=0.02) else []
    return timed


def unfold(table: Table, headers: Sequence[str]) -> Table:
    return people.unfold(table, headers, NAMES, BOOKED, "kind of work")
