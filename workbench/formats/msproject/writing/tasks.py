"""A plan's outline as tasks, with their dates, progress and links."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element

from workbench.formats.msproject import codes
from workbench.formats.msproject.codes import Constraint, Field
from workbench.formats.msproject.elements import add, add_field, fill, label
from workbench.formats.msproject.notes import Notes
from workbench.formats.msproject.writing.clock import Clock
from workbench.formats.msproject.writing.items import Item, column, covered
from workbench.formats.msproject.writing.links import lag_of, links_into
from workbench.formats.msproject.writing.numbering import Numbering
from workbench.model.plan import Plan
from workbench.model.presence import Stretch

_FIXED_DURATION = 1
_HIGHEST_PRIORITY = 999  # 1000 would mean "do not level".


class TaskWriter:
    def __init__(self, plan: Plan, top: Sequence[Item], clock: Clock, notes: Notes) -> None:
        self._plan, self._clock, self._notes = plan, clock, notes
        self._study = study = plan.study
        self.rows = [row for item in top for row in item.walk()]
        self._items = {item.activity.id: item for item, _ in self.rows if item.activity}
        self._links = links_into(plan, self._items, notes)
        self._cells: dict[str, dict[str, Any]] = {
            name: column(study, "activities", "activity", name)
            for name in (codes.UID, codes.MANUAL, "not_before", "not_after")
        }
        uids = Numbering({key: self._cells[codes.UID].get(key, key) for key in self._items})
        for item, _ in self.rows:
            item.uid = uids.of(item.activity.id) if item.activity else uids.new()
        self._priorities = _priorities([item for item, _ in self.rows if not item.children])
        self._booked = {summary.activity: summary.hours for summary in plan.summaries}

    def write(self, tasks: Element) -> None:
        for number, (item, level) in enumerate(self.rows, 1):
            task = self._add_task(tasks, item, number, level)
            if not item.children:
                self._add_progress(task, item)
            fields = self._add_limits(task, item)
            for link in self._links[item.activity.id] if item.activity else ():
                minutes = lag_of(self._plan, link) * self._clock.minutes_per_day
                add(
                    task, "PredecessorLink", PredecessorUID=self._items[link.predecessor].uid,
                    Type=codes.LINK_TYPES.index(link.type), CrossProject=False,
                    LinkLag=round(minutes * codes.LAG_STEPS_PER_MINUTE), LagFormat=codes.DAYS,
                )  # fmt: skip
            fields[Field.ACTIVITY] = item.activity and item.activity.id
            fields[Field.MODE] = item.runs and item.runs[0].placed.mode
            fields[Field.PROJECT] = item.heads if item.children else item.projects.pop()
            for field, value in fields.items():
                if value:
                    add_field(task, field, str(value))
            if self._is_manual(item):
                for name in ("Start", "Finish", "Duration"):
                    fill(task, **{f"Manual{name}": task.findtext(name)})

    def _is_manual(self, item: Item) -> bool:
        cell = item.activity and self._cells[codes.MANUAL].get(item.activity.id)
        return str(cell).lower() in ("true", "1", "1.0") and not item.children

    def _add_task(self, tasks: Element, item: Item, number: int, level: int) -> Element:
        start, finish = self._clock.span(*item.span)
        worked = [
            s for run in item.runs for s in (*_with_pauses(run.past), *_with_pauses(run.rest))
        ]
        duration = self._clock.duration(covered([item.span] if item.children else worked))
        priority = item.activity.priority if item.activity and not item.children else None
        task = add(
            tasks, "Task", UID=item.uid, ID=number, Name=label(item.name, self._notes),
            Active=True, Manual=self._is_manual(item), Type=_FIXED_DURATION, IsNull=False,
            OutlineLevel=level, Priority=self._priorities.get(priority, codes.USUAL_PRIORITY),
            Start=start, Finish=finish, Duration=duration,
        )  # fmt: skip
        hours = sum(run.placed.hours for leaf in item.leaves for run in leaf.runs)
        hours += sum(self._booked.get(i.activity.id, 0) for i, _ in item.walk() if i.activity)
        fill(task, DurationFormat=codes.DAYS, Work=dt.timedelta(hours=hours))
        return fill(task, Summary=True) if item.children else task

    def _add_progress(self, task: Element, item: Item) -> None:
        clock, (start, finish) = self._clock, self._clock.span(*item.span)
        past = [stretch for run in item.runs for stretch in _with_pauses(run.past)]
        rest = [stretch for run in item.runs for stretch in _with_pauses(run.rest)]
        begun, finished = any(r.begun for r in item.runs), not any(r.left for r in item.runs)
        if begun and rest:
            stop = clock.finish(max(end for _, end in past)) if past else start
            fill(task, Stop=stop, Resume=max(clock.start(min(rest)[0]), stop))
        fill(task, EffortDriven=False, Estimated=False, Milestone=start == finish, Summary=False)
        hours = sum(run.placed.hours for run in item.runs)
        actual = sum(run.placed.hours * (1 - run.left) for run in item.runs)
        days, left = covered(past + rest), covered(past + rest) - covered(past)
        if begun:
            done = 1 - left / days if days and past else 1 - item.runs[0].left
            percent = 100 if finished else min(round(100 * done), 99)
            fill(
                task, PercentComplete=percent,
                PercentWorkComplete=round(100 * actual / hours) if hours else percent,
                ActualStart=start, ActualFinish=finish if finished else None,
            )  # fmt: skip
        fill(
            task, ActualDuration=clock.duration(days - left), ActualWork=dt.timedelta(hours=actual)
        )
        fill(task, RemainingDuration=clock.duration(left))
        fill(task, RemainingWork=dt.timedelta(hours=hours - actual))

    def _add_limits(self, task: Element, item: Item) -> dict[Field, object]:
        """A task has one constraint, so the study's own limits also go into custom fields."""
        clock, calendar = self._clock, self._study.calendar
        key = item.activity.id if item.activity else ""
        first, last = (self._cells[name].get(key) for name in ("not_before", "not_after"))
        release = 0 if first is None else calendar.start_offset(first)
        deadline = None if last is None else calendar.end_offset(last)
        due = item.activity.due if item.activity else None
        fields: dict[Field, object] = {}
        if project := self._study.facts.projects.get(item.heads):
            release = max(release, project.release)
            due = due if project.due is None else project.due
            if project.deadline is not None:
                kind = Constraint.FINISH_NO_LATER
                fill(task, ConstraintType=kind.value, ConstraintDate=clock.finish(project.deadline))
        elif item.runs and not self._is_manual(item) and not any(run.begun for run in item.runs):
            # Without a constraint, Project would pull the task forward to where its links allow.
            start, activities = clock.span(*item.span)[0], self._study.facts.activities
            pinned = activities[item.runs[0].placed.activity].start_pinned
            kind = Constraint.MUST_START_ON if pinned else Constraint.START_NO_EARLIER
            fill(task, ConstraintType=kind.value, ConstraintDate=start)
            fields[Field.PLANNED_START] = start.date()
        if (shown := deadline if due is None else due) is not None:
            fill(task, Deadline=clock.finish(shown))
        fields[Field.NOT_BEFORE] = release > 0 and clock.start(release).date()
        fields[Field.NOT_AFTER] = deadline is not None and clock.finish(deadline).date()
        return fields


def _with_pauses(stretches: Sequence[Stretch]) -> list[Stretch]:
    """A fixed duration counts the days on which the task's people are away."""
    return [(stretches[0][0], stretches[-1][1])] if stretches else []


def _priorities(leaves: Sequence[Item]) -> dict[float | None, int]:
    """In Project the highest number comes first."""
    given = {leaf.activity.priority for leaf in leaves if leaf.activity}
    levels = sorted((level for level in given if level is not None), reverse=True)
    step = min((_HIGHEST_PRIORITY - codes.USUAL_PRIORITY) / max(len(levels), 1), 100)
    return {level: codes.USUAL_PRIORITY + round(n * step) for n, level in enumerate(levels, 1)}
