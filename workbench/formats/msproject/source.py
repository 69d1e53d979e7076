"""One Project file, opened: what the readers of tasks, people and links all need."""

from __future__ import annotations

import datetime as dt
import math
from pathlib import Path
from typing import Any

from workbench.formats.msproject.calendars import DAY, Calendars, Timeline, Window
from workbench.formats.msproject.codes import Field
from workbench.formats.msproject.document import CustomFields, Record, read_document
from workbench.formats.msproject.notes import Notes
from workbench.formats.msproject.tasks import by_uid, read_outline, unique_names
from workbench.model.calendar import DAY_NAMES, Calendar
from workbench.model.tables import MAX_HORIZON_DAYS

Row = dict[str, Any]

_ROOM_TO_SLIP = 5 * 365 * DAY


class Source:
    """``ids`` holds the identifier of each task that is an activity, by Unique ID."""

    def __init__(self, path: Path) -> None:
        self.notes = Notes()
        self.project = project = read_document(path, self.notes)
        self.fields = CustomFields(project)
        self.records = by_uid(project, "Tasks", "Task")
        self.tasks = read_outline(self.records, self.notes)
        self.leaves = [task for task in self.tasks.values() if not task.children]
        wanted = {
            t.uid: self.fields.get(t.record, Field.ACTIVITY) or str(t.uid) for t in self.leaves
        }
        self.ids = unique_names(wanted, "Activities", self.notes)
        self.window = self._window()
        self.calendars = Calendars(project, self.window)
        self.timeline = self._timeline()

    def _window(self) -> Window:
        """From the first day to well after the last."""
        moments = [self.project.moment("StartDate")]
        moments += [moment for task in self.leaves for moment in (task.start, task.finish)]
        days = [moment.date() for moment in moments if moment]
        if not days:
            days = [dt.date.today()]
            self.notes.add("The file has no dates, so the study starts today")
        if (max(days) - min(days)).days > MAX_HORIZON_DAYS:
            cause = f"from {min(days)} to {max(days)} is more than {MAX_HORIZON_DAYS:,} days"
            raise self.project.error(cause, "Check the years of the first and last tasks.")
        return min(days), max(days) + _ROOM_TO_SLIP

    def _timeline(self) -> Timeline:
        time = self.calendars.main
        if not any(time.workdays):
            raise self.project.error("its calendar has no working day", "Give it a working week.")
        usual = time.weekly_minutes / sum(time.workdays)
        minutes = self.project.choice("MinutesPerDay", range(1, 24 * 60 + 1), round(usual))
        if abs(minutes - usual) >= 1:
            self.notes.add(
                f"A day is {minutes / 60:g} hours, as in the file's options, "
                f"although its calendar works {usual / 60:g}"
            )
        if changed := time.changed_days():
            self.notes.add("Extra, longer or shorter working days count as usual ones", *changed)
        closed = tuple(day for day in time.days_off() if time.workdays[day.weekday()])
        return Timeline(Calendar(self.window[0], time.workdays, closed), time, minutes)

    def settings(self) -> list[Row]:
        calendar = self.timeline.calendar
        working = (name for name, works in zip(DAY_NAMES, calendar.workdays, strict=True) if works)
        values = {
            "start_date": calendar.start_date,
            "hours_per_day": self.timeline.minutes_per_day / 60,
            "workdays": ",".join(name[:3].title() for name in working),
            "closed_dates": " ".join(map(str, calendar.days_off)),
            "currency": self.project.text("CurrencyCode") or self.project.text("CurrencySymbol"),
        }
        return [{"key": key, "value": value} for key, value in values.items() if value]

    def whole_days(self, days: float, record: Record, column: str) -> int:
        """Days rounded up, without mistaking a rounding error for a part of one."""
        if abs(days) > MAX_HORIZON_DAYS:
            cause = f"it is over the limit of {MAX_HORIZON_DAYS:,} working days"
            raise record.error(cause, "Shorten it.", column)
        return math.ceil(round(days, 6))
