"""Opening a study, whatever form it has."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from workbench.formats.mapping.plan_roles import checked_mapping
from workbench.formats.own_readers import has_own_reader, read_own
from workbench.formats.plans import sources
from workbench.formats.plans.as_of import as_it_stood, known_by
from workbench.formats.plans.joining import with_timesheets
from workbench.formats.plans.opening import Opener
from workbench.formats.plans.request import Account, Request
from workbench.formats.saving.template import write_template
from workbench.formats.sheets.parser import Options
from workbench.model.errors import InputError, Issue
from workbench.model.notes import Note, Option, Phrase
from workbench.model.study import Study

__all__ = ["load_history", "load_study", "open_study", "request", "write_template"]

Source: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | Study
Timesheets: TypeAlias = str | os.PathLike[str] | pd.DataFrame
LIST_OPTIONS = Phrase(Option("mapping"), ", ", Option("unit"), " and ", Option("hours_per_point"))
_MOST_HOURS_PER_POINT = 1000


def load_study(
    source: Source,
    *,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    mapping: Mapping[str, str | None] | None = None,
    unit: str | None = None,
    timesheets: Timesheets | Iterable[Timesheets] | None = None,
    hours_per_point: float | None = None,
    as_of: dt.date | str | None = None,
    focus: float | None = None,
    count_as: str | None = None,
) -> Study:
    """Read and validate a study. Every problem found is raised in one ``InputError``.

    Parameters
    ----------
    source
        A task list or a tracker's export, a workbook, a folder of CSV files, a Microsoft Project
        or research file, a plan saved as JSON, or a dict of DataFrames.
    date_order, decimal
        ``"dmy"`` or ``"mdy"``, and ``"point"`` or ``"comma"``, where a file does not show which.
    encoding
        Of text files, such as ``"cp1250"``, where the guess is wrong.
    mapping
        For a task list, role to header, such as ``{"person": "Who"}``. Other roles are guessed, and
        ``""`` leaves one unread. ``"sheet"`` names the sheet of a workbook.
    unit
        Of the plain numbers in a task list's estimates, such as ``"days"``.
    timesheets
        One or more files or DataFrames of past work, as :func:`workbench.ingest` reads them.
    hours_per_point
        What a story point stands for. By default it is learnt from the history.
    as_of
        Read the files as they stood at the end of that day, and plan from the next working day.
    focus
        The setting of that name: the share of the team's time that goes to this plan.
    count_as
        The setting of that name, such as ``"Support=work; INT-1=leave"``.
    """
    options = Options.checked(date_order, decimal, unit, encoding, as_of)
    asked = request(options, mapping, timesheets, hours_per_point)
    return open_study(source, replace(asked, focus=focus, count_as=count_as), Account())


def request(
    options: Options,
    mapping: Mapping[str, str | None] | None = None,
    timesheets: Timesheets | Iterable[Timesheets] | None = None,
    hours_per_point: float | None = None,
) -> Request:
    """The keywords of ``load_study``, checked, and with the timesheets read."""
    if hours_per_point is not None and not 0 < hours_per_point <= _MOST_HOURS_PER_POINT:
        cause = f"a story point cannot be {hours_per_point:g} hours"
        raise InputError(
            Issue(cause, Phrase("Give ", Option("hours_per_point"), " a number such as 4."))
        )
    roles = dict(mapping or {})
    sheet = roles.pop("sheet", None) or ""
    asked = Request(options, checked_mapping(roles), sheet, hours_per_point)
    files = [] if timesheets is None else timesheets
    single = isinstance(files, str | os.PathLike | pd.DataFrame) or hasattr(files, "skipped")
    listed: list[Any] = [files] if single else list(files)  # type: ignore[arg-type]
    return _with_history(asked, listed) if listed else asked


def _with_history(asked: Request, files: list[Any]) -> Request:
    # Timesheets may themselves come from a study.
    from workbench.formats.timesheets.ingest import Ingested, ingest

    options = asked.options
    try:
        read = ingest(
            [each.table if isinstance(each, Ingested) else each for each in files],
            date_order=options.date_order,
            decimal=options.decimal,
            encoding=options.encoding,
        )
    except InputError as error:
        raise InputError(map(_for_ingest, error.issues)) from None
    skipped = ["workbench ingest lists the rows that are not used."] * bool(len(read.skipped))
    notes = (Note("timesheets", " ".join(["Timesheets:", read.summary(), *skipped])), *read.remarks)
    return replace(asked, timesheets=known_by(read.table, options.as_of), remarks=notes)


def _for_ingest(issue: Issue) -> Issue:
    if any(option.name in ("mapping", "unit", "person") for option in Phrase(issue.mend).options):
        own = " Give that to workbench ingest once; here it would apply to the plan."
        return replace(issue, mend=Phrase(issue.mend, own))
    return issue


def open_study(source: Source, asked: Request, account: Account) -> Study:
    """As ``load_study``; ``account`` is told how the file was read."""
    opener = _opener(source, asked, account)
    study = _whole(opener, asked) if isinstance(opener, Study) else opener.study()
    study = study if asked.focus is None else study.with_settings(focus=asked.focus)
    study = study.with_settings(count_as=asked.count_as) if asked.count_as else study
    return as_it_stood(study, asked.options.as_of) if asked.options.as_of else study


def load_history(
    source: Source | pd.DataFrame, options: Options, mapping: Mapping[str, str | None] | None
) -> Study | tuple[pd.DataFrame, tuple[Note, ...]]:
    """An export's ``issue_history`` and the notes on it, or else the study that a file holds."""
    tables = {"activities": source} if isinstance(source, pd.DataFrame) else source
    opener = _opener(tables, request(options, mapping), Account())
    return opener if isinstance(opener, Study) else opener.history()


def _opener(source: Source, asked: Request, account: Account) -> Opener | Study:
    """The study itself, where there are no columns to map."""
    if isinstance(source, Study):
        return source
    if isinstance(source, Mapping):
        return Opener(sources.from_frames(source), asked, account, "Study", None)
    if not isinstance(source, str | os.PathLike):
        mend = 'Give a path, or a dict such as {"activities": frame}.'
        raise InputError(Issue(f"a {type(source).__name__} is not a study", mend))
    path, encoding = Path(source), asked.options.encoding
    if has_own_reader(path):
        return read_own(path)
    if os.path.isdir(path):
        found, name = sources.from_folder(path, encoding), path.resolve().name
    else:
        found, name = sources.from_file(path, encoding), path.stem
    return Opener(found, asked, account, name, path)


def _whole(study: Study, asked: Request) -> Study:
    """A study that has no columns to map."""
    if asked.mapping or asked.sheet or asked.options.unit or asked.hours_per_point:
        raise InputError(
            Issue(Phrase(LIST_OPTIONS, " are for task lists, and this is none"), "Leave them out.")
        )
    if not len(asked.timesheets):
        return study
    return with_timesheets(study, asked.timesheets).noting(*asked.remarks)
