"""A blank study workbook, and the words that explain each column."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from workbench.formats.plans.sources import HELP_SHEET
from workbench.formats.saving.workbook_writer import new_workbook
from workbench.model.errors import InputError, Issue
from workbench.model.tables import SETTINGS, TABLES, Column, Kind, Table

_LAST_ROW = 9_999
_INTRODUCTION = (
    "Fill in the sheets that you need; only activities is always needed.",
    "Dark headers are required. Any other column may stay blank.",
    "A point in time is a date or a working-day number; day 1 is the first working day.",
)


def holds(column: Column) -> str:
    return ", ".join(column.choices) or column.kind.value


def when_blank(column: Column) -> str:
    if column.required:
        return "required"
    if isinstance(column.default, bool):
        return str(column.default).lower()
    return "" if column.default is None else str(column.default)


def write_template(path: str | os.PathLike[str]) -> Path:
    """Write a blank study workbook with help for each column. It never overwrites a file."""
    if Path(path).suffix.lower() != ".xlsx":
        raise InputError(
            Issue("a template is a workbook", "End its name in .xlsx.", file=str(path))
        )
    if os.path.lexists(path):
        raise InputError(Issue("it already exists", "Choose another name.", file=str(path)))
    with new_workbook(path) as workbook:
        _add_help(workbook)
        for table in TABLES.values():
            _add_table(workbook, table)
    return Path(path)


def _add_help(workbook: Any) -> None:
    sheet = workbook.add_worksheet(HELP_SHEET)
    bold = workbook.add_format({"bold": True})
    for place, width in enumerate((20, 28, 12, 80)):
        sheet.set_column(place, place, width)
    sheet.write_column(0, 0, _INTRODUCTION)
    row = len(_INTRODUCTION)
    for table in TABLES.values():
        sheet.write_row(row + 1, 0, (table.name, "holds", "if blank", table.meaning), bold)
        row += 2
        for column in SETTINGS.values() if table.name == "settings" else table.columns:
            sheet.write_row(
                row, 0, (column.name, holds(column), when_blank(column), column.meaning)
            )
            row += 1


def _add_table(workbook: Any, table: Table) -> None:
    sheet = workbook.add_worksheet(table.name)
    required = workbook.add_format({"bold": True, "bg_color": "#1F3A5F", "font_color": "white"})
    optional = workbook.add_format({"bg_color": "#DDE5EE"})
    # As text, an identifier such as 007 keeps its zeros.
    text = workbook.add_format({"num_format": "@"})
    sheet.freeze_panes(1, 0)
    for place, column in enumerate(table.columns):
        as_typed = column.kind is Kind.TEXT and table.name != "settings"
        sheet.set_column(place, place, 18, text if as_typed else None)
        sheet.write_string(0, place, column.name, required if column.required else optional)
        sheet.write_comment(0, place, f"{column.meaning}. Holds: {holds(column)}.")
        sheet.data_validation(1, place, _LAST_ROW, place, _prompt(column))
    if table.name == "settings":
        for row, column in enumerate(SETTINGS.values(), start=1):
            sheet.write_string(row, 0, column.name)
            if column.name == "timing":
                sheet.write_string(row, 1, "hours")
            sheet.write_comment(row, 0, f"{column.meaning}. Holds: {holds(column)}.")


def _prompt(column: Column) -> dict[str, Any]:
    choices = list(column.choices) or (["true", "false"] if column.kind is Kind.FLAG else [])
    rule = {"validate": "list", "source": choices} if choices else {"validate": "any"}
    return {**rule, "input_title": column.name, "input_message": column.meaning}
