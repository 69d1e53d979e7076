"""How the best plan and the bound closed in on each other."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.model.plan import GOAL_NAMES, Plan

_TITLE = "Progress of the search"


def convergence(plan: Plan) -> go.Figure:
    """The best plan found, and the bound that no plan can beat, over time."""
    if plan.objective is None:
        return theme.nothing(_TITLE, "No plan was found.")
    last = max([plan.seconds, *(seconds for seconds, _, _ in plan.trace)])
    steps = [*plan.trace, (last, plan.objective, plan.bound)]
    best = [(seconds, objective) for seconds, objective, _ in steps if objective is not None]
    bounds = [(seconds, bound) for seconds, _, bound in steps if bound is not None]
    traces = [
        {
            "type": "scatter",
            "name": name,
            "x": [seconds for seconds, _ in points],
            "y": [value for _, value in points],
            "mode": "lines+markers",
            "line": {"shape": "hv", "color": colour, "dash": dash},
            "marker": {"size": 5},
            "hoverinfo": "x+y",
        }
        for name, points, colour, dash in (
            ("Best plan", best, theme.BLUE, "solid"),
            ("Bound: no plan can beat it", bounds, theme.ORANGE, "dot"),
        )
    ]
    return theme.figure(
        _TITLE,
        traces,
        showlegend=True,
        xaxis=theme.titled("Seconds", rangemode="tozero", hoverformat=".2f"),
        yaxis=theme.money_axis(GOAL_NAMES[plan.goal], ""),
    )
