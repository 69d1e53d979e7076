"""How full each person's days are."""

from __future__ import annotations

from itertools import compress

import numpy as np
import plotly.graph_objects as go

from workbench.analysis import workload
from workbench.charts import theme
from workbench.charts.timeline import beginnings, drawable, time_axis
from workbench.forecasting.work import Work
from workbench.model.naming import shown_names
from workbench.model.plan import Plan

_TITLE = "Load: the share of each person's day that is planned"
_AWAY = "rgba(150,150,150,0.75)"
_MOST_COLUMNS = 260
_MOST_IDLE_ROWS = 30


def load_heatmap(plan: Plan) -> go.Figure:
    """A row for each person. In a long plan, each cell is the mean of several days."""
    study, everyone = plan.study, plan.study.facts.people
    working = {member.person for placed in plan.placed for member in placed.people}
    if not working or not plan.end_offset:
        return theme.nothing(_TITLE, "Nobody has work in this plan.")
    shown = [name in working or len(everyone) <= _MOST_IDLE_ROWS for name in everyone]
    step = -(-plan.end_offset // _MOST_COLUMNS)
    offsets = np.append(np.arange(0, plan.end_offset, step), plan.end_offset)
    hours = workload.hours_by_person(study, workload.stints(study, plan.placed), offsets)[shown]
    present = workload.present_days(study, offsets)[shown]
    day = np.array(list(Work.of(study).day.values()))[shown, None]
    share, absent = hours / (day * np.maximum(present, 1)), (present == 0) & (hours == 0)
    names, calendar = shown_names(study), drawable(study.calendar, plan.end_offset)
    people = [names.get(name, name) for name in compress(everyone, shown)]
    edges = beginnings(calendar, offsets.tolist())
    grid = {"type": "heatmap", "x": edges, "ygap": 2, "hoverongaps": False, "zmin": 0, "zmax": 1}
    busy = {
        "z": np.where(absent, np.nan, share.round(2)).tolist(),
        "colorscale": theme.SHEER_BLUES,
        "colorbar": theme.colour_key(tickformat=".0%"),
        "hovertemplate": "%{y}: %{z:.0%}<extra></extra>",
    }
    away = {
        "z": np.where(absent, 1, np.nan).tolist(),
        "colorscale": [[0, _AWAY], [1, _AWAY]],
        "showscale": False,
        "showlegend": True,
        "name": "Away",
        "hovertemplate": "Away<extra></extra>",
    }
    return theme.figure(
        _TITLE,
        [grid | busy, *[grid | away] * bool(absent.any())],
        height=theme.rows_height(len(people)),
        showlegend=True,
        xaxis=time_axis(calendar),
        yaxis=theme.rows_axis(people),
    )
