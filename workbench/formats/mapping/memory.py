"""A user's mapping, kept for the next file with the same headers."""

from __future__ import annotations

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from platformdirs import user_config_path

from workbench.formats.mapping.vocabulary import Vocabulary
from workbench.formats.sheets.cells import squash
from workbench.formats.sheets.durations import unit_named
from workbench.formats.sheets.table import Table
from workbench.model.notes import Note, Option, Phrase

FOLDER_VARIABLE = "WORKBENCH_CONFIG"


@dataclass(frozen=True)
class Remembered:
    """``unit`` is the one that was given with the mapping. ``remarks`` must reach the user."""

    mapping: dict[str, str] = field(default_factory=dict)
    unit: str | None = None
    remarks: tuple[Note, ...] = ()


def recall(table: Table, vocabulary: Vocabulary) -> Remembered:
    """What was last given for these headers. Ask only where the user gives no mapping now."""
    if not table.file:
        return Remembered()
    try:
        kept = json.loads(_path(table, vocabulary).read_text(encoding="utf-8"))
        mapping, unit = vocabulary.checked(kept["mapping"]), unit_named(kept["unit"] or "")
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return Remembered()
    options = [Option.column(role, header) for role, header in mapping.items()]
    options += [Option("unit", unit)] if unit else []
    said = "is remembered from an earlier file with these headers. A new mapping replaces it."
    note = table.note("remembered", *(Phrase(option, " ") for option in options), said)
    return Remembered(mapping, unit, (note,))


def remember(
    table: Table, vocabulary: Vocabulary, mapping: dict[str, str], unit: str | None = None
) -> None:
    """Call once the file has been read. A folder that cannot be written stops nothing."""
    if not table.file or not mapping:
        return
    with suppress(OSError):
        path = _path(table, vocabulary)
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}.tmp")
        kept = {"headers": table.headers, "mapping": mapping, "unit": unit}
        draft.write_text(json.dumps(kept, indent=2), encoding="utf-8")
        draft.replace(path)


def forget(table: Table, vocabulary: Vocabulary) -> None:
    with suppress(OSError):
        _path(table, vocabulary).unlink()


def _path(table: Table, vocabulary: Vocabulary) -> Path:
    folder = os.environ.get(FOLDER_VARIABLE) or user_config_path("workbench", appauthor=False)
    headers = "\n".join(sorted(squash(header) or header for header in table.headers))
    digest = hashlib.sha256(headers.encode("utf-8", "replace")).hexdigest()[:16]
    return Path(folder, "mappings", f"{vocabulary.name}-{digest}.json")
