"""The user's own data, kept in ``my_work/`` so that it carries from notebook to notebook.

======================== ========================================================
``study/NAME.xlsx``      their study
``timesheets.csv``       their uploaded history, which stands in for the study's
``scenarios/``           saved what-ifs
``earlier/``             whatever one of those replaced
``use_sample``           present while they have switched back to the sample
======================== ========================================================
"""

from __future__ import annotations

import re
import shutil
import time
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from workbench.formats.saving.csv_writer import write_csv
from workbench.formats.saving.save import save
from workbench.formats.studies import load_study
from workbench.formats.timesheets.ingest import ingest
from workbench.model.errors import nearest
from workbench.model.naming import identified, named_study
from workbench.model.study import Study
from workbench.questions.catalogue import fitting
from workbench.reporting.blocks import counted
from workbench.samples.shipped import shipped

_SAMPLES = {
    "schedule": ("schedule", "Web shop release"),
    "roadmap": ("roadmap", "Product roadmap"),
    "size": ("size", "Web shop team"),
    "support": ("support", "Platform upgrade"),
}
_FACTORY = ("factory", "Software factory")
_MOST_NAMED = 5


@dataclass(frozen=True)
class Opened:
    """``unmatched`` is an uploaded history that lies unused, as it names nobody in the study."""

    study: Study
    source: str
    remarks: tuple[str, ...] = ()
    uses_upload: bool = False
    unmatched: pd.DataFrame | None = None


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.work = self.folder / "my_work"
        self.timesheets = self.work / "timesheets.csv"
        self.scenarios = self.work / "scenarios"
        self._marker = self.work / "use_sample"

    @property
    def study_file(self) -> Path | None:
        # Excel keeps a lock file, whose name starts with ~$, beside an open workbook.
        files = (path for path in self.work.glob("study/*.xlsx") if path.name[0] not in "~.")
        return max(files, key=lambda path: path.stat().st_mtime, default=None)

    @property
    def has_work(self) -> bool:
        return self.timesheets.exists() or self.study_file is not None

    @property
    def in_use(self) -> bool:
        return self.has_work and not self._marker.exists()

    def state(self) -> object:
        """A value that changes whenever the data in use does."""
        files = (self.study_file, self.timesheets)
        return self.in_use, [path.stat().st_mtime_ns for path in files if path and path.exists()]

    def use(self, own: bool) -> None:
        """Switch between the user's data and the sample; nothing is deleted."""
        self._marker.unlink(missing_ok=True) if own else self._marker.touch()

    def sample(self, name: str) -> Path:
        beside = self.folder / "sample_data" / name
        return beside if beside.exists() else shipped("sample_data") / name

    def open(self, question: str | None = None) -> Opened:
        """The user's study if it can answer the question, else the sample for that question."""
        remarks: tuple[str, ...] = ()
        if self.in_use and (path := self.study_file):
            study = named_study(load_study(path))
            if question is None or question in fitting(study):
                source = f"Your study: {study.name} (my_work/study/{path.name})"
                return self._with_history(Opened(study, source))
            remarks = (
                f'Your study lacks what "{question}" needs, so this is the sample. '
                f"It can answer: {', '.join(fitting(study))}.",
            )
        folder, name = _SAMPLES.get(question or "", _FACTORY)
        study = load_study(self.sample(folder))
        study.name = name
        opened = Opened(study, f"Sample study: {name} (generated data)", remarks)
        return self._with_history(opened) if study.has("timesheets") else opened

    def _with_history(self, opened: Opened) -> Opened:
        if not (self.in_use and self.timesheets.exists()):
            return opened
        study, history = opened.study, ingest(self.timesheets).table
        history = history.assign(person=identified(study.people, history["person"]))
        people = study.facts.people
        strangers = [name for name in history["person"].unique() if name not in people]
        if people and len(strangers) == history["person"].nunique():
            remark = (
                f"Nobody in your timesheets ({_with_near_matches(strangers, study)}) is in this "
                "study, so they do not shape its forecasts yet. Upload your own plan, or build "
                'one with "Start a study from my timesheets".'
            )
            return Opened(study, opened.source, (*opened.remarks, remark), unmatched=history)
        remarks = opened.remarks
        if people and strangers:
            remarks += (
                f"In your timesheets but not in this study: {_with_near_matches(strangers, study)}."
                " Their past work still informs the forecasts, but they get no new work.",
            )
        source = f"{opened.source}, with your timesheets ({counted(len(history), 'row')})"
        return Opened(study.with_tables(timesheets=history), source, remarks, uses_upload=True)

    def keep_timesheets(self, history: pd.DataFrame) -> None:
        self._back_up(self.timesheets)
        write_csv(history, self.timesheets)
        self.use(True)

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
        earlier = self.study_file
        self._back_up(earlier)
        path = save(study, self.work / "study" / f"{file_name(study.name)}.xlsx")
        if earlier and not earlier.samefile(path):
            earlier.unlink()
        self.use(True)
        return path

    def forget_timesheets(self) -> None:
        self._back_up(self.timesheets)
        self.timesheets.unlink(missing_ok=True)

    def _back_up(self, path: Path | None) -> None:
        if path and path.exists():
            stamp = time.strftime("%Y-%m-%d %H.%M.%S", time.localtime(path.stat().st_mtime))
            (self.work / "earlier").mkdir(exist_ok=True)
            shutil.copy2(path, self.work / "earlier" / f"{stamp} {path.name}")


def file_name(title: str) -> str:
    """A title as a file name that every system accepts."""
    return re.sub(r"[^\w\- ]+", "_", title).strip()[:80] or "study"


def _with_near_matches(names: list[str], study: Study) -> str:
    matches = ((name, nearest(name, study.facts.people)) for name in names[:_MOST_NAMED])
    shown = ", ".join(f'{name} (is that "{match}"?)' if match else name for name, match in matches)
    return shown + (f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else "")
