"""One spelling for each person and skill, across the tables of a study."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from workbench.formats.sheets import names
from workbench.model.naming import identified
from workbench.model.notes import Note
from workbench.model.seats import names_in
from workbench.model.tables import TABLES


def unify_names(frames: Mapping[str, pd.DataFrame], notes: list[Note]) -> None:
    def frames_with(column: str) -> list[pd.DataFrame]:
        # In the declared order, so that the people and skills tables give the spelling.
        tables = (name for name in TABLES if TABLES[name].column(column))
        return [frames[name] for name in tables if column in frames.get(name, ())]

    for column, table in (("person", "people"), ("skill", "skills")):
        spelt = names.unify(frames_with(column), column, notes)
        declared = set(frames.get(table, {}).get(column, ()))
        if column == "person":
            spelt = list(dict.fromkeys(n for cell in spelt for n in _people_in(cell, declared)))
        notes += names.near_matches(spelt, table, distinct=declared)
    people, history = (frames.get(name, pd.DataFrame()) for name in ("people", "timesheets"))
    if "person" in people and "person" in history:
        history["person"] = identified(people, history["person"])


def _people_in(cell: str, declared: set[str]) -> list[str]:
    """A cell that lists known people is a team, however like another team it looks."""
    listed = names_in(cell)
    return listed if cell not in declared and declared.issuperset(listed) else [cell]
