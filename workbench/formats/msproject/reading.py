"""A Microsoft Project XML file as a study."""

from __future__ import annotations

import os
from pathlib import Path

from workbench.formats.msproject.activities import read_activities, read_deadlines, read_projects
from workbench.formats.msproject.assignments import Staffing, shares_days
from workbench.formats.msproject.links import keep_links, link_rows, read_links
from workbench.formats.msproject.resources import Resources
from workbench.formats.msproject.source import Row, Source
from workbench.model.study import Study


def read_project(path: str | os.PathLike[str]) -> Study:
    """The study in a Project file. Its notes list what was rounded, assumed or left out."""
    file = Path(path)
    source = Source(file)
    name = source.project.text("Title") or file.stem
    tables = _tables(source)
    if not tables["activities"]:
        tables["activities"] = [{"activity": "0", "name": name, "days": 0, "start": 1}]
        source.notes.add("The file has no tasks, so one milestone stands for the whole project")
    study = Study(tables, name=name, files=dict.fromkeys(tables, file.name))
    _note_absences_in_tasks(source, study)
    study.notes = tuple(source.notes.sentences())
    return study


def _tables(source: Source) -> dict[str, list[Row]]:
    projects = read_projects(source)
    activities = read_activities(source, projects)
    lags = read_links(source)
    keep_links(source, activities, lags)
    read_deadlines(source, activities, projects)
    resources = Resources(source)
    staffing = Staffing(source, resources, activities)
    settings = source.settings()
    if shares_days(activities):
        settings.append({"key": "multitasking", "value": True})
        source.notes.add("People have several tasks on one day, so multitasking is on")
    if staffing.timesheets:
        # Project fills a task's days with work, so a forecast a little above it would fit nobody.
        settings.append({"key": "forecaster", "value": "planner"})
        source.notes.add(
            "Actual work is kept as timesheets, but tasks keep the file's hours. "
            'Set forecaster to "auto" to forecast them'
        )
    for uid, row in activities.items():
        row["uid"] = uid
        if row["start"] is not None:
            start = source.whole_days(row["start"], source.tasks[uid].record, "Start")
            row["start"] = source.timeline.calendar.point(start)
    return {
        "settings": settings,
        "people": list(resources.people.values()),
        "skills": resources.skills(),
        "absences": resources.absences,
        "projects": list(projects.values()),
        "activities": list(activities.values()),
        "links": link_rows(source, lags),
        "estimates": staffing.estimates,
        "timesheets": staffing.timesheets,
        "resources": list(resources.pools.values()),
        "modes": staffing.modes,
    }


def _note_absences_in_tasks(source: Source, study: Study) -> None:
    for task in source.leaves:
        activity = study.facts.activities[source.ids[task.uid]]
        if activity.person and activity.start is not None:
            person = study.facts.people[activity.person]
            if person.is_away(activity.start, activity.start + (activity.days or 0)):
                sentence = "Tasks cannot pause for an absence: these must move or change hands"
                source.notes.add(sentence, task)
