"""Microsoft Project XML against MPXJ: what both read, and what it reads of our exports.

Run ``python -m benchmarks.msproject --data FOLDER``. Needs Java and the ``peers`` extra.
Exits with status 1 on any disagreement.
"""

from __future__ import annotations

import argparse
import datetime as dt
import math
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from defusedxml import ElementTree

import workbench as wb
from benchmarks import mpxj_peer as peer
from workbench.formats.msproject import read_project, write_project
from workbench.model.naming import given_names
from workbench.model.plan import Assignment, Plan
from workbench.model.study import Study

Check = tuple[str, object, object, object]
"""The kind of fact, whose it is, our value and MPXJ's."""

SAMPLES = Path(__file__).parents[1] / "sample_data"
RESEARCH = ("j301_1.sm", "J503_1.mm", "10_3_5_3.def", "UBO10_01.sch", "MPLIB1_Set1_0.rcmp")
GENERATED_FILES = 10


def whole_days(duration: Any, project: Any, task: Any) -> int:
    """``task`` is what a percentage is of, or what an elapsed duration covers."""
    unit = duration.getUnits().name()
    if unit == "PERCENT":
        days = peer.amount(task.getDuration(), "DAYS", project) * duration.getDuration() / 100
    elif unit.startswith("ELAPSED"):
        minutes = peer.java("TimeUnit").MINUTES
        worked = project.getDefaultCalendar().getWork(task.getStart(), task.getFinish(), minutes)
        days = peer.amount(worked, "DAYS", project)
    else:
        days = peer.amount(duration, "DAYS", project)
    return math.ceil(round(float(days), 6))


def reading_checks(study: Study, project: Any) -> Iterator[Check]:
    facts = study.facts
    tasks = {str(task.getUniqueID()): task for task in peer.leaves(project)}
    # A file without tasks opens as one milestone.
    yield "task lists", "all", sorted(facts.activities), sorted(tasks) or ["0"]
    links = {(k.predecessor, k.successor, k.type): k.min_lag for k in facts.links}
    for uid in tasks.keys() & facts.activities.keys():
        task, activity = tasks[uid], facts.activities[uid]
        yield "names", uid, activity.name, task.getName()
        yield "durations", uid, activity.days, whole_days(task.getDuration(), project, task)
        for link in task.getPredecessors():
            before = link.getPredecessorTask()
            key = (str(before.getUniqueID()), uid, str(link.getType()))
            yield "links", key, links.pop(key, None), whole_days(link.getLag(), project, before)
        yield from assignment_checks(study, uid, task, project)
    yield "link lists", "ours alone", links, {}
    yield from calendar_checks(study, project)


def assignment_checks(study: Study, uid: str, task: Any, project: Any) -> Iterator[Check]:
    activity, table = study.facts.activities[uid], study.activities.set_index("activity")
    hours = {
        str(a.getResourceUniqueID()): round(peer.amount(a.getWork(), "HOURS", project), 3)
        for a in peer.work_assignments(task)
    }
    others = table["co_workers"].fillna("")[uid].split("; ") if "co_workers" in table else []
    ours = {given_names(study).get(activity.person, activity.person), *others} - {""}
    yield "assignments", uid, ours, {a.getResource().getName() for a in peer.work_assignments(task)}
    if activity.person:
        yield "hours", uid, round(activity.hours or 0, 3), hours.get(activity.person)


def calendar_checks(study: Study, project: Any) -> Iterator[Check]:
    first = study.calendar.start_date
    assert first
    days = [first + dt.timedelta(days=step) for step in range(700)]
    open_days = [d for d in days if project.getDefaultCalendar().isWorkingDate(peer.local(d))]
    yield "calendars", "project", list(filter(study.calendar.is_working, days)), open_days
    for resource in project.getResources():
        if person := study.facts.people.get(str(resource.getUniqueID())):
            rate = peer.java("common.RateHelper").convertToHours(
                project.getProjectProperties(), resource.getStandardRate()
            )
            yield "rates", person.name, round(person.rate, 2), round(rate, 2)
            own = resource.getCalendar()
            usual_week = own.getParent() == project.getDefaultCalendar()
            if usual_week and len(resource.getAvailability()) <= 1:
                away = [d for n, d in enumerate(open_days) if person.is_away(n, n + 1)]
                theirs = [d for d in open_days if not own.isWorkingDate(peer.local(d))]
                yield "calendars", person.name, away, theirs


def export_checks(plan: Plan, path: Path) -> Iterator[Check]:
    yield "plans to export", plan.status, plan.found, True
    if not plan.found:
        return
    if plan.study.calendar.start_date is None:
        study = plan.study.with_settings(start_date=dt.date(2027, 3, 1))
        plan = Plan(study, plan.question, plan.goal, plan.status, placed=plan.placed)
    write_project(plan, path)
    project = peer.read(path)
    field = project.getCustomFields().getFieldTypeByAlias(
        peer.java("FieldTypeClass").TASK, "Workbench activity"
    )
    tasks = {task.get(field): task for task in peer.leaves(project)}
    rows = plan.to_dict()["assignments"]
    yield "exported task lists", "all", sorted(row["activity"] for row in rows), sorted(tasks)
    for row in rows:
        names = {a.getResource().getName() for a in peer.work_assignments(tasks[row["activity"]])}
        people = names - set(plan.study.facts.resources)
        ours = given_names(plan.study).get(row["person"], row["person"])
        yield "exported people", row["activity"], {ours} - {None}, people
    for kind in ("exported dates", "dates after MPXJ reschedules"):
        for row in rows:
            task = tasks[row["activity"]]
            dates = [str(peer.day(task.getStart())), str(peer.day(task.getFinish()))]
            yield kind, row["activity"], [row["start_date"], row["end_date"]], dates
        peer.schedule(project)
    yield from order_checks(ElementTree.parse(path).getroot(), "mspdi.schema.Project")


def order_checks(element: Any, schema: str) -> Iterator[Check]:
    """Project ignores or refuses elements that are out of its schema's order."""
    fields = peer.java(schema).class_.getDeclaredFields()
    order = [field.getName().casefold() for field in fields]
    tags = [child.tag.rpartition("}")[2] for child in element]
    ours = [tag.casefold() for tag in tags]
    yield "element orders", schema, ours, sorted((t for t in ours if t in order), key=order.index)
    for tag, child in zip(tags, element, strict=True):
        if len(child):
            yield from order_checks(child, f"{schema}${tag}")


def as_it_stands(study: Study) -> Plan:
    placed = tuple(
        Assignment(a.id, start, start + (a.days or 0), a.person or None, hours=a.hours or 0)
        for a in study.facts.activities.values()
        if (start := a.start) is not None
    )
    return Plan(study, "allocate", "cost", "feasible", placed=placed)


def all_checks(data: Path, scratch: Path) -> Iterator[tuple[str, Iterator[Check]]]:
    files = sorted((data / "ms-project").glob("*.xml"))
    if not files:
        sys.exit(f"No Project files in {data / 'ms-project'}.")
    for seed in range(GENERATED_FILES):
        files.append(scratch / f"generated-{seed}.xml")
        peer.write_generated(files[-1], seed)
    export = scratch / "export.xml"
    for file in files:
        study = read_project(file)
        yield file.name, reading_checks(study, peer.read(file))
        yield f"{file.name}, exported", export_checks(as_it_stands(study), export)
    studies = sorted(folder.parent for folder in SAMPLES.glob("*/activities.csv"))
    for path in [*studies, *(next(data.rglob(name)) for name in RESEARCH)]:
        study = wb.load(path)
        if path.suffix == ".sch":
            # The file has no feasible plan as published; its loops of links are what matters here.
            study = study.with_tables(resources=study.resources.assign(capacity=30))
        plan = wb.solve(study, time_limit=10)
        yield f"{path.name}, solved and exported", export_checks(plan, export)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    compared: Counter[str] = Counter()
    agreed: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for case, checks in all_checks(parser.parse_args().data, Path(scratch)):
            for kind, whose, ours, theirs in checks:
                compared[kind] += 1
                agreed[kind] += ours == theirs
                if ours != theirs:
                    print(f"{case}: {kind}, {whose}: ours {ours!s:.200}, MPXJ {theirs!s:.200}")
    for kind, count in compared.items():
        print(f"{kind:30} {agreed[kind]:6,} of {count:6,} agree")
    return int(agreed != compared)


if __name__ == "__main__":
    sys.exit(main())
