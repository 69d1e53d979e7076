"""People's real hours a day on planned work."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from workbench.charts import theme
from workbench.forecasting.work import Work
from workbench.model.errors import refuse_choice
from workbench.model.naming import shown_names
from workbench.model.study import Study

_MOST_LINES = len(theme.COLOURS)


def pace(study: Study, person: str | None = None) -> go.Figure:
    """Hours booked a day, smoothed week by week, against the stated day.

    For one person it also shows each week's own figure. A large team shows its median and range.
    """
    names, people = shown_names(study), study.facts.people
    known = {name: who for who, name in names.items()} | {who: who for who in people}
    if person is not None and person not in known:
        raise refuse_choice("person", person, known)
    title = "Pace: hours a day on planned work"
    weeks = Work.of(study).paces.weekly.dropna(subset="pace")
    stated = study.settings.hours_per_day
    if person is not None:
        who = known[person]
        title += f", {theme.label(names.get(who, who))}"
        weeks, stated = weeks[weeks["person"] == who], people[who].hours_per_day
    if weeks.empty:
        return theme.nothing(title, "There are no dated timesheets to read it from.")
    if weeks["person"].nunique() > _MOST_LINES:
        traces = _team_range(weeks)
    else:
        traces = [
            _line(own["week"], own["pace"], theme.label(names.get(str(name), name)))
            for name, own in weeks.groupby("person", sort=False)
        ]
    if person is not None:
        booked = _line(weeks["week"], weeks["booked"], "Booked that week")
        traces.append(booked | {"mode": "markers", "marker": {"color": theme.GREY}})
    across = {"x0": 0, "x1": 1, "xref": "paper", "y0": stated, "y1": stated, "yref": "y"}
    return theme.figure(
        title,
        traces,
        showlegend=True,
        xaxis={"type": "date"},
        yaxis=theme.titled("Hours a day", rangemode="tozero"),
        shapes=[theme.upright(0, name="Stated day", showlegend=True) | across],
    )


def _line(weeks: pd.Series | pd.Index, hours: pd.Series, name: str) -> theme.Spec:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": [f"{week:%Y-%m-%d}" for week in weeks],
        "y": hours.round(2).tolist(),
        "hoverinfo": "x+y+name",
    }


def _team_range(weeks: pd.DataFrame) -> list[theme.Spec]:
    by_week = weeks.groupby("week")["pace"]
    low, middle, high = (by_week.quantile(level) for level in (0.1, 0.5, 0.9))
    edge = {"line": {"width": 0}, "fillcolor": theme.PALE_BLUE}
    return [
        _line(low.index, low, "p10") | edge | {"showlegend": False},
        _line(high.index, high, "8 people in 10") | edge | {"fill": "tonexty"},
        _line(middle.index, middle, "The team's median") | {"line": {"color": theme.BLUE}},
    ]
