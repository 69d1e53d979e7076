"""One Project file, opened: what the readers of tasks, people and links all need."""

from __future__ import annotations

import datetime as dt
from pathlib import Path
from typing import Any

from workbench.formats.msproject.calendars import DAY, Calendars, Window, length
from workbench.formats.msproject.codes import Field
from workbench.formats.msproject.document import CustomFields, Record, read_document
from workbench.formats.msproject.notes import Notes
from workbench.formats.msproject.reading.tasks import (
    Task,
    by_uid,
    project_summaries,
    read_outline,
    unique_names,
)
from workbench.model.tables import MAX_HORIZON_DAYS

Row = dict[str, Any]

_ROOM_TO_SLIP = 5 * 365 * DAY


class Source:
    """The file's outline and calendars.

    Attributes
    ----------
    ids, projects
        By Unique ID: each activity's identifier, and the name of each summary that is a project.
    dates, window
        From the first day to the last, and to well after it.
    """

    def __init__(self, path: Path) -> None:
        self.notes = Notes()
        self.project = project = read_document(path, self.notes)
        self.fields = CustomFields(project)
        self.records = by_uid(project, "Tasks", "Task")
        self.assignments = list(project.all("Assignments", "Assignment"))
        self.gives_work = any(record.text("Work") for record in self.assignments)
        staffed = {a.whole("TaskUID") for a in self.assignments if a.whole("ResourceUID", -1) > 0}
        self.tasks = read_outline(self.records, self.notes, keep_top=0 in staffed)
        self.leaves = [task for task in self.tasks.values() if not task.children]
        self.projects = self._projects()
        wanted = {
            uid: self.fields.get(task.record, Field.ACTIVITY) or str(uid)
            for uid, task in self.tasks.items()
            if uid in staffed or not self._only_a_project(task)
        }
        self.ids = unique_names(wanted, "Activities", self.notes)
        self.dates = self._dates()
        self.window = (self.dates[0], self.dates[1] + _ROOM_TO_SLIP)
        self.calendars = Calendars(project, self.window)
        if not any(self.calendars.main.workdays):
            raise project.error("its calendar has no working day", "Give it a working week.")
        self.usual_day = self.calendars.main.usual_day(*self.dates)
        self.minutes_per_day = min(length(self.usual_day), 24 * 60)

    def _projects(self) -> dict[int, str]:
        if self.fields.has(Field.PROJECT):
            summaries = (task for task in self.tasks.values() if task.children)
            named = {task.uid: self.fields.get(task.record, Field.PROJECT) for task in summaries}
            first = {name: uid for uid, name in reversed(named.items()) if name}
            return {uid: name for uid, name in named.items() if first.get(name) == uid}
        wanted = {task.uid: task.name or str(task.uid) for task in project_summaries(self.tasks)}
        return unique_names(wanted, "Projects", self.notes)

    def _only_a_project(self, task: Task) -> bool:
        """Whether our export added this summary, and no link has been tied to it since."""
        if task.uid not in self.projects or not self.fields.has(Field.PROJECT):
            return False
        if self.fields.get(task.record, Field.ACTIVITY) or any(task.record.all("PredecessorLink")):
            return False
        links = (link for other in self.records.values() for link in other.all("PredecessorLink"))
        return all(link.whole("PredecessorUID", -1) != task.uid for link in links)

    def project_of(self, task: Task) -> str | None:
        holders = (self.projects[t.uid] for t in (*task.summaries, task) if t.uid in self.projects)
        return self.fields.get(task.record, Field.PROJECT) or next(holders, None)

    def _dates(self) -> Window:
        moments = [self.project.moment("StartDate")]
        moments += [moment for task in self.leaves for moment in (task.start, task.finish)]
        days = [moment.date() for moment in moments if moment]
        if not days:
            days = [dt.date.today()]
            self.notes.add("no-dates", "The file has no dates, so the study starts today")
        if (max(days) - min(days)).days > MAX_HORIZON_DAYS:
            cause = f"from {min(days)} to {max(days)} is more than {MAX_HORIZON_DAYS:,} days"
            raise self.project.error(cause, "Check the years of the first and last tasks.")
        return min(days), max(days)

    def days(self, minutes: float, record: Record, column: str) -> float:
        """Minutes as usual working days."""
        if abs(days := minutes / self.minutes_per_day) > MAX_HORIZON_DAYS:
            cause = f"it is over the limit of {MAX_HORIZON_DAYS:,} working days"
            raise record.error(cause, "Shorten it.", column)
        return days
