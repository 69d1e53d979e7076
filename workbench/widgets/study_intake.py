"""Taking in a plan: a task list, a tracker's export, a Project file, or a study's own tables."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import ipywidgets as ui

from workbench.engines.jobs import HOURS, expect
from workbench.formats.sheets.workbooks import read_sheets
from workbench.formats.studies import write_template
from workbench.formats.understanding import Understood, understand
from workbench.model import editing
from workbench.model.errors import InputError, Issue
from workbench.model.notes import Note, sentences
from workbench.model.study import Study
from workbench.reporting.blocks import Text, counted
from workbench.widgets.controls import field, offer, reveal
from workbench.widgets.intake import Intake, as_control
from workbench.workspace.workspace import Workspace

_ANY_SHEET = ("as the file shows", "")


class StudyIntake(Intake):
    def __init__(self, workspace: Workspace, on_kept: Callable[[], None]) -> None:
        super().__init__("Project plan", "Drop a task list, a Jira export or a Project file")
        self._workspace, self._on_kept = workspace, on_kept
        self.template_button = self.download_button(
            "Blank template", lambda: "template.xlsx", write_template
        )
        points = field(ui.Text, "Hours for one story point", continuous_update=False)
        self.options["hours_per_point"] = points
        self.options["sheet"] = field(ui.Dropdown, "Sheet", options=[_ANY_SHEET])
        self.lay_out()

    def take(self, files: list[Path]) -> None:
        reveal(self.options["hours_per_point"], False)
        sheets = _sheet_names(files[0]) if len(files) == 1 else []
        with self.quietly():
            offer(self.options["sheet"], [_ANY_SHEET, *sheets])
        reveal(self.options["sheet"], len(sheets) > 1)
        super().take(files)

    def read(self) -> None:
        files, options = self.files, self.chosen()
        if sheet := options.pop("sheet", None):
            options["mapping"] = options.get("mapping", {}) | {"sheet": sheet}
        if "hours_per_point" in options:
            options["hours_per_point"] = _number(options["hours_per_point"])
        # Most files are planned in hours, and that engine can load while this one is read.
        expect(HOURS)
        self.jobs.submit(lambda _: _understood(files, options), self._keep)

    def _keep(self, understood: Understood) -> None:
        if understood.kind == "timesheets":
            if self.elsewhere is None:
                cause = "These are timesheets, not a plan"
                raise InputError(Issue(cause, "Drop them on the start page, or in notebook 01."))
            self.elsewhere(self.files)
            return
        self.show_columns(understood.preview, understood.role_of, understood.roles)
        self.show_unused(list(understood.unused_columns))
        if (study := understood.study) is None:
            assert understood.error
            raise understood.error
        if study.name == self.files[0].parent.name:
            study = study.with_name("My study")
        study = self._with_known_rates(study)
        notes = [*sentences(study.remarks, as_control), *map(str, study.warnings)]
        path = self._workspace.keep_study(study)
        if study.has("timesheets") and self._workspace.timesheets.exists():
            self._workspace.forget_timesheets()
            notes.append("It has its own timesheets; those uploaded before are in my_work/earlier.")
        kept = f"Kept as my_work/study/{path.name}."
        self.accept(Text(f"Read {_contents(study)}.", [*notes, kept], tone="good"))
        self.open_columns(not understood.preview.empty)
        self._on_kept()

    def _with_known_rates(self, study: Study) -> Study:
        """Next week's export has no rates either, and nobody wants to type them twice."""
        people = study.facts.people
        if any(person.rate for person in people.values()) or not self._workspace.in_use:
            return study
        with suppress(InputError):
            before = self._workspace.open().study if self._workspace.study_file else study
            known = before.facts.people.values()
            if rates := {p.name: p.rate for p in known if p.rate and p.name in people}:
                study = editing.with_cells(study, "people", {"rate": rates})
                anyone = before.settings.anyone_can_do_anything or None
                currency = before.settings.currency or None
                study = study.with_settings(currency=currency, anyone_can_do_anything=anyone)
                whose = counted(len(rates), "person", "people")
                also = ', and "anyone can do anything",' * bool(anyone)
                text = f'The rates of {whose}{also} are kept from "{before.name}".'
                study = study.noting(Note("rates-kept", text))
        return study


def _understood(files: list[Path], options: dict[str, Any]) -> Understood:
    """Several files are a study's tables, or else a plan and its timesheets."""
    if len(files) == 1:
        return understand(files[0], **options)
    if all(path.stem.casefold() != "activities" for path in files):
        history = [path for path in files if understand(path).kind == "timesheets"]
        plans = [path for path in files if path not in history]
        if len(plans) <= 1:
            return (
                understand(*plans, timesheets=history, **options) if plans else understand(files[0])
            )
    return understand(files[0].parent, **options)


def _sheet_names(path: Path) -> list[str]:
    """None for any other file; the reader says what is wrong with a broken workbook."""
    if path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
        with suppress(InputError):
            return [sheet.name for sheet in read_sheets(path)]
    return []


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise InputError(
            Issue(f'"{text}" is not a number of hours', "Type one, such as 4.")
        ) from None


def _contents(study: Study) -> str:
    facts = study.facts
    open_work = sum(not activity.finished for activity in facts.activities.values())
    counts = (
        (len(facts.activities) - open_work, "finished one", ""),
        (len(facts.people), "person", "people"),
        (len(facts.written_links), "link", ""),
        (len(study.timesheets), "row of history", "rows of history"),
    )
    others = (counted(*count) for count in counts if count[0])
    return ", ".join([f"{counted(open_work, 'activity', 'activities')} to plan", *others])
