"""The activities that most often drive the finish."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from workbench.analysis.risk import Risk
from workbench.charts import theme

_TITLE = "The work that most often drives the finish"
_SHOWN = 10
_OF_ONE_QUEUE = 3


def drivers(risk: Risk) -> go.Figure:
    """The ten activities that lie on the critical path in most replays; the largest first."""
    table = risk.activities[risk.activities["criticality"] > 0]
    table = table[table["hours"] > 0] if table["hours"].any() else table
    table = table.sort_values(["criticality", "hours"], ascending=False)
    # One person's queue drives the finish as a whole, and would crowd out everyone else.
    queues = table.groupby([table["person"].fillna(table["activity"]), "criticality"])["hours"]
    place, most = queues.cumcount() + 1, _OF_ONE_QUEUE if len(table) > _SHOWN else _SHOWN
    table = table.assign(more=(queues.transform("size") - most) * (place == most))
    table = table[place <= most].head(_SHOWN)
    if table.empty:
        return theme.nothing(_TITLE, "No work that is still to do sets the finish.")
    people = ["" if pd.isna(who) else who for who in table.get("person_name", table["person"])]
    names = theme.told_apart(table["activity"], table["name"])
    bars = theme.row_bars(
        table["criticality"],
        theme.ORANGE,
        text=[
            theme.text(f"{share:.0%}  {who}" + f", with {more:,} more of theirs" * bool(more))
            for share, who, more in zip(table["criticality"], people, table["more"], strict=True)
        ],
        textposition="auto",
        insidetextanchor="start",
        hovertext=[
            f"{theme.text(f'{a.activity} {a.name}')}<br>Expected {a.hours:,.1f} hours"
            for a in table.itertuples()
        ],
    )
    return theme.figure(
        _TITLE,
        [bars],
        height=theme.rows_height(len(table)) - 30,
        xaxis=theme.titled("Share of replays", tickformat=".0%", range=[0, 1]),
        yaxis=theme.rows_axis(names, longest=48),
    )
