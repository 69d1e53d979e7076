"""A review's result: each task against the baseline, and the totals."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from workbench.analysis.against_current import due_dates
from workbench.model.frames import Point
from workbench.model.naming import shown_names
from workbench.model.naming_work import title
from workbench.model.notes import Note, Noted
from workbench.model.plan import Assignment, Plan
from workbench.model.records import HAIR, Activity, whole_days

REVIEWS = "reviews"
"""The table in which a baseline keeps the scope at each earlier status date."""

_TASKS = (
    "activity", "name", "project", "people", "state", "done", "booked", "hours_left",
    "baseline_end", "end", "slip", "why", "basis",
)  # fmt: skip


def has_hours(plan: Plan) -> bool:
    return any(placed.hours for placed in plan.placed)


def sizes(plan: Plan) -> dict[str, float]:
    """Estimates, which a new forecast does not move; in a plan with no hours, working days."""
    tasks = plan.study.facts.activities
    if has_hours(plan):
        return {a.activity: tasks[a.activity].hours or a.hours for a in plan.placed}
    return {a.activity: tasks[a.activity].length or a.end_at - a.start_at for a in plan.placed}


def scope(plan: Plan) -> float:
    return sum(sizes(plan).values())


def part_done(task: Activity) -> float:
    return 0.0 if task.left is None else 1 - task.left


@dataclass(frozen=True, repr=False, eq=False)
class Review(Noted):
    """One week against a baseline.

    Attributes
    ----------
    plan
        The replan, which can be adopted as the next baseline.
    bookings
        The new hours under each text in the timesheets, with its ``activity`` and ``how`` it was
        matched; or a blank, and why not.
    used_up
        Open tasks whose hours are used up, or nearly, which someone should confirm.
    notes
        What was assumed or set aside.
    """

    baseline: Plan
    plan: Plan
    status_date: Point
    bookings: pd.DataFrame
    used_up: tuple[str, ...] = ()
    remarks: tuple[Note, ...] = ()
    _basis: Mapping[str, str] = field(default_factory=dict)
    _changes: tuple[tuple[str, str, str], ...] = ()

    @property
    def _now(self) -> int:
        return self.plan.study.facts.status or 0

    @property
    def slip(self) -> int | None:
        """Working days by which the last day has moved; None where there is no replan."""
        return self.plan.end_offset - self.baseline.end_offset if self.plan.found else None

    @property
    def changes(self) -> pd.DataFrame:
        """Tasks that were added, removed, estimated anew or done by someone else."""
        known = {
            **self.baseline.study.facts.outline.everything,
            **self.plan.study.facts.outline.everything,
        }
        rows = [(k, known[k].name if k in known else "", *words) for k, *words in self._changes]
        return pd.DataFrame(rows, columns=["activity", "name", "change", "detail"])

    @cached_property
    def tasks(self) -> pd.DataFrame:
        """Each task of the replan. ``slip`` is in working days, and negative where it is early."""
        was = {placed.activity: placed for placed in self.baseline.placed}
        booked = self.bookings.groupby("activity")["hours"].sum().to_dict()
        study, rows = self.plan.study, []
        names, days = shown_names(study), study.calendar.point
        for placed in self.plan.placed:
            task, old = study.facts.activities[placed.activity], was.get(placed.activity)
            slip = old and placed.end_offset - old.end_offset
            row = (
                *(task.id, task.name, task.project),
                ", ".join(names.get(member.person, member.person) for member in placed.people),
                "finished" if task.finished else "under way" if task.begun else "not begun",
                part_done(task),
                booked.get(task.id, 0.0),
                placed.hours * (1 - part_done(task)),
                old and days(max(old.end_offset - 1, 0)),
                days(max(placed.end_offset - 1, 0)),
                slip,
                self._why(task, placed, old) if old and slip and slip > 0 else "",
                self._basis.get(task.id, ""),
            )
            rows.append(row)
        table = pd.DataFrame(rows, columns=list(_TASKS), dtype=object)
        return table.astype(dict.fromkeys(("done", "booked", "hours_left", "slip"), float))

    @property
    def slipped(self) -> pd.DataFrame:
        """The tasks that end on a later day than in the baseline, the worst first."""
        late = self.tasks[self.tasks["slip"] > 0]
        return late.sort_values("slip", ascending=False, kind="stable").reset_index(drop=True)

    @cached_property
    def _ahead(self) -> Mapping[str, list[tuple[str, Assignment]]]:
        """For each task, those that it may have waited for."""
        placed = {a.activity: a for a in self.plan.placed}
        ahead = defaultdict(list)
        for link in self.plan.study.facts.links:
            if link.predecessor in placed and link.from_finish:
                ahead[link.successor].append(("waits for", placed[link.predecessor]))
        last: dict[str, Assignment] = {}
        for one in sorted(placed.values(), key=lambda a: (a.rest_at, a.end_at)):
            for member in one.people:
                if member.person in last:
                    ahead[one.activity].append(("queued behind", last[member.person]))
                last[member.person] = one
        return ahead

    def _why(self, task: Activity, placed: Assignment, old: Assignment) -> str:
        if task.finished:
            return "finished late"
        if task.id in self.used_up:
            return "hours used up, still open"
        if any(key == task.id and kind == "estimate" for key, kind, _ in self._changes):
            return "new estimate"
        if old.rest_at < self._now - HAIR:
            if not task.begun:
                return "not begun as planned"
            if placed.start_offset > old.start_offset:
                return "begun late"
            return "less done than planned" if task.id in self._basis else "no new progress"
        if placed.rest_at > old.rest_at + HAIR:
            ahead = [pair for pair in self._ahead.get(task.id, ()) if pair[1].end_at > old.rest_at]
            if not ahead:
                return "starts later"
            how, other = max(ahead, key=lambda pair: pair[1].end_at)
            # A bare number, as in a Project file, tells a reader nothing.
            key = other.activity
            return f"{how} {title(self.plan.study, key) if key.isdigit() else key}"
        return "takes longer"

    def summary(self) -> str:
        """The outcome in a sentence or two."""
        if (slip := self.slip) is None:
            return f"There is no replan. {self.plan.summary()}"
        end = self.plan.study.calendar.describe_end(self.plan.end_offset)
        days = f"{abs(slip):,} working day{'s' * (abs(slip) != 1)}"
        moved = f"{days} {'later' if slip > 0 else 'earlier'} than the baseline"
        is_over = all(task.finished for task in self.plan.study.facts.activities.values())
        verb, count = "was finished on" if is_over else "now ends on", len(self.slipped)
        first = f"The work {verb} {end}, {moved}." if slip else f"The finish holds at {end}."
        return f"{first} {count or 'No'} task{'s' * (count > 1)} slipped.{self._missed()}"

    def _missed(self) -> str:
        """Of the due dates that still lay ahead of the baseline."""
        since = self.baseline.study.facts.status or 0
        missed = [due for due in due_dates(self.plan) if due.late > 0 and due.due > since]
        if not missed:
            return ""
        worst, days = missed[0], whole_days(missed[0].late)
        name = worst.key if worst.kind == "project" else title(self.plan.study, worst.key)
        late = f"by {days:,} working day{'s' * (days != 1)}"
        if len(missed) > 1:
            return f" {len(missed):,} due dates are missed; the worst is {name}, {late}."
        return f" {name} misses its due date {late}."

    def to_dict(self) -> dict[str, Any]:
        """What ``workbench review --json`` prints."""
        content = {
            "status_date": self.status_date,
            "summary": self.summary(),
            "slip": self.slip,
            "baseline_end_at": self.baseline.end_at,
            "end_at": self.plan.end_at if self.plan.found else None,
            "used_up": self.used_up,
            "notes": self.notes,
        }
        for name in ("tasks", "changes", "bookings"):
            frame = getattr(self, name).astype(object)
            content[name] = frame.where(frame.notna(), None).to_dict("records")
        return {**json.loads(json.dumps(content, default=str)), "plan": self.plan.to_dict()}

    def __repr__(self) -> str:
        return f"<Review at {self.status_date}: {self.summary()}>"
