"""The blocks that pages are made of, and their HTML. Jinja escapes all text."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from html import escape
from typing import Any, Literal, NamedTuple, TypeAlias

import jinja2
import pandas as pd
import plotly.graph_objects as go

from workbench.charts.theme import Spec
from workbench.model.frames import is_blank
from workbench.reporting.wording import counted as counted

Tone = Literal["plain", "aside", "note", "good", "warning", "error"]


@dataclass(frozen=True)
class Text:
    """A paragraph, a list, or both. An aside is small; other tones set it in a coloured box."""

    text: str = ""
    items: Sequence[str] = ()
    title: str = ""
    tone: Tone = "plain"


@dataclass(frozen=True)
class Table:
    """``raw`` keeps the headers exactly as they are.

    ``outline`` gives each row's level, and whether it is a summary.
    """

    frame: pd.DataFrame
    title: str = ""
    raw: bool = False
    most_rows: int | None = None
    outline: Sequence[tuple[int, bool]] = ()


class Tile(NamedTuple):
    label: str
    value: str
    detail: str = ""


@dataclass(frozen=True)
class Headline:
    """A decision, with its key figures."""

    decision: str
    tiles: Sequence[Tile]
    detail: str = ""


Block: TypeAlias = Text | Table | Headline | go.Figure | Spec
"""A ``Spec`` is a chart as plain values."""


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("workbench.reporting"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["whole_dates"] = _whole_dates
    return environment


def _whole_dates(text: str) -> str:
    """Escaped text. A browser would break a date at its hyphens."""
    return re.sub(r"\d{4}-\d\d-\d\d", r"<time>\g<0></time>", escape(text))


def macros() -> Any:
    return templates().get_template("blocks.html").module


def html(block: Block, *, most_rows: int | None = None) -> str:
    if isinstance(block, go.Figure):
        return str(macros().figure(json.loads(block.to_json())))
    if isinstance(block, dict):
        return str(macros().figure(block))
    if isinstance(block, Headline):
        return str(macros().headline(block))
    if isinstance(block, Text):
        return str(macros().text(block))
    shown = block.frame.iloc[: block.most_rows].iloc[:most_rows]
    columns = [shown.iloc[:, position] for position in range(shown.shape[1])]
    headers = [(c.name if block.raw else _header(c.name), _is_numeric(c)) for c in columns]
    rows = zip(*map(_cells, columns), strict=True)
    hidden = len(block.frame) - len(shown)
    return str(macros().table(block.title, headers, rows, hidden, block.outline))


def filled(frame: pd.DataFrame) -> pd.DataFrame:
    """Without the columns that say nothing."""
    return frame.loc[:, (frame.notna() & ~frame.isin(["", 0])).any()]


def _header(name: object) -> str:
    words = str(name).replace("_", " ")
    return words[:1].upper() + words[1:]


def _is_numeric(column: pd.Series) -> bool:
    return bool(column.infer_objects().dtype.kind in "iuf")


def _cells(column: pd.Series) -> list[str]:
    values = column.tolist()
    if not _is_numeric(column):
        return ["" if is_blank(value) else _word(value) for value in values]
    sizes = [abs(value) for value in values if not is_blank(value) and math.isfinite(value)]
    largest = max(sizes, default=0)
    whole = largest >= 1000 or all(size == round(size) for size in sizes)
    digits = 0 if whole else 1 if largest >= 10 else 2
    return ["" if is_blank(v) else f"{round(v, digits) + 0:,.{digits}f}" for v in values]


def _word(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value.date() if isinstance(value, pd.Timestamp) else value)
