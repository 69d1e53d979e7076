"""How full each person's days are."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from workbench.analysis.measures import daily_load
from workbench.charts import theme
from workbench.charts.timeline import beginnings, time_axis
from workbench.model.naming import named_plan
from workbench.model.plan import Plan

_TITLE = "Load: the share of each person's day that is planned"
_MOST_COLUMNS = 260
_MOST_IDLE_ROWS = 30


def load_heatmap(plan: Plan) -> go.Figure:
    """A row for each person. In a long plan, each cell is the mean of several days."""
    plan = named_plan(plan)
    working = {placed.person for placed in plan.placed if placed.person}
    if not working or not plan.end_offset:
        return theme.nothing(_TITLE, "Nobody has work in this plan.")
    everyone = plan.study.facts.people
    people = [name for name in everyone if name in working or len(everyone) <= _MOST_IDLE_ROWS]
    step = -(-plan.end_offset // _MOST_COLUMNS)
    load = daily_load(plan)
    cells = load.groupby(["person", load["offset"] // step])[["share", "absent"]].mean()
    share, absent = (cells[name].unstack().loc[people].to_numpy() for name in ("share", "absent"))
    calendar = plan.study.calendar
    edges = beginnings(calendar, [*range(0, plan.end_offset, step), plan.end_offset])
    grid = {"type": "heatmap", "x": edges, "ygap": 2, "hoverongaps": False, "zmin": 0, "zmax": 1}
    busy = {
        "z": np.where(absent == 1, np.nan, share.round(2)).tolist(),
        "colorscale": theme.BLUES,
        "colorbar": theme.colour_key(tickformat=".0%"),
        "hovertemplate": "%{y}: %{z:.0%}<extra></extra>",
    }
    away = {
        "z": np.where(absent == 1, 1, np.nan).tolist(),
        "colorscale": [[0, theme.GREY], [1, theme.GREY]],
        "showscale": False,
        "showlegend": True,
        "name": "Away",
        "hovertemplate": "Away<extra></extra>",
    }
    return theme.figure(
        _TITLE,
        [grid | busy, *[grid | away] * bool((absent == 1).any())],
        height=theme.rows_height(len(people)),
        showlegend=True,
        xaxis=time_axis(calendar),
        yaxis=theme.rows_axis(people),
    )
