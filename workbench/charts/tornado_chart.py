"""Which inputs move the result most."""

from __future__ import annotations

import math

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.model.plan import GOAL_NAMES
from workbench.whatif.sensitivity import Tornado

_TITLE = "What matters most"
_SHOWN = 15


def tornado(result: Tornado) -> go.Figure:
    """The objective with each input lowered and raised. A cross marks a move that has no plan."""
    base, table = result.base, result.table
    unplanned = table[["low", "high"]].isna().any(axis="columns")
    table = table[unplanned | (table["swing"] > 0) & (table.index < _SHOWN)]
    if table.empty or base.objective is None:
        return theme.nothing(
            _TITLE, "No input changes the result." if base.found else base.summary()
        )
    traces, crosses = [], []
    for side, name, colour in (("low", "Lowered", theme.BLUE), ("high", "Raised", theme.ORANGE)):
        outcomes = table[side].tolist()
        hover = [
            theme.text(f"{change}: {'no plan' if math.isnan(v) else base.format_objective(v)}")
            for change, v in zip(table[f"{side}_change"], outcomes, strict=True)
        ]
        moves = (table[side] - base.objective).fillna(0)
        traces.append(theme.row_bars(moves, colour, name=name, hovertext=hover, opacity=0.85))
        crosses += [(row, hover[row]) for row, value in enumerate(outcomes) if math.isnan(value)]
    if crosses:
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": "No comparable plan on one side",
                "x": [0] * len(crosses),
                "y": [row for row, _ in crosses],
                "hovertext": [hover for _, hover in crosses],
                "marker": {"symbol": "x", "size": 10, "color": theme.LINE},
            }
        )
    measure = f"{GOAL_NAMES[base.goal]}: change from {base.format_objective(base.objective)}"
    return theme.figure(
        _TITLE,
        traces,
        height=theme.rows_height(len(table)),
        barmode="overlay",
        xaxis=theme.titled(theme.text(measure), tickformat="+,~f", zeroline=True),
        yaxis=theme.rows_axis(table["input"].tolist()),
    )
