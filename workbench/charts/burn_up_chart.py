"""Work done against the baseline, with the cone in which the rest should fall."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from workbench.analysis.risk import Risk
from workbench.charts import theme
from workbench.charts.theme import Spec
from workbench.charts.timeline import drawable, endings, time_axis
from workbench.model.records import whole_days
from workbench.whatif.weekly.burn_up import burn_up_table
from workbench.whatif.weekly.outcome import Review, has_hours


def burn_up(review: Review, risk: Risk | None = None) -> go.Figure:
    """``risk`` is that of the replan, ``review.plan``; by default it is worked out."""
    if not review.plan.found:
        return theme.nothing("Burn-up", "There is no replan to forecast from.")
    table = burn_up_table(review, risk)
    calendar = drawable(review.plan.study.calendar, table["at"].max())
    sized_in = review.plan.study.settings.sized_in
    unit = sized_in.replace("hours", "h") if has_hours(review.plan) else "days"
    axis = {"h": "Estimated hours", "days": "Task days"}.get(unit, unit.capitalize())

    def line(column: str, name: str, colour: str, width: float = 2, **look: str) -> Spec:
        known = table.dropna(subset=column)
        days = (calendar.describe_end(max(whole_days(at), 1)) for at in known["at"])
        amounts = np.round(known[column], 1).tolist()
        return {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": endings(calendar, known["at"]),
            "y": amounts,
            "line": {"color": colour, "width": width, **look},
            "hovertext": [
                f"{name}: {amount:,.0f} {unit} by {day}"
                for amount, day in zip(amounts, days, strict=True)
            ],
        }

    cone = {"fill": "tonexty", "fillcolor": theme.PALE_BLUE, "name": "8 times in 10"}
    traces = [
        line("early", "Early case", theme.CLEAR, 0) | {"showlegend": False},
        line("late", "Late case", theme.CLEAR, 0) | cone,
        line("scope", "Scope", theme.ORANGE, shape="hv"),
        line("baseline", "Baseline", theme.LINE, dash="dash"),
        line("likely", "Forecast", theme.BLUE, dash="dot"),
        line("done", "Done", theme.BLUE, 3.5),
    ]
    now = review.plan.study.facts.status or 0
    status, name = theme.flagged(endings(calendar, [now])[0], "Status date")
    return theme.figure(
        "Work done and forecast, against the baseline",
        traces,
        height=330,
        margin={"l": 10, "r": 16, "t": 50, "b": 10},
        xaxis=time_axis(calendar),
        yaxis=theme.titled(axis, rangemode="tozero"),
        shapes=[status | {"line": status["line"] | {"dash": "solid", "width": 1}}],
        annotations=[name],
    )
