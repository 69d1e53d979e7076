"""The team's own order of work: begun work, then sprint, version, rank and priority."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from workbench.model.records import Activity

_NUMBER = re.compile(r"(\d+)")
BETWEEN_VERSIONS = "; "


def names_in(cell: str) -> list[str]:
    """A piece of work may be planned for several versions."""
    return list(dict.fromkeys(filter(None, map(str.strip, cell.split(BETWEEN_VERSIONS.strip())))))


def in_order(names: Sequence[str], ranks: Sequence[float | None]) -> list[str]:
    """The sprints or versions of some work, the next one first.

    Names that differ only in their numbers go by those, so 2.9 comes before 2.10. Others, such as
    code names, go by the ranks of their work.
    """
    ranked = pd.Series(ranks, dtype=float).groupby(np.array(names, dtype=object)).median()
    middle = ranked.drop("", errors="ignore").fillna(np.inf)
    series = middle.groupby(_series_of).min()
    return sorted(middle.index, key=lambda name: (series[_series_of(name)], _natural(name)))


def _series_of(name: str) -> str:
    """What comes before its first number."""
    return str(_NUMBER.split(name.casefold())[0].strip(" v"))


def _natural(name: str) -> tuple[str, list[int], str]:
    return _series_of(name), [int(number) for number in _NUMBER.findall(name)], name


def places(cells: Sequence[str], ranks: Sequence[float | None]) -> np.ndarray:
    """For each piece of work, the place of its sprint or earliest version; NaN if it has none."""
    listed = {cell: names_in(cell) for cell in set(cells)}
    names = [name for cell in cells for name in listed[cell]]
    repeated = [rank for cell, rank in zip(cells, ranks, strict=True) for _ in listed[cell]]
    place = {name: number for number, name in enumerate(in_order(names, repeated))}
    earliest = {cell: min(place[name] for name in own) for cell, own in listed.items() if own}
    return np.array([earliest.get(cell, np.nan) for cell in cells], dtype=float)


def levels(*keys: np.ndarray) -> np.ndarray:
    """From 0, by the first key and then the next. NaN comes last, and equals share a level."""
    table = np.nan_to_num(np.column_stack(keys).astype(float), nan=np.inf, posinf=np.inf)
    return np.asarray(np.unique(table, axis=0, return_inverse=True)[1]).reshape(-1)


def order_of(activities: Iterable[Activity]) -> np.ndarray:
    """The level of each in the team's order."""
    work = list(activities)
    ranks, priorities = [a.rank for a in work], [a.priority for a in work]
    return levels(stages_of(work), np.array(ranks, dtype=float), np.array(priorities, dtype=float))


def stages_of(work: Sequence[Activity]) -> np.ndarray:
    """The same, by what is begun and by sprint and version alone."""
    ranks = [a.rank for a in work]
    return levels(
        np.array([not a.in_progress for a in work]),
        places([a.sprint for a in work], ranks),
        places([a.version for a in work], ranks),
    )
