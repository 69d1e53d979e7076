"""A plan's people and pools as resources, and who works on what as assignments."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from itertools import count
from xml.etree.ElementTree import Element

from workbench.formats.msproject import codes
from workbench.formats.msproject.clock import MAIN_CALENDAR, Clock
from workbench.formats.msproject.codes import Field
from workbench.formats.msproject.elements import add, add_field, fill, label
from workbench.formats.msproject.notes import Notes
from workbench.formats.msproject.numbering import Numbering
from workbench.model.naming import FORMER_ID, given_names
from workbench.model.plan import Assignment, Plan
from workbench.model.records import Person, Resource

_PER_HOUR = 2


class StaffWriter:
    def __init__(self, plan: Plan, clock: Clock, notes: Notes) -> None:
        self._plan, self._clock, self._notes = plan, clock, notes
        self._facts = plan.study.facts
        self._people = Numbering(plan.study.people, "person", self._facts.people, FORMER_ID)
        self._names = given_names(plan.study)
        self._pools = {name: self._people.new() for name in self._facts.resources}
        self._rows, self._assignments = count(1), count(1)

    def write_resources(self, resources: Element, calendars: Element) -> None:
        for person in self._facts.people.values():
            self._add_person(resources, calendars, person)
        for pool in self._facts.resources.values():
            self._add_pool(resources, pool)

    def _add_person(self, resources: Element, calendars: Element, person: Person) -> None:
        uid = self._people.of(person.name)
        name = label(self._names.get(person.name, person.name), self._notes)
        share = person.hours_per_day / self._plan.study.settings.hours_per_day
        group = label(next(iter(person.skills)), self._notes) if len(person.skills) == 1 else None
        self._clock.add_own_calendar(calendars, MAIN_CALENDAR + uid, name, person.absences)
        resource = add(
            resources, "Resource", UID=uid, ID=next(self._rows), Name=name, Type=codes.WORK,
            IsNull=False, Group=group, MaxUnits=share, StandardRate=float(person.rate),
            StandardRateFormat=_PER_HOUR, CalendarUID=MAIN_CALENDAR + uid,
        )  # fmt: skip
        if person.name != str(uid) or share >= 2:
            add_field(resource, Field.PERSON, person.name)

    def _add_pool(self, resources: Element, pool: Resource) -> None:
        resource = add(
            resources, "Resource", UID=self._pools[pool.name], ID=next(self._rows),
            Name=label(pool.name, self._notes),
            Type=codes.WORK if pool.renewable else codes.MATERIAL, IsNull=False,
        )  # fmt: skip
        capacity = self._plan.capacities.get(pool.name, pool.capacity)
        if not pool.renewable:
            self._notes.add("Non-renewable resources become materials, without a limit", pool.name)
        elif capacity is None:
            fill(resource, MaxUnits=sum(self._units(a)[pool.name] for a in self._plan.placed))
            self._notes.add("Unlimited resources get as many units as all tasks ask for", pool.name)
        else:
            fill(resource, MaxUnits=capacity)
        if pool.unit_cost or pool.tiers:
            self._notes.add("Prices of resource units are left out", pool.name)
        add_field(resource, Field.RESOURCE, pool.name)

    def _units(self, placed: Assignment) -> Counter[str]:
        units: Counter[str] = Counter()
        for mode in self._facts.activities[placed.activity].modes:
            if mode.name == placed.mode:
                units.update(mode.demands)
        for crew in placed.crews:
            units[crew.resource] += crew.units
            units.update(crew.helpers)
        return +units

    def write_assignments(self, assignments: Element, tasks: Numbering) -> None:
        for placed in self._plan.placed:
            task = tasks.of(placed.activity)
            length = self._clock.duration(placed.end_offset - placed.start_offset)
            if placed.person:
                work = dt.timedelta(hours=placed.hours)
                share = work / length if length else 1.0
                self._add(assignments, placed, task, self._people.of(placed.person), share, work)
                rate = self._facts.people[placed.person].rate
                if abs(placed.hours * rate - placed.cost) > 0.01 and not placed.crews:
                    sentence = "Project prices these at the person's standard rate, unlike the plan"
                    self._notes.add(sentence, placed.activity)
            for name, units in self._units(placed).items():
                # A material's amount is written as that many hours.
                each = length if self._facts.resources[name].renewable else dt.timedelta(hours=1)
                self._add(assignments, placed, task, self._pools[name], units, units * each)

    def _add(
        self,
        assignments: Element,
        placed: Assignment,
        task: int,
        resource: int,
        units: float,
        work: dt.timedelta,
    ) -> None:
        start, finish = self._clock.span(placed.start_offset, placed.end_offset)
        add(
            assignments, "Assignment", UID=next(self._assignments), TaskUID=task,
            ResourceUID=resource, ActualWork=dt.timedelta(), Finish=finish, RegularWork=work,
            RemainingWork=work, Start=start, Units=float(units), Work=work,
        )  # fmt: skip
