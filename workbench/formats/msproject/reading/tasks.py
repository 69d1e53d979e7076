"""The task outline: which rows are work, and under which summaries."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from workbench.formats.msproject import codes
from workbench.formats.msproject.document import Record
from workbench.formats.msproject.notes import Notes


@dataclass(eq=False)
class Task:
    """``summaries`` are the tasks above it, outermost first."""

    record: Record
    uid: int
    summaries: tuple[Task, ...] = ()
    children: list[Task] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.record.text("Name")

    @property
    def start(self) -> dt.datetime | None:
        return self.record.moment("Start") or self.record.moment("ManualStart")

    @property
    def finish(self) -> dt.datetime | None:
        return self.record.moment("Finish") or self.record.moment("ManualFinish")

    @property
    def is_manual(self) -> bool:
        return self.record.flag("Manual")

    @property
    def is_elapsed(self) -> bool:
        return self.record.whole("DurationFormat", codes.DAYS) % codes.ESTIMATED in codes.ELAPSED

    def leaves(self) -> Iterator[Task]:
        waiting = [self]
        while waiting:
            task = waiting.pop()
            waiting += task.children[::-1]
            if not task.children:
                yield task

    def __str__(self) -> str:
        return f'"{self.name}" ({self.uid})' if self.name else f"task {self.uid}"


def by_uid(project: Record, *path: str) -> dict[int, Record]:
    """Tasks or resources by their Unique ID, without empty rows."""
    records: dict[int, Record] = {}
    for record in project.all(*path):
        if not record.flag("IsNull"):
            first = records.setdefault(record.whole("UID"), record)
            if first is not record:
                raise record.error(f"it is also the UID in row {first.line}", column="UID")
    return records


def read_outline(records: Mapping[int, Record], notes: Notes, keep_top: bool) -> dict[int, Task]:
    """Active tasks in the order of their rows. The top row stands for the whole file."""
    ordered = list(records.items())
    if all(record.text("ID") for record in records.values()):
        ordered.sort(key=lambda entry: entry[1].whole("ID"))
    tasks: dict[int, Task] = {}
    above: list[tuple[int, Task]] = []
    for uid, record in ordered:
        level = record.whole("OutlineLevel", record.text("OutlineNumber").count(".") + 1)
        if uid == 0 and (record.flag("Summary") or level == 0):
            if not keep_top:
                continue
            level = -1
        while above and above[-1][0] >= level:
            above.pop()
        task = Task(record, uid, tuple(summary for _, summary in above))
        above.append((level, task))
        if record.flag("Active", True) and all(s.uid in tasks for s in task.summaries):
            tasks[uid] = task
            if task.summaries:
                task.summaries[-1].children.append(task)
        else:
            text = "Inactive tasks are left out, with their links and assignments"
            notes.add("inactive", text, task)
    return tasks


def project_summaries(tasks: Mapping[int, Task]) -> list[Task]:
    """The outermost summaries, looking inside one that only wraps the whole file."""
    level = [task for task in tasks.values() if not task.summaries]
    while len(level) == 1 and any(child.children for child in level[0].children):
        level = level[0].children
    return [task for task in level if task.children]


def unique_names(wanted: Mapping[int, str], what: str, notes: Notes) -> dict[int, str]:
    """Identifiers by Unique ID; where two want the same one, each has its number added."""
    counts = Counter(wanted.values())
    taken, names = set(counts), dict(wanted)
    for uid, name in wanted.items():
        if counts[name] > 1:
            while names[uid] in taken:
                names[uid] += f" ({uid})"
            taken.add(names[uid])
            text = f"{what} that share a name are told apart by Unique ID"
            notes.add("shared-names", text, names[uid])
    return names
