"""A study that an earlier release saved, with the meaning that it had there."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from workbench.model.editing import with_rows
from workbench.model.frames import conform
from workbench.model.seats import names_in
from workbench.model.study import Study

_NAMING_PEOPLE = ("skills", "estimates", "activities", "timesheets")


def saved_study(tables: Mapping[str, Any], version: int | None, **about: Any) -> Study:
    """``version`` is None for tables that Workbench did not save."""
    if version != 1:
        return Study(tables, **about)
    study = Study({**tables, **_people_with_commas(tables)}, **about)
    if study.timing == "days" or study.settings.timing:
        return study
    study = with_rows(study, "settings", [{"key": "timing", "value": "days"}])
    study.notes += (
        "This file was saved before plans in hours existed, so it is planned in whole days. "
        "To plan it in hours, set timing to hours in settings.",
    )
    return study


def _people_with_commas(tables: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    """``Silva, Ana`` was one person then, and a ``people`` table keeps her so."""
    if len(tables.get("people", ())):
        return {}
    cells = (tables[table].get("person", ()) for table in _NAMING_PEOPLE if table in tables)
    names = [name for name in dict.fromkeys(n for column in cells for n in column) if name]
    if all(names_in(name) in ([], [name.strip()]) for name in names):
        return {}
    return {"people": conform("people", [{"person": name} for name in names])}
