"""What a plan might really cost."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import plotly.graph_objects as go

from workbench.analysis.risk import Risk
from workbench.charts import theme
from workbench.model.plan import money

_TITLE = "What the plan might cost"


def cost_risk(risk: Risk) -> go.Figure:
    """The distribution of simulated cost, with its p10, median and p90."""
    if risk.p10 == risk.p90:
        return theme.nothing(_TITLE, risk.summary())
    counts, edges = np.histogram(risk.costs, bins=40)
    shares, bins = counts / len(risk.costs), list(pairwise(edges.tolist()))
    bars = {
        "type": "bar",
        "x": [(low + high) / 2 for low, high in bins],
        "y": shares.tolist(),
        "marker": {"color": theme.SKY},
        "hovertext": [
            f"{money(low)} to {money(high)}: {share:.1%}"
            for (low, high), share in zip(bins, shares, strict=True)
        ],
    }
    marks = {"p10": risk.p10, "median": risk.p50, "p90": risk.p90}
    above = {"y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
    return theme.figure(
        _TITLE,
        [bars],
        bargap=0.05,
        margin={"l": 10, "r": 16, "t": 56, "b": 10},
        xaxis=theme.money_axis("Cost", risk.currency),
        yaxis=theme.titled("Share of draws", tickformat=".0%"),
        shapes=[theme.upright(cost) for cost in marks.values()],
        annotations=[{"x": cost, "text": name, **above} for name, cost in marks.items()],
    )
