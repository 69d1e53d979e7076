"""MPLIB: ``.rcmp``, several projects that share resources."""

from __future__ import annotations

from workbench.formats.research.lines import Lines
from workbench.formats.research.network import Network, Tables


def read_mplib(lines: Lines) -> Tables:
    (count,) = lines.wholes("the count of projects", 1)
    (resources,) = lines.wholes("the count of resources", 1)
    network = Network(lines)
    network.add_resources(lines.wholes("the capacities", resources))
    projects = []
    for project in range(1, count + 1):
        activities, release = lines.wholes(f"the size and release of project {project}", 2)
        lines.wholes(f"the resources that project {project} uses", resources)
        projects.append({"project": str(project), "release": release + 1})
        for number in range(1, activities + 1):
            network.add_activity(f"{project}:{number}", project=str(project))
            _take_activity(lines, network, f"{project}:{number}", resources)
    lines.finish()
    return network.tables() | {"projects": projects}


def _take_activity(lines: Lines, network: Network, activity: str, resources: int) -> None:
    what = f"activity {activity}"
    words = lines.take(what).split()
    numbers, successors = words[: resources + 2], words[resources + 2 :]
    lines.check_count(numbers, resources + 2, f"numbers for {what}")
    days, *demands, count = (lines.whole(word, what) for word in numbers)
    lines.check_count(successors, count, f"successors of {what}")
    network.add_mode(activity, 1, days, demands)
    for successor in successors:
        network.add_link(activity, successor)
