"""Demand against capacity, by skill and week."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from workbench.analysis.workload import weekly_demand
from workbench.charts import theme
from workbench.charts.theme import Spec
from workbench.model.plan import Plan

_TITLE = "Demand against capacity, in hours a week"
_MOST_SKILLS = 8
_STRIP_HEIGHT = 80


def demand(plan: Plan) -> go.Figure:
    """A strip for each skill, the tightest first; at most eight.

    Capacity is all the time of those who have the skill, so their other work is stacked on top.
    Without a plan, it shows what the study's own dates ask for.
    """
    table = weekly_demand(plan)
    if table.empty:
        return theme.nothing(_TITLE, "There is no dated work for people.")
    skills = sorted(table.groupby("skill", sort=False), key=lambda each: -_pressure(each[1]))
    shown = skills[:_MOST_SKILLS]
    weeks = [f"{d:%d %b %Y}".lstrip("0") if d else "" for d in shown[0][1]["date"]]
    weeks = [w or f"day {n + 1}" for w, n in zip(weeks, shown[0][1]["offset"], strict=True)]
    traces: list[Spec] = []
    axes, names = {}, []
    for number, (skill, own) in enumerate(shown, start=1):
        strip = {"yaxis": f"y{number}", "showlegend": number == 1}
        traces += [trace | strip for trace in _strip(own, weeks, bool(table["other_work"].any()))]
        bottom = (len(shown) - number) / len(shown)
        top = bottom + 0.72 / len(shown)
        axes[f"yaxis{number}"] = {"domain": [bottom, top], "rangemode": "tozero", "nticks": 3}
        place = {"x": 0, "y": top, "xref": "paper", "yref": "paper", "yanchor": "bottom"}
        names.append({"text": theme.label(skill), "showarrow": False, **place})
    every = range(0, len(weeks), -(-len(weeks) // 8))
    ticks = {"tickvals": list(every), "ticktext": [weeks[n] for n in every], "showgrid": False}
    return theme.figure(
        _TITLE
        + f": the {_MOST_SKILLS} tightest of {len(skills)} skills" * (len(skills) > len(shown)),
        traces,
        height=140 + _STRIP_HEIGHT * len(shown),
        barmode="stack",
        bargap=0.15,
        xaxis=theme.titled("Week beginning", anchor=f"y{len(shown)}", **ticks),
        annotations=names,
        **axes,
    )


def _pressure(weeks: pd.DataFrame) -> float:
    return float(weeks["demand"].sum() / max(weeks["capacity"].sum(), 1))


def _strip(own: pd.DataFrame, weeks: list[str], shared: bool) -> list[Spec]:
    hover = [
        f"From {week}<br>Demand {row.demand:,.0f} h<br>Other work {row.other_work:,.0f} h<br>"
        f"Capacity {row.capacity:,.0f} h"
        for week, row in zip(weeks, own.itertuples(), strict=True)
    ]
    bars = {"type": "bar", "x": list(range(len(own))), "hovertext": hover}
    over = own["demand"] > own["capacity"] + 0.01
    colours = [theme.RED if too_much else theme.BLUE for too_much in over]
    capacity = own["capacity"].tolist()
    other = {"name": "The same people's other work", "marker": {"color": theme.WASH}}
    return [
        bars | {"name": "Demand", "y": own["demand"].tolist(), "marker": {"color": colours}},
        *[bars | other | {"y": own["other_work"].tolist()}] * shared,
        {
            "type": "scatter",
            "mode": "lines",
            "name": "Capacity",
            "x": [n - 0.5 for n in range(len(own) + 1)],
            "y": [*capacity, capacity[-1]],
            "line": {"shape": "hv", "color": theme.ORANGE, "width": 2},
            "hoverinfo": "skip",
        },
    ]
