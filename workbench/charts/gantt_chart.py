"""The Gantt chart, for a plan of any question."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, Literal

import plotly.graph_objects as go

from workbench.charts import gantt_bars, gantt_marks, theme
from workbench.charts.gantt_layout import NAME_COLUMN, GanttLayout
from workbench.charts.gantt_rows import Selection, checked, suited_rows
from workbench.charts.theme import Spec
from workbench.charts.timeline import extents, time_axis
from workbench.model.errors import InputError, Issue, refuse_choice
from workbench.model.plan import Plan
from workbench.model.presence import Stretch
from workbench.model.study import Study

if TYPE_CHECKING:
    from workbench.analysis.risk import Risk

Rows = Literal["auto", "person", "project", "activity"]

_LABEL_PIXELS = 110


def gantt(
    plan: Plan,
    *,
    by: Rows = "auto",
    current: bool = False,
    highlight: Collection[str] = (),
    highlight_name: str = "Highlighted",
    people: Collection[str] = (),
    projects: Collection[str] = (),
    text: str = "",
    folded: Collection[str] = (),
    depth: int | None = None,
    risk: Risk | None = None,
) -> go.Figure:
    """Who does what, and when.

    Parameters
    ----------
    by
        What a row is: ``person``, ``project`` or ``activity``. ``auto`` picks what suits the plan.
    current
        Also draw the study's current plan, as thin bars under each row.
    highlight, highlight_name
        Activities to outline, and what the legend calls them.
    people, projects, text
        Show only their work, or only activities with this text in their own or a summary's name.
    folded, depth
        With rows by activity: summaries to close, and the number of levels to show.
    risk
        The result of :func:`workbench.risk`, for a whisker on the last finish of each row.
    """
    chosen = gantt_spec(
        plan,
        by,
        current,
        highlight,
        highlight_name,
        people=people,
        projects=projects,
        text=text,
        folded=folded,
        depth=depth,
        risk=risk,
    )
    return go.Figure(picture(chosen))


def picture(spec: Spec) -> Spec:
    """Without the identifiers that only dragging and folding need."""
    data = [{k: v for k, v in trace.items() if k != "customdata"} for trace in spec["data"]]
    return {"data": data, "layout": {k: v for k, v in spec["layout"].items() if k != "meta"}}


def gantt_spec(
    plan: Plan,
    by: Rows = "auto",
    current: bool = False,
    highlight: Collection[str] = (),
    highlight_name: str = "",
    *,
    people: Collection[str] = (),
    projects: Collection[str] = (),
    text: str = "",
    folded: Collection[str] = (),
    depth: int | None = None,
    risk: Risk | None = None,
    window: Stretch | None = None,
    width: int = 900,
    hidden_captions: bool = True,
    keep_key: bool = False,
    most_rows: int | None = None,
) -> Spec:
    """The same chart as plain values, for sliders: checking a Figure takes far longer.

    Parameters
    ----------
    window, width
        The working days in view, and the chart's pixels. Captions are cut to fit them.
    hidden_captions
        Keep captions that fit only after a zoom. A caller that redraws on each zoom needs none.
    keep_key
        Name the highlight in the legend even if it is empty. While the legend stays the same, a
        browser need redraw only the bars.
    most_rows
        Leave out further rows, and say so in the title. A browser measures each row's name.
    """
    if by not in ("auto", "person", "project", "activity"):
        raise refuse_choice("Gantt row", by, ("auto", "person", "project", "activity"))
    shown = plan if plan.placed else plan.partial
    if shown is None or not shown.placed:
        reason = "Nothing is planned." if plan.found else plan.summary()
        return theme.plain(theme.nothing("Schedule", reason))
    selection = Selection.of(shown.study, people, projects, text)
    rows = by if by != "auto" else "activity" if folded or depth else suited_rows(shown)
    closed = _closed(shown.study, folded, depth)
    chart = GanttLayout(shown, rows, current, selection, closed, most_rows)
    if not chart.ends:
        return theme.plain(theme.nothing("Schedule", "No planned work matches the filter."))
    whiskers, lines = list(gantt_marks.whiskers(chart, risk)), gantt_marks.date_lines(chart)
    axis = time_axis(chart.calendar)
    places = [x for ends in chart.ends.values() for x in ends] + [line["x0"] for line in lines]
    places += [x for trace in whiskers for x in trace["x"] if x is not None]
    if window:
        places = axis["range"] = list(extents(chart.calendar, [window])[0])
    pixels = width * (1 - NAME_COLUMN) if chart.is_outline else width - _LABEL_PIXELS
    traces = [
        *gantt_marks.absences(chart),
        *gantt_bars.work(chart, 0.92 * pixels / (max(places) - min(places) or 1), hidden_captions),
        *gantt_bars.progress_and_pauses(chart),
        *gantt_bars.summaries(chart),
        *gantt_bars.current_plan(chart),
        *gantt_bars.outlines(chart, set(highlight), highlight_name, keep_key),
        *gantt_bars.milestones(chart),
        *gantt_marks.due_dates(chart),
        *whiskers,
        *gantt_marks.links(chart),
    ]
    height = theme.rows_height(chart.lanes.height) + 20
    if chart.is_outline:
        axis["domain"] = [NAME_COLUMN, 1]
    hiding = {"uniformtext": {"minsize": 10, "mode": "hide"}} if hidden_captions else {}
    title = f"{'Schedule' if shown is plan else 'Best partial plan'} by {rows}"
    if len(chart.levels) < chart.all_rows:
        way = "Fold or filter" if chart.is_outline else "Filter"
        title += f": {len(chart.levels):,} of {chart.all_rows:,} rows. {way} to see the rest"
    return theme.spec(
        title,
        traces,
        height=height,
        barmode="overlay",
        showlegend=True,
        # Dates at the foot of a chart are often below the window.
        xaxis=axis | {"side": "top"},
        margin={"l": 10, "r": 16, "t": 66 if "type" in axis else 74, "b": 10},
        yaxis=chart.row_axis(width),
        shapes=[*lines, *gantt_bars.colour_key(chart)],
        meta={"by": rows, "rows": [[row, *edges] for row, edges in chart.lanes.rows.items()]},
        **hiding,
    )


def _closed(study: Study, folded: Collection[str], depth: int | None) -> set[str]:
    outline = study.facts.outline
    closed = set(checked("summary", folded, outline.summaries))
    if depth is None:
        return closed
    if depth < 1:
        raise InputError(Issue(f"A depth of {depth} shows nothing", "Use 1 for the top level."))
    return closed | {key for key in outline.summaries if len(outline.above(key)) + 1 >= depth}
