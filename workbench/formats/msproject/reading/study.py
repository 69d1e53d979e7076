"""A Microsoft Project XML file as a study."""

from __future__ import annotations

import os
from pathlib import Path

from workbench.formats.msproject.reading.activities import Activities
from workbench.formats.msproject.reading.constraints import Constraints, status_date
from workbench.formats.msproject.reading.history import timesheet_rows
from workbench.formats.msproject.reading.jobs import read_jobs
from workbench.formats.msproject.reading.levelling import must_move, soften_limits
from workbench.formats.msproject.reading.links import Links
from workbench.formats.msproject.reading.parts import place_all
from workbench.formats.msproject.reading.people import People
from workbench.formats.msproject.reading.placing import (
    Placer,
    fit_days,
    keep_last_day,
    settle_finished,
)
from workbench.formats.msproject.reading.resources import Resources
from workbench.formats.msproject.reading.source import Row, Source
from workbench.formats.msproject.reading.timeline import Timeline
from workbench.model.editing import with_cells
from workbench.model.study import Study


def read_project(path: str | os.PathLike[str]) -> Study:
    """The study in a Project file. Its notes list what was assumed, gave way or was left out."""
    file = Path(path)
    source = Source(file)
    study = _study(source, source.project.text("Title") or file.stem, file.name)
    study = _starting_when_present(study)
    return study.with_notes(source.notes.gathered())


def _starting_when_present(study: Study) -> Study:
    """Project lets a task begin while one of its people is away. Here it waits for them.

    Its end is the same either way. A start that something else hangs on is left alone.
    """
    facts = study.facts
    leads = {link.predecessor for link in facts.links if not link.from_finish}
    starts = {}
    for key, activity in facts.activities.items():
        team, start = [seat.person for seat in activity.seats if seat.person], activity.start_at
        fixed = activity.begun or activity.start_pinned or key in leads or not activity.length
        if start is not None and not fixed and (back := facts.presence.back(team, start)) > start:
            starts[key] = study.calendar.point(int(back))
    cells: dict[str, Row] = {"start": starts, "start_part": dict.fromkeys(starts)}
    return with_cells(study, "activities", cells) if starts else study


def _study(source: Source, name: str, file: str) -> Study:
    resources = Resources(source)
    jobs = read_jobs(source, resources)
    leaves = [jobs[task.uid] for task in source.leaves]
    last = max((job.span[1] for job in leaves if job.span), default=None)
    placer = Placer(source, Timeline(source, [time for job in leaves for time in job.team], last))
    parts = place_all(placer, leaves)
    work = [placed for job in leaves for placed in parts[job]]
    keep_last_day(placer, work)
    fit_days(source, work)

    people = People(placer, resources.workers.values(), work)
    activities = Activities(placer, list(jobs.values()), parts, people)
    constraints = Constraints(placer, jobs, parts, activities.rows)
    links = Links(placer, jobs, parts)
    pools = {pool["resource"]: pool["capacity"] for pool in resources.pools.values()}
    timesheets = list(timesheet_rows(source, jobs.values(), people))
    settings = _settings(placer, bool(timesheets)) | {"status_date": status_date(placer, work)}
    tables = {
        "settings": [{"key": key, "value": value} for key, value in settings.items() if value],
        "people": list(people.rows()),
        "skills": list(people.skills()),
        "absences": list(people.absences(may_slip=bool(must_move(work, people, pools)))),
        "projects": list(constraints.projects.values()),
        "activities": list(activities.rows.values()),
        "roles": activities.roles,
        "timesheets": timesheets,
        "resources": list(resources.pools.values()),
        "modes": activities.modes,
    }
    if not work:
        tables["activities"] = [{"activity": "0", "name": name, "days": 0, "start": 1}]
        text = "The file has no tasks, so one milestone stands for the whole project"
        source.notes.add("no-tasks", text)

    def build() -> Study:
        files = dict.fromkeys((*tables, "links"), file)
        return Study({**tables, "links": links.rows()}, name=name, files=files)

    # The study says what a summary's link means for the work inside, which a new lag can alter.
    study, by_id = build(), {placed.id: placed for placed in work}
    settle_finished(work, study.facts)
    while links.give_way(study.facts.links, by_id):
        study = build()
    if not constraints.limits:
        return study
    soften_limits(placer, constraints.limits, by_id, people, study.facts)
    return build()


def _settings(placer: Placer, has_actual_work: bool) -> Row:
    source = placer.source
    settings = placer.timeline.settings() | {
        "currency": source.project.text("CurrencyCode") or source.project.text("CurrencySymbol"),
        "timing": "hours",
        "unassigned": "nobody",
    }
    shown = source.project.choice("MinutesPerDay", range(1, 24 * 60 + 1), 1)
    if source.project.text("MinutesPerDay") and abs(shown - source.minutes_per_day) >= 1:
        source.notes.add(
            "day-length",
            f"A day is {source.minutes_per_day / 60:g} hours, as in the file's calendar, "
            f"although its options say {shown / 60:g}",
        )
    if has_actual_work:
        # Project fills in actual work from the plan, so it seldom tells how fast people are.
        settings |= {"forecaster": "planner", "pace": "stated"}
        source.notes.add(
            "actual-work",
            "Actual work is kept as timesheets, but tasks keep the file's hours and pace. "
            'Set forecaster to "auto" to forecast them',
        )
    return settings
