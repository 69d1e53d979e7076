"""Project's resources as people, and those with two or more units as pools."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterator

from workbench.formats.msproject import codes
from workbench.formats.msproject.calendars import DAY, WorkingTime
from workbench.formats.msproject.codes import Field
from workbench.formats.msproject.document import Record
from workbench.formats.msproject.source import Row, Source
from workbench.formats.msproject.tasks import by_uid, unique_names
from workbench.model.tables import TABLES

Stretch = tuple[dt.date, dt.date]


class Resources:
    """``people``, ``pools`` and ``groups`` are by Unique ID."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.records = by_uid(source.project, "Resources", "Resource")
        if 0 in self.records and not self.records[0].text("Name"):
            del self.records[0]  # Project's stand-in for "nobody".
        self.people: dict[int, Row] = {}
        self.pools: dict[int, Row] = {}
        self.groups: dict[int, str] = {}
        self.absences: list[Row] = []
        people, pools = {}, {}
        for uid, record in self.records.items():
            if record.whole("Type", codes.WORK) != codes.WORK or record.flag("IsCostResource"):
                source.notes.add("Material and cost resources are left out", self.name(uid))
            elif self._is_pool(record):
                pools[uid] = source.fields.get(record, Field.RESOURCE) or self.name(uid)
            else:
                people[uid] = source.fields.get(record, Field.PERSON) or str(uid)
        for uid, person in unique_names(people, "People", source.notes).items():
            self._add_person(uid, person, self.records[uid])
        for uid, name in unique_names(pools, "Resources", source.notes).items():
            self._add_pool(uid, name, self.records[uid])

    def skills(self) -> list[Row]:
        active = (uid for uid in self.groups if not self.records[uid].flag("IsInactive"))
        return [{"person": self.people[uid]["person"], "skill": self.groups[uid]} for uid in active]

    def name(self, uid: int) -> str:
        return self.records[uid].text("Name") or str(uid)

    def _is_pool(self, record: Record) -> bool:
        if self._source.fields.get(record, Field.PERSON):
            return False
        return record.number("MaxUnits") >= 2 or bool(
            self._source.fields.get(record, Field.RESOURCE)
        )

    def _add_pool(self, uid: int, name: str, record: Record) -> None:
        name += " (pool)" if TABLES["modes"].column(name) else ""
        self.pools[uid] = {"resource": name, "capacity": math.floor(record.number("MaxUnits", 1))}
        sentence = "Resources with several units are pools of whole units, without rate or calendar"
        self._source.notes.add(sentence, name)

    def _add_person(self, uid: int, person: str, record: Record) -> None:
        source, name = self._source, self.name(uid)
        main = source.calendars.main
        time = source.calendars.get(record.whole("CalendarUID", -1)) or main
        share = record.number("MaxUnits", 1) * time.weekly_minutes / main.weekly_minutes
        hours = min(share * source.timeline.minutes_per_day / 60, 24)
        self.people[uid] = {
            "person": person,
            "name": name if name != person else None,
            # The file holds every rate per hour, whatever unit Project shows it in.
            "rate": record.number("StandardRate"),
            "hours_per_day": hours if share > 0 and share != 1 else None,
        }
        if group := record.text("Group"):
            self.groups[uid] = group
        away = [*self._days_off(time), *self._unavailable(name, record)]
        self.absences += [{"person": person, "start": a, "end": b} for a, b in sorted(away)]
        if time.workdays != main.workdays:
            source.notes.add("People with another working week have its hours spread evenly", name)
        if set(time.changed_days()) - set(main.changed_days()):
            source.notes.add("People's extra, longer or shorter days count as usual ones", name)
        if share <= 0:
            source.notes.add("People with no hours at present count as full time when there", name)
        rates = {rate.number("StandardRate") for rate in record.all("Rates", "Rate")} - {0}
        if len(rates) > 1 or record.number("OvertimeRate") or record.number("CostPerUse"):
            sentence = "Only the present standard rate counts, not other rates or costs per use"
            source.notes.add(sentence, name)

    def _days_off(self, time: WorkingTime) -> list[Stretch]:
        """A person's days off on which others work, joined across weekends."""
        calendar = self._source.timeline.calendar
        stretches: list[Stretch] = []
        for day in filter(calendar.is_working, time.days_off()):
            if stretches and calendar.end_offset(stretches[-1][1]) == calendar.start_offset(day):
                stretches[-1] = (stretches[-1][0], day)
            else:
                stretches.append((day, day))
        return stretches

    def _unavailable(self, name: str, record: Record) -> Iterator[Stretch]:
        """The gaps around a person's periods of availability."""
        first, last = self._source.window
        periods = list(record.all("AvailabilityPeriods", "AvailabilityPeriod")) or [record]
        periods = [period for period in periods if period.number("AvailableUnits", 1) > 0]
        if len({period.number("AvailableUnits", 1) for period in periods}) > 1:
            self._source.notes.add("Units that change over time stay at their present level", name)
        there = sorted(
            (
                (period.moment("AvailableFrom") or dt.datetime.min).date(),
                (period.moment("AvailableTo") or dt.datetime.max).date(),
            )
            for period in periods
        )
        for begin, end in [*there, (last + DAY, last)]:
            if first < begin and first <= last:
                yield first, min(begin - DAY, last)
            first = max(first, min(end, last) + DAY)
