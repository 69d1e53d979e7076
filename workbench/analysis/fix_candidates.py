"""What the search for fixes works with."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from workbench.analysis.fix_edits import Suggestion, apply_edit, edit
from workbench.model.naming import shown_names
from workbench.model.naming_work import title
from workbench.model.study import Study

_MOST_DOUBLINGS = 13


@dataclass(frozen=True)
class Candidate:
    """An edit that may clear a conflict, and its words."""

    words: str
    edit: str
    clears_all: bool = True
    removes_work: bool = False

    def apply(self, study: Study) -> Study:
        return apply_edit(study, self.edit)

    @property
    def suggestion(self) -> Suggestion:
        return Suggestion.of(self.words, self.edit)


@dataclass(frozen=True)
class Dial:
    """A fix with an amount, from 1 up to ``most``; the search finds a small one that works."""

    at: Callable[[int], Candidate]
    most: int = 2**_MOST_DOUBLINGS


def single(words: str, change: str, *, removes_work: bool = False) -> Dial:
    return Dial(lambda _: Candidate(words, change, removes_work=removes_work), most=1)


def cell(table: str, key: str, column: str, value: object) -> str:
    return edit("cell", table=table, key=key, column=column, value=value)


class Clash:
    """``part`` is the study cut down to the activities in conflict; ``open`` have not begun."""

    def __init__(self, study: Study, part: Study, question: str) -> None:
        self.study, self.part, self.question = study, part, question
        self.open = [a for a in part.facts.activities.values() if not a.begun]
        self._names = shown_names(study)

    def who(self, person: str) -> str:
        return self._names.get(person, person)

    def what(self, activity: str) -> str:
        return title(self.study, activity)
