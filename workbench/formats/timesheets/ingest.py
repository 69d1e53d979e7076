"""Timesheet exports to a ``timesheets`` table, with an account of every row."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from workbench.formats.mapping import mapper, memory
from workbench.formats.mapping.headers import table_named
from workbench.formats.mapping.timesheet_layouts import TIMESHEETS
from workbench.formats.own_readers import has_own_reader, read_own
from workbench.formats.sheets import dates
from workbench.formats.sheets.cells import clean
from workbench.formats.sheets.parser import Options, Parser
from workbench.formats.sheets.sheet import Sheet
from workbench.formats.sheets.table import Table, from_frame
from workbench.formats.sheets.workbooks import read_sheets
from workbench.formats.timesheets import entries, owners, people
from workbench.formats.timesheets.columns import (
    ROLES,
    best_header,
    choose_columns,
    lacks_only_person,
    table_of,
)
from workbench.formats.timesheets.ingested import SKIPPED, Ingested
from workbench.formats.timesheets.merging import merged
from workbench.formats.timesheets.workbooks import sheets_of_bookings
from workbench.model.errors import InputError, Issue
from workbench.model.naming import named_study
from workbench.model.notes import Note, Option, Phrase
from workbench.model.study import Study

__all__ = ["Ingested", "Inspection", "ingest", "inspect"]

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame | Study
_PREVIEW_ROWS = 20


@dataclass(frozen=True, eq=False)
class Inspection:
    """A first look at a file. ``issues`` say which roles still need a column.

    ``remembered`` is the part of ``mapping`` that the user gave for an earlier file.
    """

    headers: list[str]
    mapping: dict[str, str]
    preview: pd.DataFrame
    issues: tuple[Issue, ...]
    remembered: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class _Request:
    """What the user said of the files, now or when they last had these headers."""

    mapping: dict[str, str]
    options: Options
    person: str = ""
    forget: bool = False
    remarks: tuple[Note, ...] = ()

    def recalled(self, table: Table) -> _Request:
        if self.mapping or self.forget:
            return self
        kept = memory.recall(table, TIMESHEETS)
        options = replace(self.options, unit=self.options.unit or kept.unit)
        return replace(self, mapping=kept.mapping, options=options, remarks=kept.remarks)

    def choose(self, table: Table) -> mapper.Choice:
        return choose_columns(table, self.mapping, own_log=bool(self.person))


def inspect(source: Source, *, encoding: str | None = None) -> Inspection:
    """The headers, the guessed mapping and the first rows. Unclear columns are no error."""
    request = _Request({}, Options(encoding=encoding))
    table = _tables(source, request)[0]
    request = request.recalled(table)
    choice = request.choose(table)
    preview = table.take(np.arange(min(len(table), _PREVIEW_ROWS))).frame().fillna("")
    return Inspection(table.headers, choice.columns, preview, choice.issues, request.mapping)


def ingest(
    source: Source | Iterable[Source],
    *,
    mapping: Mapping[str, str | None] | None = None,
    date_order: str | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    hours_per_day: float = 8,
    person: str | None = None,
    forget: bool = False,
) -> Ingested:
    """Read one or more timesheet exports.

    Parameters
    ----------
    source
        A file, a DataFrame, or several. A study gives its ``timesheets``.
    mapping
        Role to header, such as ``{"person": "Who"}``. Other roles are guessed; ``""`` unmaps one.
        It is remembered for the next file with the same headers.
    date_order, decimal
        ``"dmy"`` or ``"mdy"``, and ``"point"`` or ``"comma"``, where a file does not show which.
    unit
        Of plain numbers in the hours column, such as ``"minutes"``; it overrides the header.
    encoding
        Of a text file, such as ``"cp1250"``, where the guess is wrong.
    hours_per_day
        What ``1d`` stands for.
    person
        Whose own log it is. ``"{file}"`` and ``"{sheet}"`` stand for the name of each.
    forget
        Drop the mapping that is remembered for these headers, and remember none.
    """
    options = Options.checked(date_order, decimal, unit, encoding)
    if not 0 < hours_per_day <= 24:
        raise InputError(Issue(f"a day cannot have {hours_per_day:g} hours", "Enter up to 24."))
    request = _Request(TIMESHEETS.checked(mapping), options, clean(str(person or "")), forget)
    single = isinstance(source, str | os.PathLike | pd.DataFrame | Study)
    sources: Any = [source] if single else source
    tables = [table for each in sources for table in _tables(each, request)]
    if not tables:
        raise InputError(Issue("no timesheet was given", "Name at least one file."))
    notes: list[Note] = []
    parts = []
    for table in tables:
        if forget:
            memory.forget(table, TIMESHEETS)
        asked = request.recalled(table)
        parser = Parser(asked.options, notes, hours_per_day)
        parts.append(_read(table, asked, parser, clocked=len(tables) > 1))
    read = merged(parts, [table.label for table in tables], notes)
    for table in () if forget else tables:
        memory.remember(table, TIMESHEETS, request.mapping, options.unit)
    return read


def _study_at(path: Path, given: Options) -> Study:
    """Of a file with its own reader, or of a folder. Most runs never load the plan readers."""
    from workbench.formats.plans import opening, sources
    from workbench.formats.plans.request import Account, Request

    if has_own_reader(path):
        return read_own(path)
    asked = Request(Options.checked(given.date_order, given.decimal))
    return opening.Opener(sources.from_folder(path, None), asked, Account(), "", path).study()


def _tables(source: Source, request: _Request) -> list[Table]:
    if isinstance(source, pd.DataFrame):
        return [from_frame(source)]
    if isinstance(source, Study):
        return [from_frame(source.timesheets, "timesheets")]
    path = Path(source)
    if has_own_reader(path) or os.path.isdir(path):
        study = _study_at(path, request.options)
        if path.suffix.lower() in (".xml", ".mpp", ".gan", ".xer"):
            # A Unique ID means nothing outside its own file.
            study = named_study(study)
        return [replace(from_frame(study.timesheets, "timesheets"), file=str(path))]
    sheets = [sheet for sheet in read_sheets(path, request.options.encoding) if len(sheet.rows)]
    if not sheets:
        raise InputError(Issue("it is empty", "Export it again.", file=str(path)))
    sheets = [sheet for sheet in sheets if table_named(sheet.name) == "timesheets"] or sheets
    tables = [_table(sheet, request) for sheet in sheets]
    if len(tables) == 1:
        return tables
    return sheets_of_bookings(tables, lambda table: request.recalled(table).choose(table))


def _table(sheet: Sheet, request: _Request) -> Table:
    table = table_of(sheet, request.mapping)
    if "person" not in request.mapping and lacks_only_person(request.recalled(table).choose(table)):
        return owners.with_owners(table, sheet)
    return table


def _read(table: Table, request: _Request, parser: Parser, *, clocked: bool) -> Ingested:
    choice = request.choose(table)
    if choice.issues:
        raise InputError(choice.issues)
    parser.remarks += request.remarks
    read = entries.read_entries(table, choice, parser, request.person, rough_dates=True)
    table = read.table
    parser.remarks += [*table.remarks, *choice.remarks, *mapper.unused_notes(table, read.unused)]
    if people.is_assignee(read.columns["person"]):
        said = "all time on an issue is credited to its assignee."
        parser.remarks.append(table.note("spent-by-assignee", said))
    for role in ("estimate", "finished"):
        if faults := list(read.faults[role].values()):
            text = f"{len(faults)} left blank, first in row {faults[0].row}: {faults[0].cause}"
            parser.note("unreadable-cells", table, read.columns[role], text)
    unusable = read.faults["date"] | read.faults["hours"] | read.faults["person"]
    reasons = [*table.aside.items(), *((issue.row, issue.cause) for issue in unusable.values())]
    name = table.label if table.file else ""
    skipped = pd.DataFrame([(name, *reason) for reason in sorted(reasons)], columns=SKIPPED)
    frame = read.frame.assign(clock=_start_times(table)) if clocked else read.frame
    if unusable:
        frame = frame.iloc[np.delete(np.arange(len(frame)), list(unusable))]
    if unusable and not len(frame):
        first = [unusable[position] for position in sorted(unusable)[:10]]
        mend = Phrase("If a column was taken wrongly, name it with ", Option.column("ROLE"), ".")
        if read.faults["date"]:
            mend = Phrase(mend, " To read it without dates, give ", Option.column("date", ""), ".")
        mend = Phrase(mend, *(Phrase(" ", note.text) for note in request.remarks))
        raise InputError([table.issue("no row can be used", mend), *first])
    order = (*ROLES, *TIMESHEETS.names)
    columns = {role: read.columns[role] for role in order if role in read.columns}
    return Ingested(frame, columns, skipped, unused_columns=tuple(read.unused))


def _start_times(table: Table) -> np.ndarray | int:
    """They tell two like bookings of one day apart."""
    if header := best_header(table, "start"):
        return table[header].map(lambda c: (dates.time_of_day(c) or (0,))[0]).values().astype(float)
    return 0
