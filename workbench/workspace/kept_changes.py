"""The changes on screen, in a file, so that they outlast a reload or a restart."""

from __future__ import annotations

import threading
from pathlib import Path

from workbench.model.errors import InputError
from workbench.model.study import Study
from workbench.whatif.changes import Change
from workbench.whatif.scenarios import Scenario, load_scenarios, save_scenarios

_SECONDS_OF_REST = 0.3
_waiting: dict[Path, Scenario] = {}
_lock = threading.Lock()


class KeptChanges:
    def __init__(self, path: Path) -> None:
        self._path = path

    def read(self, study: Study) -> tuple[list[Change], list[str]]:
        """Those that the study still takes, and why each of the others is dropped."""
        self._flush()
        try:
            saved = load_scenarios(self._path) if self._path.exists() else []
        except InputError as error:
            return [], error.lines()
        kept, lost = [], []
        for change in sorted((c for s in saved for c in s.changes), key=lambda c: c.stage):
            try:
                study = change.apply(study)
            except InputError as error:
                lost.append(f"{change.describe()}: {error.lines()[0]}")
            else:
                kept.append(change)
        return kept, lost

    def write(self, scenario: Scenario, *, at_once: bool) -> None:
        """Otherwise a moment later: a slider must not wait for the disk."""
        with _lock:
            is_due, _waiting[self._path] = self._path in _waiting, scenario
        if at_once:
            self._flush()
        elif not is_due:
            threading.Timer(_SECONDS_OF_REST, self._flush).start()

    def _flush(self) -> None:
        with _lock:
            if (scenario := _waiting.pop(self._path, None)) is not None:
                self._path.unlink(missing_ok=True)
                if scenario.changes:
                    save_scenarios([scenario], self._path)
