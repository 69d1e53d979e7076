"""The units of each resource in use, against its capacity."""

from __future__ import annotations

import math

import plotly.graph_objects as go

from workbench.analysis import measures
from workbench.charts import theme
from workbench.charts.theme import Spec
from workbench.charts.timeline import beginnings, drawable, time_axis
from workbench.model.plan import Plan

_TITLE = "Resources in use"
_STRIP_HEIGHT = 85


def resource_profiles(plan: Plan) -> go.Figure:
    """One strip for each renewable resource, over a shared time axis."""
    pools = measures.resource_steps(plan)
    if not pools or not plan.end_offset:
        return theme.nothing(_TITLE, "This plan uses no renewable resources.")
    calendar = drawable(plan.study.calendar, plan.end_offset)
    traces: list[Spec] = []
    axes, names = {}, []
    for number, (name, changes) in enumerate(pools.items(), start=1):
        used, capacity = [units for _, units in changes], measures.capacity_of(plan, name)
        x = beginnings(calendar, [*(moment for moment, _ in changes), plan.end_offset])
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
        xaxis=time_axis(calendar) | {"anchor": f"y{len(pools)}"},
        annotations=names,
        **axes,
    )
