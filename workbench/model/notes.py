"""What Workbench assumed, changed or left out. Code reads a note's code and data, not its words."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any


class Weight(StrEnum):
    """Where a report puts a note: beside the answer, with the assumptions, or with the solver."""

    ANSWER = "answer"
    DETAIL = "detail"
    SOLVER = "solver"


@dataclass(frozen=True)
class Option:
    """What the user can give to settle a doubt, by its keyword in Python. It prints as a flag."""

    name: str
    value: str = ""

    def __str__(self) -> str:
        flag = "--map" if self.name == "mapping" else f"--{self.name.replace('_', '-')}"
        return f"{flag} {self.value}".strip()


Words = tuple[str | Option, ...]
Wording = Callable[[Option], str]


def worded(words: Words, wording: Wording = str) -> str:
    return "".join(wording(part) if isinstance(part, Option) else part for part in words)


@dataclass(frozen=True, init=False)
class Note:
    """``Note("plain-hours", "It is read as hours; ", Option("unit"), " changes that.", row=4)``.

    The code names the rule that raised it. Further keywords are its data, in types that JSON has.
    """

    code: str
    words: Words
    weight: Weight
    data: Mapping[str, Any] = field(compare=False)

    def __init__(
        self, code: str, /, *words: str | Option, weight: Weight = Weight.DETAIL, **data: Any
    ) -> None:
        vars(self).update(code=code, words=words, weight=weight, data=data)

    def __str__(self) -> str:
        return worded(self.words)

    @property
    def options(self) -> tuple[Option, ...]:
        return tuple(part for part in self.words if isinstance(part, Option))

    def within(self, before: str, after: str = "", **data: Any) -> Note:
        """The same note with its place, or other words, around it."""
        return Note(self.code, before, *self.words, after, weight=self.weight, **self.data, **data)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, saved: Mapping[str, Any]) -> Note:
        words = (part if isinstance(part, str) else Option(**part) for part in saved["words"])
        return cls(saved["code"], *words, weight=Weight(saved["weight"]), **saved["data"])


class Noted:
    """A result that holds its notes as data in ``remarks``."""

    remarks: tuple[Note, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        """The sentences of ``remarks``."""
        return sentences(self.remarks)


def sentences(notes: Iterable[Note], wording: Wording = str) -> tuple[str, ...]:
    return tuple(worded(note.words, wording) for note in notes)
