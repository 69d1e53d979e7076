"""The team that a plan of ``size`` asks for."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.model.plan import Plan

_TITLE = "The team"


def team(plan: Plan) -> go.Figure:
    """The units of each role or resource."""
    if not plan.capacities:
        return theme.nothing(_TITLE, "This plan does not size a team.")
    units = list(plan.capacities.values())
    bars = theme.row_bars(units, theme.BLUE, text=units, textposition="outside", hoverinfo="skip")
    return theme.figure(
        _TITLE,
        [bars],
        height=theme.rows_height(len(units)),
        xaxis=theme.titled("Units", dtick=max(1, max(units) // 8), rangemode="tozero"),
        yaxis=theme.rows_axis(list(plan.capacities)),
    )
