"""The steps from a task list's columns to the tables of a study."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from workbench.formats.mapping.plan_layouts import TRACKERS
from workbench.formats.mapping.plan_words import State
from workbench.formats.plans.lists import (
    accounting,
    companions,
    efforts,
    history,
    issues,
    link_repairs,
    outline,
    records,
    rewinding,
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
from workbench.formats.plans.lists.states import Status, read_states
from workbench.formats.plans.lists.task import Task, Wait, leaves_of
from workbench.formats.plans.request import Account, Request
from workbench.formats.plans.starting import next_working_day
from workbench.formats.sheets.parser import Parser
from workbench.formats.sheets.table import Table
from workbench.model.frames import Rows, conform
from workbench.model.naming import name_key
from workbench.model.notes import Weight
from workbench.throughput.record import FEWEST_CLOSINGS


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
        request: Request,
        account: Account,
    ) -> None:
        self._found, self._beside = found, beside
        check_table(found)
        table = companions.merged(found.table, found.choice)
        parser.remarks += [*found.table.remarks, *found.table.aside_notes(), *found.choice.remarks]
        issues.note_export_limit(fields := Fields(table, found.choice, parser))
        self._fields = fields = rewinding.without_later_issues(fields)
        tasks = self._read_tasks(request.hours_per_point)
        for table in beside.sheets:
            if any(task.people for task in tasks) or team.seats_beside(fields, table, tasks):
                break
        dated = any(task.start for task in tasks)
        self.backlog = fields.tool in TRACKERS or (
            not dated and ("status" in fields or {"created", "resolved"} <= found.roles)
        )
        waits = read_links(fields, tasks, found.parts)
        account.closed = {t.key: t.resolved for t in self._closed(tasks) if not t.rejected}
        account.cancelled = {t.key for t in tasks if t.state is State.CANCELLED or t.rejected}
        every, tasks = tasks, self._without(tasks, State.CANCELLED, State.ARCHIVED)
        timesheets, sizes = self._read_past(every, tasks, request)
        active = history.lately_active(timesheets, self._closed(tasks))
        tasks = self._to_plan(summaries.hand_down(fields, tasks), timesheets)
        start = self._start_date(tasks)
        efforts.size_the_rest(fields, leaves_of(tasks), sizes)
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
        self._days = days = read_days(fields, [task.days for task in read.tasks])
        shares, later = fields.fractions("share"), rewinding.is_later(fields, days["resolved"])
        for place, task in enumerate(read.tasks):
            for role in ("start", "end", "due", "resolved"):
                setattr(task, role, days[role][place])
            if later[place]:
                task.resolved = task.remaining = task.spent = None
            task.people = {name: own or shares[place] or None for name, own in task.people.items()}
        spanned = any(task.start or task.end for task in read.tasks)
        if spanned or not timeline.read_bars(fields, found, looks, read.tasks):
            check_sizes(found)
        statuses = rewinding.reopened(fields, read_states(fields), days["resolved"])
        rows.give_states(fields, read.tasks, statuses)
        rows.read_looks(fields, read)
        for task, priority in zip(read.tasks, rows.priorities(fields), strict=True):
            task.priority = priority
        self._rows = read.tasks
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

    def _read_past(
        self, every: Sequence[Task], tasks: Sequence[Task], request: Request
    ) -> tuple[pd.DataFrame, list[float]]:
        """The timesheets, and the sizes of past tasks. Both settle what the plan's sizes count."""
        fields, unit = self._fields, request.sized_in
        joined = _spelt_as_in(tasks, self._beside.timesheets)
        past = history.read_history(fields, tasks, joined, backlog=self.backlog)
        closings = sum(_has_closing_day(task) for task in self._closed(tasks))
        if unit in (None, "hours"):
            measured = bool(closings and not unit)
            given = request.hours_per_point
            efforts.points_to_hours(fields, tasks, past.booked(), given, measured=measured)
        timesheets = past.timesheets()
        sizes, whole = history.finished_hours(timesheets), self._read_issues(every)
        unit = unit or (efforts.unit_of_sizes(whole, timed=bool(sizes)) if closings else "hours")
        self._sized_in = unit
        if unit != "hours":
            efforts.size_by_count(fields, whole, unit)
        if unit != "hours" or (closings >= FEWEST_CLOSINGS and not sizes):
            sizes = [task.hours for task in whole if task.hours]
        return timesheets, sizes

    def _read_issues(self, tasks: Sequence[Task]) -> list[Task]:
        """Give the tasks their order and team, and keep the history. Returns its live issues."""
        fields, every = self._fields, self._rows
        cells = {
            name: [getattr(task, name) for task in every]
            for name in ("project", "priority", "points", "hours", "spent")
        }
        cells["issue"] = [task.key for task in every]
        cells["person"] = [next(iter(task.people), "") for task in every]
        statuses = [Status(task.state, task.rejected) for task in every]
        read = issues.with_order(fields, issues.read_issues(fields, statuses, self._days, cells))
        order = read[["sprint", "version", "rank", "team"]].astype(object).replace({np.nan: None})
        for task, row in zip(every, order.to_numpy().tolist(), strict=True):
            task.sprint, task.version, task.rank, task.team = row
        listed = set(tasks)
        read["counted"] &= np.array([task in listed for task in every], dtype=bool)
        measured = self.backlog and issues.has_closings(read)
        self._issues = issues.history_table(read if measured else read[:0])
        if fields.tool in TRACKERS and not measured:
            text = (
                f"it shows no pace, as it has no closed issue with its day. {issues.BETTER_EXPORT}"
            )
            fields.note("no-closings", text, weight=Weight.ANSWER)
        return [every[place] for place in read.index[read["counted"] & ~read["dropped"]]]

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
            past = f"; the history has {rows_booked}" if len(timesheets) else ""
            fields.note(
                "closed-tasks",
                f"{counted(len(closed), 'closed task')} not planned{past}",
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
        written = (d for role in ("created", "resolved") for d in self._days[role])
        start = next_working_day(fields.parser, (d for d in written if isinstance(d, dt.date)))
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
        names, barred = team.staff(
            fields, work, active, beside.people, measured=bool(len(self._issues))
        )
        teams = team.teams_of_people(work, names, self._issues)
        rates = team.rates_in_rows(fields, tasks)
        for table in filter(None, (self._found.below, *beside.sheets)):
            rates = team.rates_beside(fields, table, names) | rates
        if len(timesheets) and names and not set(names) & set(active):
            text = "nobody of the plan is in the timesheets; if they are, spell them alike"
            fields.note("strangers", text)
        tables = records.of_tasks(tasks, waits, staffed=bool(names))
        if "skills" not in beside.frames and names:
            tables["skills"] = team.skills(fields, work, names)
        tables["people"] = [
            {"person": name, "rate": rates.get(name) or None, "team": own}
            for name, own in teams.items()
        ]
        tables["issue_history"] = conform("issue_history", self._issues)
        unit = None if self._sized_in == "hours" else self._sized_in
        settings = {"timing": "hours", "start_date": start, "sized_in": unit}
        tables["settings"] = [{"key": k, "value": value} for k, value in settings.items() if value]
        return records.merged({**tables, "barred": barred, "timesheets": timesheets}, beside.frames)


def _has_closing_day(task: Task) -> bool:
    return isinstance(task.resolved, dt.date) and not task.rejected


def _spelt_as_in(tasks: Sequence[Task], timesheets: pd.DataFrame) -> pd.DataFrame:
    known = {name_key(name): name for task in tasks for name in task.people}
    spelt = {name: known.get(name_key(name), name) for name in timesheets["person"].unique()}
    return timesheets.assign(person=timesheets["person"].map(spelt).astype(object))
