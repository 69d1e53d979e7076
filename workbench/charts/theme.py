"""The one look that all charts share, and how users' text gets into them."""

from __future__ import annotations

import html
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import plotly.graph_objects as go

# Okabe and Ito's palette, whose colours stay distinct under common colour blindness.
BLUE, ORANGE, GREEN, PINK = "#0072B2", "#E69F00", "#009E73", "#CC79A7"
SKY, RED, YELLOW, SLATE = "#56B4E9", "#D55E00", "#F0E442", "#66778A"
COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW, SLATE)
INK, GREY, PALE_BLUE = "#1F2933", "#A7B0BA", "rgba(0,114,178,0.2)"
# A chart has no background, so its text and lines must show on a light page and on a dark one.
LINE, GRID, WASH = "#6F7883", "rgba(128,138,150,0.2)", "rgba(128,138,150,0.4)"
CLEAR, ALERT = "rgba(0,0,0,0)", "#E0243C"
BLUES = [[0, "#F3F8FC"], [1, BLUE]]
SHEER_BLUES = [[0, "rgba(30,144,214,0.14)"], [1, "rgba(10,124,194,1)"]]
BLUE_TO_ORANGE = [[0, "#3D94C6"], [0.5, "#D3D8DE"], [1, ORANGE]]

CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtons": [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
}
"""Plotly.js options for the pages that draw these charts."""

Spec = dict[str, Any]

_FRAME_HEIGHT = 120
_LONGEST_LABEL = 32
_AXIS = {
    "automargin": True,
    "gridcolor": GRID,
    "zerolinecolor": GREY,
    "zeroline": False,
    "ticks": "",
    "title": {"standoff": 8, "font": {"size": 12}},
}
# In the layout, it holds wherever a figure is shown; CONFIG reaches only our own pages.
_MODEBAR = {
    "remove": ["sendChartToCloud", "sendDataToCloud", "editInChartStudio"],
    "bgcolor": CLEAR,
    "color": GREY,
    "activecolor": BLUE,
}
_TEMPLATE = {
    "layout": {
        "font": {"family": "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif", "color": LINE},
        "title": {"x": 0, "xref": "container", "y": 1, "yanchor": "top", "font": {"size": 14}},
        "colorway": COLOURS,
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "hoverlabel": {"bgcolor": "white", "align": "left", "font": {"color": INK}},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}


def figure(title: str, traces: Sequence[Spec], **layout: Any) -> go.Figure:
    return go.Figure(spec(title, traces, **layout))


def spec(title: str, traces: Sequence[Spec], *, height: int = 320, **layout: Any) -> Spec:
    """A themed figure as plain values. Traces show ``hovertext`` unless they say otherwise."""
    shared = {
        "template": _TEMPLATE,
        "title": {"text": f"<b>{title}</b>", "pad": {"t": 10, "l": 2}},
        "height": height,
        "modebar": _MODEBAR,
        "margin": {"l": 10, "r": 16, "t": 40, "b": 10},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 0,
            "yref": "container",
            "yanchor": "bottom",
            "traceorder": "normal",
        },
    }
    return {"data": [{"hoverinfo": "text", **trace} for trace in traces], "layout": shared | layout}


def plain(chart: go.Figure | Spec) -> Spec:
    """A chart as plain values."""
    return chart if isinstance(chart, dict) else dict(chart.to_plotly_json())


def nothing(title: str, reason: str) -> go.Figure:
    """What stands in for a chart that has nothing to show."""
    note = {"text": text(reason), "showarrow": False}
    hidden = {"visible": False}
    return figure(title, [], height=130, annotations=[note], xaxis=hidden, yaxis=hidden)


def text(value: object) -> str:
    """Users' text, safe from Plotly's markup, from TeX and from its templates."""
    return html.escape(str(value), quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def label(value: object, longest: int = _LONGEST_LABEL) -> str:
    """Users' text, cut to fit beside an axis."""
    whole = str(value)
    return text(whole if len(whole) <= longest else f"{whole[: longest - 1].rstrip()}…")


def told_apart(keys: Iterable[str], names: Iterable[str]) -> list[str]:
    """Each activity's name, after its identifier where another has the same name."""
    pairs = list(zip(keys, names, strict=True))
    uses = Counter(name for _, name in pairs)
    return [name if name and uses[name] == 1 else f"{key} {name}".strip() for key, name in pairs]


def named_axis(names: Iterable[object], longest: int = _LONGEST_LABEL, **more: Any) -> Spec:
    """An axis that shows names at 0, 1, 2...: as categories, ``007`` or twins would be mangled."""
    labels = [f"{label(name, longest)} " for name in names]
    return {"tickvals": list(range(len(labels))), "ticktext": labels, "showgrid": False, **more}


def rows_axis(names: Sequence[object], longest: int = _LONGEST_LABEL) -> Spec:
    """A vertical axis with one named row each, the first on top."""
    return named_axis(names, longest, range=[len(names) - 0.5, -0.5])


def rows_height(count: float) -> int:
    return round(
        _FRAME_HEIGHT
        + count * (30 if count <= 15 else 22 if count <= 40 else 19 if count <= 80 else 16)
    )


def row_bars(lengths: Iterable[float], colour: str | list[str], **more: Any) -> Spec:
    """Horizontal bars for ``rows_axis``."""
    x = [float(length) for length in lengths]
    return {
        "type": "bar",
        "orientation": "h",
        "x": x,
        "y": list(range(len(x))),
        "marker": {"color": colour},
        "cliponaxis": False,
        **more,
    }


def money_axis(title: str, currency: str, **more: Any) -> Spec:
    unit = f" ({text(currency)})" if currency else ""
    return {"title": {"text": title + unit}, "tickformat": ",~f", **more}


def titled(title: str, **more: Any) -> Spec:
    """An axis with a title."""
    return {"title": {"text": title}, **more}


def colour_key(**more: Any) -> Spec:
    size = {"thickness": 10, "lenmode": "pixels", "len": 130}
    return {**size, "y": 1, "yanchor": "top", "outlinewidth": 0, **more}


def upright(x: float, colour: str = LINE, **more: Any) -> Spec:
    """A dashed line across the whole height."""
    line = {"color": colour, "dash": "dash", "width": 1.5}
    place = {"x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper"}
    return {"type": "line", "line": line, **place, **more}


def flagged(x: float, name: str, colour: str = LINE, side: str = "left") -> tuple[Spec, Spec]:
    """An upright line, and the annotation that names it just above the plot."""
    above = {"y": 1, "yref": "paper", "yanchor": "bottom", "xanchor": side, "showarrow": False}
    font = {"size": 11, "color": colour}
    return upright(x, colour), {"x": x, "text": name, "font": font, **above}
