"""The activities most likely to overrun."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.analysis.risk import Risk
from workbench.charts import theme

_TITLE = "Most likely to overrun their days"
_SHOWN = 10


def overruns(risk: Risk) -> go.Figure:
    """The ten activities whose hours are most likely to exceed their days."""
    worst = risk.activities.sort_values("overrun_chance", ascending=False).head(_SHOWN)
    worst = worst[worst["overrun_chance"] > 0]
    if worst.empty:
        return theme.nothing(_TITLE, "No activity overran in any draw.")
    worst = worst.assign(person=worst.get("person_name", worst["person"]))
    names = theme.told_apart(worst["activity"], worst["name"])
    bars = theme.row_bars(
        worst["overrun_chance"],
        theme.ORANGE,
        texttemplate="%{x:.0%}",
        textposition="auto",
        hovertext=[
            f"{theme.text(a.activity)}<br>"
            f"Expected {a.hours:,.1f} hours, p90 {a.p90:,.1f}<br>Room for {a.room:,.1f}"
            for a in worst.itertuples()
        ],
    )
    return theme.figure(
        _TITLE,
        [bars],
        height=theme.rows_height(len(worst)) - 30,
        xaxis=theme.titled("Chance of an overrun", tickformat=".0%"),
        yaxis=theme.rows_axis(
            [f"{name} ({who})" for name, who in zip(names, worst["person"], strict=True)], 48
        ),
    )
