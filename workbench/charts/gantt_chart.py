"""The Gantt chart, for a plan of any question."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import cycle
from typing import Literal

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.charts.bar_words import caption, hover
from workbench.charts.lanes import THIN, Bar, lay_out
from workbench.charts.theme import Spec, label, text
from workbench.charts.timeline import extents, time_axis
from workbench.model.errors import refuse_choice
from workbench.model.naming import named_plan
from workbench.model.plan import Plan
from workbench.model.validation import fixed_spans

Rows = Literal["auto", "person", "project", "activity"]

MOST_ACTIVITY_ROWS = 40
_MOST_LINKS_SHOWN = 80
_MOST_IDLE_ROWS = 30
_BLANK_ROW = {"person": "(needs nobody)", "project": "All work"}


def gantt(
    plan: Plan,
    *,
    by: Rows = "auto",
    current: bool = False,
    highlight: Collection[str] = (),
    highlight_name: str = "Highlighted",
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
    """
    return go.Figure(gantt_spec(plan, by, current, highlight, highlight_name))


def gantt_spec(
    plan: Plan,
    by: Rows = "auto",
    current: bool = False,
    highlight: Collection[str] = (),
    highlight_name: str = "",
) -> Spec:
    """The same chart as plain values, for sliders: checking a Figure takes far longer."""
    if by not in ("auto", "person", "project", "activity"):
        raise refuse_choice("Gantt row", by, ("auto", "person", "project", "activity"))
    shown = plan if plan.placed else plan.partial
    if shown is None or not shown.placed:
        reason = "Nothing is planned." if plan.found else plan.summary()
        return dict(theme.nothing("Schedule", reason).to_plotly_json())
    chart = _Gantt(named_plan(shown), _suited_rows(shown) if by == "auto" else by, current)
    traces = [
        *chart.absences(),
        *chart.work(),
        *chart.current_plan(),
        *chart.outlines(set(highlight), highlight_name),
        *chart.milestones(),
        *chart.links(),
    ]
    return theme.spec(
        f"{'Schedule' if shown is plan else 'Best partial plan'} by {chart.by}",
        traces,
        height=theme.rows_height(chart.lanes.height) + 20,
        barmode="overlay",
        showlegend=True,
        uniformtext={"minsize": 10, "mode": "hide"},
        xaxis=time_axis(shown.study.calendar),
        yaxis=chart.row_axis(),
        shapes=chart.deadline(),
    )


def _suited_rows(plan: Plan) -> str:
    if plan.question == "roadmap":
        return "project"
    if any(assignment.person for assignment in plan.placed):
        return "person"
    return "activity" if len(plan.placed) <= MOST_ACTIVITY_ROWS else "project"


def _project_colours(plan: Plan, shown: set[str]) -> dict[str, str]:
    """A project keeps its colour from plan to plan, as long as there are enough to go round."""
    names = list(plan.study.facts.projects)
    if len(names) <= 1:
        return dict.fromkeys(("", *names), theme.SKY)
    if len(names) > len(theme.COLOURS):
        names = [name for name in names if name in shown]
    return {"": theme.GREY} | dict(zip(names, cycle(theme.COLOURS)))


class _Gantt:
    """Lays the bars out once, and gives the traces of each layer."""

    def __init__(self, plan: Plan, by: str, current: bool) -> None:
        self.plan, self.by = plan, by
        self.facts, self.calendar = plan.study.facts, plan.study.calendar
        self.placed = {assignment.activity: assignment for assignment in plan.placed}
        self.bars = {
            key: self._bar(key, (a.start_offset, a.end_offset), a.person or "")
            for key, a in self.placed.items()
        }
        self.before = list(self._current_bars()) if current else []
        every = [*self.bars.values(), *self.before]
        self.lanes = lay_out(self._rows(every), every)
        self.ends = dict(zip(every, extents(self.calendar, [b.span for b in every]), strict=True))
        self.colours = _project_colours(plan, {self._project(bar.activity) for bar in every})

    def _bar(self, key: str, span: tuple[int, int], person: str, current: bool = False) -> Bar:
        row = {"person": person, "project": self._project(key), "activity": key}[self.by]
        return Bar(key, row, span, person, current)

    def _project(self, key: str) -> str:
        return self.facts.activities[key].project

    def _current_bars(self) -> Iterator[Bar]:
        for key, span in fixed_spans(self.facts).items():
            person = self.facts.activities[key].person
            if person or self.by != "person":
                yield self._bar(key, span, person, current=True)

    def _rows(self, bars: list[Bar]) -> list[str]:
        used = dict.fromkeys(bar.row for bar in sorted(bars, key=lambda bar: bar.span))
        if self.by != "person":
            return list(used)
        # Idle people keep their row in a small team, so that rows stay put from plan to plan.
        keep_idle = len(self.facts.people) <= _MOST_IDLE_ROWS
        people = [name for name in self.facts.people if keep_idle or name in used]
        return [*people, ""] if "" in used else people

    def _trace(self, name: str, bars: list[Bar], width: float, **more: object) -> Spec:
        return {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "base": [self.ends[bar][0] for bar in bars],
            "x": [self.ends[bar][1] - self.ends[bar][0] for bar in bars],
            "y": [round(self.lanes.middles[bar], 2) for bar in bars],
            "width": width,
            "hovertext": [self._hover(bar) for bar in bars],
            **more,
        }

    def work(self) -> Iterator[Spec]:
        """One trace for each project, or one in all where a legend would repeat its colours."""
        few = len(self.colours) <= len(theme.COLOURS) + 1
        groups = defaultdict(list)
        for bar in self.bars.values():
            if bar.span[0] < bar.span[1]:
                groups[self._project(bar.activity) if few else ""].append(bar)
        for project in (name for name in self.colours if name in groups):
            bars = groups[project]
            colour = self.colours[project] if few else self._colours(bars)
            yield self._trace(
                label(project),
                bars,
                0.78,
                marker={"color": colour, "line": {"color": "white", "width": 1}},
                text=[caption(self.placed[bar.activity], self.by) for bar in bars],
                textposition="inside",
                insidetextanchor="middle",
                textangle=0,
                textfont={"size": 10},
                uid=f"project{list(self.colours).index(project)}",
                showlegend=bool(project) and len(self.facts.projects) > 1 and self.by != "project",
            )

    def _colours(self, bars: list[Bar]) -> list[str]:
        return [self.colours[self._project(bar.activity)] for bar in bars]

    def _hover(self, bar: Bar) -> str:
        return hover(self.plan.study, bar, None if bar.current else self.placed[bar.activity])

    def current_plan(self) -> Iterator[Spec]:
        if self.before:
            marker = {"color": self._colours(self.before), "opacity": 0.5}
            yield self._trace("Current plan (thin bars)", self.before, THIN * 0.65, marker=marker)

    def outlines(self, keys: set[str], name: str) -> Iterator[Spec]:
        if bars := [bar for key, bar in self.bars.items() if key in keys]:
            marker = {"color": "rgba(0,0,0,0)", "line": {"color": theme.INK, "width": 2}}
            yield self._trace(text(name), bars, 0.78, marker=marker)

    def milestones(self) -> Iterator[Spec]:
        if bars := [bar for bar in self.bars.values() if bar.span[0] == bar.span[1]]:
            yield {
                "type": "scatter",
                "mode": "markers",
                "name": "Milestone",
                "x": [self.ends[bar][1] for bar in bars],
                "y": [self.lanes.middles[bar] for bar in bars],
                "marker": {"symbol": "diamond", "size": 11, "color": theme.INK},
                "cliponaxis": False,
                "hovertext": [self._hover(bar) for bar in bars],
            }

    def absences(self) -> Iterator[Spec]:
        horizon = max(bar.span[1] for bar in self.ends)
        away = [
            (name, (start, end))
            for name in self.lanes.rows
            if self.by == "person" and name
            for start, end in self.facts.people[name].absences
            if start < horizon
        ]
        if not away:
            return
        ends = extents(self.calendar, [(start, min(end, horizon)) for _, (start, end) in away])
        rows = [self.lanes.rows[name] for name, _ in away]
        yield {
            "type": "bar",
            "orientation": "h",
            "name": "Away",
            "legendrank": 1001,
            "base": [left for left, _ in ends],
            "x": [right - left for left, right in ends],
            "y": [(top + bottom) / 2 for top, bottom in rows],
            "width": [bottom - top - 0.2 for top, bottom in rows],
            "marker": {"color": theme.GRID, "pattern": {"shape": "/", "fgcolor": theme.GREY}},
            "hovertext": [f"{text(n)} is away<br>{self.calendar.describe(*s)}" for n, s in away],
        }

    def links(self) -> Iterator[Spec]:
        """One trace of elbows. Where they would clutter, a click in the legend shows them."""
        x: list[float | None] = []
        y: list[float | None] = []
        for link in self.facts.links:
            first, then = self.bars.get(link.predecessor), self.bars.get(link.successor)
            if first and then:
                leaves, arrives = (
                    self.ends[first][link.from_finish],
                    self.ends[then][link.to_finish],
                )
                x += [leaves, arrives, None]
                y += [self.lanes.middles[first], self.lanes.middles[then], None]
        if x:
            clear = self.by == "activity" and len(x) <= 3 * _MOST_LINKS_SHOWN
            yield {
                "type": "scatter",
                "mode": "lines",
                "name": "Links",
                "uid": "links",
                "zorder": -1 if clear else 0,
                "x": x,
                "y": y,
                "line": {"color": theme.SLATE, "width": 1, "shape": "vh"},
                "hoverinfo": "skip",
                "visible": True if clear else "legendonly",
            }

    def row_axis(self) -> Spec:
        rows = self.lanes.rows
        return {
            "tickvals": [(top + bottom) / 2 for top, bottom in rows.values()],
            "ticktext": [f"{label(self._row_name(row))} " for row in rows],
            "range": [self.lanes.height + 0.1, -0.1],
            "showgrid": False,
            "minor": {
                "tickvals": [bottom for _, bottom in rows.values()],
                "showgrid": True,
                "gridcolor": theme.GRID,
            },
        }

    def _row_name(self, row: str) -> str:
        if self.by == "activity":
            return f"{row} {self.facts.activities[row].name}".strip()
        return row or _BLANK_ROW[self.by]

    def deadline(self) -> list[Spec]:
        """A line at the study's deadline, or at the due date of its only project."""
        dues = [project.due for project in self.facts.projects.values()]
        name, end = "Deadline", self.facts.deadline
        if end is None and len(dues) == 1:
            name, end = "Due", dues[0]
        if end is None or end > 2 * self.plan.end_offset:
            return []
        ((_, x),) = extents(self.calendar, [(end, end)])
        return [theme.upright(x, theme.RED, name=name, showlegend=True)]
