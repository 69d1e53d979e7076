"""The edit behind each fix of a conflict, as text that a scenario can save."""

from __future__ import annotations

import datetime as dt
import json
from collections.abc import Callable
from typing import Any

from workbench.model import editing
from workbench.model.errors import InputError, Issue
from workbench.model.study import Study
from workbench.model.tables import TABLES


class Suggestion(str):
    """A fix in words, which is all that JSON and reports see, with the edit that makes it."""

    edit: str

    @classmethod
    def of(cls, words: str, edit: str) -> Suggestion:
        suggestion = cls(words)
        suggestion.edit = edit
        return suggestion


def _cell(study: Study, table: str, key: str, column: str, value: object) -> Study:
    study, name = editing.explicit(study), TABLES[table].key[0]
    editing.check_known(name, key, set(study.table(table)[name]))
    return editing.with_cells(study, table, {column: {key: value}})


def _later(study: Study, activities: list[str], days: int) -> Study:
    return editing.with_starts_moved(study, study.facts.activities.keys() & activities, days)


def _without(study: Study, activity: str) -> Study:
    editing.check_known("activity", activity, study.facts.activities)
    return editing.only_activities(study, study.facts.activities.keys() - {activity})


# These names, and those of the arguments, are part of the saved format.
_EDITS: dict[str, Callable[..., Study]] = {
    "cell": _cell,
    "settings": Study.with_settings,
    "drop_rows": editing.without_rows,
    "later": _later,
    "skills": editing.with_skills,
    "colleague": editing.with_colleague,
    "leave_out": _without,
    "no_min_hours": editing.without_min_hours,
}


def edit(kind: str, /, **arguments: Any) -> str:
    return json.dumps([kind, arguments], default=lambda day: {"date": [*day.timetuple()[:3]]})


def _dated(held: dict[str, Any]) -> object:
    return dt.date(*held["date"]) if isinstance(held.get("date"), list) else held


def apply_edit(study: Study, text: str) -> Study:
    try:
        kind, arguments = json.loads(text, object_hook=_dated)
        return _EDITS[kind](study, **arguments)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError) as error:
        cause = f"This fix does not fit the study ({type(error).__name__}: {error})"
        raise InputError(Issue(cause, "Solve again for new suggestions.")) from error
