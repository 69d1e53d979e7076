"""A backlog's burn-up: how its scope has grown, what is done, and the cone for the rest."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from workbench.analysis.risk import Risk
from workbench.charts import theme
from workbench.charts.theme import Spec
from workbench.charts.timeline import endings, time_axis
from workbench.forecasting.work import Work
from workbench.model.errors import refuse_choice
from workbench.model.order import names_in
from workbench.model.plan import Plan
from workbench.throughput.history import History, as_date

_PAST_DAYS, _POINTS = 364, 60
_SHORTEST, _LONGEST = 10, 260
"""The working days ahead that are drawn."""
_DAY_MS = 86_400_000


def scope(plan: Plan, risk: Risk, version: str | None = None) -> go.Figure:
    """For all the work, or for one version. Scope leaves out what was dropped."""
    title = "Burn-up" + (f" of version {theme.label(version)}" if version else "")
    if not (tracker := Work.of(plan.study).capacity.tracker):
        return theme.nothing(title, "The study has no history of closed issues.")
    if version is not None and version not in risk.version_closings:
        raise refuse_choice("version", version, risk.version_closings)
    history = tracker.history
    since = history.today - _PAST_DAYS
    wanted = history.is_open | (history.completed & (history.closed > since))
    if version:
        wanted &= np.array([version in names_in(cell) for cell in history.column("version")])
    history = history.only(wanted)
    days, opened, done = _past(history, since)
    closings = risk.version_closings[version] if version else risk.closings
    now = plan.study.facts.status or 0
    reach = np.clip(
        1.05 * (closings[10][-1] - now) if len(closings[10]) else 0, _SHORTEST, _LONGEST
    )
    ahead = np.linspace(now, now + reach, _POINTS)
    # The plan may hold an issue's sub-tasks, where the history holds the issue.
    per_closing = (opened[-1] - done[-1]) / max(len(closings[50]), 1)
    past = ((days + 1) * _DAY_MS).tolist()
    coming = endings(risk.calendar, ahead.tolist())

    def forecast(percent: int, name: str, **look: object) -> Spec:
        amounts = done[-1] + per_closing * np.searchsorted(closings[percent], ahead, side="right")
        return _line(name, coming, amounts, list(map(risk.day, ahead.tolist())), **look)

    words, hidden = [str(as_date(day)) for day in days], {"color": theme.CLEAR, "width": 0}
    cone = {"fill": "tonexty", "fillcolor": theme.PALE_BLUE}
    grown = {"color": theme.ORANGE, "width": 2.5, "shape": "hv"}
    still = np.full(2, opened[-1])
    traces = [
        forecast(10, "At least", line=hidden, showlegend=False),
        forecast(90, "At most", line=hidden) | cone | {"name": "8 times in 10"},
        _line("Scope", past, opened, words, line=grown),
        _line("Today's scope", [past[-1], coming[-1]], still, [words[-1]] * 2, showlegend=False)
        | {"line": grown | {"dash": "dot", "width": 1.5}},
        _line("Done", past, done, words, line={"color": theme.BLUE, "width": 2.5, "shape": "hv"}),
        forecast(50, "Forecast for today's scope", line={"color": theme.BLUE, "dash": "dot"}),
    ]
    return theme.figure(
        title,
        traces,
        xaxis=time_axis(risk.calendar),
        yaxis=theme.titled("Issues", rangemode="tozero", tickformat=",~r"),
    )


def _past(history: History, since: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Some days, and how many issues had been opened and closed by each."""
    opened = np.sort(np.nan_to_num(history.opened, nan=-np.inf))
    events = np.concatenate([opened, history.closed, [history.today - 7]])
    first = max(events[np.isfinite(events)].min(), since)
    days = np.unique(np.linspace(first, history.today, 2 * _POINTS).round())
    counts = (
        np.searchsorted(each, days, side="right") for each in (opened, np.sort(history.closed))
    )
    return days, *counts  # type: ignore[return-value]


def _line(name: str, x: list[float], y: np.ndarray, days: list[str], **look: object) -> Spec:
    hover = [f"{name}: {amount:,.0f} by {day}" for amount, day in zip(y, days, strict=True)]
    values = {"x": x, "y": np.round(y, 1).tolist(), "hovertext": hover}
    return {"type": "scatter", "mode": "lines", "name": name, **values, **look}
