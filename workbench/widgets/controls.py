"""Small pieces of layout that every panel uses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import ipywidgets as ui
import plotly.graph_objects as go

from workbench.reporting.blocks import Block, html
from workbench.widgets.browser import Chart
from workbench.widgets.jobs import in_foreground

_MOST_ROWS = 1000


def styled(widget: Any, *classes: str) -> Any:
    for name in classes:
        widget.add_class(name)
    return widget


def row(*widgets: Any) -> Any:
    return styled(ui.HBox(widgets), "wb-row")


def field(kind: Any, label: str, *, width: int = 160, **options: Any) -> Any:
    """An input of some kind with its label above it."""
    return styled(kind(description=label, layout={"width": f"{width}px"}, **options), "wb-field")


def folded(title: str, content: Any) -> Any:
    return ui.Accordion([content], titles=[title])


def reveal(widget: Any, visible: object) -> None:
    widget.layout.display = None if visible else "none"


def offer(dropdown: Any, options: Iterable[Any]) -> None:
    """Give a dropdown new values, or (label, value) pairs; its choice stays if it still can."""
    pairs = [option if isinstance(option, tuple) else (str(option), option) for option in options]
    values, chosen = [value for _, value in pairs], dropdown.value
    if list(dropdown.options) != pairs:
        dropdown.options = pairs
        dropdown.index = values.index(chosen) if chosen in values else 0 if values else None


class Blocks(ui.VBox):
    """Shows text, tables and figures. It reuses its widgets, which Jupyter would never free."""

    def __init__(self) -> None:
        super().__init__()
        self._charts: list[Chart] = []
        self._texts: list[Any] = []

    def show(self, *blocks: Block, view: str = "") -> None:
        shown, charts = [], 0
        for block in blocks:
            if isinstance(block, go.Figure):
                shown.append(_pooled(self._charts, charts, Chart))
                shown[-1].show(block.to_plotly_json(), view=view)
                charts += 1
            else:
                shown.append(_pooled(self._texts, len(shown) - charts, ui.HTML))
                shown[-1].value = html(block, most_rows=_MOST_ROWS)
        self.children = shown


def _pooled(pool: list[Any], position: int, make: Callable[[], Any]) -> Any:
    if position == len(pool):
        pool.append(make())
    return pool[position]


Page = tuple[str, Any, Callable[[], None]]
"""A tab's title, its widget, and what fills that widget."""


class Tabs(ui.Tab):
    """Tabs that are filled only once someone looks at them."""

    selected_index: int | None
    titles: Sequence[str]

    def __init__(self) -> None:
        super().__init__()
        self._unfilled: dict[int, Callable[[], None]] = {}
        self.observe(lambda _: self._fill(self.selected_index), "selected_index")
        reveal(self, False)

    def show(self, pages: Sequence[Page]) -> None:
        titles = [title for title, _, _ in pages]
        open_title = None if self.selected_index is None else self.titles[self.selected_index]
        self._unfilled = {}
        with self.hold_sync():
            self.children = [widget for _, widget, _ in pages]
            self.titles = titles
            if titles:
                self.selected_index = titles.index(open_title) if open_title in titles else 0
        reveal(self, pages)
        self._unfilled = {index: fill for index, (_, _, fill) in enumerate(pages)}
        for index in range(len(pages)) if in_foreground() else [self.selected_index]:
            self._fill(index)

    def _fill(self, index: int | None) -> None:
        if index is not None and (fill := self._unfilled.pop(index, None)):
            fill()
