"""The changes of the what-if on screen."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable

from workbench.whatif import changes
from workbench.whatif.changes import Change
from workbench.whatif.scenarios import Scenario

_ADDING_UP = (changes.AddAbsence, changes.Forbid, changes.Train)


def _slot(change: Change) -> Hashable:
    """What a change sets. A later change of the same thing replaces it."""
    if isinstance(change, _ADDING_UP):
        return change
    subjects = (
        getattr(change, name, None) for name in ("activity", "person", "project", "resource")
    )
    return type(change), next(filter(None, subjects), None)


class ChangeList:
    def __init__(self, on_change: Callable[[], None]) -> None:
        self._on_change = on_change
        self._changes: dict[Hashable, Change] = {}

    @property
    def scenario(self) -> Scenario:
        return Scenario("", list(self._changes.values()))

    def like(self, change: Change) -> Change | None:
        """The change that sets the same thing."""
        return self._changes.get(_slot(change))

    def put(self, change: Change) -> None:
        self._changes[_slot(change)] = change
        self._on_change()

    def undo(self, change: Change) -> None:
        self._changes.pop(_slot(change), None)
        self._on_change()

    def replace(self, new: Iterable[Change] = ()) -> None:
        self._changes = {_slot(change): change for change in new}
        self._on_change()
