"""Copies of the files that a save would destroy, and the message that says where they are."""

from __future__ import annotations

import filecmp
import hashlib
import itertools
import os
import shutil
import time
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from platformdirs import user_cache_dir

FOLDER = "workbench-copies"
_SAVED_AT = "docProps/core.xml"
_listener: ContextVar[Callable[[str], object] | None] = ContextVar("listener", default=None)


@contextmanager
def telling(listener: Callable[[str], object]) -> Iterator[None]:
    """Within the block, messages about copies go to ``listener``, and are not warnings."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def keep(files: Sequence[Path]) -> Path:
    """Copy files of one folder to a new folder inside it, and return that."""
    home, stamp = files[0].parent / FOLDER, time.strftime("%Y-%m-%d_%H.%M.%S")
    home.mkdir(exist_ok=True)
    for count in itertools.count(1):
        folder = home / (stamp if count == 1 else f"{stamp}_{count}")
        with suppress(FileExistsError):
            folder.mkdir()
            break
    for path in files:
        shutil.copy2(path, folder)
    return folder


def tell(files: Sequence[Path], folder: Path) -> None:
    if len(files) == 1:
        message = f"A copy of the earlier {files[0].name} is at {folder / files[0].name}"
    else:
        message = f"Copies of the earlier {', '.join(f.name for f in files)} are in {folder}"
    if listener := _listener.get():
        listener(message)
    else:
        warnings.warn(message, stacklevel=2)


def would_be_lost(old: Path, new: Path) -> bool:
    """Whether replacing ``old`` destroys something that Workbench cannot make again."""
    return old.is_file() and old.stat().st_size > 0 and not (_is_result(old) or _same(old, new))


def _same(old: Path, new: Path) -> bool:
    if not new.is_file():
        return False
    if old.suffix.lower() == ".xlsx":
        with suppress(zipfile.BadZipFile):
            return _parts(old) == _parts(new)
    return filecmp.cmp(old, new, shallow=False)


def _parts(workbook: Path) -> set[tuple[str, int, int]]:
    with zipfile.ZipFile(workbook) as archive:
        parts = (part for part in archive.infolist() if part.filename != _SAVED_AT)
        return {(part.filename, part.file_size, part.CRC) for part in parts}


def mark_as_result(path: Path) -> None:
    """Until someone edits this file, it may be replaced without a copy."""
    with suppress(OSError, RuntimeError):
        _mark(path).parent.mkdir(parents=True, exist_ok=True)
        _mark(path).write_bytes(_fingerprint(path))


def mark_as_source(path: Path) -> None:
    """This file holds the user's own data, although Workbench wrote it."""
    with suppress(OSError, RuntimeError):
        _mark(path).unlink()


def _is_result(path: Path) -> bool:
    try:
        return _mark(path).read_bytes() == _fingerprint(path)
    except (OSError, RuntimeError):
        return False


def _mark(path: Path) -> Path:
    """Paths share 4,096 marks, so the cache stays small. A lost mark only costs a spare copy."""
    cache = Path(os.environ.get("WORKBENCH_CONFIG") or user_cache_dir("workbench", False))
    return cache / "results" / hashlib.sha256(bytes(path.resolve())).hexdigest()[:3]


def _fingerprint(path: Path) -> bytes:
    with path.open("rb") as content:
        return hashlib.file_digest(content, lambda: hashlib.sha256(bytes(path.resolve()))).digest()
