"""Errors for files that can be read in two ways. ``option`` is the keyword that settles each."""

from __future__ import annotations

from typing import ClassVar

from workbench.model.errors import InputError
from workbench.model.notes import Option, Phrase


class Ambiguous(InputError):
    option: ClassVar[str]
    choices: ClassVar[tuple[str, ...]]

    @classmethod
    def say_which(cls) -> Phrase:
        """The mend, where there are two choices."""
        first, second = cls.choices
        last = Option(cls.option, second, with_keyword=True)
        return Phrase("Say which with ", Option(cls.option, first), " or ", last, ".")


class AmbiguousDateOrder(Ambiguous):
    option = "date_order"
    choices = ("dmy", "mdy")


class AmbiguousDecimal(Ambiguous):
    option = "decimal"
    choices = ("point", "comma")


class AmbiguousUnit(Ambiguous):
    option = "unit"
    choices = ("hours", "minutes", "seconds", "milliseconds", "days")
