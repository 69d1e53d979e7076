"""Scenarios side by side."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.model.plan import GOAL_NAMES
from workbench.whatif.scenarios import Comparison

_TITLE = "Scenarios side by side"


def scenarios(comparison: Comparison) -> go.Figure:
    """The objective of each scenario, with the unchanged study first."""
    plans = list(comparison.plans.values())
    if not plans:
        return theme.nothing(_TITLE, "Nothing was solved.")
    amounts = ["no plan" if p.objective is None else p.format_objective(p.objective) for p in plans]
    bars = theme.row_bars(
        [plan.objective or 0 for plan in plans],
        [theme.GREY, *[theme.BLUE] * (len(plans) - 1)],
        text=list(map(theme.text, amounts)),
        textposition="auto",
        hovertext=[theme.text(scenario.describe()) for scenario in comparison.scenarios],
    )
    return theme.figure(
        _TITLE,
        [bars],
        height=theme.rows_height(len(plans)),
        xaxis=theme.money_axis(GOAL_NAMES[plans[0].goal], ""),
        yaxis=theme.rows_axis(list(comparison.plans)),
    )
