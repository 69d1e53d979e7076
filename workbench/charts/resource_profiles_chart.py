"""The units of each resource in use, against its capacity."""

from __future__ import annotations

import math

import plotly.graph_objects as go

from workbench.analysis import measures
from workbench.charts import theme
from workbench.charts.theme import Spec
from workbench.charts.timeline import beginnings, time_axis
from workbench.model.plan import Plan

_TITLE = "Resources in use"
_STRIP_HEIGHT = 85


def resource_profiles(plan: Plan) -> go.Figure:
    """One strip for each renewable resource, over a shared time axis."""
    pools = list(measures.resource_profiles(plan).groupby("resource", sort=False))
    if not pools:
        return theme.nothing(_TITLE, "This plan uses no renewable resources.")
    x = beginnings(plan.study.calendar, range(plan.end_offset + 1))
    traces: list[Spec] = []
    axes, names = {}, []
    for number, (name, days) in enumerate(pools, start=1):
        used, capacity = days["used"].tolist(), float(days["capacity"].iloc[0])
        strip: Spec = {
            "type": "scatter",
            "mode": "lines",
            "yaxis": f"y{number}",
            "hoverinfo": "x+y",
        }
        strip |= {"showlegend": number == 1}
        steps = {"shape": "hv", "color": theme.BLUE, "width": 1.5}
        area = {"fill": "tozeroy", "fillcolor": theme.PALE_BLUE, "line": steps}
        traces.append(strip | area | {"name": "In use", "x": x, "y": [*used, used[-1]]})
        if not math.isnan(capacity):
            limit = {"x": [x[0], x[-1]], "y": [capacity] * 2, "name": "Capacity"}
            traces.append(strip | limit | {"line": {"color": theme.RED, "dash": "dash"}})
        most = max(*used, 1, 0 if math.isnan(capacity) else capacity)
        bottom, top = (len(pools) - number) / len(pools), (len(pools) - number + 0.72) / len(pools)
        scale = {"range": [0, most * 1.08], "dtick": math.ceil(most / 3)}
        axes[f"yaxis{number}"] = {"domain": [bottom, top], **scale}
        place = {"x": 0, "y": top, "xref": "paper", "yref": "paper", "yanchor": "bottom"}
        names.append({"text": theme.label(name), "showarrow": False, **place})
    return theme.figure(
        _TITLE,
        traces,
        height=120 + _STRIP_HEIGHT * len(pools),
        xaxis=time_axis(plan.study.calendar) | {"anchor": f"y{len(pools)}"},
        annotations=names,
        **axes,
    )
