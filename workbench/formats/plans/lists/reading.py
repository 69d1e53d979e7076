"""The steps from a task list's columns to the tables of a study."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from workbench.formats.mapping.plan_layouts import TRACKERS
from workbench.formats.mapping.plan_words import State
from workbench.formats.plans.lists import (
    accounting,
    companions,
    efforts,
    history,
    link_repairs,
    outline,
    records,
    rows,
    spans,
    stacking,
    summaries,
    team,
    timeline,
    units,
)
from workbench.formats.plans.lists.checks import NoTaskList, check_sizes, check_table
from workbench.formats.plans.lists.days import read_days, start_in_title
from workbench.formats.plans.lists.fields import Fields, counted
from workbench.formats.plans.lists.finding import Found
from workbench.formats.plans.lists.links import read_links
from workbench.formats.plans.lists.person_columns import read_person_columns
from workbench.formats.plans.lists.task import Task, Wait, leaves_of
from workbench.formats.plans.request import Account
from workbench.formats.plans.starting import next_working_day
from workbench.formats.sheets.parser import Parser
from workbench.formats.sheets.table import Table
from workbench.model.frames import Rows
from workbench.model.naming import name_key


@dataclass(frozen=True)
class Beside:
    """What comes with a list: timesheets, a study's own tables, and the other sheets."""

    timesheets: pd.DataFrame
    frames: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    sheets: Sequence[Table] = ()

    @property
    def people(self) -> list[str]:
        return list(self.frames.get("people", {}).get("person", ()))


class ListReader:
    """``tables`` are what a ``Study`` takes. Notes go to the parser."""

    def __init__(
        self,
        found: Found,
        parser: Parser,
        beside: Beside,
        hours_per_point: float | None,
        account: Account,
    ) -> None:
        self._found, self._beside = found, beside
        check_table(found)
        table = companions.merged(found.table, found.choice)
        self._fields = fields = Fields(table, found.choice, parser)
        parser.remarks += [*found.table.remarks, *found.table.aside_notes(), *found.choice.remarks]
        tasks = self._read_tasks(hours_per_point)
        for table in beside.sheets:
            if any(task.people for task in tasks) or team.seats_beside(fields, table, tasks):
                break
        dated = any(task.start for task in tasks)
        self.backlog = fields.tool in TRACKERS or ("status" in fields and not dated)
        waits = read_links(fields, tasks, found.parts)
        account.closed = {t.key: t.resolved for t in self._closed(tasks) if not t.rejected}
        account.cancelled = {t.key for t in tasks if t.state is State.CANCELLED or t.rejected}
        tasks = self._without(tasks, State.CANCELLED, State.ARCHIVED)
        joined = _spelt_as_in(tasks, beside.timesheets)
        past = history.read_history(fields, tasks, joined, backlog=self.backlog)
        efforts.points_to_hours(fields, tasks, past.booked(), hours_per_point)
        timesheets = past.timesheets()
        active = history.lately_active(timesheets, self._closed(tasks))
        tasks = self._to_plan(summaries.hand_down(fields, tasks), timesheets)
        start = self._start_date(tasks)
        efforts.size_the_rest(fields, leaves_of(tasks), history.finished_hours(timesheets))
        waits = self._links_among(tasks, waits)
        self.tables = self._tables(tasks, waits, start, timesheets, active)
        self.columns, self.unused = accounting.account(fields, tasks, waits, backlog=self.backlog)

    def _read_tasks(self, hours_per_point: float | None) -> list[Task]:
        fields, found = self._fields, self._found
        looks = stacking.looks_across(found)
        read = rows.read_rows(fields, found, looks, self._beside.people)
        units.join(fields)
        unit_known = efforts.read_sizes(fields, read.tasks, hours_per_point)
        read_person_columns(fields, read.tasks)
        days = read_days(fields, [task.days for task in read.tasks])
        self._created = [day for day in days.pop("created") if isinstance(day, dt.date)]
        shares = fields.fractions("share")
        for place, task in enumerate(read.tasks):
            for role, points in days.items():
                setattr(task, role, points[place])
            task.people = {name: own or shares[place] or None for name, own in task.people.items()}
        spanned = any(task.start or task.end for task in read.tasks)
        if spanned or not timeline.read_bars(fields, found, looks, read.tasks):
            check_sizes(found)
        rows.read_states(fields, read.tasks)
        rows.read_looks(fields, read)
        rows.read_priorities(fields, read.tasks)
        kept = rows.kept_rows(fields, read, found.parts)
        tasks = [read.tasks[place] for place in kept]
        spans.settle(fields, tasks, unit_known=unit_known)
        efforts.check_against_dates(fields, tasks)
        tasks = self._outlined(tasks, read)
        rows.give_keys(fields, tasks, found.stacked)
        return tasks

    def _outlined(self, tasks: Sequence[Task], read: rows.Rows) -> list[Task]:
        fields, found, outlined = self._fields, self._found, []
        for part in found.parts:
            own = [task for task in tasks if task.row in part.rows]
            own = outline.by_columns(own, [read.paths[task.position or 0] for task in own])
            own = outline.by_parents(fields, own)
            summaries.settle_features(fields, own)
            if fields.tool not in TRACKERS:
                outline.by_layout(fields, own, read.looks)
            outlined += stacking.under_sheet_name(part, own) if found.stacked else own
        return outlined

    def _closed(self, tasks: Sequence[Task]) -> list[Task]:
        return [task for task in tasks if task.state is State.CLOSED and self.backlog]

    def _without(self, tasks: list[Task], *states: State) -> list[Task]:
        gone = [task for task in tasks if task.state in states]
        for state, count in Counter(task.state for task in gone).items():
            text = f"{counted(count, f'{state.value} task')} in neither the plan nor the history"
            self._fields.note("dropped-tasks", text, [task for task in gone if task.state is state])
        return summaries.without(self._fields, tasks, set(gone))

    def _to_plan(self, tasks: list[Task], timesheets: pd.DataFrame) -> list[Task]:
        fields, closed = self._fields, self._closed(tasks)
        empty = [
            t for t in leaves_of(tasks) if summaries.is_container(t) and not (t.sized or t.start)
        ]
        if empty := [task for task in empty if task.state is not State.CLOSED]:
            text = "these hold no tasks and have no size, so they are not planned"
            fields.note("empty-summaries", text, empty)
        tasks = summaries.without(fields, tasks, {*closed, *empty})
        if not tasks:
            cause = "every task is closed or left out, so there is nothing to plan"
            raise NoTaskList(fields.table.issue(cause, "Export the open ones too."))
        if closed:
            rows_booked = counted(len(timesheets), "timesheet row")
            fields.note(
                "closed-tasks",
                f"{counted(len(closed), 'closed task')} not planned; the history has {rows_booked}",
            )
        tracked = self.backlog or "status" in fields or "done" in fields
        for task in leaves_of(tasks):
            if not tracked:
                task.actual, task.spent = task.spent, None
            if (
                not task.people
                and task.days
                and not task.hours
                and (self.backlog or not task.start)
            ):
                task.hours = task.days * fields.day
        return tasks

    def _start_date(self, tasks: Sequence[Task]) -> dt.date | None:
        """None where the list's own dates, or day numbers, say it."""
        fields, work = self._fields, leaves_of(tasks)
        starts = [task for task in work if task.start]
        days = [day for task in tasks for day in (task.start, task.due, task.not_before) if day]
        if fields.parser.calendar.start_date:
            return None
        stated = not any(isinstance(task.start, dt.date) for task in tasks)
        if stated and (titled := start_in_title(fields, self._found.above())):
            return titled
        if any(isinstance(day, int) for day in days):
            return None
        if starts and (not self.backlog or 2 * len(starts) >= len(work)):
            return None
        if not self.backlog and not days:
            return None
        held = [task.not_before for task in work if isinstance(task.not_before, dt.date)]
        if held and not self.backlog:
            return min(held)
        start = next_working_day(fields.parser.calendar, self._created)
        for task in starts:
            if isinstance(task.start, dt.date) and start < task.start != task.due:
                task.not_before = task.start
            task.start, task.days = None, None if task.hours else task.days
        few = "; the few start dates only keep work from starting earlier" * bool(starts)
        text = f"the plan starts on {start}, the next working day{few}"
        fields.note("default-start", text, day=str(start))
        if late := [t for t in work if isinstance(t.due, dt.date) and t.due < start]:
            text = f"{counted(len(late), 'task')} already past due on that day"
            fields.note("past-due", text, late)
        return start

    def _links_among(self, tasks: Sequence[Task], waits: Sequence[Wait]) -> list[Wait]:
        planned = set(tasks)
        kept = [wait for wait in waits if {wait.predecessor, wait.successor} <= planned]
        if over := sum(w.successor in planned and w.predecessor not in planned for w in waits):
            text = f"{counted(over, 'link')} from closed or cancelled work left out"
            self._fields.note("closed-links", text)
        kept = link_repairs.without_circles(self._fields, tasks, kept)
        link_repairs.yield_to_dates(self._fields, kept)
        return kept

    def _tables(
        self,
        tasks: Sequence[Task],
        waits: Sequence[Wait],
        start: dt.date | None,
        timesheets: pd.DataFrame,
        active: Mapping[str, bool | None],
    ) -> dict[str, Rows]:
        fields, beside, work = self._fields, self._beside, leaves_of(tasks)
        names, barred = team.staff(fields, work, active, beside.people)
        rates = team.rates_in_rows(fields, tasks)
        for table in filter(None, (self._found.below, *beside.sheets)):
            rates = team.rates_beside(fields, table, names) | rates
        if len(timesheets) and names and not set(names) & set(active):
            text = "nobody of the plan is in the timesheets; if they are, spell them alike"
            fields.note("strangers", text)
        tables = records.of_tasks(tasks, waits, staffed=bool(names))
        if "skills" not in beside.frames and names:
            tables["skills"] = team.skills(fields, work, names)
        tables["people"] = [{"person": name, "rate": rates.get(name) or None} for name in names]
        settings = {"timing": "hours"} | ({"start_date": start} if start else {})
        tables["settings"] = [{"key": key, "value": value} for key, value in settings.items()]
        return records.merged({**tables, "barred": barred, "timesheets": timesheets}, beside.frames)


def _spelt_as_in(tasks: Sequence[Task], timesheets: pd.DataFrame) -> pd.DataFrame:
    known = {name_key(name): name for task in tasks for name in task.people}
    spelt = {name: known.get(name_key(name), name) for name in timesheets["person"].unique()}
    return timesheets.assign(person=timesheets["person"].map(spelt).astype(object))
