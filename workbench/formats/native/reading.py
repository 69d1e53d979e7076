"""A ``.mpp``, ``.gan`` or ``.xer`` file as a study."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from importlib import invalidate_caches
from importlib.util import find_spec
from pathlib import Path

from workbench.formats.limits import check_file_size
from workbench.formats.msproject import read_project
from workbench.formats.native import convert
from workbench.formats.native.completing import complete_gantt, complete_primavera
from workbench.formats.native.convert import Outcome
from workbench.model.errors import InputError, Issue
from workbench.model.notes import Note
from workbench.model.study import Study

MAX_SECONDS = 300

_AS_XML = {
    ".mpp": "in Microsoft Project choose Save As and the type XML Format",
    ".gan": "in GanttProject choose Export and Microsoft Project XML",
    ".xer": "in Primavera P6 choose Export and Microsoft Project XML",
}
_TROUBLE: dict[int, tuple[str, str]] = {
    Outcome.NO_JAVA: ("it needs Java, which could not be started", "Install Java 17 or later"),
    Outcome.PASSWORD: ("it is protected by a password", "Save it without one"),
}
_UNREADABLE = ("it is damaged, cut short, or not what its name says", "Save it again")


def read_native(path: str | os.PathLike[str]) -> Study:
    """The study in a file of Microsoft Project, GanttProject or Primavera P6."""
    file = Path(path)
    check_file_size(file)
    if not (_has_mpxj() or _install_mpxj()):
        fix = 'Install the extra: pip install ".[mpp]" in the Workbench folder'
        raise _refusal(file, "reading it needs MPXJ, which is not installed", fix)
    with tempfile.TemporaryDirectory(prefix="workbench-") as folder:
        # Under the file's own name, since messages and the study's title take it from there.
        converted = Path(folder, file.name)
        source, notes = _completed(file, Path(folder, f"complete {file.name}"))
        notes += _convert(file, source, converted)
        try:
            study = read_project(converted)
        except InputError as error:
            raise InputError(replace(issue, row=None) for issue in error.issues) from None
    return study.with_notes((*notes, *study.remarks))


def _has_mpxj() -> bool:
    return bool(find_spec("mpxj") and find_spec("jpype"))


def _install_mpxj() -> bool:
    """Only in the environment that ``run.py`` made: anyone else's is theirs to change."""
    if launcher := os.environ.get("WORKBENCH_RUN_PY"):
        _run([sys.executable, launcher, "install", "mpp"], None)
        invalidate_caches()
    return _has_mpxj()


def _run(command: list[str], seconds: float | None) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, timeout=seconds,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )  # fmt: skip


def _completed(file: Path, copy: Path) -> tuple[Path, list[Note]]:
    complete = {".gan": complete_gantt, ".xer": complete_primavera}.get(file.suffix.lower())
    try:
        return (copy, complete(file, copy)) if complete else (file, [])
    except (ValueError, SyntaxError, LookupError):
        raise _refusal(file, *_UNREADABLE) from None


def _convert(file: Path, source: Path, target: Path) -> list[Note]:
    """In a process of its own: Java cannot be unloaded, nor survive the engines' forks."""
    command = [sys.executable, "-P", convert.__file__, str(source.resolve()), str(target)]
    try:
        ran = _run(command, MAX_SECONDS)
    except subprocess.TimeoutExpired:
        cause = f"it was not read within {MAX_SECONDS} seconds"
        raise _refusal(file, cause, "Save a smaller part of it") from None
    if ran.returncode or not target.is_file():
        raise _refusal(file, *_TROUBLE.get(ran.returncode, _UNREADABLE))
    lines = ran.stdout.decode(errors="replace").splitlines()
    said = (line.removeprefix(convert.NOTE) for line in lines if line.startswith(convert.NOTE))
    return [Note("largest-project", text) for text in said]


def _refusal(file: Path, cause: str, fix: str) -> InputError:
    otherwise = _AS_XML.get(file.suffix.lower(), _AS_XML[".mpp"])
    return InputError(Issue(cause, f"{fix}, or {otherwise}.", file=file.name))
