"""What a team has closed and opened, week by week."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from workbench.charts import theme
from workbench.charts.theme import Spec
from workbench.charts.timeline import time_axis
from workbench.throughput.flow import Flow

_WEEKS_SHOWN = 104
_HALF_A_WEEK = pd.Timedelta(days=3)


def throughput(flow: Flow) -> go.Figure:
    """The last two years, with the smoothed rate that forecasts start from."""
    weekly, trend = flow.weekly.tail(_WEEKS_SHOWN), flow.trend
    middles = (weekly["week"] + _HALF_A_WEEK).dt.strftime("%Y-%m-%d").tolist()

    def series(column: str, name: str, **look: object) -> Spec:
        pairs = zip(weekly["week"], weekly[column], strict=True)
        hover = [f"Week of {week:%Y-%m-%d}: {count:,} {name.lower()}" for week, count in pairs]
        return {
            "name": name,
            "x": middles,
            "y": weekly[column].tolist(),
            "hovertext": hover,
            **look,
        }

    traces = [series("closed", "Closed", type="bar", marker={"color": theme.SKY})]
    if weekly["in_bulk"].any():
        traces.append(series("in_bulk", "Closed in bulk", type="bar", marker={"color": theme.GREY}))
    if flow.history.knows_openings:
        line = {"color": theme.ORANGE, "width": 1.5, "shape": "hvh"}
        traces.append(series("opened", "Opened", type="scatter", mode="lines", line=line))
    traces.append(
        {
            "type": "scatter",
            "mode": "lines",
            "name": "Rate of closing",
            "x": trend.index.strftime("%Y-%m-%d").tolist(),
            "y": trend.round(2).tolist(),
            "line": {"color": theme.BLUE, "width": 3},
            "hovertext": [f"{rate:,.1f} a week" for rate in trend],
        }
    )
    # An import, or a bulk close, would flatten every other week.
    opened = flow.history.opened[flow.history.imported] + 3
    imports = pd.to_datetime(opened - opened % 7 - 3, unit="D")
    usual = weekly["opened"].where(~weekly["week"].isin(imports), 0)
    top = 1.08 * max(weekly["closed"].max(), usual.max(), 1)
    return theme.figure(
        "Closed and opened each week",
        traces,
        barmode="stack",
        bargap=0.15,
        xaxis=time_axis(flow.calendar),
        yaxis=theme.titled("Issues", range=[0, top]),
    )
