"""Where the task list is: which sheet, under which header, and down to which row."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from workbench.formats.mapping import mapper
from workbench.formats.mapping.plan_roles import PLANS
from workbench.formats.mapping.profile import Holds, is_empty, profile
from workbench.formats.sheets.cells import Cells, as_text, clean, objects
from workbench.formats.sheets.sheet import Sheet
from workbench.formats.sheets.table import Recognise, Table, from_sheet

SIZES = frozenset(("days", "hours", "points", "remaining", "end", "period"))
SIGNS = SIZES | {"start", "due", "person", "status", "predecessors", "done", "priority"}
"""A list of names is a task list only if it has one of these."""


@dataclass(frozen=True, eq=False)
class Found:
    """``below`` is another table further down the sheet, such as GanttProject's resources."""

    table: Table
    choice: mapper.Choice
    sheet: Sheet | None = None
    below: Table | None = None

    @property
    def roles(self) -> set[str]:
        """Those whose column has anything in it."""
        every = {r: self.choice.several.get(r) or (h,) for r, h in self.choice.columns.items()}
        return {r for r, each in every.items() if not all(is_empty(self.table, h) for h in each)}

    def place(self, header: str) -> int | None:
        """The column of the sheet, from 0, that a header stands over."""
        if self.sheet is None:
            return None
        if unnamed := re.fullmatch(r"column (\d+)", header):
            return int(unnamed[1]) - 1
        titles = _texts(self.sheet, int(np.searchsorted(self.sheet.rows, self.table.header_row)))
        if header in titles:
            return titles.index(header)
        stem, _, count = header.removesuffix(")").rpartition(" (")
        places = [place for place, title in enumerate(titles) if title == stem]
        return places[int(count) - 1] if count.isdigit() and len(places) >= int(count) else None


def best_sheet(sheets: Sequence[Sheet], mapping: Mapping[str, str]) -> Found:
    """The one that says most about its tasks, and then the longest."""

    def score(found: Found) -> tuple[bool, ...] | tuple[bool | int, ...]:
        roles, task = found.roles, found.choice.columns.get("task", "")
        surely = min(PLANS.role("task").ranks(task), default=9) < 5
        signs = min(len(roles & SIGNS), 3)
        named = "task" in roles or "activity" in roles
        return not found.choice.issues, named, bool(roles & SIZES), surely, signs, len(found.table)

    return max((in_sheet(sheet, mapping) for sheet in sheets), key=score)


def in_sheet(sheet: Sheet, mapping: Mapping[str, str]) -> Found:
    recognise = partial(PLANS.recognise, mapping=mapping)
    at = int(np.searchsorted(sheet.rows, from_sheet(sheet, recognise).header_row))
    sheet, at = _with_joined_header(sheet, at, recognise)
    below = None
    if cut := _next_header(sheet, at, recognise):
        below = from_sheet(_rows(sheet, slice(cut, None)))
        sheet = _rows(sheet, slice(cut))
    table = from_sheet(sheet, recognise)
    if below:
        note = f"{table.label}: another table begins in row {below.header_row}; it holds no tasks."
        table = replace(table, notes=(*table.notes, note))
    return replace(in_table(table, mapping), sheet=sheet, below=below)


def in_table(table: Table, mapping: Mapping[str, str]) -> Found:
    choice = mapper.choose(table, PLANS, mapping)
    task = choice.columns.get("task")
    if "task" not in mapping and (not task or is_empty(table, task)):
        # The names may stand under no header, or beside a header that is merged over them.
        for header in (h for h in table.headers[:4] if h not in choice.used):
            column = profile(table, header)
            unnamed = re.fullmatch(r"column \d+", header) or header == table.headers[0]
            if unnamed and Holds.TEXT in column and Holds.IDS not in column and column.filled > 0.4:
                choice = mapper.choose(table, PLANS, {**mapping, "task": header})
                note = f'{table.label}: "{header}" is taken for the names of the tasks.'
                return Found(table, replace(choice, notes=(*choice.notes, note)))
    return Found(table, choice)


def _texts(sheet: Sheet, position: int) -> list[str]:
    return [as_text(clean(cell)) for cell in sheet.row(position)]


def _rows(sheet: Sheet, positions: slice | np.ndarray) -> Sheet:
    kept = np.arange(len(sheet.rows))[positions]
    widths = [sheet.widths[p] if p < len(sheet.widths) else len(sheet.columns) for p in kept[:99]]
    columns = [column.take(kept) for column in sheet.columns]
    return replace(sheet, rows=sheet.rows[kept], columns=columns, widths=widths)


def _meanings(titles: Sequence[str], recognise: Recognise) -> int:
    return len({recognise(title) for title in titles if title} - {None})


def _with_joined_header(sheet: Sheet, at: int, recognise: Recognise) -> tuple[Sheet, int]:
    """A header on two rows, such as Planned over Start and End, as one."""
    for top in (at, at - 1):
        if top < 0 or top + 2 >= len(sheet.rows) or sheet.rows[top + 1] - sheet.rows[top] > 1:
            continue
        pairs = list(zip(_texts(sheet, top), _texts(sheet, top + 1), strict=True))
        titles = [_joined(upper, lower, recognise) for upper, lower in pairs]
        holds_data = any(
            recognise(upper) and lower and not recognise(lower) and title == upper
            for (upper, lower), title in zip(pairs, titles, strict=True)
        )
        under = [lower for upper, lower in pairs if lower != upper]
        gains = _meanings(titles, recognise) > _meanings(_texts(sheet, at), recognise)
        if top == at:
            gains &= _meanings(under, recognise) > 1
        else:
            # A label of the title block, such as "Project:", is no part of the header.
            gains &= any(recognise(u) == "task" and not lower for u, lower in pairs)
        if gains and not holds_data:
            columns = [
                Cells.of(
                    objects(title if p == top + 1 else c for p, c in enumerate(cells.values()))
                )
                for cells, title in zip(sheet.columns, titles, strict=True)
            ]
            return _rows(
                replace(sheet, columns=columns), np.delete(np.arange(len(sheet.rows)), top)
            ), top
    return sheet, at


def _joined(upper: str, lower: str, recognise: Recognise) -> str:
    if not upper or not lower or upper == lower:
        return upper or lower
    return next((t for t in (f"{upper} {lower}", lower, upper) if recognise(t)), upper)


def _next_header(sheet: Sheet, at: int, recognise: Recognise) -> int | None:
    header = _texts(sheet, at)
    for position in (np.flatnonzero(np.diff(sheet.rows) > 1) + 1).tolist():
        if position <= at + 1 or position > 5_000:
            continue
        texts = _texts(sheet, position)
        if texts == header or any(re.search(r"\d", text) for text in texts):
            continue
        meanings = {recognise(text) for text in texts if text}
        if "rate" in meanings or (texts[:2] == header[:2] and all(texts[:2])):
            return int(position)
    return None
