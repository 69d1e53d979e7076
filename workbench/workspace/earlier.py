"""``my_work/earlier/``: every study or timesheet file that another one replaced."""

from __future__ import annotations

import itertools
import re
import shutil
import time
from pathlib import Path

_STAMPED = re.compile(r"(\d{4}-\d\d-\d\d) (\d\d)\.(\d\d)\.\d\d(?:-\d+)? (.+)")


class Earlier:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def keep(self, path: Path) -> Path:
        """Copy a file in, under the time at which it was saved. No copy replaces another."""
        self._folder.mkdir(parents=True, exist_ok=True)
        stamp = time.strftime("%Y-%m-%d %H.%M.%S", time.localtime(path.stat().st_mtime))
        marks = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
        names = (self._folder / f"{stamp}{mark} {path.name}" for mark in marks)
        return Path(shutil.copy2(path, next(name for name in names if not name.exists())))

    def studies(self) -> list[Path]:
        """The latest first."""
        kept = (path for path in self._folder.glob("*.xlsx") if _STAMPED.fullmatch(path.stem))
        return sorted(kept, key=lambda path: path.stat().st_mtime_ns, reverse=True)


def own_name(kept: Path) -> str:
    """The name that a kept study had."""
    found = _STAMPED.fullmatch(kept.stem)
    return found[4] if found else kept.stem


def described(kept: Path) -> str:
    found = _STAMPED.fullmatch(kept.stem)
    return f"{found[4]}, as of {found[1]} {found[2]}:{found[3]}" if found else kept.stem
