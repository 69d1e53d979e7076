"""Cost against the deadline."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.whatif.curves import Curve


def cost_curve(curve: Curve, *, chosen: int | None = None) -> go.Figure:
    """The least cost found for each deadline. ``chosen`` rings one of them."""
    title = "Cost of the team by deadline" if curve.question == "size" else "Time against cost"
    plans = {day: plan for day, plan in curve.plans.items() if plan.found}
    if not plans:
        return theme.nothing(title, "No deadline has a plan.")
    study = next(iter(plans.values())).study
    line = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": list(plans),
        "y": [plan.objective for plan in plans.values()],
        "line": {"shape": "hv", "color": theme.BLUE},
        "marker": {
            "size": 9,
            "symbol": ["circle" + "-open" * (p.status != "optimal") for p in plans.values()],
        },
        "hovertext": [
            f"By {study.calendar.describe_end(day)}<br>{theme.text(plan.summary())}"
            for day, plan in plans.items()
        ],
    }
    ringed = [day for day in plans if day == chosen]
    ring = {
        "type": "scatter",
        "mode": "markers",
        "x": ringed,
        "y": [plans[day].objective for day in ringed],
        "marker": {"size": 20, "symbol": "circle-open", "color": theme.RED, "line": {"width": 3}},
        "hoverinfo": "skip",
    }
    unproven = "; hollow points are not proven" * any(p.status != "optimal" for p in plans.values())
    return theme.figure(
        title,
        [line, ring],
        height=290,
        showlegend=False,
        xaxis=theme.titled(f"Deadline, in working days{unproven}"),
        yaxis=theme.money_axis("Cost", study.settings.currency),
    )
