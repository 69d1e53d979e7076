"""The user's own data, kept in ``my_work/`` so that it carries from notebook to notebook."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from workbench.formats.saving.csv_writer import write_csv
from workbench.formats.saving.save import save
from workbench.formats.studies import load_study
from workbench.formats.timesheets.ingest import ingest
from workbench.model.errors import InputError, Issue, nearest
from workbench.model.naming import identified, named_study
from workbench.model.study import Study
from workbench.questions.catalogue import QUESTIONS, fitting
from workbench.reporting.blocks import counted
from workbench.samples.shipped import shipped
from workbench.workspace.ask import Ask, load_ask, save_ask
from workbench.workspace.earlier import Earlier, own_name
from workbench.workspace.kept_export import Export, KeptExport
from workbench.workspace.kept_notes import keep_notes, kept_notes, with_kept_notes
from workbench.workspace.kept_week import KeptWeek

_SAMPLES = {
    "schedule": ("schedule", "Web shop release"),
    "roadmap": ("roadmap", "Product roadmap"),
    "size": ("size", "Web shop team"),
    "support": ("support", "Platform upgrade"),
}
FACTORY = ("factory", "Software factory")
SOFTWARE = ("software", "Software team")
_MOST_NAMED = 5


@dataclass(frozen=True)
class Opened:
    """``unmatched`` is an uploaded history that lies unused, as it names nobody in the study."""

    study: Study
    source: str
    warnings: tuple[str, ...] = ()
    uses_upload: bool = False
    unmatched: pd.DataFrame | None = None
    is_own: bool = False


class Workspace:
    """``usual`` is the sample, by folder and title, where no question asks for another."""

    def __init__(self, folder: Path, usual: tuple[str, str] = FACTORY) -> None:
        self._usual = usual
        self._last_read: tuple[object, Study] | None = None
        self.folder = folder.resolve()
        self.work = self.folder / "my_work"
        self.timesheets = self.work / "timesheets.csv"
        self.scenarios = self.work / "scenarios"
        self.earlier = Earlier(self.work / "earlier")
        self.week = KeptWeek(self.work)
        self.export = KeptExport(self.work)
        self._asked = self.work / "asked"
        self._marker = self.work / "use_sample"

    @property
    def study_file(self) -> Path | None:
        # Excel keeps a lock file, whose name starts with ~$, beside an open workbook.
        files = (path for path in self.work.glob("study/*.xlsx") if path.name[0] not in "~.")
        return max(files, key=lambda path: path.stat().st_mtime, default=None)

    @property
    def has_work(self) -> bool:
        return bool(self.timesheets.exists() or self.study_file or self.export.record.exists())

    @property
    def in_use(self) -> bool:
        return self.has_work and not self._marker.exists()

    def state(self) -> object:
        """A value that changes whenever the data in use does."""
        files = (self.study_file, self.timesheets, self.export.record)
        return self.in_use, [(p, p.stat().st_mtime_ns) for p in files if p and p.exists()]

    def export_in_use(self, *, for_flow: bool = False) -> Export | None:
        """The one that the study was made of, or one that is kept for its flow."""
        export, path = self.export.read() if self.in_use else None, self.study_file
        if export is None or (export.aside and not for_flow):
            return None
        return export if export.study in ("", path and path.name) else None

    def unsaved(self, what: str, study: Study) -> Path:
        """Where work on screen waits, so that it outlasts a reload or a restart."""
        return self.work / "unsaved" / f"{what} {file_name(study.name)}.json"

    def questions(self) -> tuple[str | None, ...]:
        """Those that the data in use can answer, after None, which lets it choose."""
        own = self.own()
        return (None, *(fitting(own) if own else QUESTIONS))

    def ask(self, questions: Sequence[str | None] = (None, *QUESTIONS)) -> Ask:
        """What the user last asked of this data, if it was one of these; else the first of them."""
        for question in questions:
            path = self._ask_file(question)
            if path.exists() and (kept := load_ask(path)).question == question:
                return kept
        return Ask(questions[0])

    def keep_ask(self, ask: Ask) -> None:
        save_ask(ask, self._ask_file(ask.question))

    def asks(self) -> object:
        """A value that changes whenever an ``Ask`` does."""
        return {path: path.read_bytes() for path in self._asked.glob("[!.]*")}

    def _ask_file(self, question: str | None) -> Path:
        own = self.own(question)
        return self._asked / f"{file_name(own.name) if own else self._usual[0] + '.sample'}.json"

    def use(self, own: bool) -> None:
        """Switch between the user's data and the sample; nothing is deleted."""
        self._marker.unlink(missing_ok=True) if own else self._marker.touch()

    def sample(self, name: str) -> Path:
        beside = self.folder / "sample_data" / name
        return beside if beside.exists() else shipped("sample_data") / name

    def open(self, question: str | None = None) -> Opened:
        """The user's study if it can answer the question, else the sample for that question."""
        if study := self.own(question):
            return self._with_history(Opened(study, f"Your study: {study.name}", is_own=True))
        warnings: tuple[str, ...] = ()
        if study := self.own():
            warnings = (
                f'Your study lacks what "{question}" needs, so this is the sample. '
                f"It can answer: {', '.join(fitting(study))}.",
            )
        if question:
            choices = [_SAMPLES.get(question, FACTORY)]
        else:
            choices = [self._usual, FACTORY] if self._has_history else [self._usual]
        samples = [self._open_sample(*choice, warnings) for choice in dict.fromkeys(choices)]
        return max(samples, key=_people_with_history)

    def own(self, question: str | None = None) -> Study | None:
        """The user's study, if it is in use and can answer the question."""
        study = self._read(path) if self.in_use and (path := self.study_file) else None
        return study if study and (question is None or question in fitting(study)) else None

    def _read(self, path: Path) -> Study:
        """Once for each save: a tracker's history makes a long workbook."""
        stamp = (path, path.stat().st_mtime_ns, path.stat().st_size)
        if self._last_read is None or self._last_read[0] != stamp:
            self._last_read = (stamp, named_study(with_kept_notes(path)))
        return self._last_read[1]

    @property
    def _has_history(self) -> bool:
        return self.in_use and self.timesheets.exists()

    def _open_sample(self, folder: str, name: str, warnings: tuple[str, ...]) -> Opened:
        study = load_study(self.sample(folder)).with_name(name)
        opened = Opened(study, f"Sample study: {name} (generated data)", warnings)
        return self._with_history(opened) if study.has("timesheets") else opened

    def _with_history(self, opened: Opened) -> Opened:
        if not self._has_history:
            return opened
        study, history = opened.study, ingest(self.timesheets).table
        history = history.assign(person=identified(study.people, history["person"]))
        people = study.facts.people
        strangers = [name for name in history["person"].unique() if name not in people]
        if people and len(strangers) == history["person"].nunique():
            warning = (
                f"Nobody in your timesheets ({_with_near_matches(strangers, study)}) is in this "
                "study, so they do not shape its forecasts yet. Upload your own plan, or build "
                'one with "Start a study from my timesheets".'
            )
            return replace(opened, warnings=(*opened.warnings, warning), unmatched=history)
        warnings = opened.warnings
        if people and strangers:
            warnings += (
                f"In your timesheets but not in this study: {_with_near_matches(strangers, study)}."
                " Their past work still informs the forecasts, but they get no new work.",
            )
        source = f"{opened.source}, with your timesheets ({counted(len(history), 'row')})"
        joined = study.with_tables(timesheets=history)
        return replace(opened, study=joined, source=source, warnings=warnings, uses_upload=True)

    def keep_timesheets(self, history: pd.DataFrame) -> None:
        self._replace(self.timesheets, self.timesheets, lambda path: write_csv(history, path))

    def keep_edits(self, opened: Opened, study: Study) -> Path:
        """Make an edited study the user's. Uploaded timesheets stay apart, to serve other plans."""
        if not opened.uses_upload:
            return self.keep_study(study)
        path = self.keep_study(study.with_tables(timesheets=()))
        if not study.has("timesheets"):
            self.forget_timesheets()
        elif not study.timesheets.equals(opened.study.timesheets):
            self.keep_timesheets(study.timesheets)
        return path

    def keep_study(self, study: Study) -> Path:
        path = self._study_path(study.name)
        self._replace(self.study_file, path, lambda scratch: save(study, scratch))
        keep_notes(path, study.remarks)
        return path

    def bring_back(self, kept: Path) -> None:
        """Make an earlier study the one in use; the present one joins the earlier ones."""
        path = self._study_path(own_name(kept))
        self._replace(self.study_file, path, lambda scratch: shutil.copyfile(kept, scratch))
        keep_notes(path, kept_notes(kept))
        self.export.forget()

    def forget_timesheets(self) -> None:
        if self.timesheets.exists():
            self.earlier.keep(self.timesheets)
            self.timesheets.unlink()

    def _study_path(self, name: str) -> Path:
        return self.work / "study" / f"{file_name(name)}.xlsx"

    def _replace(self, old: Path | None, new: Path, write: Callable[[Path], object]) -> None:
        """The old file is touched only once the new one is whole, and a copy of it is kept."""
        new.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self.work, prefix=".") as folder:
            write(scratch := Path(folder) / new.name)
            kept = self.earlier.keep(old) if old and old.exists() else None
            try:
                os.replace(scratch, new)
                if old and kept and not old.samefile(new):
                    old.unlink()
            except OSError as error:
                cause = f"it cannot be replaced ({error.strerror or error})"
                fix = "Close it in other programs."
                raise InputError(Issue(cause, fix, file=(old or new).name)) from error
        if old and kept:
            keep_notes(kept, kept_notes(old))
            keep_notes(old, ())
        self.use(True)


def _people_with_history(opened: Opened) -> int:
    known = opened.study.facts.people.keys()
    return len(known & set(opened.study.timesheets["person"])) if opened.uses_upload else 0


def file_name(title: str) -> str:
    """A title as a file name that every system accepts."""
    return re.sub(r"[^\w\- ]+", "_", title).strip()[:80] or "study"


def _with_near_matches(names: list[str], study: Study) -> str:
    matches = ((name, nearest(name, study.facts.people)) for name in names[:_MOST_NAMED])
    shown = ", ".join(f'{name} (is that "{match}"?)' if match else name for name, match in matches)
    return shown + (f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else "")
