"""How long each project of a roadmap waits, and how long it runs."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.analysis.measures import portfolio
from workbench.charts import theme
from workbench.model.plan import Plan

_TITLE = "Wait and work of each project"


def waits(plan: Plan) -> go.Figure:
    """Each project from its earliest position to its end, with its weight."""
    table = portfolio(plan).projects.sort_values("start_offset")
    if table.empty:
        return theme.nothing(_TITLE, "There are no planned projects.")
    starts = table["start_offset"]
    traces = [
        theme.row_bars(
            days,
            colour,
            name=name,
            base=base.tolist(),
            hovertext=[f"{name}: {d} days" for d in days],
        )
        for name, days, base, colour in (
            ("Waiting", table["wait"], starts - table["wait"], theme.WASH),
            ("Running", table["end_offset"] - starts, starts, theme.BLUE),
        )
    ]
    names = [f"{row.project} (weight {row.weight:g})" for row in table.itertuples()]
    return theme.figure(
        _TITLE,
        traces,
        height=theme.rows_height(len(table)),
        barmode="overlay",
        xaxis=theme.titled("Working days from the start"),
        yaxis=theme.rows_axis(names),
    )
