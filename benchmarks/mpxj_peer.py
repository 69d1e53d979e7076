"""MPXJ, the outside reference for Microsoft Project files, and a file that it writes."""

from __future__ import annotations

import datetime as dt
import random
from pathlib import Path
from typing import Any

from workbench.formats.native import convert


def java(name: str) -> Any:
    convert.start_java()
    return convert.java(name)


def read(path: Path) -> Any:
    reader = java("mspdi.MSPDIReader")()
    reader.setIgnoreErrors(False)
    return reader.read(str(path))


def day(moment: Any) -> dt.date:
    return dt.date.fromisoformat(str(moment)[:10])


def local(date: dt.date) -> Any:
    return java("java.time.LocalDate").parse(str(date))


def amount(duration: Any, unit: str, project: Any) -> float:
    if duration is None:
        return 0.0
    converted = duration.convertUnits(
        java("TimeUnit").valueOf(unit), project.getProjectProperties()
    )
    return float(converted.getDuration())


def leaves(project: Any) -> list[Any]:
    tasks = (task for task in project.getTasks() if task.getActive() and not task.getNull())
    return [task for task in tasks if not task.hasChildTasks() and task.getUniqueID() != 0]


def work_assignments(task: Any) -> list[Any]:
    staffed = (a for a in task.getResourceAssignments() if a.getResource() is not None)
    return [a for a in staffed if a.getResource().getType() == java("ResourceType").WORK]


def hours_by_name(task: Any, project: Any) -> dict[str, float]:
    people = ((a.getResource(), a.getWork()) for a in work_assignments(task))
    work = {r.getName() or f"Unnamed resource {r.getUniqueID()}": hours for r, hours in people}
    return {name: round(amount(hours, "HOURS", project), 2) for name, hours in work.items()}


def outline(project: Any) -> dict[int, tuple[str, int, dict[str, float]]]:
    """Each task's name, its summary's Unique ID, and its people's hours."""
    tasks = (t for t in project.getTasks() if t.getActive() and not t.getNull() and t.getUniqueID())
    return {
        int(task.getUniqueID()): (
            task.getName(),
            int(task.getParentTaskUniqueID() or 0),
            hours_by_name(task, project),
        )
        for task in tasks
    }


def schedule(project: Any) -> None:
    """Work out all dates afresh, by MPXJ's copy of Microsoft Project's rules."""
    java("cpm.MicrosoftScheduler")().schedule(
        project, project.getProjectProperties().getStartDate()
    )


def write_generated(path: Path, seed: int) -> None:
    """What the public files lack: recurring holidays, absences, rates by the day, odd lags."""
    rng, project = random.Random(seed), java("ProjectFile")()
    calendar = project.addDefaultBaseCalendar()
    project.setDefaultCalendar(calendar)
    project.getProjectProperties().setStartDate(local(dt.date(2027, 3, 1)).atTime(8, 0))
    for kind in ("WEEKLY", "MONTHLY", "YEARLY"):
        calendar.addCalendarException(_recurrence(rng, kind))
    people = [_add_person(rng, project, number) for number in range(6)]
    tasks: list[Any] = []
    for number in range(40):
        task = project.addTask()
        task.setName(f"Task {number}")
        task.setDuration(_duration(rng.randint(1, 12), rng.choice(["DAYS", "DAYS", "HOURS"])))
        task.setActualDuration(_duration(0, "DAYS"))
        task.setRemainingDuration(task.getDuration())
        for before in rng.sample(tasks, min(len(tasks), 2)):
            lag = rng.choice(
                [(0, "DAYS"), (-2, "DAYS"), (1, "WEEKS"), (5, "HOURS"), (50, "PERCENT")]
            )
            kind = rng.choice(list(java("RelationType").values()))
            link = java("Relation$Builder")().predecessorTask(before).type(kind)
            task.addPredecessor(link.lag(_duration(*lag)))
        tasks.append(task)
    schedule(project)
    for task in tasks:
        task.addResourceAssignment(rng.choice(people)).setWork(
            _duration(rng.randint(1, 8), "HOURS")
        )
    java("mspdi.MSPDIWriter")().write(project, str(path))


def _duration(size: float, unit: str) -> Any:
    return java("Duration").getInstance(float(size), java("TimeUnit").valueOf(unit))


def _recurrence(rng: random.Random, kind: str) -> Any:
    rule, whole = java("RecurringData")(), java("java.lang.Integer")
    weekday = java("java.time.DayOfWeek").of(rng.randint(1, 5))
    rule.setRecurrenceType(java("RecurrenceType").valueOf(kind))
    rule.setStartDate(local(dt.date(2027, 3, 1)))
    rule.setFinishDate(local(dt.date(2029, 3, 1)))
    rule.setFrequency(whole(rng.randint(1, 3) if kind != "YEARLY" else 1))
    rule.setRelative(kind != "WEEKLY" and rng.random() < 0.5)
    rule.setWeeklyDay(weekday, True)
    rule.setDayOfWeek(weekday)
    rule.setDayNumber(whole(rng.randint(1, 5 if rule.getRelative() else 28)))
    rule.setMonthNumber(whole(rng.randint(1, 12)))
    return rule


def _add_person(rng: random.Random, project: Any, number: int) -> Any:
    person = project.addResource()
    person.setName(f"Person {number}")
    person.setGroup(f"Group {number % 2}")
    away = dt.date(2028, 1, 1) + dt.timedelta(days=rng.randrange(200))
    own = person.addCalendar()
    own.setParent(project.getDefaultCalendar())
    own.addCalendarException(local(away), local(away + dt.timedelta(days=9)))
    rate = java("Rate")(
        float(rng.randint(20, 900)), java("TimeUnit").valueOf(rng.choice(["HOURS", "DAYS"]))
    )
    always = java("CostRateTableEntry").DEFAULT_ENTRY
    table = java("CostRateTable")()
    free = java("java.lang.Double")(0)
    table.add(java("CostRateTableEntry")(always.getStartDate(), always.getEndDate(), free, rate))
    person.setCostRateTable(0, table)
    return person
