"""What was rounded, assumed or left out: one sentence for each kind, with its cases."""

from __future__ import annotations

_SHOWN = 20


class Notes:
    def __init__(self) -> None:
        self._cases: dict[str, dict[str, None]] = {}

    def add(self, sentence: str, *cases: object) -> None:
        self._cases.setdefault(sentence, {}).update(dict.fromkeys(map(str, cases)))

    def sentences(self) -> list[str]:
        return [_listed(sentence, list(cases)) for sentence, cases in self._cases.items()]


def _listed(sentence: str, cases: list[str]) -> str:
    if not cases:
        return f"{sentence}."
    more = f" and {len(cases) - _SHOWN:,} more" if len(cases) > _SHOWN else ""
    return f"{sentence}: {', '.join(cases[:_SHOWN])}{more}."
