"""Opening a study, whatever form it has."""

from __future__ import annotations

import importlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from workbench.formats.plans import sources
from workbench.formats.plans.typed import StudyReader
from workbench.formats.saving.template import write_template
from workbench.formats.saving.upgrading import saved_study
from workbench.formats.sheets.parser import Options
from workbench.model.errors import InputError, Issue
from workbench.model.study import Study

__all__ = ["has_own_reader", "load_study", "write_template"]

_READERS = {
    **dict.fromkeys((".sm", ".mm", ".def", ".rcp", ".sch", ".rcmp"), "research.read_research"),
    ".xml": "msproject.read_project",
    **dict.fromkeys((".mpp", ".gan", ".xer"), "native.read_native"),
    ".json": "saving.plan_json.load_study_of_plan",
}


def has_own_reader(path: Path) -> bool:
    """Whether a file holds a study in some other form than tables."""
    return path.suffix.lower() in _READERS and not os.path.isdir(path)


def load_study(
    source: str | os.PathLike[str] | Mapping[str, Any] | Study,
    *,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Study:
    """Read and validate a study. Every problem found is raised in one ``InputError``.

    Parameters
    ----------
    source
        A workbook, a folder of CSV files, one CSV file of activities, a Microsoft Project or
        research file, a plan saved as JSON, or a dict of DataFrames.
    date_order, decimal
        ``"dmy"`` or ``"mdy"``, and ``"point"`` or ``"comma"``, where a file does not show which.
    encoding
        Of text files, such as ``"cp1250"``, where the guess is wrong.
    """
    if isinstance(source, Study):
        return source
    options = Options.checked(date_order, decimal, encoding=encoding)
    if isinstance(source, Mapping):
        return _study(sources.from_frames(source), options, "Study")
    if not isinstance(source, str | os.PathLike):
        mend = 'Give a path, or a dict such as {"activities": frame}.'
        raise InputError(Issue(f"a {type(source).__name__} is not a study", mend))
    path = Path(source)
    if has_own_reader(path):
        module, function = _READERS[path.suffix.lower()].rsplit(".", 1)
        study: Study = getattr(importlib.import_module(f"workbench.formats.{module}"), function)(
            path
        )
        return study
    if os.path.isdir(path):
        return _study(sources.from_folder(path, encoding), options, path.resolve().name, path)
    return _study(sources.from_file(path, encoding), options, path.stem, path)


def _study(found: sources.Sources, options: Options, name: str, path: Path | None = None) -> Study:
    if found.issues:
        raise InputError(found.issues)
    read = StudyReader(found.tables, options)
    files = {"activities": str(path or "")} | {n: table.file for n, table in found.tables.items()}
    try:
        return saved_study(
            {**read.frames, **read.others, **found.others},
            found.version,
            name=name,
            files=files,
            notes=dict.fromkeys((*found.notes, *read.notes)),
            unread=read.unread,
        )
    except InputError as error:
        raise InputError(i for i in error.issues if not read.follows_from_header(i)) from None
