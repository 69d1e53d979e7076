"""A forecast against the history that it rests on."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.forecasting.views import trend
from workbench.model.naming import named_study, shown_names
from workbench.model.study import Study


def forecast_history(study: Study, person: str, skill: str) -> go.Figure:
    """One person's past tasks of a skill, each beside today's forecast for a task of its size."""
    study, person = named_study(study), shown_names(study).get(person, person)
    title = f"{theme.label(person)}, {theme.label(skill or 'all work')}: forecast against history"
    past = trend(study, person, skill)
    if past.empty:
        return theme.nothing(title, "No past work: the forecast comes from the rest of the team.")
    dated = past["date"].notna().all()
    when = past["date"].tolist() if dated else list(range(1, len(past) + 1))
    flags = [f"<br>{theme.text(flag)}" if flag else "" for flag in past["flag"]]
    series = (
        ("Planner's estimate", "estimate", {"color": theme.SLATE, "symbol": "x-thin-open"}),
        ("Today's forecast, p10 to p90", "forecast", {"color": theme.BLUE, "symbol": "diamond"}),
        ("Hours taken", "hours", {"color": theme.ORANGE}),
    )
    traces = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": when,
            "y": past[column].tolist(),
            "marker": {"size": 9 if len(past) < 100 else 5, **marker},
            "hovertext": [
                f"<b>{theme.text(task)}</b> {name}: {hours:,.1f}{flag}"
                for task, hours, flag in zip(past["task"], past[column], flags, strict=True)
            ],
        }
        for name, column, marker in series
    ]
    traces[1]["error_y"] = {
        "array": (past["p90"] - past["forecast"]).tolist(),
        "arrayminus": (past["forecast"] - past["p10"]).tolist(),
        "color": theme.PALE_BLUE,
        "thickness": 9 if len(past) < 100 else 2,
        "width": 0,
    }
    return theme.figure(
        title,
        traces,
        height=380,
        xaxis={} if dated else theme.titled("Task, in order"),
        yaxis=theme.titled("Hours", rangemode="tozero"),
    )
