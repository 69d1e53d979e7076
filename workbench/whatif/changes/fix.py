"""The checked fixes of a conflict, as changes."""

from __future__ import annotations

from dataclasses import dataclass

from workbench.analysis.fix_edits import Suggestion, apply_edit
from workbench.model.plan import Conflict
from workbench.model.study import Study
from workbench.whatif.changes.base import Change


@dataclass(frozen=True)
class Fix(Change):
    """One suggestion of a conflict. Get them from ``fixes``; ``edit`` is for Workbench to read."""

    words: str
    edit: str
    stage = 3

    def apply(self, study: Study) -> Study:
        return apply_edit(study, self.edit)

    def describe(self) -> str:
        return self.words


def fixes(conflict: Conflict) -> list[Fix]:
    """A change for each of its suggestions. A plan read from a file has only their words."""
    checked = (each for each in conflict.suggestions if isinstance(each, Suggestion))
    return [Fix(str(each), each.edit) for each in checked]
