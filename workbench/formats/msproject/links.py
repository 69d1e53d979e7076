"""Links between tasks as links between activities, with lags in whole working days."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import product

from workbench.formats.limits import check_limit
from workbench.formats.msproject import codes
from workbench.formats.msproject.activities import exact_days
from workbench.formats.msproject.document import Record
from workbench.formats.msproject.source import Row, Source
from workbench.formats.msproject.tasks import Task

MAX_LINKS = 1_000_000

Lags = dict[tuple[int, int, str], int]
"""The lag for each predecessor, successor and type."""


def read_links(source: Source) -> Lags:
    lags: Lags = {}
    for task in source.tasks.values():
        for link in task.record.all("PredecessorLink"):
            uid = link.whole("PredecessorUID", -1)
            if uid in source.tasks:
                _add(source, lags, link, source.tasks[uid], task)
            elif uid not in source.records or uid == 0:
                source.notes.add("Links from tasks that are not in the file are left out", task)
    return lags


def _add(source: Source, lags: Lags, link: Record, before: Task, after: Task) -> None:
    kind = codes.LINK_TYPES[link.choice("Type", range(len(codes.LINK_TYPES)), 1)]
    case = f"{before} to {after}"
    if before in after.summaries or after in before.summaries:
        source.notes.add("Links between a summary and a task inside it are left out", case)
        return
    exact = _lag(source, link, before, from_finish=kind[0] == "F", case=case)
    lag = source.whole_days(exact, link, "LinkLag")
    if lag != round(exact, 6):
        source.notes.add("Lags are rounded up to whole days", case)
    leading, following = list(before.leaves()), list(after.leaves())
    # A summary starts with any one of its tasks and ends with any one, which links cannot say.
    if kind[0] == "S":
        leading = [min(leading, key=lambda task: task.start or dt.datetime.max)]
    if kind[1] == "F":
        following = [max(following, key=lambda task: task.finish or dt.datetime.min)]
    if (before.children and kind[0] == "S") or (after.children and kind[1] == "F"):
        sentence = "Links from a summary's start or to its finish use its first or last task"
        source.notes.add(sentence, case)
    elif before.children or after.children:
        source.notes.add("Links of summaries now hold for every task inside them", case)
    count = len(lags) + len(leading) * len(following)
    check_limit(link.file, count, MAX_LINKS, "links", "Link large summaries through a milestone.")
    for first, second in product(leading, following):
        key = (first.uid, second.uid, kind)
        lags[key] = max(lag, lags.get(key, lag))


def _lag(source: Source, link: Record, before: Task, *, from_finish: bool, case: str) -> float:
    amount = link.number("LinkLag")
    unit = link.whole("LagFormat", codes.DAYS) % codes.ESTIMATED
    if not amount:
        return 0
    if unit in codes.PERCENT:
        source.notes.add("Lags in percent became days of the present duration", case)
        if unit not in codes.ELAPSED:
            return exact_days(source, before) * amount / 100
        minutes = (before.record.minutes("Duration") or 0) * amount / 100
    else:
        minutes = amount / codes.LAG_STEPS_PER_MINUTE
    if unit not in codes.ELAPSED:
        return minutes / source.timeline.minutes_per_day
    source.notes.add("Elapsed lags became the working days that they now cover", case)
    anchor = before.finish if from_finish else before.start
    source.whole_days(minutes / (24 * 60), link, "LinkLag")
    if anchor is None:
        return minutes / (24 * 60) * sum(source.timeline.calendar.workdays) / 7
    position = source.timeline.position
    return position(anchor + dt.timedelta(minutes=minutes)) - position(anchor)


def keep_links(source: Source, activities: dict[int, Row], lags: Lags) -> None:
    """Start later what would break a link, as two short tasks on one day do once rounded."""
    waits_for = defaultdict(list)
    for (before, after, kind), lag in lags.items():
        waits_for[after].append((before, kind, lag))
    graph = {after: [before for before, _, _ in links] for after, links in waits_for.items()}
    try:
        order = list(TopologicalSorter(graph).static_order())
    except CycleError:
        return  # The study's own checks name the cycle.
    for uid in order:
        row = activities[uid]
        for before, kind, lag in waits_for[uid]:
            lead = activities[before]
            if row["start"] is None or lead["start"] is None or row["start_pinned"]:
                continue
            ready = lead["start"] + lead["days"] * (kind[0] == "F") + lag
            earliest = ready - row["days"] * (kind[1] == "F")
            if earliest > row["start"]:
                row["start"] = earliest
                sentence = "Tasks start later than in the file, so that links hold on whole days"
                source.notes.add(sentence, source.tasks[uid])


def link_rows(source: Source, lags: Lags) -> list[Row]:
    ids = source.ids
    return [
        {"predecessor": ids[before], "successor": ids[after], "type": kind, "min_lag": lag}
        for (before, after, kind), lag in lags.items()
    ]
