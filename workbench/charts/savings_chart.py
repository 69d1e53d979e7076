"""From the cost of the current plan to the cost of the new one."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.model.plan import Plan, money

_TITLE = "Where the saving comes from"


def savings(plan: Plan) -> go.Figure:
    """Both plans at the same forecasts, the two parts of the saving, and its 80% interval."""
    if (saved := plan.savings) is None:
        return theme.nothing(_TITLE, "There is no current plan to compare with.")
    before, after = saved.baseline_cost, saved.plan_cost
    between = before - saved.from_rates
    rates = "Cheaper people" if saved.from_rates >= 0 else "Dearer people"
    if saved.freed_hours < 0 < saved.from_rates:
        rates = "Cheaper or salaried people"
    speed = "Faster people" if saved.from_speed >= 0 else "Slower people"
    steps = [
        ("Current plan", 0.0, before, theme.GREY),
        (rates, before, -saved.from_rates, theme.GREEN if saved.from_rates >= 0 else theme.RED),
        (speed, between, -saved.from_speed, theme.GREEN if saved.from_speed >= 0 else theme.RED),
        ("This plan", 0.0, after, theme.BLUE),
    ]
    names, bases, lengths, colours = map(list, zip(*steps, strict=True))
    digits = 0 if before >= 1000 else 2
    amounts = ["+" * bool(base and n > 0) + money(round(n, digits)) for _, base, n, _ in steps]
    traces = [theme.row_bars(lengths, colours, base=bases, hovertext=amounts, showlegend=False)]
    if saved.low < saved.high:
        traces.append(
            {
                "type": "scatter",
                "name": "80% interval of the saving",
                "x": [before * (1 - saved.high / 100), before * (1 - saved.low / 100)],
                "y": [3, 3],
                "mode": "lines+markers",
                "line": {"color": theme.LINE},
                "marker": {"symbol": "line-ns-open", "size": 10},
                "hovertext": [f"Saving of {percent:.1f}%" for percent in (saved.high, saved.low)],
            }
        )
    beside = {"x": 1, "xref": "paper", "xanchor": "left", "showarrow": False}
    return theme.figure(
        _TITLE,
        traces,
        height=270,
        showlegend=True,
        xaxis=theme.money_axis("Cost", plan.study.settings.currency),
        yaxis=theme.rows_axis(names),
        annotations=[{**beside, "y": row, "text": amount} for row, amount in enumerate(amounts)],
        margin={"l": 10, "r": 80, "t": 40, "b": 10},
    )
