"""Timesheets from other files, added to a study."""

from __future__ import annotations

import pandas as pd

from workbench.formats.plans.lists.history import together
from workbench.model.naming import identified, name_key
from workbench.model.notes import Note
from workbench.model.study import Study


def with_timesheets(study: Study, timesheets: pd.DataFrame) -> Study:
    """Its people keep their spelling, and those who are only in the timesheets do not join them."""
    if not len(timesheets):
        return study
    people, tables = study.people, {}
    if not len(people) and study.facts.people:
        people = tables["people"] = pd.DataFrame({"person": list(study.facts.people)}, dtype=object)
    skills = {name_key(skill): skill for skill in study.activities["skill"].unique()}
    spelt = {skill: skills.get(name_key(skill), skill) for skill in timesheets["skill"].unique()}
    joined = timesheets.assign(
        person=identified(people, timesheets["person"]), skill=timesheets["skill"].map(spelt)
    )
    study = study.with_tables(timesheets=together(study.timesheets, joined), **tables)
    if len(people) and not joined["person"].isin(people["person"]).any():
        text = "Nobody of the plan is in the timesheets; if they are, spell them alike."
        return study.noting(Note("strangers", text))
    return study
