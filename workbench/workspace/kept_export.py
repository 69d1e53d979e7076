"""``my_work/export/``: the last tracker's export, kept so that it can be read as of another day."""

from __future__ import annotations

import json
import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from workbench.analysis.flows import flow
from workbench.formats.saving.atomic import write_text
from workbench.model.errors import InputError, Issue
from workbench.throughput.flow import Flow


@dataclass(frozen=True)
class Export:
    """``options`` are what was typed and chosen for it.

    ``study`` is the name of the workbook that was made of it; blank if it serves for its flow only.
    One that lies ``aside`` was dropped on the flow panel, and leaves the study to the other pages.
    """

    files: Sequence[Path]
    options: dict[str, Any]
    study: str = ""
    aside: bool = False

    def keywords(self) -> dict[str, Any]:
        """The options, as the reader takes them."""
        options = dict(self.options)
        if sheet := options.pop("sheet", None):
            options["mapping"] = options.get("mapping", {}) | {"sheet": sheet}
        if "hours_per_point" in options:
            options["hours_per_point"] = _number(options["hours_per_point"])
        return options

    def flow(self) -> Flow:
        options = self.keywords()
        options.pop("hours_per_point", None)
        return flow(self.files[0], **options)


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise InputError(
            Issue(f'"{text}" is not a number of hours', "Type one, such as 4.")
        ) from None


class KeptExport:
    def __init__(self, work: Path) -> None:
        self._files, self.record = work / "export" / "files", work / "export" / "reading.json"

    def read(self) -> Export | None:
        with suppress(OSError, ValueError, TypeError):
            if files := sorted(self._files.iterdir()):
                return Export(files, **json.loads(self.record.read_bytes()))
        return None

    def keep(self, export: Export) -> None:
        if export.files[0].parent != self._files:
            self.forget()
            self._files.mkdir(parents=True)
            for path in export.files:
                shutil.copyfile(path, self._files / path.name)
        content = json.dumps(
            {"options": export.options, "study": export.study, "aside": export.aside}
        )
        write_text(self.record, content, keep=False)

    def forget(self) -> None:
        shutil.rmtree(self._files.parent, ignore_errors=True)
