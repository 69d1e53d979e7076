"""A first look at timesheets."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from workbench.charts import theme


def bookings(timesheets: pd.DataFrame) -> go.Figure:
    """Hours by person and month, where gaps and misread dates show; without dates, by person."""
    totals = timesheets.groupby("person")["hours"].sum().sort_values(ascending=False)
    frame = {"height": theme.rows_height(len(totals)), "yaxis": theme.rows_axis(list(totals.index))}
    dated = timesheets.dropna(subset="date")
    if dated.empty:
        bars = theme.row_bars(totals, theme.BLUE, hoverinfo="x")
        return theme.figure("Hours booked by person", [bars], xaxis=theme.titled("Hours"), **frame)
    month = dated["date"].dt.to_period("M")
    months = pd.period_range(month.min(), month.max())
    hours = dated.groupby(["person", month])["hours"].sum().unstack()
    cells = {
        "type": "heatmap",
        "x": months.astype(str).tolist(),
        "z": hours.reindex(index=totals.index, columns=months).round(1).to_numpy().tolist(),
        "hovertemplate": "%{x}: %{z:,} hours<extra></extra>",
        "hoverongaps": False,
        "colorscale": theme.SHEER_BLUES,
        "zmin": 0,
        "xgap": 1,
        "ygap": 2,
        "colorbar": theme.colour_key(title={"text": "Hours"}),
    }
    axis = {"type": "category", "nticks": 12, "showgrid": False}
    return theme.figure("Hours booked by person and month", [cells], xaxis=axis, **frame)
