"""The layers of a Gantt chart that show work."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import partial
from itertools import pairwise

from workbench.analysis.workload import done_until, working
from workbench.charts import bar_words, theme
from workbench.charts.gantt_layout import LETTER_PIXELS, GanttLayout, boxes
from workbench.charts.lanes import THIN, Bar
from workbench.charts.theme import Spec, label, text
from workbench.charts.timeline import extents
from workbench.model.presence import Stretch
from workbench.model.records import HAIR

_THICK = 0.78
_STRIP = 0.18
_STRIPES = {"shape": "|", "size": 5, "solidity": 0.45, "fgcolor": theme.INK, "bgcolor": "white"}
_FEWEST_LETTERS = 7
_NARROW_PIXELS = 2.5
_MOST_HIDDEN_CAPTIONS = 300
"""A browser measures every caption, even one that shows only after a zoom."""


def work(chart: GanttLayout, pixels_per_unit: float, hidden_captions: bool) -> Iterator[Spec]:
    """One trace for each colour, or one in all where there are more groups than colours."""
    hide = hidden_captions and len(chart.bars) <= _MOST_HIDDEN_CAPTIONS
    few = not _has_many_groups(chart)
    groups = defaultdict(list)
    for bar in chart.bars:
        if bar.span[0] < bar.span[1]:
            groups[chart.groups[bar.activity] if few else ""].append(bar)
    varied = len(set(chart.colours.values())) > 1
    repeats_rows = chart.by == "project" and len(chart.facts.projects) > 1
    for number, group in enumerate(chart.colours):
        if bars := groups.get(group):
            colour = chart.colours[group] if few else [chart.colour(bar) for bar in bars]
            yield chart.trace(
                label(group),
                bars,
                _THICK,
                marker={"color": colour, "line": _edges(chart, bars, pixels_per_unit)},
                text=[_caption(chart, bar, pixels_per_unit, hide) for bar in bars],
                textposition="inside",
                insidetextanchor="middle",
                textangle=0,
                textfont={"size": 10},
                uid=f"project{number}",
                showlegend=bool(group) and varied and not repeats_rows,
                **_identified(chart, bars, "work"),
            )


def _edges(chart: GanttLayout, bars: list[Bar], pixels_per_unit: float) -> Spec:
    """White edges part the bars, but would hide a narrow one: that gets its own colour."""
    widths = [(chart.ends[bar][1] - chart.ends[bar][0]) * pixels_per_unit for bar in bars]
    if min(widths) >= _NARROW_PIXELS:
        return {"color": "white", "width": 1}
    pairs = zip(bars, widths, strict=True)
    return {
        "color": [chart.colour(b) if w < _NARROW_PIXELS else "white" for b, w in pairs],
        "width": 0.7,
    }


def _has_many_groups(chart: GanttLayout) -> bool:
    return len(chart.colours) > len(theme.COLOURS) + 1


def colour_key(chart: GanttLayout) -> list[Spec]:
    """Legend entries for the colours within the one trace: shapes that have no size."""
    if not _has_many_groups(chart) or chart.by != "person":
        return []
    key = {label(name): colour for name, colour in chart.colours.items() if colour != theme.GREY}
    nowhere = {"xref": "paper", "yref": "paper", "x0": 0, "x1": 0, "y0": 0, "y1": 0}
    entry = {"type": "rect", "line": {"width": 0}, "showlegend": True, "legendrank": 1, **nowhere}
    named = (*key.items(), ("Others", theme.GREY))
    return [{"name": name, "fillcolor": colour, **entry} for name, colour in named]


def _identified(chart: GanttLayout, bars: list[Bar], kind: str) -> Spec:
    """``customdata`` is the activity, its person, its start and end, and whether it can move."""
    activities = chart.facts.activities
    return {
        "meta": kind,
        "hovertext": bar_words.hovers(chart, bars),
        "customdata": [
            [bar.activity, bar.person, *bar.span, int(not activities[bar.activity].begun)]
            for bar in bars
        ],
    }


def _caption(chart: GanttLayout, bar: Bar, pixels_per_unit: float, hide: bool) -> str:
    left, right = chart.ends[bar]
    letters = int(((right - left) * pixels_per_unit - 6) / LETTER_PIXELS)
    words = bar_words.caption(chart, bar)
    if letters >= min(_FEWEST_LETTERS, len(words)):
        return label(words, max(letters, 1))
    if chart.by != "activity" and letters >= len(bar.activity) and not bar.activity.isdigit():
        return text(bar.activity)
    return label(words) if hide else ""


def progress_and_pauses(chart: GanttLayout) -> Iterator[Spec]:
    """Strips along the foot of each bar, clear of its caption."""
    done: list[tuple[Stretch, float]] = []
    paused: list[tuple[Stretch, float]] = []
    for bar in chart.bars:
        placed, foot = chart.placed[bar.activity], chart.lanes.middles[bar] + (_THICK - _STRIP) / 2
        reached = done_until(chart.study, placed)
        if reached > placed.start_at:
            done.append(((placed.start_at, reached), foot))
        rest = working(chart.study, placed, placed.rest_at, placed.end_at)
        gaps = pairwise([(reached, reached), *rest, (placed.end_at, placed.end_at)])
        paused += [((a[1], b[0]), foot) for a, b in gaps if b[0] > a[1] + HAIR]
    edge = {"line": {"color": theme.GREY, "width": 0.5}}
    layers = (
        ("Done", done, {"color": theme.INK, **edge}),
        ("Paused", paused, {"color": theme.INK, "pattern": _STRIPES, **edge}),
    )
    for name, parts, marker in layers:
        if parts:
            ends = extents(chart.calendar, [span for span, _ in parts])
            yield boxes(name, ends, [y for _, y in parts], _STRIP, marker=marker, hoverinfo="skip")


def summaries(chart: GanttLayout) -> Iterator[Spec]:
    if bars := chart.summaries:
        yield chart.trace(
            "Summary",
            bars,
            0.36,
            marker={"color": theme.LINE},
            meta="summary",
            customdata=[[bar.activity, int(bar.activity in chart.folded)] for bar in bars],
            hovertext=bar_words.summary_hovers(chart),
        )


def current_plan(chart: GanttLayout) -> Iterator[Spec]:
    if bars := chart.before:
        yield chart.trace(
            "Current plan (thin bars)",
            bars,
            THIN * 0.65,
            marker={"color": [chart.colour(bar) for bar in bars], "opacity": 0.5},
            hovertext=bar_words.hovers(chart, bars),
        )


def outlines(
    chart: GanttLayout, keys: Collection[str], name: str, keep_key: bool
) -> Iterator[Spec]:
    marker = {"color": theme.CLEAR, "line": {"color": theme.ALERT, "width": 2}}
    look = partial(chart.trace, text(name), width=_THICK, marker=marker, hoverinfo="skip")
    if bars := [bar for bar in chart.bars if bar.activity in keys]:
        yield look(bars)
    elif keep_key and chart.bars:
        # A trace without bars has no entry in the legend; one bar in no row is not drawn.
        yield look(chart.bars[:1]) | {"y": [None]}


def milestones(chart: GanttLayout) -> Iterator[Spec]:
    if bars := [bar for bar in chart.bars if bar.span[0] == bar.span[1]]:
        yield {
            "type": "scatter",
            "mode": "markers",
            "name": "Milestone",
            "x": [chart.ends[bar][1] for bar in bars],
            "y": [chart.lanes.middles[bar] for bar in bars],
            "marker": {"symbol": "diamond", "size": 11, "color": theme.LINE},
            **_identified(chart, bars, "milestone"),
        }
