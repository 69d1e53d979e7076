"""The record of a sweep's solved points: one line of JSON each, after a header."""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict
from pathlib import Path

from workbench.formats.saving.atomic import write_text
from workbench.model.errors import InputError, Issue
from workbench.whatif.sweep_points import Point, SweepTask

FORMAT_VERSION = 1


class Journal:
    def __init__(self, path: Path, task: SweepTask) -> None:
        self._path = path
        tables = [frame.to_csv(index=False) for frame in task.study.tables.values()]
        asked = repr((tables, task.question, task.request, task.parameters))
        digest = hashlib.sha256(asked.encode()).hexdigest()
        self._header = json.dumps({"format_version": FORMAT_VERSION, "sweep": digest})

    def read(self) -> list[Point]:
        """The points solved so far; the file is left ready for more."""
        text = self._path.read_text("utf-8", errors="replace") if self._path.is_file() else ""
        header, *lines = text.splitlines() or [self._header]
        if header != self._header:
            mend = "Delete it to start afresh, or repeat that sweep's study and options to resume."
            raise InputError(Issue("it records another sweep", mend, file=str(self._path)))
        points = []
        for line in lines:
            try:
                saved = json.loads(line)
                saved |= {
                    "values": tuple(saved["values"]),
                    "bars": tuple(map(tuple, saved["bars"])),
                    "seats": tuple(map(tuple, saved.get("seats", ()))),
                }
                points.append(Point(**saved))
            except (ValueError, TypeError, KeyError):
                # An interruption can tear the last line; that point is solved again.
                continue
        write_text(self._path, "".join([f"{self._header}\n", *map(_line, points)]), keep=False)
        return points

    def add(self, point: Point) -> None:
        with self._path.open("a", encoding="utf-8") as file:
            file.write(_line(point))


def _line(point: Point) -> str:
    return json.dumps(asdict(point)) + "\n"
