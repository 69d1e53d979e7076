"""The errors that users meet, and the wording that they share."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Issue:
    """One thing wrong with the input: where it is, why, and how to mend it."""

    cause: str
    mend: str = ""
    table: str = ""
    row: int | None = None
    column: str = ""
    file: str = ""

    def __str__(self) -> str:
        row = "" if self.row is None else f"row {self.row}"
        column = self.column and f'column "{self.column}"'
        place = ", ".join(part for part in (self.file, self.table, row, column) if part)
        text = f"{self.cause.rstrip('.')}. {self.mend}".strip()
        return f"{place}: {text}" if place else text


class WorkbenchError(Exception):
    """Base of every error that Workbench raises on purpose."""


class InputError(WorkbenchError, ValueError):
    """Bad input. ``issues`` lists every problem found; the message shows the first hundred."""

    _SHOWN = 100

    def __init__(self, issues: Issue | Iterable[Issue]) -> None:
        self.issues = (issues,) if isinstance(issues, Issue) else tuple(issues)
        super().__init__(self.issues)

    def __str__(self) -> str:
        if len(self.issues) == 1:
            return str(self.issues[0])
        lines = [f"{len(self.issues)} problems:"]
        lines += [f"- {issue}" for issue in self.issues[: self._SHOWN]]
        if len(self.issues) > self._SHOWN:
            lines.append(f"- and {len(self.issues) - self._SHOWN} more.")
        return "\n".join(lines)


class SolverError(WorkbenchError, RuntimeError):
    """An engine died, or returned a plan that the verifier rejected."""


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that looks most like ``name``, whatever its letter case."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = difflib.get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.5)
    return by_folded[matches[0]] if matches else None


def did_you_mean(name: str, known: Iterable[str], otherwise: str) -> str:
    """A mend for an unknown name: the nearest match first, where there is one."""
    match = nearest(name, known)
    return f'Did you mean "{match}"? {otherwise}' if match else otherwise


def refuse_choice(what: str, value: str, choices: Iterable[str]) -> InputError:
    """The error for a value outside a short fixed list."""
    listed = list(choices)
    mend = did_you_mean(value, listed, f"Use one of: {', '.join(listed)}.")
    return InputError(Issue(f'there is no {what} "{value}"', mend))
