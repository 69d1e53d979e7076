"""The price of caution."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from workbench.charts import theme
from workbench.model.plan import GOAL_NAMES, Plan


def caution(plan: Plan, prices: pd.DataFrame) -> go.Figure:
    """What each level of caution adds, against a plan that fits expected hours."""
    levels = prices.dropna(subset="caution")
    # Large sums have no cents, so the small ones beside them have none either.
    shown = levels["price"].astype(float)
    shown = shown.round() if shown.max() >= 1000 else shown
    amounts = ["no plan" if pd.isna(price) else plan.format_objective(price) for price in shown]
    bars = theme.row_bars(
        levels["price"].astype(float).fillna(0),
        theme.ORANGE,
        text=list(map(theme.text, amounts)),
        textposition="auto",
        hoverinfo="skip",
    )
    return theme.figure(
        "The price of caution",
        [bars],
        height=theme.rows_height(len(levels)),
        xaxis=theme.money_axis(f"{GOAL_NAMES[plan.goal]}: worse by", "", rangemode="tozero"),
        yaxis=theme.rows_axis([f"Fits {level:.0%} of the time" for level in levels["caution"]]),
    )
