"""How the forecasters would have done in the past."""

from __future__ import annotations

from typing import Literal

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.forecasting.api import Backtest
from workbench.model.errors import refuse_choice


def backtest(result: Backtest, by: Literal["method", "skill", "person"] = "method") -> go.Figure:
    """The error of each method, or of the chosen one for each skill or person."""
    tables = {"method": result.overall, "skill": result.by_skill, "person": result.by_person}
    if by not in tables:
        raise refuse_choice("grouping", by, tables)
    title, scores = f"Forecast error by {by}", tables[by]
    if scores.empty:
        return theme.nothing(title, "There is too little history to score.")
    if by != "method":
        scores = scores[scores["method"] == result.chosen]
    relative = scores["error_vs_planner"].notna().any()
    measure = "error_vs_planner" if relative else "error"
    scores = scores.sort_values(measure)
    bars = theme.row_bars(
        scores[measure],
        [theme.BLUE if method == result.chosen else theme.GREY for method in scores["method"]],
        texttemplate="%{x:.2f}",
        textposition="inside",
        insidetextanchor="start",
        hovertext=[
            f"{s.pieces:,} tasks<br>Bias {s.bias:+.0%}<br>Within p10 to p90: {s.coverage:.0%}"
            for s in scores.itertuples()
        ],
    )
    against = "Error over the planner's: below 1 beats the planner"
    return theme.figure(
        title,
        [bars],
        height=theme.rows_height(len(scores)),
        xaxis=theme.titled(against if relative else "Mean absolute log error"),
        yaxis=theme.rows_axis(scores[by].tolist()),
        shapes=[theme.upright(1)] if relative else [],
    )
