"""How far the errors of coming tasks go together, learnt from forecasts of the history's own."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from workbench.forecasting.choice import Fitted
from workbench.forecasting.pooled import Pooled
from workbench.forecasting.spread import LEVELS, NORMAL
from workbench.forecasting.threads import one_thread
from workbench.forecasting.walk import even_cuts

_LATEST = 4000
_CUTS = 4
_FEWEST_TO_FIT = 20
_RUN = 60
_WORTH_OF_USUAL = 3
"""In runs of tasks."""
_MOST = 0.8


class Correlation(NamedTuple):
    """The parts of an error's variance that all tasks share, and those of one person or project."""

    everyone: float = 0.03
    person: float = 0.05
    project: float = 0.0
    runs: int = 0


_BY_FIT: WeakKeyDictionary[Fitted, Correlation] = WeakKeyDictionary()


def correlation(fitted: Fitted) -> Correlation:
    if (known := _BY_FIT.get(fitted)) is None:
        with one_thread():
            known = _BY_FIT[fitted] = _learnt(_trials(fitted.pieces.tail(_LATEST)))
    return known


def _trials(pieces: pd.DataFrame) -> list[pd.DataFrame]:
    """Runs of tasks that ended after a cut, each with its error as a normal score.

    The forecasts must not have seen them: a fit to the same tasks absorbs what they share.
    """
    runs, cuts = [], even_cuts(pieces, _CUTS)
    for cut, following in pairwise(cuts):
        past = pieces[(pieces["ended"] < cut) & (pieces["weight"] > 0)]
        coming = pieces[pieces["ended"].between(cut, following, inclusive="left")]
        coming = coming[coming["finished"] & (coming["weight"] > 0)]
        if len(past) < _FEWEST_TO_FIT or len(coming) < 2:
            continue
        coming = coming.sort_values("began", kind="stable")
        curves = Pooled(past, "planner").quantiles(coming, LEVELS.tolist())
        hours = coming["hours"].to_numpy()[:, None]
        # Work that is booked at its estimate lies on a flat part of the curve: take its middle.
        ranks = ((curves < hours * factor).sum(axis=1) for factor in (0.999, 1.001))
        level = np.interp(sum(ranks) / 2 - 0.5, np.arange(len(LEVELS)), LEVELS)
        scored = coming[["person", "project"]].assign(score=np.interp(level, LEVELS, NORMAL))
        parts = np.array_split(np.arange(len(scored)), max(round(len(scored) / _RUN), 1))
        runs += [scored.iloc[part] for part in parts]
    return runs


def _learnt(runs: list[pd.DataFrame]) -> Correlation:
    """A regression of the products of pairs of scores on what the pair has in common."""
    usual = np.array(Correlation()[:3])
    if not runs:
        return Correlation()
    gram, moments = np.zeros((3, 3)), np.zeros(3)
    variance = max(float(np.mean(np.concatenate([run["score"] for run in runs]) ** 2)), 1e-9)
    for run in runs:
        one, other = np.triu_indices(len(run), 1)
        person, project = (run[name].cat.codes.to_numpy() for name in ("person", "project"))
        named = (run["project"] != "").to_numpy()
        same = (
            one >= 0,
            person[one] == person[other],
            (project[one] == project[other]) & named[one],
        )
        design, scores = np.column_stack(same).astype(float), run["score"].to_numpy()
        gram += design.T @ design
        moments += design.T @ (scores[one] * scores[other]) / variance
    prior = _WORTH_OF_USUAL * _RUN * (_RUN - 1) / 2 * np.array([1, 0.1, 0.1])
    parts = usual.copy()
    for _ in range(50):
        for n in range(3):
            others = gram[n] @ parts - gram[n, n] * parts[n]
            parts[n] = max((moments[n] - others + prior[n] * usual[n]) / (gram[n, n] + prior[n]), 0)
    everyone, person, project = (parts * min(_MOST / max(parts.sum(), 1e-9), 1)).tolist()
    return Correlation(everyone, person, project, len(runs))
