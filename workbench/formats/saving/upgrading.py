"""Studies and notes that an earlier release saved, with the meaning that they had there."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from workbench.model.editing import with_rows
from workbench.model.frames import conform
from workbench.model.notes import Note, Weight
from workbench.model.seats import names_in
from workbench.model.study import Study

_NAMING_PEOPLE = ("skills", "estimates", "activities", "timesheets")
# Up to version 2 a note was saved as a sentence, so only its words tell what it was.
_CODES = {
    "what-if": r"^What-if: ",
    "file-status": r"^The file still plans work before its status date, (?P<day>\d{4}-\d\d-\d\d)"
    r"|^The file has progress but no status date",
    "default-start": r"plan starts on",
    "overbooked": r" was overbooked, ",
}
_WEIGHTS = {
    Weight.ANSWER: re.compile(r"^Question: |\b(gives?|gave) way\b|\btiming to hours\b"),
    Weight.SOLVER: re.compile(
        r"(?i)^Compiling |\b(bounds?|cbc|cp-?sat|highs|engines?|solvers?|numba|genetic)\b"
    ),
}
_QUOTED = re.compile(r'"[^"]*"')


def study_note(text: str) -> Note:
    for code, phrase in _CODES.items():
        if found := re.search(phrase, _QUOTED.sub("", text)):
            data: dict[str, Any] = found.groupdict()
            return Note(code, text, **data)
    return Note("saved-text", text)


def plan_note(text: str, study: Study) -> Note:
    """Only Workbench's own words give the weight: a project may well be called "Search engine"."""
    facts, note = study.facts, study_note(text)
    skills = (skill for person in facts.people.values() for skill in person.skills)
    names = {*facts.people, *facts.projects, *facts.resources, *facts.outline.everything, *skills}
    for weight, phrase in _WEIGHTS.items():
        own = _QUOTED.sub("", text)
        for name in sorted(filter(phrase.search, names), key=len, reverse=True):
            own = own.replace(name, "")
        if phrase.search(own):
            return Note(note.code, text, weight=weight, **note.data)
    return note


def saved_study(tables: Mapping[str, Any], version: int | None, **about: Any) -> Study:
    """``version`` is None for tables that Workbench did not save."""
    if version != 1:
        return Study(tables, **about)
    study = Study({**tables, **_people_with_commas(tables)}, **about)
    if not study.timing.in_hours or study.settings.timing:
        return study
    study = with_rows(study, "settings", [{"key": "timing", "value": "days"}])
    text = (
        "This file was saved before plans in hours existed, so it is planned in whole days. "
        "To plan it in hours, set timing to hours in settings."
    )
    return study.noting(Note("saved-in-days", text))


def _people_with_commas(tables: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    """``Silva, Ana`` was one person then, and a ``people`` table keeps her so."""
    if len(tables.get("people", ())):
        return {}
    cells = (tables[table].get("person", ()) for table in _NAMING_PEOPLE if table in tables)
    names = [name for name in dict.fromkeys(n for column in cells for n in column) if name]
    if all(names_in(name) in ([], [name.strip()]) for name in names):
        return {}
    return {"people": conform("people", [{"person": name} for name in names])}
