"""A Gantt chart to work in: filter it, fold it, and drag its bars."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Any

import ipywidgets as ui

from workbench.analysis.risk import Risk
from workbench.charts.gantt_chart import gantt_spec
from workbench.charts.timeline import offset_at
from workbench.model.plan import Plan
from workbench.model.study import Study
from workbench.whatif import Move
from workbench.widgets.browser import Chart
from workbench.widgets.controls import offer, reveal, row, styled
from workbench.widgets.panel import Part

_MOST_ROWS = 400
_ROWS = {"Rows: auto": "auto"} | {f"By {by}": by for by in ("person", "project", "activity")}


def _menu(tip: str, **options: Any) -> Any:
    return ui.Dropdown(tooltip=tip, layout={"width": "116px"}, **options)


class GanttView(Part):
    def __init__(self, on_move: Callable[[Move], None]) -> None:
        super().__init__()
        self.chart = Chart(lambda act: self.guarded(self._act, act)())
        self._on_move = on_move
        self._plan: Plan | None = None
        self._outlined: tuple[Collection[str], str] = ((), "")
        self._risk: Risk | None = None
        self._folded: set[str] = set()
        self._window: tuple[float, float] | None = None
        self._width = 900
        self._is_dropped = self._keep_key = False
        self._by = _menu("What a row is", options=_ROWS)
        self._person, self._project = _menu("Whose work to show"), _menu("Which project to show")
        self._find = ui.Text(placeholder="Find a task", layout={"width": "100px"})
        self._fold = self.button("Fold all", self._fold_all)
        self._current = ui.Checkbox(description="Current plan", indent=False)
        filters = (self._by, self._person, self._project, self._find)
        self.watch(self._draw, *filters, self._current)
        controls = styled(row(*filters, self._fold, self._current), "wb-filters")
        self.arrange(controls, self.messages, self.chart)

    def forget(self, *, current: bool) -> None:
        """Start afresh, with or without the current plan."""
        self._plan, self._folded, self._window = None, set(), None
        self._current.value = current

    def show(
        self,
        plan: Plan,
        outlined: Collection[str] = (),
        meaning: str = "",
        *,
        risk: Risk | None = None,
        keep_key: bool = False,
    ) -> None:
        self._keep_key = keep_key
        self._plan, self._outlined, self._risk = plan, (outlined, meaning), risk
        self._offer_filters(plan.study)
        self._draw()

    def _offer_filters(self, study: Study) -> None:
        facts = study.facts
        with self.quietly():
            offer(self._person, [("Everyone", ""), *facts.people])
            offer(self._project, [("All projects", ""), *facts.projects])
        self._folded &= facts.outline.summaries.keys()
        reveal(self._person, len(facts.people) > 1)
        reveal(self._project, len(facts.projects) > 1)
        reveal(self._fold, facts.outline.summaries)
        reveal(self._current, any(a.start is not None for a in facts.activities.values()))

    def _draw(self) -> None:
        if (plan := self._plan) is None:
            return
        shown = {
            "people": [self._person.value] * bool(self._person.value),
            "projects": [self._project.value] * bool(self._project.value),
            "text": self._find.value.strip(),
        }
        spec = gantt_spec(
            plan,
            self._by.value,
            self._current.value,
            *self._outlined,
            **shown,
            folded=self._folded,
            risk=self._risk,
            window=self._window,
            width=self._width,
            hidden_captions=False,
            keep_key=self._keep_key,
            most_rows=_MOST_ROWS,
        )
        if self._window:
            # The window only sizes the captions: the browser keeps the zoom itself.
            spec["layout"]["xaxis"].pop("range", None)
        self.chart.show(spec, view=f"{plan.study.name} {plan.question}")
        self._fold.description = "Unfold all" if self._folded else "Fold all"
        self.messages.show()
        self.settle()

    def settle(self) -> None:
        """Take away a dropped bar's outline, even if the chart has not changed."""
        if self._is_dropped:
            self._is_dropped = False
            self.chart.send("settled")

    def fail(self, error: Exception) -> None:
        self.settle()
        super().fail(error)

    def _fold_all(self) -> None:
        if self._plan:
            self._refold(set() if self._folded else set(self._plan.study.facts.outline.summaries))

    def _refold(self, folded: set[str]) -> None:
        self._folded = folded
        with self.quietly():
            self._by.value = "activity"
        self._draw()

    def _act(self, act: dict[str, Any]) -> None:
        self._width = act.get("width", self._width)
        if (plan := self._plan) is None:
            return
        if "fold" in act:
            self._refold(self._folded ^ {act["fold"]})
        elif "activity" in act:
            self._is_dropped = True
            self._on_move(_move(plan, act))
        else:
            if "window" in act:
                ends = [max(offset_at(plan.study.calendar, x), 0) for x in act["window"] or ()]
                self._window = (ends[0], ends[1]) if ends and ends[0] < ends[1] else None
            self._draw()


def _move(plan: Plan, drop: dict[str, Any]) -> Move:
    """A bar dragged along its row stays with its person, as the user can see it there."""
    calendar, activity = plan.study.calendar, plan.study.facts.activities[drop["activity"]]
    day = (
        None if drop["x"] is None else calendar.point(max(round(offset_at(calendar, drop["x"])), 0))
    )
    if len(activity.seats) > 1:
        return Move(activity.id, day, drop["person"], drop["holder"] if drop["person"] else None)
    return Move(activity.id, day, drop["person"] or drop["holder"] or None)
