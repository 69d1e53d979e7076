"""Who has each task, who else may do it, and the work already done."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from workbench.formats.msproject.activities import has_begun
from workbench.formats.msproject.codes import Field
from workbench.formats.msproject.document import Record
from workbench.formats.msproject.resources import Resources
from workbench.formats.msproject.source import Row, Source
from workbench.formats.msproject.tasks import Task


class Staffing:
    """Fills in the people of ``activities``, and the tables that follow from assignments."""

    def __init__(self, source: Source, resources: Resources, activities: dict[int, Row]) -> None:
        self._source, self._resources, self._activities = source, resources, activities
        self.modes: list[Row] = []
        self.estimates: list[Row] = []
        self.timesheets: list[Row] = []
        people: defaultdict[Task, list[Record]] = defaultdict(list)
        demands: defaultdict[Task, dict[str, int]] = defaultdict(dict)
        for task, uid, record in self._assignments():
            if uid in resources.people:
                self._add_history(task, uid, record)
            if task.children:
                source.notes.add("Assignments to summaries are left out", task)
            elif uid in resources.people:
                people[task].append(record)
            elif uid in resources.pools:
                units = math.ceil(round(record.number("Units", 1), 6))
                demands[task][resources.pools[uid]["resource"]] = units
        for task, records in people.items():
            self._staff(task, records)
        for task, units_of in demands.items():
            row, mode = activities[task.uid], source.fields.get(task.record, Field.MODE) or "1"
            self.modes.append({"activity": row["activity"], "mode": mode, "days": row["days"]})
            self.modes[-1] |= units_of

    def _assignments(self) -> Iterator[tuple[Task, int, Record]]:
        source = self._source
        for record in source.project.all("Assignments", "Assignment"):
            task, resource = record.whole("TaskUID"), record.whole("ResourceUID", -1)
            if resource <= 0 and resource not in self._resources.records:
                continue  # Project gives every task without people an assignment to nobody.
            if task in source.tasks and resource in self._resources.records:
                yield source.tasks[task], resource, record
            elif task in source.tasks or task not in source.records or task == 0:
                sentence = "Assignments whose task or resource is not in the file are left out"
                source.notes.add(sentence, f"row {record.line}")

    def _staff(self, task: Task, records: list[Record]) -> None:
        row, notes = self._activities[task.uid], self._source.notes
        lead = max(records, key=lambda record: self._hours(row, record))
        uid = lead.whole("ResourceUID")
        row["person"] = self._resources.people[uid]["person"]
        row["skill"] = self._resources.groups.get(uid)
        row["hours"] = self._hours(row, lead)
        row["pinned"] = has_begun(task)
        if row["pinned"]:
            # Its hours are known, so no forecast should replace them.
            self.estimates.append({key: row[key] for key in ("activity", "person", "hours")})
        if row["skill"]:
            notes.add("A resource's Group is its skill: anyone in a group may take its tasks")
        else:
            sentence = "People with no Group have no stand-in, and keep their tasks"
            notes.add(sentence, self._resources.name(uid))
        others = [self._resources.name(r.whole("ResourceUID")) for r in records if r is not lead]
        if others:
            row["co_workers"] = "; ".join(others)
            notes.add(
                "An activity has one person, the one with most work; the time and cost of the "
                "others are left out",
                f"{task} without {' and '.join(others)}",
            )

    def _hours(self, row: Row, record: Record) -> float:
        minutes = record.minutes("Work")
        if minutes is None:
            minutes = (
                row["days"] * self._source.timeline.minutes_per_day * record.number("Units", 1)
            )
        return float(minutes) / 60

    def _add_history(self, task: Task, uid: int, record: Record) -> None:
        if not (minutes := record.minutes("ActualWork")):
            return
        days = filter(None, map(record.moment, ("ActualFinish", "Stop", "ActualStart", "Start")))
        moment = next(days, task.start)
        # Work is overwritten as a task goes on; only a baseline remembers the estimate.
        baseline = next((b for b in record.all("Baseline") if b.whole("Number", 0) == 0), None)
        row = self._activities.get(task.uid, {})
        self.timesheets.append(
            {
                "person": self._resources.people[uid]["person"],
                "hours": minutes / 60,
                "skill": self._resources.groups.get(uid),
                "task": row.get("activity", str(task.uid)),
                "project": row.get("project"),
                "date": moment and moment.date(),
                "estimate": ((baseline and baseline.minutes("Work")) or 0) / 60 or None,
                "finished": minutes >= (record.minutes("Work") or 0),
            }
        )


def shares_days(activities: dict[int, Row]) -> bool:
    """Whether anyone has two activities on the same day."""
    staffed = (r for r in activities.values() if r.get("person") and r["start"] is not None)
    spans = sorted((r["person"], r["start"], r["start"] + r["days"]) for r in staffed if r["days"])
    return any(one[0] == other[0] and other[1] < one[2] for one, other in pairwise(spans))
