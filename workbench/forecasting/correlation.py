"""How far the errors of coming tasks go together, learnt from forecasts of the history's own."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from workbench.forecasting.cache import key_of, remembered
from workbench.forecasting.choice import Fitted
from workbench.forecasting.methods import build
from workbench.forecasting.pooled import Pooled
from workbench.forecasting.spread import LEVELS, NORMAL
from workbench.forecasting.threads import one_thread
from workbench.forecasting.walk import even_cuts

_LATEST = 5000
_CUTS = 3
_FEWEST_TO_FIT = 20
_RUN = 60
_WORTH_OF_USUAL = 3
_WORTH_OF_PAIRS = 15
"""Both in runs of tasks."""
_STRENGTHS = np.array([0.25, 0.5, 1, 2, 4])
_DRAWS = 300
_MOST = 0.8


class Correlation(NamedTuple):
    """The parts of an error's variance that all tasks share, and those of one person or project."""

    everyone: float = 0.03
    person: float = 0.05
    project: float = 0.0
    runs: int = 0


class _Run(NamedTuple):
    """Tasks that began one after another. A blank project has the code -1."""

    person: np.ndarray
    project: np.ndarray
    curves: np.ndarray
    expected: np.ndarray
    actual: np.ndarray

    @property
    def scores(self) -> np.ndarray:
        """Each task's error as a normal score."""
        # Work that is booked at its estimate lies on a flat part of the curve: take its middle.
        under, over = ((self.curves < self.actual[:, None] * f).sum(axis=1) for f in (0.999, 1.001))
        return np.asarray(np.interp((under + over - 1) / 2, np.arange(len(NORMAL)), NORMAL))


def centring(curves: np.ndarray, expected: np.ndarray) -> float:
    """The factor on quantiles at ``LEVELS`` that makes their means add up to the expected hours.

    Quantiles are fitted task by task and expected hours to totals, so one task alone gets none.
    """
    means = (curves[:, 1:] + curves[:, :-1]) @ np.diff(LEVELS) / (2 * (LEVELS[-1] - LEVELS[0]))
    return float((expected.sum() / means.sum()) ** (1 - 1 / len(expected)))


def correlation(fitted: Fitted) -> Correlation:
    return fitted.derived(_of_fit)


def _of_fit(fitted: Fitted) -> Correlation:
    method = "boosted" if fitted.method == "boosted" else "pooled"
    key, latest = fitted.key and key_of(fitted.key, "correlation"), fitted.pieces.tail(_LATEST)
    with one_thread():
        return remembered(key, lambda: _learnt(_trials(latest, method)))


def _trials(pieces: pd.DataFrame, method: str) -> list[_Run]:
    """The forecasts must not have seen the tasks: a fit to them absorbs what they share."""
    runs = []
    for cut, following in pairwise(even_cuts(pieces, _CUTS)):
        past = pieces[(pieces["ended"] < cut) & (pieces["weight"] > 0)]
        coming = pieces[pieces["ended"].between(cut, following, inclusive="left")]
        coming = coming[coming["finished"] & (coming["weight"] > 0)]
        if len(past) < _FEWEST_TO_FIT or len(coming) < 2:
            continue
        coming = coming.sort_values("began", kind="stable")
        forecaster = build(method, Pooled(past, "planner"))
        whole = _Run(
            coming["person"].cat.codes.to_numpy(),
            np.where(coming["project"] == "", -1, coming["project"].cat.codes),
            forecaster.quantiles(coming, LEVELS.tolist()),
            forecaster.hours(coming),
            coming["hours"].to_numpy(),
        )
        parts = np.array_split(np.arange(len(coming)), max(round(len(coming) / _RUN), 1))
        runs += [_Run(*(column[part] for column in whole)) for part in parts]
    return runs


def _learnt(runs: list[_Run]) -> Correlation:
    if not runs:
        return Correlation()
    parts = _from_pairs(runs)
    everyone, person, project = _bounded(parts * _strength(runs, parts)).tolist()
    return Correlation(everyone, person, project, len(runs))


def _bounded(parts: np.ndarray) -> np.ndarray:
    return np.asarray(parts * min(_MOST / max(parts.sum(), 1e-9), 1))


def _from_pairs(runs: list[_Run]) -> np.ndarray:
    """A regression of the products of pairs of scores on what the pair has in common."""
    gram, moments = np.zeros((3, 3)), np.zeros(3)
    scores = [run.scores for run in runs]
    variance = max(float(np.mean(np.concatenate(scores) ** 2)), 1e-9)
    for (person, project, *_), own in zip(runs, scores, strict=True):
        one, other = np.triu_indices(len(own), 1)
        same_project = (project[one] == project[other]) & (project[one] >= 0)
        design = np.column_stack([one >= 0, person[one] == person[other], same_project]) * 1.0
        gram += design.T @ design
        moments += design.T @ (own[one] * own[other]) / variance
    usual = np.array(Correlation()[:3])
    prior = _WORTH_OF_USUAL * _RUN * (_RUN - 1) / 2 * np.array([1, 0.1, 0.1])
    parts = usual.copy()
    # One part at a time, since none may fall below zero.
    for n in list(range(3)) * 50:
        others = gram[n] @ parts - gram[n, n] * parts[n]
        parts[n] = max((moments[n] - others + prior[n] * usual[n]) / (gram[n, n] + prior[n]), 0)
    return parts


def _strength(runs: list[_Run], parts: np.ndarray) -> float:
    """The factor on the correlations at which past totals fall evenly across their bands.

    Pairs count every task alike, and a total is ruled by its few large ones.
    """
    rng = np.random.default_rng(0)
    places = np.array([_places(run, parts, rng) for run in runs])
    # An even spread of places lies a quarter from the middle, on average.
    too_narrow = np.minimum.accumulate(np.abs(places - 0.5).mean(axis=0) - 0.25)
    if too_narrow[0] - too_narrow[-1] < 0.01:
        return 1.0
    best = np.interp(0, -too_narrow, np.log(_STRENGTHS))
    return float(np.exp(best * len(runs) / (len(runs) + _WORTH_OF_PAIRS)))


def _places(run: _Run, parts: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """At each strength, the share of drawn totals that lie below the real one."""
    count = len(run.actual)
    groups = (
        np.zeros(count),
        run.person,
        np.where(run.project < 0, -1 - np.arange(count), run.project),
    )
    normals = [rng.standard_normal((count, _DRAWS))[pd.factorize(g)[0]] for g in groups]
    normals.append(rng.standard_normal((count, _DRAWS)))
    shared = np.array([_bounded(parts * strength) for strength in _STRENGTHS])
    weights = np.sqrt(np.column_stack([shared, 1 - shared.sum(axis=1)]))
    scores = np.tensordot(weights, np.array(normals), 1).swapaxes(0, 1)
    curves = run.curves * centring(run.curves, run.expected)
    totals = sum(np.interp(own, NORMAL, curve) for own, curve in zip(scores, curves, strict=True))
    return np.asarray(np.mean(totals < run.actual.sum(), axis=1))
