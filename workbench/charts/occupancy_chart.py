"""Who is busiest."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.analysis.measures import portfolio
from workbench.charts import theme
from workbench.model.naming import named_plan
from workbench.model.plan import Plan

_SHOWN = 30


def occupancy(plan: Plan) -> go.Figure:
    """The share of their present days on which people have work; at most the 30 busiest."""
    everyone = portfolio(named_plan(plan)).occupancy.sort_values("occupancy", ascending=False)
    table = everyone.head(_SHOWN)
    title = "Occupancy" + f" of the {_SHOWN} busiest people" * (len(everyone) > _SHOWN)
    if table.empty:
        return theme.nothing(title, "The study has no people.")
    bars = theme.row_bars(
        table["occupancy"],
        theme.BLUE,
        texttemplate="%{x:.0%}",
        hovertext=[
            f"{round(row.busy_days, 1):g} of {row.present_days} days" for row in table.itertuples()
        ],
    )
    return theme.figure(
        title,
        [bars],
        height=theme.rows_height(len(table)) - 30,
        xaxis=theme.titled("Share of days with work", tickformat=".0%", range=[0, 1]),
        yaxis=theme.rows_axis(table["person"].tolist()),
    )
