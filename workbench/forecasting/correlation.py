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
_WORTH_OF_USUAL, _HALF_LIFE, _HALF_REACH = 2, 20, 2
"""In runs of tasks: the prior, a run's age, and how long before it its forecast was made."""
_USUAL_EXCESS = 0.3
_DRAWS = 300
_MOST = 0.8


class Correlation(NamedTuple):
    """The parts of an error's variance that all tasks share, and those of one person or project.

    ``level`` is the log spread of one factor on all hours. Where it is learnt, it takes the place
    of ``everyone``: a level that drifts also moves work that is usually booked at its estimate.
    """

    everyone: float = 0.03
    person: float = 0.05
    project: float = 0.0
    level: float = 0.0
    runs: int = 0


class _Run(NamedTuple):
    """Tasks that began one after another. A blank project has the code -1."""

    person: np.ndarray
    project: np.ndarray
    curves: np.ndarray
    expected: np.ndarray
    actual: np.ndarray
    weight: float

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
        whole = (
            coming["person"].cat.codes.to_numpy(),
            np.where(coming["project"] == "", -1, coming["project"].cat.codes),
            forecaster.quantiles(coming, LEVELS.tolist()),
            forecaster.hours(coming),
            coming["hours"].to_numpy(),
        )
        parts = np.array_split(np.arange(len(coming)), max(round(len(coming) / _RUN), 1))
        for later, part in enumerate(parts):
            person, project, curves, expected, actual = (column[part] for column in whole)
            runs.append(
                _Run(person, project, curves, expected, actual, 0.5 ** (later / _HALF_REACH))
            )
    ages = np.arange(len(runs))[::-1] / _HALF_LIFE
    return [run._replace(weight=run.weight * 0.5**age) for run, age in zip(runs, ages, strict=True)]


def _learnt(runs: list[_Run]) -> Correlation:
    if not runs:
        return Correlation()
    _, person, project = _from_pairs(runs).tolist()
    return Correlation(0.0, person, project, _level(runs, person, project), len(runs))


def _from_pairs(runs: list[_Run]) -> np.ndarray:
    """A regression of the products of pairs of scores on what the pair has in common."""
    gram, moments = np.zeros((3, 3)), np.zeros(3)
    scores = [run.scores for run in runs]
    variance = max(float(np.mean(np.concatenate(scores) ** 2)), 1e-9)
    for (person, project, *_, weight), own in zip(runs, scores, strict=True):
        one, other = np.triu_indices(len(own), 1)
        same_project = (project[one] == project[other]) & (project[one] >= 0)
        design = np.column_stack([one >= 0, person[one] == person[other], same_project]) * 1.0
        gram += weight * design.T @ design
        moments += weight * design.T @ (own[one] * own[other]) / variance
    usual = np.array(Correlation()[:3])
    prior = _WORTH_OF_USUAL * _RUN * (_RUN - 1) / 2 * np.array([1, 0.1, 0.1])
    parts = usual.copy()
    # One part at a time, since none may fall below zero.
    for n in list(range(3)) * 50:
        others = gram[n] @ parts - gram[n, n] * parts[n]
        parts[n] = max((moments[n] - others + prior[n] * usual[n]) / (gram[n, n] + prior[n]), 0)
    return np.asarray(parts * min(_MOST / max(parts.sum(), 1e-9), 1))


def _level(runs: list[_Run], person: float, project: float) -> float:
    """How much further past totals strayed than the luck of their own tasks explains."""
    rng = np.random.default_rng(0)
    drawn = np.log([_totals(run, person, project, rng) for run in runs])
    missed = (np.log([run.actual.sum() for run in runs]) - drawn.mean(axis=1)) ** 2
    explained = drawn.var(axis=1)
    sizes = np.array([len(run.actual) / _RUN for run in runs])
    weights = sizes * [run.weight for run in runs]
    usual = _USUAL_EXCESS * np.mean(explained * sizes)
    excess = weights @ (missed - explained) + _WORTH_OF_USUAL * usual
    # The runs after one cut share a level, so there are only so many looks at it.
    return float(np.sqrt(max(excess, 0) / (weights.sum() + _WORTH_OF_USUAL) * (1 + 1 / _CUTS)))


def _totals(run: _Run, person: float, project: float, rng: np.random.Generator) -> np.ndarray:
    """Draws of a run's hours at a steady level."""
    alone = -1 - np.arange(len(run.actual))
    groups = (run.person, np.where(run.project < 0, alone, run.project), alone)
    normals = [rng.standard_normal((len(alone), _DRAWS))[pd.factorize(g)[0]] for g in groups]
    scores = np.tensordot(np.sqrt([person, project, 1 - person - project]), normals, 1)
    curves = run.curves * centring(run.curves, run.expected)
    hours = [np.interp(own, NORMAL, curve) for own, curve in zip(scores, curves, strict=True)]
    return np.asarray(np.sum(hours, axis=0))
