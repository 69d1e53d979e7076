"""The form that a file's name asks for."""

from __future__ import annotations

from pathlib import Path

from workbench.model.errors import InputError, Issue


def checked_suffix(path: Path, allowed: tuple[str, ...]) -> str:
    """Commands call this before their work, so that a wrong name wastes none."""
    if (suffix := path.suffix.lower()) not in allowed:
        choices = " or ".join(filter(None, (", ".join(allowed[:-1]), allowed[-1])))
        mend = f"End the name in {choices}."
        raise InputError(Issue("this is not a form that it can be saved in", mend, file=str(path)))
    return suffix
