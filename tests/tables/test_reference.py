"""docs/tables.md is generated. Refresh it with ``python -m tests.tables.test_reference``."""

from pathlib import Path

from workbench.formats.saving.template import holds, when_blank
from workbench.model.tables import SETTINGS, TABLES

PAGE = Path(__file__).parents[2] / "docs" / "tables.md"
INTRODUCTION = """\
# Tables

<!-- Generated from workbench/model/tables.py by `python -m tests.tables.test_reference`. -->

A study is a workbook with a sheet for each table, a folder with a CSV file for each, or a dict of
DataFrames. Only `activities` is always needed. `workbench template FILE.xlsx` writes a blank one.

Identifiers are text: `007` and `NA` stay as typed. Day 1 is the first working day. Unknown columns
and tables are kept and ignored. [Files](files.md) lists the ways in which a cell may be written.
"""


def listed(first_header, columns):
    lines = [f"| {first_header} | Holds | If blank | Meaning |", "| --- | --- | --- | --- |"]
    lines += [f"| `{c.name}` | {holds(c)} | {when_blank(c)} | {c.meaning} |" for c in columns]
    return "\n".join(lines) + "\n"


def reference():
    parts = [INTRODUCTION]
    for table in TABLES.values():
        key = ", ".join(f"`{name}`" for name in table.key)
        unique = f" No two rows share the same {key}." if key else ""
        parts += [f"## {table.name}\n\n{table.meaning}.{unique}\n", listed("Column", table.columns)]
        if table.name == "settings":
            parts.append(listed("Key", SETTINGS.values()))
    return "\n".join(parts)


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == reference(), __doc__


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
