"""``skills`` as people by skills, and ``absences`` as people by days."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from workbench.formats.mapping import headers
from workbench.formats.sheets import flags, numbers
from workbench.formats.sheets.cells import as_text
from workbench.formats.sheets.parser import Parser
from workbench.formats.sheets.table import Table
from workbench.formats.sheets.totals import without_totals
from workbench.formats.timesheets import grids
from workbench.model.errors import Issue
from workbench.model.tables import Kind

Unfolded = tuple[pd.DataFrame, list[Issue]]


def _level(cell: Any) -> float:
    """0 for no, and NaN for a cell that is neither a level nor yes or no."""
    if cell in ("", "-"):
        return 0
    readings = [n for n in numbers.number(cell) if n is not None and n >= 0]
    answer = flags.flag(cell)
    return min(readings) if readings else np.nan if answer is None else float(answer)


def _marks(table: Table, columns: list[str]) -> np.ndarray:
    levels = [table[header].map(_level).values().astype(float) for header in columns]
    return np.column_stack(levels)


def _person_header(name: str, table: Table) -> str:
    return headers.match(name, table)[0].get("person", table.headers[0])


def unfold(name: str, table: Table, parser: Parser) -> Unfolded | None:
    """The table in its usual form, if it is a matrix."""
    if name not in ("skills", "absences") or len(table.headers) < 2 or not len(table):
        return None
    person = _person_header(name, table)
    columns = [header for header in table.headers if header != person]
    if any(headers.column_named(name, header) for header in columns):
        return None
    if name == "skills" and len(set(table[person].texts())) < len(table):
        # A person on several rows means the usual form, with misspelt headers.
        return None
    if name == "absences":
        columns = [header for header in columns if grids.is_dated(header) or header.isdigit()]
    else:
        # A column of words only, such as a job title, is no skill.
        columns = [h for h in columns if any(c != "" and _level(c) >= 0 for c in table[h].distinct)]
    if not columns:
        return None
    kinds = {person: Kind.TEXT} | dict.fromkeys(columns, Kind.NUMBER)
    table = without_totals(table, kinds, person, trust_label=True)
    parser.remarks += [*table.remarks, *table.aside_notes()]
    if ignored := [h for h in table.headers if h != person and h not in columns]:
        text = f"these columns are not read: {', '.join(ignored)}."
        parser.remarks.append(table.note("unused-columns", text, columns=ignored))
    people = table[person].texts()
    marks = _marks(table, columns)
    wrong = np.isnan(marks) | (~np.isin(marks, (0, 1)) if name == "absences" else False)
    mend = "Write 1 for away and 0 for free." if name == "absences" else "Write a level, or 0."
    issues = [
        table.issue(f'"{as_text(table[columns[c]][p])}" is not understood', mend, columns[c], p)
        for p, c in zip(*np.nonzero(wrong), strict=True)
    ]
    issues += [
        table.issue("it is blank", "Name the person.", person, p)
        for p in np.flatnonzero(people == "").tolist()
    ]
    marks[wrong | (people == "")[:, None]] = 0
    if name == "skills":
        text = "read as people by skills; 0 or blank is no skill."
        parser.remarks.append(table.note("skills-matrix", text))
        at, skill = np.nonzero(marks)
        rows = {"person": people[at], "skill": np.array(columns)[skill], "level": marks[at, skill]}
        frame = pd.DataFrame(rows)
    else:
        parser.remarks.append(table.note("absence-matrix", "read as people by days; 1 is away."))
        frame = _stretches(people, _days(table, columns, parser), marks > 0, parser)
    return frame, [replace(issue, table=name) for issue in issues]


def _days(table: Table, columns: list[str], parser: Parser) -> list[Any]:
    dated = [header for header in columns if grids.is_dated(header)]
    found = dict(zip(dated, grids.header_dates(table, dated, parser), strict=True)) if dated else {}
    return [found[header] if header in found else int(header) for header in columns]


def _stretches(
    people: np.ndarray, days: list[Any], away: np.ndarray, parser: Parser
) -> pd.DataFrame:
    """Marked days, joined where no working day lies between them."""
    calendar = parser.calendar
    if calendar.start_date is None:
        calendar = replace(calendar, start_date=next((d for d in days if type(d) is not int), None))
    begins = [day and calendar.start_offset(day) for day in days]
    ends = [day and calendar.end_offset(day) for day in days]
    rows: list[list[Any]] = []
    last = (-1, -1)
    for position, column in zip(*np.nonzero(away), strict=True):
        if last == (position, column - 1) and begins[column] == ends[column - 1]:
            rows[-1][2] = days[column]
        else:
            rows.append([people[position], days[column], days[column]])
        last = (position, column)
    return pd.DataFrame(rows, columns=["person", "start", "end"], dtype=object)
