"""What was rounded, assumed or left out: one sentence for each kind, with its cases."""

from __future__ import annotations

from typing import Any

from workbench.model.notes import Note

_SHOWN = 20


class Notes:
    def __init__(self) -> None:
        self._notes: dict[Note, dict[str, None]] = {}

    def add(self, code: str, sentence: str, *cases: object, **data: Any) -> None:
        known = self._notes.setdefault(Note(code, sentence, **data), {})
        known.update(dict.fromkeys(map(str, cases)))

    def gathered(self) -> list[Note]:
        return [n.within("", _listed([*cases]), cases=[*cases]) for n, cases in self._notes.items()]


def _listed(cases: list[str]) -> str:
    if not cases:
        return "."
    more = f" and {len(cases) - _SHOWN:,} more" if len(cases) > _SHOWN else ""
    return f": {', '.join(cases[:_SHOWN])}{more}."
