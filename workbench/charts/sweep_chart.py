"""The result of a sweep: a line for one parameter, a map for two."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.model.plan import GOAL_NAMES, Goal, money
from workbench.whatif.sweeps import Sweep

_GOALS: dict[str, Goal] = {
    "allocate": "cost",
    "select": "profit",
    "roadmap": "weighted_finish",
    "size": "team_cost",
    "support": "total_cost",
}
_MOST_LABELLED = 10


def goal_of(result: Sweep) -> Goal:
    scheduling: Goal = "cost" if result.task.request.goal == "cost" else "makespan"
    return _GOALS.get(result.task.question, scheduling)


def parameter_name(parameter: str) -> str:
    """``rate:Ana`` in words."""
    kind, _, name = (part.strip() for part in parameter.partition(":"))
    unit = " (factor)" if kind in ("rate", "speed", "availability", "value") else ""
    return kind.replace("_", " ").capitalize() + f" of {name}" * bool(name) + unit


def sweep(result: Sweep) -> go.Figure:
    """The objective at each solved point; gaps have no plan."""
    title = f"{GOAL_NAMES[goal_of(result)]} across the sweep"
    if all(point.objective is None for point in result.points):
        return theme.nothing(title, "No point has a plan.")
    first, *second = (theme.titled(theme.text(parameter_name(p))) for p in result.parameters)
    points = sorted(result.points, key=lambda point: point.values)
    outcomes = [point.objective for point in points]
    shared = {
        "x": [point.values[0] for point in points],
        "hovertext": [
            f"{theme.text(result.label(p))}: {p.status if p.objective is None else money(p.objective)}"
            for p in points
        ],
    }
    if not second:
        line = {"type": "scatter", "mode": "lines+markers", "y": outcomes, **shared}
        return theme.figure(title, [line], xaxis=first, yaxis=theme.money_axis("", ""))
    cells = {
        "type": "heatmap",
        "y": [point.values[1] for point in points],
        "z": outcomes,
        "texttemplate": "%{z:,.0f}" if len(set(shared["x"])) <= _MOST_LABELLED else None,
        "hoverongaps": False,
        "colorscale": theme.BLUES,
        "colorbar": theme.colour_key(tickformat=",~f"),
        "xgap": 2,
        "ygap": 2,
        **shared,
    }
    plain = {"showgrid": False}
    return theme.figure(title, [cells], height=400, xaxis=first | plain, yaxis=second[0] | plain)
