"""Patterson: ``.rcp``, a stream of numbers in which line ends mean nothing."""

from __future__ import annotations

from workbench.formats.research.lines import Lines
from workbench.formats.research.network import Network, Tables


def read_patterson(lines: Lines) -> Tables:
    activities, resources = lines.wholes("the counts of activities and resources", 2)
    network = Network(lines)
    network.add_resources([lines.next_whole("a capacity") for _ in range(resources)])
    for activity in range(1, activities + 1):
        network.add_activity(activity)
        days = lines.next_whole(f"the days of activity {activity}")
        demands = [lines.next_whole(f"a demand of activity {activity}") for _ in range(resources)]
        network.add_mode(activity, 1, days, demands)
        for _ in range(lines.next_whole(f"the successor count of activity {activity}")):
            network.add_link(activity, lines.next_whole(f"a successor of activity {activity}"))
    lines.finish()
    return network.tables()
