"""``my_work/baseline/``: the baseline, and what has been dropped in or said since.

Adopting a plan moves the whole folder to ``my_work/earlier/``, so every week can be had back.
"""

from __future__ import annotations

import itertools
import json
import shutil
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from workbench.formats.saving.atomic import write_text
from workbench.model.plan import Plan
from workbench.whatif import adopt
from workbench.whatif.weekly.outcome import Review
from workbench.whatif.weekly.reviewing import review


class KeptWeek:
    def __init__(self, work: Path) -> None:
        self._work, self._folder = work, work / "baseline"
        self.baseline = self._folder / "baseline.json"
        self._answers = self._folder / "answers.json"

    def state(self) -> object:
        files = sorted(path for path in self._folder.rglob("*") if path.is_file())
        return [(path, path.stat().st_mtime_ns) for path in files if path.name[0] != "."]

    def adopt(self, plan: Plan) -> None:
        """The old baseline is touched only once the new one is whole."""
        # Once adopted it is no what-if, and calendars know their events by the study's name.
        study = plan.study.with_name(plan.study.name.partition(", what if: ")[0])
        plan = replace(plan, study=study)
        self._work.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self._work, prefix=".") as scratch:
            new = adopt(plan, Path(scratch) / "baseline" / self.baseline.name).parent
            self._set_aside("baseline")
            new.rename(self._folder)

    def previous(self) -> Path | None:
        kept = (self._work / "earlier").glob("* baseline")
        return max(kept, key=lambda path: path.name.removesuffix(" baseline"), default=None)

    def go_back(self) -> None:
        if kept := self.previous():
            self._set_aside("baseline undone")
            kept.rename(self._folder)

    def _set_aside(self, name: str, path: Path | None = None) -> None:
        if (path := path or self._folder).exists():
            (home := self._work / "earlier").mkdir(exist_ok=True)
            stamp = time.strftime("%Y-%m-%d %H.%M.%S")
            places = (home / f"{stamp}-{number:02} {name}" for number in itertools.count(1))
            path.rename(next(place for place in places if not place.exists()))

    def files(self, kind: str) -> list[Path]:
        """``kind`` is ``export`` or ``timesheets``."""
        return sorted((self._folder / kind).glob("[!.]*"))

    def take(self, kind: str, files: Sequence[Path]) -> None:
        """Timesheets add up, unless they share a name. An export replaces the last one."""
        for old in self.files(kind):
            if kind == "export" or old.name in {path.name for path in files}:
                self.remove(old)
        (self._folder / kind).mkdir(exist_ok=True)
        for path in files:
            shutil.copyfile(path, self._folder / kind / path.name)

    def remove(self, path: Path) -> None:
        self._set_aside(f"week {path.name}", path)

    def answers(self) -> dict[str, Any]:
        with suppress(OSError, ValueError, TypeError):
            return dict(json.loads(self._answers.read_bytes()))
        return {}

    def answer(self, **given: Any) -> None:
        write_text(self._answers, json.dumps(self.answers() | given), keep=False)

    def review(self, baseline: Plan, cancel: threading.Event | None = None) -> Review:
        """The baseline against all that has been dropped in or said."""
        exports = self.files("export")
        export = exports[0].parent if len(exports) > 1 else next(iter(exports), None)
        said: dict[str, Any] = {name: value for name, value in self.answers().items() if value}
        return review(baseline, export, timesheets=self.files("timesheets"), cancel=cancel, **said)
