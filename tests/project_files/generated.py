"""Seeded Project files, scheduled hour by hour as Project would: each person on their own."""

import datetime as dt
import random
from itertools import pairwise

from tests.project_files.helpers import after, calendar, days_off, project, resource, week, xml

FIRST = dt.datetime(2027, 3, 1)
HOUR = dt.timedelta(hours=1)
FULL_DAY = (8, 9, 10, 11, 13, 14, 15, 16)


def work(hours):
    return f"PT{hours}H0M0S"


class GeneratedFile:
    """Nobody is overbooked and every link and constraint is kept, unless it is ``careless``."""

    def __init__(self, seed, careless=False):
        self.rng, self.careless = random.Random(seed), careless
        self.calendars, self.resources, self.tasks, self.assignments = [], [], [], []
        self.free, self.spans, self.hours = {}, {}, 0
        self.calendars.append(calendar(1, days_off("2027-03-10", "2027-03-10"), IsBaseCalendar=1))
        for uid in (1, 2, 3):
            self._add_person(uid)
        self.now = FIRST + self.rng.choice([0, 0, 58, 107, 185]) * HOUR
        for uid in range(1, 9):
            self._add_task(uid)
        self.finish = max(finish for _, finish in self.spans.values()).date()
        status = {"StatusDate": self.now.isoformat()} if self.rng.random() < 0.5 else {}
        self.text = project(self.tasks, self.resources, self.assignments, self.calendars, **status)

    def _add_person(self, uid):
        rng = self.rng
        weekdays = rng.choice([range(5), range(5), (0, 1, 3, 4), range(1, 6)])
        away = FIRST + dt.timedelta(days=rng.randrange(12))
        hours = FULL_DAY[:4] if rng.random() < 0.15 else FULL_DAY
        days = (FIRST + dt.timedelta(days=number) for number in range(400))
        off = (away, dt.datetime(2027, 3, 10))
        days = [day for day in days if day.weekday() in weekdays and day not in off]
        self.free[uid] = [day + hour * HOUR for day in days for hour in hours]
        own = week(weekdays, (8, 12), *[(13, 17)] * (hours == FULL_DAY))
        leave = days_off(away.date(), away.date())
        self.calendars.append(calendar(1 + uid, leave, week=own, BaseCalendarUID=1))
        self.resources.append(resource(uid, f"P{uid}", CalendarUID=1 + uid, StandardRate=10 * uid))

    def _add_task(self, uid):
        rng = self.rng
        before = rng.sample(sorted(self.spans), min(len(self.spans), rng.randrange(3)))
        ready = max((self.spans[other][1] for other in before), default=FIRST)
        if self.careless:
            ready = FIRST + rng.randrange(300) * HOUR
        worked = {}
        for person in rng.sample(sorted(self.free), rng.choice([1, 1, 2])):
            slots = worked[person] = [s for s in self.free[person] if s >= ready][
                : rng.randint(1, 20)
            ]
            self._add_assignment(uid, person, slots)
            if not self.careless:
                self.free[person] = [slot for slot in self.free[person] if slot not in slots]
        slots = sorted({slot for taken in worked.values() for slot in taken})
        start, finish = self.spans[uid] = slots[0], slots[-1] + HOUR
        values = (
            {"Start": start, "Finish": finish} | self._progress(slots) | self._limit(start, finish)
        )
        values = {name: str(value).replace(" ", "T") for name, value in values.items()}
        values |= {"UID": uid, "Name": f"T{uid}", "Duration": work(len(slots))}
        self.tasks.append(xml("Task", *map(after, before), **values))

    def _progress(self, slots):
        past, rest = [s for s in slots if s < self.now], [s for s in slots if s >= self.now]
        if not past:
            return {}
        values = {"ActualStart": slots[0], "ActualDuration": work(len(past))}
        if not rest:
            return values | {"ActualFinish": slots[-1] + HOUR, "PercentComplete": 100}
        return values | {"Stop": past[-1] + HOUR, "Resume": rest[0]}

    def _limit(self, start, finish):
        kind = self.rng.choice([0, 0, 0, 2, 3, 4, 5, 6, 7])
        slip = self.rng.choice([0, 0, -48, 48]) * HOUR * self.careless
        moment = (start if kind in (2, 4, 5) else finish) + slip
        return {"ConstraintType": kind, "ConstraintDate": moment} if kind else {}

    def _add_assignment(self, uid, person, slots):
        self.hours += len(slots)
        ends = [(one + HOUR, other) for one, other in pairwise(slots) if other > one + HOUR]
        gaps = [
            xml("TimephasedData", Type=1, Start=a.isoformat(), Finish=b.isoformat(), Value=work(0))
            for a, b in ends
        ]
        self.assignments.append(
            xml("Assignment", *gaps, TaskUID=uid, ResourceUID=person, Work=work(len(slots)),
                ActualWork=work(sum(slot < self.now for slot in slots)), Units=1,
                Start=slots[0].isoformat(), Finish=(slots[-1] + HOUR).isoformat())
        )  # fmt: skip
