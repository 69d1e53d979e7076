"""Which task a timesheet row, or a task of a fresh export, is about."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

from workbench.model.naming import name_key
from workbench.whatif.weekly.baseline import Row

_WORD = re.compile(r"\w+(?:[-.#]\w+)*")


class Match(NamedTuple):
    """``how`` says why not, where ``activity`` is blank."""

    activity: str
    how: str


class Matcher:
    """Only exact identifiers and names match: a near miss is for the user to settle."""

    def __init__(self, tasks: Mapping[str, Row]) -> None:
        self._tasks = tasks
        self._ids: defaultdict[str, list[str]] = defaultdict(list)
        self._names: defaultdict[str, list[str]] = defaultdict(list)
        for key, row in tasks.items():
            self._ids[name_key(key)].append(key)
            self._names[name_key(row["name"] or key)].append(key)

    def find(self, text: str, project: str = "") -> Match:
        if not text:
            return Match("", "it names no task")
        if text in self._tasks:
            return Match(text, "identifier")
        ways = (
            ("identifier", self._ids.get(name_key(text), [])),
            ("name", self._names.get(name_key(text), [])),
            ("identifier in the text", self._mentioned(text)),
        )
        for how, keys in ways:
            own = [
                k for k in keys if name_key(self._tasks[k]["project"] or "") == name_key(project)
            ]
            if len(keys) == 1 or (len(own) == 1 and how == "name"):
                return Match((own or keys)[0], how)
            if keys:
                return Match("", f"it could be {' or '.join(keys[:4])}")
        return Match("", "no such task in the plan")

    def _mentioned(self, text: str) -> list[str]:
        """``WEB-12`` is an identifier anywhere; ``12`` or ``Design`` could be anything."""
        words = (w for w in _WORD.findall(text) if re.search(r"\d", w) and re.match(r"[^\W\d]", w))
        return list(dict.fromkeys(key for w in words for key in self._ids.get(name_key(w), ())))


def paired(fresh: Mapping[str, Row], known: Mapping[str, Row]) -> dict[str, str]:
    """Fresh identifier to known one. Names go before identifiers, which may be row numbers."""
    signs: tuple[Callable[[Row], object], ...] = (
        lambda row: row.get("uid") and str(row["uid"]),
        lambda row: (row["activity"], name_key(row["name"] or "")),
        lambda row: (row["project"], name_key(row["name"] or row["activity"])),
        lambda row: not row.get("uid") and row["activity"],
    )
    pairs: dict[str, str] = {}
    for sign in signs:
        found: defaultdict[object, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for side, (rows, taken) in enumerate(((fresh, set(pairs)), (known, set(pairs.values())))):
            for key, row in rows.items():
                if key not in taken and (mark := sign(row)):
                    found[mark][side].append(key)
        pairs |= {new[0]: old[0] for new, old in found.values() if len(new) == len(old) == 1}
    return pairs
