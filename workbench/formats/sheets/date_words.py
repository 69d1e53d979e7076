"""The names of months and weekdays, in the languages that headers are read in."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from workbench.formats.sheets.cells import fold

LANGUAGES = ("en", "pt", "es", "fr", "de", "nl", "it")
_OTHER_MONTHS = {"maerz": 3, "mrz": 3, "janner": 1, "setiembre": 9}
_OTHER_WEEKDAYS = {"weds": 2}


@cache
def months() -> dict[str, int]:
    """Folded names, and their beginnings of three letters or more, to 1 to 12."""
    return _by_beginning(_names("months", LANGUAGES)) | _OTHER_MONTHS


@cache
def weeks() -> tuple[dict[str, int], ...]:
    """Likewise for weekdays, to 0 for Monday. Each language is apart, as ``do`` is two days."""
    found = []
    for language in LANGUAGES:
        names = _names("days", [language])
        found.append(_by_beginning(names) | {name: day for name, day in names if len(name) == 2})
    return found[0] | _OTHER_WEEKDAYS, *found[1:]


def _names(of: str, languages: Iterable[str]) -> list[tuple[str, int]]:
    from babel import Locale

    return [
        (fold(name).split()[0], number)
        for language in languages
        for width, names in getattr(Locale(language), of)["format"].items()
        if width != "narrow"
        for number, name in names.items()
    ]


def _by_beginning(names: Iterable[tuple[str, int]]) -> dict[str, int]:
    meanings = defaultdict(set)
    for name, number in names:
        for length in range(3, len(name) + 1):
            meanings[name[:length]].add(number)
    # "jui" may be juin or juillet.
    return {word: min(numbers) for word, numbers in meanings.items() if len(numbers) == 1}
