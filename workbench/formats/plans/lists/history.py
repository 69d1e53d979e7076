"""A backlog's past: its closed issues and work logs as timesheets, and who works on it now."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Any

import pandas as pd

from workbench.formats.mapping.plan_words import State
from workbench.formats.plans.lists.fields import Fields, counted
from workbench.formats.plans.lists.rewinding import is_later
from workbench.formats.plans.lists.task import Task
from workbench.formats.timesheets import worklogs
from workbench.model.frames import conform
from workbench.model.tables import Kind
from workbench.model.time_kinds import time_kinds, without_leave
from workbench.throughput.history import ACTIVE_DAYS


@dataclass(frozen=True)
class Booking:
    task: Task
    person: str
    hours: float
    date: Any


@dataclass
class History:
    """``joined`` are timesheets from other files; ``about`` is the task of those that name one."""

    joined: pd.DataFrame
    about: dict[str, Task]
    bookings: list[Booking] = field(default_factory=list)

    def booked(self) -> dict[Task, float]:
        hours: defaultdict[Task, float] = defaultdict(float)
        for booking in self.bookings:
            hours[booking.task] += booking.hours
        for name, total in self.joined.groupby("task")["hours"].sum().items():
            if name in self.about:
                hours[self.about[str(name)]] += total
        return dict(hours)

    def timesheets(self) -> pd.DataFrame:
        rows = [
            {"person": b.person, "hours": b.hours, "date": b.date, "task": b.task.key}
            | {"project": b.task.project, **_facts(b.task)}
            for b in self.bookings
        ]
        joined = self.joined
        if self.about:
            facts = pd.DataFrame({name: _facts(task) for name, task in self.about.items()}).T
            known = facts.reindex(joined["task"]).set_axis(joined.index)
            joined = joined.assign(
                estimate=joined["estimate"].fillna(known["estimate"].astype(float)),
                finished=known["finished"].where(known["finished"].notna(), joined["finished"]),
                skill=joined["skill"].where(joined["skill"] != "", known["skill"].fillna("")),
            )
        return together(conform("timesheets", rows), joined)


def together(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    parts = [part for part in (first, second) if len(part)] or [first]
    return conform("timesheets", pd.concat(parts, ignore_index=True))


def _facts(task: Task) -> dict[str, object]:
    # Work that was given up says how people spend their days, but not how long a task takes.
    finished = task.state is State.CLOSED and not task.rejected
    return {"skill": task.type, "estimate": task.hours or None, "finished": finished}


def read_history(
    fields: Fields, tasks: Sequence[Task], joined: pd.DataFrame, *, backlog: bool
) -> History:
    named = set(joined["task"].unique()) - {""}
    about = {text: task for task in tasks for text in (task.name, task.label) if text in named}
    history = History(joined, about)
    if not backlog:
        return history
    # Hours that the joined timesheets hold are not counted again.
    covered = set(about.values())
    own = {task.row: task for task in tasks if task.position is not None and task not in covered}
    history.bookings = _work_logs(fields, own)
    logged = {booking.task for booking in history.bookings}
    history.bookings = _known_then(fields, history.bookings)
    whole = [task for task in own.values() if task.spent and task not in logged]
    history.bookings += [
        Booking(task, person, (task.spent or 0) / len(task.people), task.resolved)
        for task in whole
        for person in task.people
    ]
    if credited := [task for task in whole if task.people]:
        count = counted(len(credited), "issue")
        said = f"the time spent on {count} with no work log is credited to the assignee"
        fields.note("spent-by-assignee", said)
    if nobody := [task for task in whole if not task.people]:
        said = "time spent with no assignee or work log is not in the history"
        fields.note("spent-by-nobody", said, nobody)
    return history


def _known_then(fields: Fields, bookings: list[Booking]) -> list[Booking]:
    """Without those after the day that the file is read as of, which its totals hold too."""
    if not fields.parser.options.as_of:
        return bookings
    later = is_later(fields, [booking.date for booking in bookings])
    known = [booking for booking, unseen in zip(bookings, later, strict=True) if not unseen]
    for task in (rewound := {booking.task for booking in compress(bookings, later)}):
        task.spent = task.remaining = None
    for booking in known:
        if booking.task in rewound or booking.task.spent is None:
            rewound.add(booking.task)
            booking.task.spent = (booking.task.spent or 0) + booking.hours
    return known


def _work_logs(fields: Fields, by_row: Mapping[int, Task]) -> list[Booking]:
    if not (headers := worklogs.headers(fields.table)):
        return []
    fields.also_used.update(headers)
    logs = Fields(worklogs.unfold(fields.table), fields.choice, fields.parser)
    day, author, seconds = (worklogs.COLUMNS[role] for role in ("date", "person", "hours"))
    days = logs.parsed(logs.tidied(day), Kind.DATE)
    amounts = logs.parsed(logs.tidied(seconds), Kind.NUMBER)
    entries = zip(logs.table.rows.tolist(), logs.texts("", author), amounts, days, strict=True)
    return [
        Booking(by_row[row], person, amount / 3600, date)
        for row, who, amount, date in entries
        if row in by_row and amount and (person := who or next(iter(by_row[row].people), ""))
    ]


def finished_hours(timesheets: pd.DataFrame) -> list[float]:
    """The hours of each finished task. Entries that name no task say nothing of its size."""
    rows = time_kinds(timesheets)
    rows = rows[rows["sized"] & (rows["task"] != "") & rows["finished"].ne(False)]
    totals = rows.groupby(["project", "task"])["hours"].sum()
    return [hours for hours in totals.tolist() if hours > 0]


def lately_active(timesheets: pd.DataFrame, closed: Sequence[Task]) -> dict[str, bool | None]:
    """For everyone in the history: did they log or close work in its last ``ACTIVE_DAYS``?

    It is None for all of them where the history has no dates.
    """
    days = [(person, task.resolved) for task in closed for person in task.people]
    worked = without_leave(time_kinds(timesheets))
    days += list(worked.groupby("person", sort=False)["date"].max().items())
    seen = pd.DataFrame(days, columns=["person", "day"], dtype=object)
    last = pd.to_datetime(seen["day"]).groupby(seen["person"], sort=False).max()
    if last.isna().all():
        return dict.fromkeys(last.index)
    recent = last >= last.max() - pd.Timedelta(days=ACTIVE_DAYS)
    return dict(zip(last.index, recent.tolist(), strict=True))
