"""Choosing a forecaster by trial inside the user's own history, and keeping the fit."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from workbench.forecasting import history
from workbench.forecasting.boosted import can_boost
from workbench.forecasting.cache import key_of, remembered
from workbench.forecasting.drift import clearly_lower
from workbench.forecasting.methods import build, known_method
from workbench.forecasting.pooled import Pooled
from workbench.forecasting.series import STEPS
from workbench.forecasting.speed_words import speed_notes
from workbench.forecasting.threads import one_thread
from workbench.forecasting.walk import even_cuts, misses, walk
from workbench.model.derived import HoldsDerived
from workbench.model.errors import Issue
from workbench.model.frames import timesheets_digest
from workbench.model.notes import Note

_FEWEST_TRIED = 20
_LATEST_TRIED = 20_000
_LONG_HISTORY = 1000
_MOST_PAIRS = 12
_CLEAR_GAIN = 0.05
_KEPT_FITS = 4
_FEWEST_ROWS_CACHED = 200
_LATEST_BOOSTED = 4000


class Fitted(HoldsDerived):
    """A forecaster fitted to one history, with the reasons for it.

    A table of tasks may have the column ``author``: who made each estimate, or blank for nobody
    in particular. Without it, each estimate is its own person's.

    Attributes
    ----------
    pieces
        All pieces of work, with their weights and flags.
    pooled
        The pooled model, which holds the uncertainty about speed whatever the method.
    key
        Its name in the cache on disk, if it is kept there.
    flatters
        Whether an optimiser would mistake this method's noise for a saving.
    """

    def __init__(
        self,
        gathered: pd.DataFrame,
        pieces: pd.DataFrame,
        method: str,
        estimates_by: str = "",
        key: str | None = None,
    ) -> None:
        self.pieces, self.key = pieces, key
        self.pooled = Pooled(pieces[pieces["weight"] > 0], estimates_by)
        self.skills = frozenset(self.pooled.pieces["skill"].unique())
        self.flatters = method in STEPS
        asked = (method, "it was asked for")
        self.method, self.reason = choose(gathered) if method == "auto" else asked
        self._forecaster = build(self.method, self.pooled, key)
        self.padded = self.method != "planner" and self.pooled.padded

    def hours(self, tasks: pd.DataFrame) -> np.ndarray:
        with one_thread():
            own, handed_over = self._for_authors(tasks)
            return np.asarray(self._forecaster.hours(own) * handed_over)

    def quantiles(self, tasks: pd.DataFrame, levels: Sequence[float]) -> np.ndarray:
        with one_thread():
            own, handed_over = self._for_authors(tasks)
            return np.asarray(self._forecaster.quantiles(own, levels) * handed_over[:, None])

    def _for_authors(self, tasks: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
        """The tasks as done by whoever estimated them, and the change of speed from there."""
        if not self.padded or "author" not in tasks:
            return tasks, np.ones(len(tasks))
        own = tasks.assign(person=tasks["author"])
        if not (estimated := tasks["estimate"] > 0).all():
            own["person"] = tasks["author"].astype(object).where(estimated, tasks["person"])
        return own, self.pooled.factor(tasks) / self.pooled.factor(own)

    def evidence(self, tasks: pd.DataFrame) -> np.ndarray:
        """How many pieces of each task's skill its person has done."""
        counts = self.pooled.pieces.groupby(["person", "skill"]).size()
        pairs = pd.MultiIndex.from_frame(tasks[["person", "skill"]])
        return np.asarray(counts.reindex(pairs, fill_value=0))

    @cached_property
    def remarks(self) -> tuple[Note, ...]:
        """What a reader of the forecasts should know."""
        return tuple(self._notes())

    def _notes(self) -> Iterator[Note]:
        used = len(self.pooled.pieces)
        yield Note(
            "forecaster",
            f"Hours are forecast from {used:,} past task{'s' * (used != 1)} "
            f'by the "{self.method}" forecaster: {self.reason}.',
            method=self.method,
        )
        if not self.pooled.uses_estimates:
            yield Note(
                "few-estimates",
                "The timesheets have few or no estimates, so speed is read from plain hours, and "
                "whoever had larger tasks looks slower. A planner's estimate is taken as right "
                "for the team and scaled by that speed.",
            )
        if self.method != "planner":
            yield from speed_notes(self.pooled)
        if not self.pieces["dated"].any():
            text = "The timesheets have no dates, so row order is taken as time order."
            yield Note("undated-history", text)
        for flag, count in self.pieces["flag"].value_counts(sort=False).items():
            if flag == history.NO_TASK and count:
                text = f"Rows that name no task say nothing about size or speed: {count:,}."
                yield Note("taskless-rows", text)
            elif flag and count:
                yield Note(
                    "flagged",
                    f"{count:,} past {'task is' if count == 1 else 'tasks are'} flagged {flag}.",
                    flag=flag,
                )


def choose(gathered: pd.DataFrame) -> tuple[str, str]:
    """The method that suits a history of this length, unless another clearly did better; and why.

    Near ties go to the favourite, since picking the winner of a noisy trial is itself an error.
    """
    pieces = gathered.tail(_LATEST_TRIED)
    cuts = even_cuts(pieces, 2, share=0.4)
    favourite = "boosted" if can_boost(pieces, _LONG_HISTORY) else "pooled"
    if favourite == "boosted":
        pieces = pieces[pieces["estimate"] > 0].tail(_LATEST_BOOSTED)
        cuts = even_cuts(pieces, 1, share=0.15)
    methods = list(dict.fromkeys((favourite, "pooled", "planner", "mean")))
    trials = walk(pieces, cuts, methods)
    if len(trials) < _FEWEST_TRIED * len(methods):
        return favourite, "too little work began after other work had ended to compare methods"
    errors = _errors(trials)
    best = _clear_winner(errors, favourite)
    # Fitting a series for each pair is slow, and pointless where even their means gain nothing.
    if best != "planner" and errors["mean"].mean() < errors[favourite].mean() * (1 - _CLEAR_GAIN):
        rivals = _errors(walk(pieces, cuts, (favourite, *STEPS), _MOST_PAIRS))
        if (winner := _clear_winner(rivals, favourite)) != favourite:
            best, errors = winner, rivals
    trial = f"in a walk-forward trial on {len(errors[best]):,} past tasks"
    if best != favourite:
        gain = 1 - errors[best].mean() / errors[favourite].mean()
        return best, f'{trial} its error was {gain:.0%} below that of "{favourite}"'
    return best, f"{trial} no other method was clearly better{_against_planner(trials, best)}"


def _errors(trials: pd.DataFrame) -> dict[str, np.ndarray]:
    """Both the median and the expected hours must be good, so both count."""
    both = misses(trials) + (trials["hours"] / trials["actual"]).pipe(_deviance)
    return {str(method): part.to_numpy() for method, part in both.groupby(trials["method"].values)}


def _deviance(ratio: pd.Series) -> pd.Series:
    """A loss that the true mean minimises, capped so that one wild entry decides nothing."""
    return (1 / ratio + np.log(ratio) - 1).clip(upper=5)


def _clear_winner(errors: dict[str, np.ndarray], favourite: str) -> str:
    best = min(errors, key=lambda method: errors[method].mean())
    margin = 0 if best == "pooled" else _CLEAR_GAIN
    own, bar = errors[best], errors[favourite] * (1 - margin)
    # While speeds change, a method can be right in passing; it must still lead at the end.
    latest = slice(len(own) // 2, None)
    wins = clearly_lower(own, bar) and clearly_lower(own[latest], bar[latest], sureness=1)
    return best if wins else favourite


def _against_planner(trials: pd.DataFrame, method: str) -> str:
    own = trials[(trials["method"] == method) & trials["estimate"].notna()]
    planner = misses(own, "estimate").sum()
    return (
        f", and its error was {misses(own).sum() / planner:.2f} of the planner's" if planner else ""
    )


_FITS: OrderedDict[tuple[bytes, str, str], Fitted | None] = OrderedDict()
_LOCK = threading.Lock()


def fitted(
    timesheets: pd.DataFrame, method: str = "auto", estimates_by: str = "", digest: bytes = b""
) -> Fitted | None:
    """A forecaster for conformed timesheets; None where they hold no finished work.

    The last few fits are kept by content, since a what-if makes a new study of the same history.
    Those of long histories are also kept on disk.
    """
    method = known_method(method)
    if timesheets.empty:
        return None
    key = (digest or timesheets_digest(timesheets), method, estimates_by)
    with _LOCK:
        if key not in _FITS:
            on_disk = key_of(*key) if len(timesheets) >= _FEWEST_ROWS_CACHED else None
            _FITS[key] = remembered(on_disk, lambda: _fit(timesheets, *key[1:], on_disk))
        _FITS.move_to_end(key)
        while len(_FITS) > _KEPT_FITS:
            _FITS.popitem(last=False)
        return _FITS[key]


@one_thread()
def _fit(
    timesheets: pd.DataFrame, method: str, estimates_by: str, key: str | None
) -> Fitted | None:
    gathered = history.gather(timesheets)
    pieces = history.weigh(gathered)
    return Fitted(gathered, pieces, method, estimates_by, key) if pieces["weight"].any() else None


def why_no_fit(timesheets: pd.DataFrame) -> Issue:
    """What is missing from timesheets that give no forecaster."""
    if len(timesheets) and history.gather(timesheets)["booking"].any():
        cause = (
            "the rows are time booked on days, with no task or estimate, so no task's size is known"
        )
        return Issue(cause, "Add a column that names each row's task.", "timesheets")
    cause = "there is no finished work with hours above zero to learn from"
    return Issue(cause, "Add past work, or check the column of hours.", "timesheets")
