"""A workbook holds no notes, yet a report must say what its import assumed: they lie beside it."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from workbench.formats.saving.atomic import write_text
from workbench.formats.saving.upgrading import study_note
from workbench.formats.studies import load_study
from workbench.model.notes import Note
from workbench.model.study import Study

_AS_DATA, _AS_TEXT = ".notes.json", ".notes.txt"


def keep_notes(workbook: Path, notes: Sequence[Note]) -> None:
    if notes:
        content = json.dumps([note.to_dict() for note in notes], default=np.generic.item)
        write_text(workbook.with_suffix(_AS_DATA), content, keep=False)
    else:
        workbook.with_suffix(_AS_DATA).unlink(missing_ok=True)
    workbook.with_suffix(_AS_TEXT).unlink(missing_ok=True)


def kept_notes(workbook: Path) -> list[Note]:
    """Up to format version 2 they were lines of text."""
    if (text := workbook.with_suffix(_AS_TEXT)).exists():
        return list(map(study_note, text.read_text("utf-8", errors="replace").splitlines()))
    if not (data := workbook.with_suffix(_AS_DATA)).exists():
        return []
    try:
        return list(map(Note.from_dict, json.loads(data.read_bytes())))
    except (ValueError, LookupError, TypeError):
        return [Note("notes-lost", f"{data.name} is damaged, so what was assumed is not known.")]


def with_kept_notes(workbook: Path) -> Study:
    study = load_study(workbook)
    return study.with_notes(dict.fromkeys((*kept_notes(workbook), *study.remarks)))
