"""Errors for files that can be read in two ways. ``option`` is the keyword that settles each."""

from __future__ import annotations

from typing import ClassVar

from workbench.model.errors import InputError


class Ambiguous(InputError):
    option: ClassVar[str]
    choices: ClassVar[tuple[str, ...]]


class AmbiguousDateOrder(Ambiguous):
    option = "date_order"
    choices = ("dmy", "mdy")


class AmbiguousDecimal(Ambiguous):
    option = "decimal"
    choices = ("point", "comma")


class AmbiguousUnit(Ambiguous):
    option = "unit"
    choices = ("hours", "minutes", "seconds", "milliseconds", "days")
