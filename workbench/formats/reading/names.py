"""One spelling for each person. Near matches are suggested, never merged."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Container, Iterable

import numpy as np
import pandas as pd

from workbench.formats.reading.cells import Cells, fold

_MOST_NAMES_COMPARED = 300


def _key(name: str) -> str:
    # A space between digits carries meaning: "1 12" is not "11 2".
    folded = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return re.sub(r"(?<!\d) | (?!\d)", "", folded)


def by_frequency(names: np.ndarray) -> list[str]:
    codes, distinct = pd.factorize(names)
    return list(distinct[np.argsort(-np.bincount(codes, minlength=len(distinct)), kind="stable")])


def spellings(names: Iterable[str], what: str = "person") -> tuple[dict[str, str], list[str]]:
    """For names that differ only in case or spacing, the first one given; and notes."""
    groups: dict[str, list[str]] = defaultdict(list)
    for name in dict.fromkeys(names):
        groups[_key(name)].append(name)
    changes = {name: group[0] for group in groups.values() for name in group[1:]}
    notes = [
        f'"{name}" and "{kept}" differ only in case or spacing, and are read as one {what}.'
        for name, kept in changes.items()
    ]
    return changes, notes


def respelled(names: np.ndarray, changes: dict[str, str]) -> np.ndarray:
    return Cells.of(names).map(lambda name: changes.get(name, name)).values() if changes else names


def near_matches(names: Iterable[str], distinct: Container[str] = ()) -> list[str]:
    """Notes on pairs that may be one person. Numbered names, such as RC1 and RC2, are distinct."""
    words = {name: " ".join(sorted(fold(name).split())) for name in names if name}
    listed = [name for name in words if not re.search(r"\d", name)]
    pairs = []
    seen: dict[str, str] = {}
    for position, name in enumerate(listed):
        if (twin := seen.setdefault(words[name], name)) != name:
            pairs.append((twin, name))
        elif len(listed) <= _MOST_NAMES_COMPARED:
            earlier = {fold(other): other for other in listed[:position]}
            close = difflib.get_close_matches(fold(name), earlier, n=1, cutoff=0.85)
            pairs += [(earlier[match], name) for match in close]
    return [
        f'"{first}" and "{second}" look alike, and are kept as two people. '
        "If they are one, spell them the same."
        for first, second in pairs
        if first not in distinct or second not in distinct
    ]
