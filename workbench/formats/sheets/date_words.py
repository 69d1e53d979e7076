"""The names of months and weekdays, in the languages that headers are read in."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from workbench.formats.sheets.cells import fold

LANGUAGES = ("en", "pt", "es", "fr", "de", "nl", "it")
_OTHER_MONTHS = {"maerz": 3, "mrz": 3, "janner": 1, "setiembre": 9}
_OTHER_WEEKDAYS = {"weds": 2, "tu": 1, "we": 2, "th": 3, "su": 6}


@cache
def months() -> dict[str, int]:
    """Folded names, and their beginnings of three letters or more, to 1 to 12."""
    return _by_beginning(_names("months", LANGUAGES)) | _OTHER_MONTHS


@cache
def weekdays() -> dict[str, int]:
    """Likewise, to 0 for Monday. Of the names with two letters, those of English and German."""
    short = {name: day for name, day in _names("days", ("de",)) if len(name) == 2}
    long = (pair for pair in _names("days", LANGUAGES) if len(pair[0]) > 2)
    return _by_beginning(long) | short | _OTHER_WEEKDAYS


@cache
def before_dates() -> frozenset[str]:
    """Every name of a weekday, even one such as ``ma`` that does not show which day it is."""
    return frozenset((*weekdays(), *(name for name, _ in _names("days", LANGUAGES))))


def _names(of: str, languages: Iterable[str]) -> list[tuple[str, int]]:
    from babel import Locale

    return [
        (fold(name).split()[0], number)
        for language in languages
        for width in ("wide", "abbreviated")
        for number, name in getattr(Locale(language), of)["format"][width].items()
    ]


def _by_beginning(names: Iterable[tuple[str, int]]) -> dict[str, int]:
    meanings = defaultdict(set)
    for name, number in names:
        for length in range(3, len(name) + 1):
            meanings[name[:length]].add(number)
    # "jui" may be juin or juillet.
    return {word: min(numbers) for word, numbers in meanings.items() if len(numbers) == 1}
