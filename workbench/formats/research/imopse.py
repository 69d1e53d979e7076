"""iMOPSE: ``.def``, people with salaries and skill levels."""

from __future__ import annotations

import re

from workbench.formats.research.lines import Lines
from workbench.formats.research.network import Network, Tables

_SKILL = r"(\w+)\s*:\s*([0-9]{1,9})"
_PERSON = re.compile(rf"([0-9]+)\s+([0-9]{{1,12}}(?:[.,][0-9]+)?)((?:\s+{_SKILL})*)")
_TASK = re.compile(rf"([0-9]+)\s+(\S+)\s+{_SKILL}(\s.*)?")


def read_imopse(lines: Lines) -> Tables:
    header = lines.until("ResourceID")
    tasks, people = lines.required(header, "Tasks"), lines.required(header, "Resources")
    # A salary is for one unit of duration, so a day of one hour makes the costs the library's.
    tables: Tables = {
        "settings": [{"key": "hours_per_day", "value": 1}],
        "people": [],
        "skills": [],
    }
    for _ in range(people):
        _take_person(lines, tables)
    lines.heading("TaskID")
    network = Network(lines)
    for _ in range(tasks):
        _take_task(lines, network)
    lines.finish(last_value="the last task")
    return tables | network.tables()


def _take_person(lines: Lines, tables: Tables) -> None:
    found = _PERSON.fullmatch(lines.take("the next resource"))
    if not found:
        raise lines.error('expected a resource, its salary and its skills, like "1 56.0 Q1: 0"')
    person, salary, skills = found.group(1, 2, 3)
    tables["people"].append({"person": person, "rate": float(salary.replace(",", "."))})
    for skill, level in re.findall(_SKILL, skills):
        tables["skills"].append({"person": person, "skill": skill, "level": int(level)})


def _take_task(lines: Lines, network: Network) -> None:
    found = _TASK.fullmatch(lines.take("the next task"))
    if not found:
        raise lines.error('expected a task, its duration and its skill, like "1 37 Q2: 1"')
    task, duration, skill, level, predecessors = found.groups("")
    days = lines.whole(duration, f"the duration of task {task}")
    network.add_activity(task, days=days, skill=skill, level=int(level))
    for word in predecessors.split():
        network.add_link(lines.whole(word, f"a predecessor of task {task}"), task)
