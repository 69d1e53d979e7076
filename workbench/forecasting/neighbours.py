"""What like work took: running records of ever narrower groups, as features for boosting.

Each group keeps a line of log ratio against size, pulled towards the line of a wider group.
A past piece is described only by earlier periods, just as a coming task will be.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from workbench.forecasting.effects import Codes
from workbench.forecasting.spread import EXACT

_PERIODS = 24
_STRIDES = (1, 3, 6)
"""How many periods may pass before the records are brought up to date."""

_LATEST = 30_000
_THINNED_FROM = 16_000
_WORTH_OF_LEVEL, _WORTH_OF_SLOPE = 4, 12
_ROBUST = 0.6


class _Group(NamedTuple):
    by: tuple[str, ...]
    half_life: float
    """As a share of the history."""
    wider: tuple[str, ...]
    """Its line starts from the first of these, plus how each other one departs from the team."""


_GROUPS = {
    "team": _Group((), 0.3, ()),
    "skill": _Group(("skill",), 0.5, ("team",)),
    "person": _Group(("person",), 0.3, ("team",)),
    "project": _Group(("project",), 0.1, ("team",)),
    "pair": _Group(("person", "skill"), 0.4, ("skill", "person")),
    "person lately": _Group(("person",), 0.05, ("person",)),
    "pair lately": _Group(("person", "skill"), 0.06, ("pair",)),
    "project's skill": _Group(("project", "skill"), 0.15, ("skill",)),
    "project's person": _Group(("project", "person"), 0.2, ("person",)),
    "project's pair": _Group(("project", "person", "skill"), 0.3, ("pair",)),
    "person's band": _Group(("person", "band"), 0.3, ("pair",)),
    "pair's band": _Group(("person", "skill", "band"), 0.5, ("pair",)),
    "project's band": _Group(("project", "skill", "band"), 0.3, ("project's skill",)),
    "skill's estimate": _Group(("skill", "estimate"), 0.25, ("pair",)),
    "pair's estimate": _Group(("person", "skill", "estimate"), 0.3, ("pair",)),
}
_WIDE = 4
"""So many of the first groups only start the others' lines."""


class Neighbours:
    """Describes tasks by the records of their groups. The last feature is itself a forecast."""

    def __init__(self) -> None:
        self._records: dict[str, tuple[pd.Index, np.ndarray]] = {}

    def learn(
        self, past: Codes, logs: np.ndarray, weight: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Fills the records, and returns features of past pieces and which piece each row is.

        Plans look both weeks and months ahead, so a piece is described once for each stride.
        """
        span = min(len(logs), _LATEST)
        edges = np.linspace(len(logs) - span, len(logs), _PERIODS + 1).astype(int)
        edges[0] = 0
        step = 1 + span // _THINNED_FROM
        seen_from = {period: _ahead(edges, period)[::step] for period in range(1, _PERIODS)}
        described = np.concatenate(list(seen_from.values()))
        terms = _terms(past.size, logs, weight)
        known = {}
        for name, group in _GROUPS.items():
            member, keys = pd.factorize(group_keys(past, group.by))
            sums, before = np.zeros((len(keys) + 1, len(terms))), []
            fade = 0.5 ** (1 / (group.half_life * span))
            for period, (begin, end) in enumerate(pairwise(edges)):
                if period:
                    before.append(sums[member[seen_from[period]]])
                sums *= fade ** (end - begin)
                added = terms[:, begin:end] * fade ** np.arange(end - begin)[::-1]
                np.add.at(sums, member[begin:end], added.T)
            self._records[name], known[name] = (
                (pd.Index(keys), sums),
                np.asfortranarray(np.vstack(before)),
            )
        return _features(past.size[described], known), described

    def describe(self, tasks: Codes) -> np.ndarray:
        known = {
            name: sums[keys.get_indexer(group_keys(tasks, _GROUPS[name].by))]
            for name, (keys, sums) in self._records.items()
        }
        return _features(tasks.size, known)


def _ahead(edges: np.ndarray, period: int) -> np.ndarray:
    """The pieces that are described by the records as they stand when a period begins."""
    ends = [edges[min(period + stride, _PERIODS)] for stride in _STRIDES if period % stride == 0]
    return np.concatenate([np.arange(edges[period], end) for end in ends])


def group_keys(tasks: Codes, by: Sequence[str]) -> np.ndarray:
    """A number for each task's group: of names, a band of sizes, or one exact estimate."""
    parts = tasks._asdict() | {"band": tasks.size * 1.5, "estimate": tasks.size * 1000}
    keys = np.zeros(len(tasks.size), dtype=np.int64)
    for name in by:
        keys = keys * 1_000_003 + np.round(parts[name]).astype(np.int64)
    return keys


def _terms(size: np.ndarray, logs: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """What each piece adds to its groups' records. Far-off ratios pull a line less."""
    exact = np.abs(logs) < EXACT
    pull = weight * ~exact * _ROBUST / np.maximum(np.abs(logs), _ROBUST)
    line = [pull * term for term in (1, size, size**2, logs, size * logs)]
    tally = [weight * term for term in (1, np.tanh(5 * logs), exact, np.abs(logs))]
    return np.array(line + tally)


def _features(size: np.ndarray, known: dict[str, np.ndarray]) -> np.ndarray:
    minutes = np.round(np.exp(size) * 60, 3)
    # A round estimate is a guess; an uneven one was calculated.
    columns = [size, np.sum([minutes % step == 0 for step in (1, 5, 15, 30, 60)], axis=0)]
    lines: dict[str, np.ndarray] = {}
    for name, group in _GROUPS.items():
        sums = known[name].T
        start = np.zeros((2, len(size)))
        for place, wider in enumerate(group.wider):
            start += lines[wider] - (lines["team"] if place else 0)
        lines[name] = _line(size, sums[:5], start)
        count, over, exact, distance = sums[5:]
        columns += [np.log1p(count), lines[name][0], over / (count + 2)]
        columns.append((exact + 0.1) / (count + 1))
        if not {"band", "estimate"} & set(group.by):
            columns += [
                (distance + 0.5) / (count + 1),
                (sums[1] - size * sums[0]) / (sums[0] + 0.5),
            ]
    columns.append(np.mean([line[0] for line in list(lines.values())[_WIDE:]], axis=0))
    return np.array(columns).T


def _line(size: np.ndarray, sums: np.ndarray, start: np.ndarray) -> np.ndarray:
    """The level at each task's own size, and the slope, by ridge regression from ``start``."""
    count, x, xx, y, xy = sums
    x, xx, xy = x - size * count, xx - 2 * size * x + size**2 * count, xy - size * y
    level, slope = start
    left, tilt = y - level * count - slope * x, xy - level * x - slope * xx
    count, xx = count + _WORTH_OF_LEVEL, xx + _WORTH_OF_SLOPE
    step = np.array([xx * left - x * tilt, count * tilt - x * left]) / (count * xx - x * x)
    return np.asarray(start + step)
