"""Which notes shape an answer, which are about the solvers, and which about overbookings.

The notes of a plan are saved as plain text, so their kind has to be told from their words. Every
such phrase is here, and a test makes each note and checks its kind.
"""

from __future__ import annotations

import re

from workbench.model.study import Study

_TECHNICAL = re.compile(
    r"^Compiling |\b(bounds?|cbc|cp-?sat|highs|engines?|solvers?|numba|genetic)\b", re.IGNORECASE
)
_SHAPING = re.compile(r"^Question: |\b(gives?|gave) way\b|\btiming to hours\b")
_QUOTED = re.compile(r'"[^"]*"')


class Leading(str):
    """A note that belongs beside the answer, in a result that is never read back from a file."""

    __slots__ = ()


def is_technical(note: str, study: Study) -> bool:
    return _says(_TECHNICAL, note, study)


def is_shaping(note: str, study: Study) -> bool:
    return _says(_SHAPING, note, study)


def is_overbooking(note: str) -> bool:
    return " was overbooked, " in _QUOTED.sub("", note)


def _says(phrase: re.Pattern[str], note: str, study: Study) -> bool:
    """In Workbench's own words: a project may well be called "Search engine"."""
    if not phrase.search(note := _QUOTED.sub("", note)):
        return False
    facts = study.facts
    skills = (skill for person in facts.people.values() for skill in person.skills)
    names = {*facts.people, *facts.projects, *facts.resources, *facts.outline.everything, *skills}
    for name in sorted(filter(phrase.search, names), key=len, reverse=True):
        note = note.replace(name, "")
    return bool(phrase.search(note))
