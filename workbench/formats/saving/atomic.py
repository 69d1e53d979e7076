"""Writing a file so that it is either whole or untouched."""

from __future__ import annotations

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from workbench.formats.saving import copies
from workbench.model.errors import InputError, Issue


@contextmanager
def replacing(path: str | os.PathLike[str], *, keep: bool = True) -> Iterator[Path]:
    """Yield a scratch path beside ``path``, and move it into place if the block succeeds.

    With ``keep``, what that would destroy is first copied, and the user is told where to.
    """
    target = Path(path).resolve()
    scratch = target.with_name(f".{uuid.uuid4().hex}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        if target.is_file():
            scratch.chmod(target.stat().st_mode)
        copy = copies.keep([target]) if keep and copies.would_be_lost(target, scratch) else None
        os.replace(scratch, target)
    except OSError as error:
        mend = "Close it in other programs, or choose another place."
        cause = f"it cannot be written ({error.strerror or error})"
        raise InputError(Issue(cause, mend, file=str(path))) from error
    finally:
        with suppress(OSError):
            scratch.unlink()
    if keep:
        copies.mark_as_result(target)
    if copy:
        copies.tell([target], copy)


def write_text(path: str | os.PathLike[str], text: str, *, keep: bool = True) -> Path:
    with replacing(path, keep=keep) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")
    return Path(path)
