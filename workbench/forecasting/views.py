"""A study's history and forecasts as tables to show. Without timesheets they are empty."""

from __future__ import annotations

import numpy as np
import pandas as pd

from workbench.forecasting.cutoff import known_timesheets
from workbench.forecasting.efforts import as_tasks
from workbench.forecasting.history import gather, weigh
from workbench.forecasting.methods import DECILES, predict
from workbench.forecasting.spread import NORMAL_90
from workbench.forecasting.work import Work
from workbench.model.study import Study

_PIECE_COLUMNS = ["person", "skill", "task", "date", "estimate", "hours", "weight", "flag"]
_QUANTILES = ["p10", "p50", "p90"]


def speeds(study: Study) -> pd.DataFrame:
    """Each person's expected hours on each skill over the team's, with an 80% interval.

    A ``factor`` of 0.8 takes a fifth less time. ``evidence`` counts their past tasks of that skill.
    ``padding`` is their estimates over the team's for the same work, and is no part of ``factor``.
    """
    fit = Work.of(study).efforts.fitted
    if fit is None:
        return pd.DataFrame(
            columns=["person", "skill", "factor", "low", "high", "evidence", "padding"]
        )
    done = fit.pooled.pieces[["person", "skill"]].drop_duplicates().to_numpy().tolist()
    listed = [[name, skill] for name, who in study.facts.people.items() for skill in who.skills]
    pairs = pd.DataFrame(listed + done, columns=["person", "skill"])
    pairs = pairs.drop_duplicates(ignore_index=True)
    tasks = pairs.assign(project="", estimate=np.nan)
    variance, expected = fit.pooled.speed(tasks)[1], pd.Series(fit.pooled.factor(tasks))
    mean = np.log(expected) - variance / 2
    team = expected.groupby(pairs["skill"]).transform("mean")
    low, high = (np.exp(mean + side * NORMAL_90 * np.sqrt(variance)) / team for side in (-1, 1))
    pairs = pairs.assign(factor=expected / team, low=low, high=high, evidence=fit.evidence(pairs))
    return pairs.assign(padding=fit.pooled.padding(tasks))


def pieces(study: Study) -> pd.DataFrame:
    """Each piece of past work in time order, indexed by its first timesheet row.

    ``flag`` is blank, or says why its ``weight`` may be below 1. On a shared task, ``estimate``
    is the person's part.
    """
    if not study.has("timesheets"):
        return pd.DataFrame(columns=_PIECE_COLUMNS)
    fit = Work.of(study).efforts.fitted
    found = fit.pieces if fit else weigh(gather(known_timesheets(study)))
    dates = pd.to_datetime(found["ended"].where(found["dated"]), unit="D").dt.round("s")
    return found.assign(date=dates)[_PIECE_COLUMNS].astype(
        dict.fromkeys(("person", "skill", "flag"), str)
    )


def activity_forecasts(study: Study) -> pd.DataFrame:
    """The hours of everyone qualified for each activity. Only a forecast has quantiles."""
    known, facts = Work.of(study).efforts, study.facts
    work = [
        (activity, person, effort)
        for activity in facts.activities.values()
        for person in facts.qualified(activity)
        if (effort := known.of(activity, person))
    ]
    tasks = as_tasks([(activity, person) for activity, person, _ in work])
    table = tasks[["person", "skill", "estimate"]].assign(
        hours=[effort.hours for *_, effort in work], **dict.fromkeys(_QUANTILES, np.nan), evidence=0
    )
    table.insert(0, "activity", [activity.id for activity, *_ in work])
    table["source"] = [effort.source for *_, effort in work]
    if known.fitted and work:
        table["evidence"] = known.fitted.evidence(tasks)
        forecast = (table["source"] == "forecast").to_numpy()
        factors = np.array([[facts.people[person].hours_factor] for _, person, _ in work])
        quantiles = known.fitted.quantiles(tasks[forecast], DECILES)
        table.loc[forecast, _QUANTILES] = quantiles * factors[forecast]
    return table


def trend(study: Study, person: str, skill: str) -> pd.DataFrame:
    """One person's pieces of one skill, each beside today's forecast for a task of its size.

    The columns of :func:`pieces`, then ``forecast`` (expected hours), ``p10``, ``p50``, ``p90``.
    """
    past, fit = pieces(study), Work.of(study).efforts.fitted
    past = past[(past["person"] == person) & (past["skill"] == skill)]
    if fit is None or past.empty:
        return past.reindex(columns=[*_PIECE_COLUMNS, "forecast", *_QUANTILES])
    return past.join(predict(fit, past.assign(project="")).rename(columns={"hours": "forecast"}))
