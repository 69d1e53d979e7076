"""Taking in the user's files: timesheets, and a study."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as ui

from workbench.formats.sheets.ambiguity import Ambiguous, AmbiguousUnit
from workbench.formats.studies import load_study, write_template
from workbench.formats.timesheets.ingest import Ingested, ingest, inspect
from workbench.model.errors import InputError
from workbench.model.study import Study
from workbench.model.tables import TABLES
from workbench.reporting.blocks import Table, Text, Tone, counted
from workbench.widgets.browser import Upload
from workbench.widgets.controls import Blocks, field, folded, reveal, row
from workbench.widgets.panel import Part
from workbench.widgets.workspace import Workspace

_OPTIONS = {
    "date_order": ("Dates like 01/02/2027", {"day first": "dmy", "month first": "mdy"}),
    "decimal": ("Decimal mark", {"point: 1.5": "point", "comma: 1,5": "comma"}),
    "unit": ("Plain numbers are", {unit: unit for unit in AmbiguousUnit.choices}),
}
_PREVIEW_ROWS = 5


class _Intake(Part):
    """An upload, with the controls that settle what its files leave open."""

    def __init__(self, title: str, hint: str, options: tuple[str, ...]) -> None:
        super().__init__()
        self.files: list[Path] = []
        self.upload = Upload(title, hint, self.take, self.fail)
        self.options = {
            name: field(ui.Dropdown, label, options={"as the file shows": "", **choices})
            for name, (label, choices) in _OPTIONS.items()
            if name in options
        }
        self.watch(self.read, *self.options.values())

    def take(self, files: list[Path]) -> None:
        """Read new files afresh: choices made for the last ones may not suit them."""
        self.files = files
        with self.quietly():
            for option in self.options.values():
                option.index = 0
        self.read()

    def read(self) -> None:
        raise NotImplementedError

    def _chosen(self) -> dict[str, Any]:
        return {name: option.value or None for name, option in self.options.items()}

    def fail(self, error: Exception) -> None:
        if not isinstance(error, InputError) or not self.files:
            super().fail(error)
            return
        # The files lie in a scratch folder, whose name would only puzzle.
        scratch = str(self.files[0].parent / "_")[:-1]
        issues = [str(issue).replace(scratch, "") for issue in error.issues]
        title = f"Not taken in yet: {counted(len(issues), 'problem')}"
        ask = ""
        if isinstance(error, Ambiguous) and error.option in self.options:
            ask = f'Choose under "{_OPTIONS[error.option][0]}" below.'
        self.messages.show(Text(ask, issues[:50], title, "error"))


class TimesheetIntake(_Intake):
    """Uploads timesheets, and lets the user correct which column is which."""

    def __init__(self, workspace: Workspace, on_read: Callable[[Ingested], None]) -> None:
        hint = (
            "Drop or choose exports: CSV or Excel, from Toggl, Clockify, Harvest, Jira and others"
        )
        super().__init__("Past timesheets", hint, tuple(_OPTIONS))
        self._workspace, self._on_read = workspace, on_read
        self._is_sample = False
        self._corrections: dict[str, str] = {}
        self.roles = {
            column.name: field(ui.Dropdown, column.name + " (needed)" * column.required)
            for column in TABLES["timesheets"].columns
        }
        for role, dropdown in self.roles.items():
            self.watch(partial(self._correct, role), dropdown)
        self._preview = Blocks()
        choices = row(*self.roles.values()), row(*self.options.values())
        self.columns = folded("Which column is which", ui.VBox([*choices, self._preview]))
        reveal(self.columns, False)
        self.arrange(self.pulse, self.messages, self.columns)

    def take(self, files: list[Path], *, is_sample: bool = False) -> None:
        self.files, self._is_sample, self._corrections = files, is_sample, {}
        reveal(self.columns, False)
        first = inspect(files[0])
        with self.quietly():
            for role, dropdown in self.roles.items():
                dropdown.options = [("(none)", ""), *((name, name) for name in first.headers)]
                dropdown.value = self._listed(role, first.mapping)
        self._preview.show(Table(first.preview.head(_PREVIEW_ROWS), "The first rows", raw=True))
        reveal(self.columns, True)
        super().take(files)

    def _listed(self, role: str, mapping: dict[str, str]) -> str:
        header = mapping.get(role, "")
        return header if (header, header) in self.roles[role].options else ""

    def _correct(self, role: str) -> None:
        self._corrections[role] = self.roles[role].value
        self.read()

    def read(self) -> None:
        files, options = self.files, {"mapping": dict(self._corrections), **self._chosen()}
        self.jobs.submit(lambda _: ingest(files, **options), self._keep)

    def _keep(self, read: Ingested) -> None:
        with self.quietly():
            for role, dropdown in self.roles.items():
                dropdown.value = self._listed(role, read.columns)
        if not self._is_sample:
            self._workspace.keep_timesheets(read.table)
        kept = "" if self._is_sample else " Kept in my_work for every notebook."
        skipped = [f"Row {r.row} is not used: {r.reason}" for r in read.skipped[:3].itertuples()]
        tone: Tone = "warning" if skipped else "good"
        self.messages.show(Text(read.summary() + kept, [*read.notes, *skipped], tone=tone))
        self._on_read(read)

    def fail(self, error: Exception) -> None:
        self.columns.selected_index = 0
        super().fail(error)

    def clear(self) -> None:
        self.messages.show()
        reveal(self.columns, False)


class StudyIntake(_Intake):
    """Uploads a study: a workbook, a Project or research file, or one CSV file for each table."""

    def __init__(self, workspace: Workspace, on_kept: Callable[[], None]) -> None:
        hint = "Drop or choose a workbook, one CSV file a table, or Microsoft Project XML"
        super().__init__("Project plan", hint, ("date_order", "decimal"))
        self._workspace, self._on_kept = workspace, on_kept
        self.template_button = self.download_button(
            "Blank template", lambda: "template.xlsx", write_template
        )
        self._choices = row(*self.options.values())
        reveal(self._choices, False)
        self.arrange(self.pulse, self.messages, self._choices)

    def read(self) -> None:
        files, options = self.files, self._chosen()
        source = files[0] if len(files) == 1 else files[0].parent
        self.jobs.submit(lambda _: load_study(source, **options), self._keep)

    def _keep(self, study: Study) -> None:
        if len(self.files) > 1:
            study.name = "My study"
        notes = [str(note) for note in (*study.notes, *study.warnings)]
        path = self._workspace.keep_study(study)
        if study.has("timesheets") and self._workspace.timesheets.exists():
            self._workspace.forget_timesheets()
            notes.append("It has its own timesheets; those uploaded before are in my_work/earlier.")
        count = counted(len(study.facts.activities), "activity", "activities")
        self.messages.show(
            Text(f"Read {count}. Kept as my_work/study/{path.name}.", notes, tone="good")
        )
        reveal(self._choices, any(self._chosen().values()))
        self._on_kept()

    def fail(self, error: Exception) -> None:
        reveal(self._choices, isinstance(error, InputError))
        super().fail(error)
