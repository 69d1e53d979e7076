"""How much of the saving a few reassignments give."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.model.plan import money
from workbench.whatif.moves import MovesCurve

_TITLE = "Saving against the number of reassignments"


def saving_by_moves(curve: MovesCurve) -> go.Figure:
    """The best saving found within each limit on changes. A ring marks the few that give most."""
    table = curve.table
    if table.empty:
        return theme.nothing(_TITLE, "No reassignment saves money.")
    currency = curve.currency
    line = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": table["moves"].tolist(),
        "y": table["saving"].tolist(),
        "line": {"color": theme.BLUE},
        "marker": {"size": 8, "symbol": ["circle" + "-open" * (not p) for p in table["proven"]]},
        "hovertext": [
            theme.text(f"{row.moves}: {money(row.saving, currency)}, {row.share:.0%} of the saving")
            for row in table.itertuples()
        ],
    }
    few = table[table["moves"] == curve.best_few]
    ring = {
        "type": "scatter",
        "mode": "markers+text",
        "x": few["moves"].tolist(),
        "y": few["saving"].tolist(),
        "text": [f"{share:.0%} of the saving" for share in few["share"]],
        "textposition": "bottom right",
        "marker": {"size": 20, "symbol": "circle-open", "color": theme.RED, "line": {"width": 3}},
        "hoverinfo": "skip",
    }
    unproven = "; hollow points are not proven" * (not table["proven"].all())
    return theme.figure(
        _TITLE,
        [line, ring],
        showlegend=False,
        xaxis=theme.titled(f"Activities reassigned{unproven}", rangemode="tozero", tickformat="d"),
        yaxis=theme.money_axis("Saving", currency, rangemode="tozero"),
    )
