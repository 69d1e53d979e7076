"""Tasks as activities on whole days, and their outermost summaries as projects."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterator

from workbench.formats.msproject import codes
from workbench.formats.msproject.calendars import DAY
from workbench.formats.msproject.codes import Constraint, Field
from workbench.formats.msproject.source import Row, Source
from workbench.formats.msproject.tasks import Task, project_summaries, unique_names

_FIXED = (Constraint.MUST_START_ON, Constraint.MUST_FINISH_ON)


def read_projects(source: Source) -> dict[int, Row]:
    summaries = project_summaries(source.tasks)
    wanted = {task.uid: task.name or str(task.uid) for task in summaries}
    names = unique_names(wanted, "Projects", source.notes)
    projects = {}
    for task in summaries:
        kind, moment = _constraint(source, task)
        due = task.record.moment("Deadline")
        row: Row = {"project": names[task.uid], "due": due and _day_ended(source, due)}
        if moment and kind is Constraint.START_NO_EARLIER:
            row["release"] = source.timeline.calendar.point(_first_offset(source, moment, 1))
        elif moment and kind is Constraint.FINISH_NO_LATER:
            row["deadline"] = _day_ended(source, moment)
        projects[task.uid] = row
    for task in source.tasks.values():
        _note_what_is_lost(source, task)
    return projects


def read_activities(source: Source, projects: dict[int, Row]) -> dict[int, Row]:
    """Rows by Unique ID. Their ``start`` is an offset until the links have been checked."""
    rows = {}
    for task in source.leaves:
        days = _days(source, task)
        start = _first_offset(source, task.start, days) if task.start else None
        owner = next((projects[s.uid] for s in task.summaries if s.uid in projects), {})
        earliest = _earliest(source, task, days, start, projects)
        rows[task.uid] = {
            "activity": source.ids[task.uid],
            "project": owner.get("project"),
            "name": task.name,
            "start": start,
            "days": days,
            "hours": (task.record.minutes("Work") or 0) / 60 or None,
            "start_pinned": start is not None and _stays(source, task),
            "not_before": source.timeline.calendar.point(earliest) if earliest > 0 else None,
        }
    return rows


def read_deadlines(source: Source, activities: dict[int, Row], projects: dict[int, Row]) -> None:
    """Fill in ``not_after``. Project lets a plan miss a deadline, but a study does not."""
    for task in source.leaves:
        row = activities[task.uid]
        earliest = _earliest(source, task, row["days"], row["start"], projects)
        finish = max(row["start"] or 0, earliest) + row["days"]
        ends = []
        for holder in (task, *(s for s in task.summaries if s.uid not in projects)):
            for end in _latest_ends(source, holder, row["days"]):
                if end >= max(finish, 1):
                    ends.append(end)
                    source.notes.add("Deadlines of tasks are hard limits here", holder)
                else:
                    sentence = "Deadlines that the file's plan misses, on whole days, do not hold"
                    source.notes.add(sentence, task)
        row["not_after"] = source.timeline.calendar.last_day(min(ends)) if ends else None


def _latest_ends(source: Source, task: Task, days: int) -> Iterator[int]:
    if deadline := task.record.moment("Deadline"):
        yield _first_offset(source, deadline, 0)
    kind, moment = _constraint(source, task)
    if moment and kind is Constraint.FINISH_NO_LATER:
        yield _first_offset(source, moment, 0)
    elif moment and kind is Constraint.START_NO_LATER and not task.children:
        yield _first_offset(source, moment, days) + days


def has_begun(task: Task) -> bool:
    return bool(task.record.moment("ActualStart") or task.record.number("PercentComplete"))


def exact_days(source: Source, task: Task) -> float:
    """A task's length in working days, before rounding."""
    minutes = task.record.minutes("Duration")
    if minutes is not None and minutes < 0:
        raise task.record.error("it is negative", column="Duration")
    span = _span(source, task)
    if span is not None and (minutes is None or _is_elapsed(task)):
        return span
    if minutes is None:
        source.notes.add("Tasks with neither a duration nor dates take no time", task)
    return (minutes or 0) / (24 * 60 if _is_elapsed(task) else source.timeline.minutes_per_day)


def _is_elapsed(task: Task) -> bool:
    return task.record.whole("DurationFormat", codes.DAYS) % codes.ESTIMATED in codes.ELAPSED


def _span(source: Source, task: Task) -> float | None:
    if not task.start or not task.finish:
        return None
    return max(source.timeline.position(task.finish) - source.timeline.position(task.start), 0)


def _days(source: Source, task: Task) -> int:
    exact, span = exact_days(source, task), _span(source, task)
    days = source.whole_days(exact, task.record, "Duration")
    if _is_elapsed(task):
        source.notes.add("Elapsed durations became the working days that they now cover", task)
    if days != round(exact, 6):
        source.notes.add("Durations are rounded up to whole days", task)
    if span is not None and abs(span - exact) >= 1:
        source.notes.add(
            "Tasks that are split or follow another calendar run without a break here, "
            "and finish on another day",
            task,
        )
    return days


def _first_offset(source: Source, moment: dt.datetime, days: int) -> int:
    """Work takes the whole day on which it starts; a milestone waits for that day's end."""
    position = round(source.timeline.position(moment), 6)
    return max(math.floor(position) if days else math.ceil(position), 0)


def _day_ended(source: Source, moment: dt.datetime) -> dt.date | None:
    """The last day on which work can be done before a moment."""
    return source.timeline.calendar.last_day(_first_offset(source, moment, 0))


def _constraint(source: Source, task: Task) -> tuple[Constraint, dt.datetime | None]:
    kind = Constraint(task.record.choice("ConstraintType", range(len(Constraint)), 0))
    moment = task.record.moment("ConstraintDate")
    planned = source.fields.get(task.record, Field.PLANNED_START)
    if kind is Constraint.START_NO_EARLIER and moment and planned == str(moment.date()):
        # Our export put it there to hold the plan's date; it is not a rule of the work.
        return Constraint.AS_SOON_AS_POSSIBLE, None
    return kind, moment


def _stays(source: Source, task: Task) -> bool:
    if has_begun(task):
        source.notes.add("Tasks that have begun keep their start and their person", task)
        return True
    return task.record.flag("ExternalTask") or _constraint(source, task)[0] in _FIXED


def _earliest(
    source: Source, task: Task, days: int, start: int | None, projects: dict[int, Row]
) -> int:
    """The first offset that its own constraint, its summaries' and the status date allow."""
    if has_begun(task):
        return 0
    offsets = [0]
    for holder in (task, *(s for s in task.summaries if s.uid not in projects)):
        kind, moment = _constraint(source, holder)
        if moment and kind in (Constraint.START_NO_EARLIER, Constraint.MUST_START_ON):
            offsets.append(_first_offset(source, moment, days))
        elif moment and holder is task and kind is Constraint.FINISH_NO_EARLIER:
            offsets.append(_first_offset(source, moment, 0) - days)
    if status := source.project.moment("StatusDate"):
        source.notes.add(f"Work that has not begun is not moved to {status.date()} or before")
        after = source.timeline.calendar.start_offset(status.date() + DAY)
        offsets.append(after if start is None else min(after, start))
    return max(offsets)


def _note_what_is_lost(source: Source, task: Task) -> None:
    kind, _ = _constraint(source, task)
    if task.children and kind in (*_FIXED, Constraint.FINISH_NO_EARLIER, Constraint.START_NO_LATER):
        source.notes.add("Constraints that fix a summary's start or finish do not hold", task)
    if kind is Constraint.AS_LATE_AS_POSSIBLE:
        source.notes.add("Tasks set to start as late as possible may start earlier", task)
    if task.record.number("FixedCost"):
        source.notes.add("Fixed costs are left out", task)
    if task.record.flag("IsSubproject") and not task.children:
        source.notes.add("Subprojects kept in other files count as one activity each", task)
