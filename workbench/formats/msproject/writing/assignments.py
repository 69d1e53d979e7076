"""Who works on what, when and how much, as assignments."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import count, pairwise
from xml.etree.ElementTree import Element

from workbench.formats.msproject.elements import add, fill
from workbench.formats.msproject.notes import Notes
from workbench.formats.msproject.writing.clock import Clock
from workbench.formats.msproject.writing.items import Item, Run, covered
from workbench.formats.msproject.writing.resources import StaffWriter
from workbench.model.plan import Plan
from workbench.model.records import HAIR

_REMAINING, _ACTUAL, _DAYS, _CONTOURED = 1, 2, 2, 8

Booked = list[tuple[Run, float]]
"""One resource's hours in each run of a task."""


class AssignmentWriter:
    def __init__(self, plan: Plan, staff: StaffWriter, clock: Clock, notes: Notes) -> None:
        self._facts, self._staff, self._clock, self._notes = plan.study.facts, staff, clock, notes
        self._summaries = {summary.activity: summary for summary in plan.summaries}
        self._numbers = count(1)

    def write(self, assignments: Element, item: Item) -> None:
        runs = list(item.runs)
        if item.activity and (own := self._summaries.get(item.activity.id)):
            runs.append(Run(own, False, 1.0, [], [item.span]))
        hours: defaultdict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for index, run in enumerate(runs):
            for resource, amount in self._people(run):
                hours[resource][index] += amount
        for resource, by_run in hours.items():
            self._add(assignments, item, resource, [(runs[i], h) for i, h in by_run.items()])
        for run in item.runs:
            for name, units in self._staff.units(run.placed).items():
                # A material's amount is written as that many hours.
                each = self._hours(run) if self._facts.resources[name].renewable else 1
                self._add(assignments, item, self._staff.pools[name], [(run, units * each)], units)

    def _people(self, run: Run) -> Iterator[tuple[int, float]]:
        for member in run.placed.people:
            yield self._staff.people[member.person], member.hours
            priced = member.hours * self._facts.people[member.person].rate
            if abs(priced - member.cost) > 0.01 and not run.placed.crews:
                sentence = "Project prices these at the person's standard rate, unlike the plan"
                self._notes.add("standard-rate", sentence, run.placed.activity)

    def _hours(self, *runs: Run) -> float:
        days = covered(stretch for run in runs for stretch in (*run.past, *run.rest))
        return days * self._clock.minutes_per_day / 60

    def _add(
        self, parent: Element, item: Item, resource: int, work: Booked, units: float | None = None
    ) -> None:
        runs = [run for run, _ in work]
        start, finish = self._clock.span(
            min(run.placed.start_at for run in runs), max(run.placed.end_at for run in runs)
        )
        hours, left = sum(h for _, h in work), sum(h * run.left for run, h in work)
        if units is None:
            units = hours / self._hours(*runs) if self._hours(*runs) else 1.0
        begun, finished = any(run.begun for run in runs), not any(run.left for run in runs)
        number, whole = next(self._numbers), dt.timedelta(hours=hours)
        assignment = add(
            parent, "Assignment", UID=number, TaskUID=item.uid, ResourceUID=resource,
            ActualFinish=finish if finished else None, ActualStart=start if begun else None,
            ActualWork=dt.timedelta(hours=hours - left), Finish=finish, RegularWork=whole,
            RemainingWork=dt.timedelta(hours=left), Start=start, Units=float(units), Work=whole,
        )  # fmt: skip
        if len(work) > 1:
            fill(assignment, WorkContour=_CONTOURED)
            for block in self._blocks(work, number):
                add(assignment, "TimephasedData", **block)

    def _blocks(self, work: Booked, number: int) -> Iterator[Mapping[str, object]]:
        """A split: the hours of each stretch, and none in between."""
        work = sorted(work, key=lambda entry: entry[0].placed.start_at)
        blocks = [(run.placed.start_at, run.placed.end_at, h, run.left) for run, h in work]
        gaps = [(a[1], b[0], 0.0, b[3]) for a, b in pairwise(blocks) if a[1] + HAIR < b[0]]
        for start, end, hours, left in sorted(blocks + gaps):
            first, last = self._clock.span(start, end)
            yield {
                "Type": _REMAINING if left else _ACTUAL, "UID": number, "Start": first,
                "Finish": last, "Unit": _DAYS, "Value": dt.timedelta(hours=hours),
            }  # fmt: skip
