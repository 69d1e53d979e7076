"""A plan's people and pools as resources."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from xml.etree.ElementTree import Element

from workbench.formats.msproject import codes
from workbench.formats.msproject.codes import Field
from workbench.formats.msproject.elements import add, add_field, fill, label, resource_label
from workbench.formats.msproject.notes import Notes
from workbench.formats.msproject.writing.clock import MAIN_CALENDAR, Clock
from workbench.formats.msproject.writing.items import column
from workbench.formats.msproject.writing.numbering import Numbering
from workbench.model.naming import FORMER_ID, given_names
from workbench.model.plan import Assignment, Plan
from workbench.model.records import Person, Resource

_PER_HOUR = 2


class StaffWriter:
    """``people`` and ``pools`` hold the Unique ID of each."""

    def __init__(self, plan: Plan, clock: Clock, notes: Notes) -> None:
        self._plan, self._clock, self._notes = plan, clock, notes
        self._facts = plan.study.facts
        self._names = given_names(plan.study)
        former = column(plan.study, "people", "person", FORMER_ID)
        self._crews = self._alike()
        wished = {name: str(former.get(name, name)) for name in self._facts.people}
        for crew in (crew for crew in self._crews if len(crew) > 1):
            wished[crew[0].name] = wished[crew[0].name].partition("/")[0]
        uids = Numbering(wished)
        self.people = {one.name: uids.of(crew[0].name) for crew in self._crews for one in crew}
        self.pools = {name: uids.new() for name in self._facts.resources}
        self._rows = count(1)

    def _alike(self) -> list[list[Person]]:
        """Those who came from one resource of several units go back as one, while still alike."""
        crew_of = column(self._plan.study, "people", "person", codes.CREW)
        crews = defaultdict(list)
        for name, person in self._facts.people.items():
            crews[
                (crew_of[name], repr(replace(person, name=""))) if name in crew_of else name
            ].append(person)
        for crew in (crew for crew in crews.values() if len(crew) > 1):
            self._names[crew[0].name] = str(crew_of[crew[0].name])
        return list(crews.values())

    def write(self, resources: Element, calendars: Element) -> None:
        for crew in self._crews:
            self._add_people(resources, calendars, crew)
        for pool in self._facts.resources.values():
            self._add_pool(resources, pool)

    def _add_people(self, resources: Element, calendars: Element, crew: Sequence[Person]) -> None:
        person, notes = crew[0], self._notes
        uid, given = self.people[person.name], self._names.get(person.name, person.name)
        name = resource_label(given, notes)
        shown = None if name == codes.UNNAMED.format(uid) else name
        units = len(crew) * person.hours_per_day / self._plan.study.settings.hours_per_day
        skills = [skill for skill in person.skills if len(crew) == 1 or skill != given]
        rate = None if person.name in self._facts.unrated else float(person.rate)
        self._clock.add_own_calendar(calendars, MAIN_CALENDAR + uid, name, person)
        resource = add(
            resources, "Resource", UID=uid, ID=next(self._rows), Name=shown, Type=codes.WORK,
            IsNull=False, Group=label(skills[0], notes) if len(skills) == 1 else None,
            MaxUnits=units, StandardRate=rate, StandardRateFormat=_PER_HOUR,
            CalendarUID=MAIN_CALENDAR + uid,
        )  # fmt: skip
        if len(crew) == 1 and (person.name != str(uid) or units >= 2):
            add_field(resource, Field.PERSON, person.name)
        if name != given:
            add_field(resource, Field.NAME, given)

    def _add_pool(self, resources: Element, pool: Resource) -> None:
        resource = add(
            resources, "Resource", UID=self.pools[pool.name], ID=next(self._rows),
            Name=resource_label(pool.name, self._notes),
            Type=codes.WORK if pool.renewable else codes.MATERIAL, IsNull=False,
        )  # fmt: skip
        capacity = self._plan.capacities.get(pool.name, pool.capacity)
        if not pool.renewable:
            text = "Non-renewable resources become materials, without a limit"
            self._notes.add("materials", text, pool.name)
        elif capacity is None:
            fill(resource, MaxUnits=sum(self.units(a)[pool.name] for a in self._plan.placed))
            text = "Unlimited resources get as many units as all tasks ask for"
            self._notes.add("unlimited", text, pool.name)
        else:
            fill(resource, MaxUnits=capacity)
        if pool.unit_cost or pool.tiers:
            self._notes.add("unit-prices", "Prices of resource units are left out", pool.name)
        add_field(resource, Field.RESOURCE, pool.name)

    def units(self, placed: Assignment) -> Counter[str]:
        """What an activity takes of each pool."""
        units: Counter[str] = Counter()
        for mode in self._facts.activities[placed.activity].modes:
            if mode.name == placed.mode:
                units.update(mode.demands)
        for crew in placed.crews:
            units[crew.resource] += crew.units
            units.update(crew.helpers)
        return +units
