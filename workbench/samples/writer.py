# ruff: noqa: E501
"""Writes every sample file."""

from __future__ import annotations

import csv
import io
from pathlib import Path

from workbench.formats.saving.atomic import write_text
from workbench.samples import moving_dates
from workbench.samples.factory import factory
from workbench.samples.firm import Row
from workbench.samples.software import software
from workbench.samples.tracker import tracker

SEED = 2027

_README = """\
# Sample data

Everything here is generated: the firm, its people and its figures are invented.
`python -m workbench.samples FOLDER` writes the same files again.

| Path | Holds | Try |
| --- | --- | --- |
| `software/` | A team of seven two weeks into a quarter: epics, tasks in hours, teams, progress, due dates and half a year of timesheets | `workbench report software` |
| `tracker.csv` | A year of one team's Jira, exported on 2026-09-04: sprints, versions, epics, points and unplanned work | `workbench report tracker.csv --as-of 2026-09-04` |
| `factory/` | 12 people, a year of timesheets, 6 candidate projects and a manual plan with actual hours | `workbench solve factory --question allocate` (or `select`) |
| `timesheets.csv` | The same history, as a time tracker would export it | `workbench ingest timesheets.csv` |
| `tasks.csv` | Tasks to forecast | `workbench forecast timesheets.csv tasks.csv --out hours.csv` |
| `schedule/` | One release, six people and shared test servers | `workbench solve schedule --question schedule` |
| `roadmap/` | Nine projects that compete for eight people | `workbench solve roadmap --question roadmap` |
| `size/` | A release with a deadline, and a team to be hired | `workbench solve size --question size` |
| `support/` | Specialists, helpers, a bonus and a penalty | `workbench solve support --question support` |
"""


def write_samples(folder: Path) -> list[Path]:
    firm = factory(SEED)
    studies = {
        "software": software(SEED),
        "factory": firm,
        "schedule": moving_dates.schedule(SEED),
        "roadmap": moving_dates.roadmap(SEED),
        "size": moving_dates.size(SEED),
        "support": moving_dates.support(SEED),
    }
    files = {
        "README.md": _README,
        "timesheets.csv": _csv([_exported(row) for row in firm["timesheets"]]),
        "tracker.csv": _csv(tracker(SEED)),
        "tasks.csv": _csv([_task(row) for row in firm["activities"]]),
    }
    for name, tables in studies.items():
        files |= {f"{name}/{table}.csv": _csv(rows) for table, rows in tables.items()}
    return [write_text(folder / name, text, keep=False) for name, text in files.items()]


def _exported(booking: Row) -> Row:
    hours, minutes = divmod(round(60 * booking["hours"]), 60)
    return {
        "Date": f"{booking['date']:%d/%m/%Y}",
        "Employee": booking["person"],
        "Project": booking["project"],
        "Task": booking["task"],
        "Skill": booking["skill"],
        "Estimate": booking["estimate"],
        "Duration": f"{hours}:{minutes:02}",
    }


def _task(activity: Row) -> Row:
    kept = {column: activity[column] for column in ("person", "skill", "project")}
    return {"task": activity["activity"], **kept, "estimate": activity["hours"]}


def _csv(rows: list[Row]) -> str:
    text = io.StringIO()
    columns = list(dict.fromkeys(column for row in rows for column in row))
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows({column: _cell(value) for column, value in row.items()} for row in rows)
    return text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:g}" if isinstance(value, float) else value
