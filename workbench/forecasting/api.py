"""Forecasts and backtests of tables that have already been read."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from workbench.forecasting.choice import Fitted, fitted, why_no_fit
from workbench.forecasting.effects import USUAL_NOISE
from workbench.forecasting.history import gather
from workbench.forecasting.methods import DECILES, METHODS, known_method, predict
from workbench.forecasting.series import STEPS
from workbench.forecasting.spread import Spread
from workbench.forecasting.walk import even_cuts, scores, walk
from workbench.model.errors import InputError
from workbench.model.notes import Note, Noted, sentences

_PARTS = 5
_SERIES_FITS = 400


def require_fit(timesheets: pd.DataFrame, method: str, estimates_by: str = "") -> Fitted:
    if fit := fitted(timesheets, method, estimates_by):
        return fit
    raise InputError(why_no_fit(timesheets))


def forecast_by(fit: Fitted, tasks: pd.DataFrame) -> pd.DataFrame:
    """One row for each task, in order. ``attrs["notes"]`` says what was chosen and why."""
    tasks = tasks.reset_index(drop=True)
    result = tasks[["task", "person"]].join(predict(fit, tasks))
    # As in a study, an estimate of zero says that there is no work.
    result.loc[tasks["estimate"] == 0, ["hours", "p10", "p50", "p90"]] = 0.0
    result["evidence"] = fit.evidence(tasks)
    result.attrs["notes"] = sentences(fit.remarks)
    return result


def forecast_without_fit(history: pd.DataFrame, tasks: pd.DataFrame) -> pd.DataFrame:
    """Where the history knows days but no tasks, only the estimates can be passed on."""
    if not (len(history) and tasks["estimate"].notna().any() and gather(history)["booking"].any()):
        raise InputError(why_no_fit(history))
    tasks = tasks.reset_index(drop=True)
    spread = np.exp(Spread.of(np.zeros(0)).at(np.array(DECILES)) - USUAL_NOISE**2 / 2)
    result = tasks[["task", "person"]].assign(hours=tasks["estimate"])
    result[["p10", "p50", "p90"]] = np.outer(tasks["estimate"], spread)
    result["evidence"] = 0
    why = why_no_fit(history)
    result.attrs["notes"] = (
        f"Nothing is forecast: in the timesheets, {why.cause}. {why.mend} Each estimate is taken "
        f"as right, with an assumed log spread of {USUAL_NOISE}; a task without one is left blank.",
    )
    return result


@dataclass(frozen=True, repr=False, eq=False)
class Backtest(Noted):
    """How each forecaster would have done on the later half of a history.

    Each table has ``pieces``, ``error`` (mean absolute log of p50 over actual),
    ``error_vs_planner`` (below 1 beats the planner), ``bias`` (total forecast over total actual,
    less 1) and ``coverage`` (the share within p10 to p90).

    Attributes
    ----------
    chosen, reason
        What ``auto`` picks on the whole history, and why.
    overall, by_skill, by_person
        Scores for each method, and for each method within each skill and person.
    trials
        Every forecast that was scored, beside the actual hours.
    """

    chosen: str
    reason: str
    overall: pd.DataFrame
    by_skill: pd.DataFrame
    by_person: pd.DataFrame
    trials: pd.DataFrame
    remarks: tuple[Note, ...] = ()

    def summary(self) -> str:
        """The choice and the reason in one sentence."""
        return f'The "{self.chosen}" forecaster is chosen: {self.reason}.'

    def to_dict(self) -> dict[str, Any]:
        """What ``workbench backtest --json`` prints."""
        tables = {"overall": self.overall, "by_skill": self.by_skill, "by_person": self.by_person}
        rows = {name: json.loads(table.to_json(orient="records")) for name, table in tables.items()}
        return {"chosen": self.chosen, "reason": self.reason, **rows, "notes": list(self.notes)}

    def __repr__(self) -> str:
        return f"<Backtest: {self.summary()}>"

    def _repr_html_(self) -> str:
        table = self.overall.round(3).to_html(index=False, na_rep="") if len(self.overall) else ""
        notes = "".join(f"<p>{escape(note)}</p>" for note in self.notes)
        return f"<div><b>{escape(self.summary())}</b>{table}{notes}</div>"


def backtest(history: pd.DataFrame, *, methods: Sequence[str] | None = None) -> Backtest:
    """Cuts the later half of the history into five, and forecasts each part from what preceded."""
    fit, pieces = require_fit(history, "auto"), gather(history)
    wanted = list(dict.fromkeys(known_method(name, METHODS) for name in methods or METHODS))
    notes = []
    if not methods and len(pieces[["person", "skill"]].drop_duplicates()) * _PARTS > _SERIES_FITS:
        slow = [name for name in STEPS if name not in ("mean", "smoothing", fit.method)]
        wanted = [name for name in wanted if name not in slow]
        text = f"Slow on so many people and skills, and run only by name: {', '.join(slow)}."
        notes.append(Note("slow-forecasters", text))
    trials = walk(pieces, even_cuts(pieces, _PARTS), wanted)
    if trials.empty:
        text = "Nothing could be scored: too little work began after other work had ended."
        notes.append(Note("nothing-scored", text))
    elif trials["estimate"].isna().all():
        trials = trials[trials["method"] != "planner"]
        text = "The timesheets have no estimates, so there is no planner to compare with."
        notes.append(Note("no-planner", text))
    overall, by_skill, by_person = (
        scores(trials, ["method", *by]) for by in ((), ["skill"], ["person"])
    )
    shown = trials.drop(columns="cut").astype({"person": str, "skill": str}).reset_index()
    return Backtest(fit.method, fit.reason, overall, by_skill, by_person, shown, tuple(notes))
