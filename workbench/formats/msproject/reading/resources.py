"""Project's work resources: their units, calendars and rates."""

from __future__ import annotations

import datetime as dt
import math
from dataclasses import dataclass

from workbench.formats.msproject import codes
from workbench.formats.msproject.calendars import Window, WorkingTime, length
from workbench.formats.msproject.codes import Field
from workbench.formats.msproject.document import Record
from workbench.formats.msproject.elements import resource_label
from workbench.formats.msproject.notes import Notes
from workbench.formats.msproject.reading.source import Row, Source
from workbench.formats.msproject.reading.tasks import by_uid, unique_names
from workbench.model.tables import TABLES

_LARGEST_CREW = 1000


@dataclass(eq=False)
class Worker:
    """A work resource: one person or, from two ``units``, a crew of ``heads`` like people.

    ``day`` is the hours of each, and ``periods`` the stretches in which they are available.
    """

    record: Record
    id: str
    name: str
    units: float
    heads: int
    time: WorkingTime
    day: float
    periods: list[Window]

    @property
    def skill(self) -> str | None:
        if self.record.flag("IsInactive"):
            return None
        return self.record.text("Group") or (self.name if self.heads > 1 else None)


class Resources:
    """``workers`` and ``pools`` are by Unique ID. Only our own exports hold pools."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.records = by_uid(source.project, "Resources", "Resource")
        used = {record.whole("ResourceUID", -1) for record in source.assignments}
        if 0 in self.records and not (0 in used and self.records[0].text("Name")):
            del self.records[0]  # Project's stand-in for "nobody".
        people, pools = {}, {}
        for uid, record in self.records.items():
            if record.whole("Type", codes.WORK) != codes.WORK or record.flag("IsCostResource"):
                text = "Material and cost resources are left out"
                source.notes.add("materials", text, self._name(uid))
            elif record.flag("IsBudget"):
                source.notes.add("budgets", "Budget resources are left out", self._name(uid))
            elif pool := source.fields.get(record, Field.RESOURCE):
                pools[uid] = pool + " (pool)" * bool(TABLES["modes"].column(pool))
            else:
                people[uid] = source.fields.get(record, Field.PERSON) or str(uid)
        self.workers = {
            uid: self._worker(uid, person)
            for uid, person in unique_names(people, "People", source.notes).items()
        }
        self.pools: dict[int, Row] = {
            uid: {"resource": name, "capacity": math.floor(self.records[uid].number("MaxUnits", 1))}
            for uid, name in unique_names(pools, "Resources", source.notes).items()
        }

    def _name(self, uid: int) -> str:
        record = self.records[uid]
        shown, ours = record.text("Name"), self._source.fields.get(record, Field.NAME)
        unchanged = ours and resource_label(ours, Notes()).strip() == shown
        return ours if unchanged else shown or codes.UNNAMED.format(uid)

    def _worker(self, uid: int, person: str) -> Worker:
        source, record, name = self._source, self.records[uid], self._name(uid)
        time = source.calendars.get(record.whole("CalendarUID", -1)) or source.calendars.main
        if not any(time.workdays) and not any(time.exceptions.values()):
            text = "People whose calendar has no working day use the project's"
            source.notes.add("no-working-day", text, name)
            time = source.calendars.main
        listed = list(record.all("AvailabilityPeriods", "AvailabilityPeriod")) or [record]
        periods = [period for period in listed if period.number("AvailableUnits", 1) > 0]
        units = self._units(name, record, periods)
        alone = units < 2 or source.fields.get(record, Field.PERSON)
        heads = 1 if alone else min(math.floor(units), _LARGEST_CREW)
        day = min(units / heads * length(time.usual_day(*source.dates)) / 60, 24)
        rates = {rate.number("StandardRate") for rate in record.all("Rates", "Rate")} - {0}
        if len(rates) > 1 or record.number("OvertimeRate") or record.number("CostPerUse"):
            sentence = "Only the present standard rate counts, not other rates or costs per use"
            source.notes.add("other-rates", sentence, name)
        return Worker(record, person, name, units, heads, time, day, sorted(map(_dates, periods)))

    def _units(self, name: str, record: Record, periods: list[Record]) -> float:
        """Max. Units shows the level on the day of saving, which may lie outside the plan."""
        (first, last), present = self._source.dates, record.number("MaxUnits", 1)
        during = (p for p in periods if _dates(p)[0] <= last and first <= _dates(p)[1])
        levels = {period.number("AvailableUnits", present) for period in during}
        if len(levels) > 1:
            text = "Units that change during the plan stay at their highest"
            self._source.notes.add("changing-units", text, name)
        if (units := max(levels, default=present)) <= 0:
            text = "People with no units count as full time when there"
            self._source.notes.add("no-units", text, name)
        return units if units > 0 else 1


def _dates(period: Record) -> Window:
    first = period.moment("AvailableFrom") or dt.datetime.min
    return first.date(), (period.moment("AvailableTo") or dt.datetime.max).date()
