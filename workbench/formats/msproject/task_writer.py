"""A plan's activities as tasks under one summary for each project, with their links."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count
from xml.etree.ElementTree import Element

from workbench.formats.msproject import codes
from workbench.formats.msproject.clock import Clock
from workbench.formats.msproject.codes import Constraint, Field
from workbench.formats.msproject.elements import add, add_field, fill, label
from workbench.formats.msproject.notes import Notes
from workbench.formats.msproject.numbering import Numbering
from workbench.model.link_checks import broken_by_dates
from workbench.model.plan import Assignment, Plan
from workbench.model.records import Link

_FIXED_DURATION = 1


class TaskWriter:
    def __init__(self, plan: Plan, clock: Clock, notes: Notes) -> None:
        self._plan, self._clock, self._notes = plan, clock, notes
        self._facts = plan.study.facts
        self._rows = count(1)
        self._links = _links_into(plan, notes)
        self.uids = Numbering(plan.study.activities, "activity", self._facts.activities, "uid")
        self._not_after = plan.study.activities.set_index("activity")["not_after"].dropna()

    def write(self, tasks: Element) -> None:
        projects = defaultdict(list)
        for placed in self._plan.placed:
            projects[self._facts.activities[placed.activity].project].append(placed)
        for project, members in projects.items():
            if project:
                self._add_summary(tasks, project, members)
            for placed in members:
                self._add_activity(tasks, placed, level=2 if project else 1)

    def _add_task(
        self, tasks: Element, uid: int, name: str, level: int, span: tuple[int, int]
    ) -> Element:
        start, finish = self._clock.span(*span)
        return add(
            tasks, "Task", UID=uid, ID=next(self._rows), Name=label(name, self._notes),
            Active=True, Manual=False, Type=_FIXED_DURATION, IsNull=False, OutlineLevel=level,
            Start=start, Finish=finish, Duration=self._clock.duration(span[1] - span[0]),
            DurationFormat=codes.DAYS,
        )  # fmt: skip

    def _add_summary(self, tasks: Element, name: str, members: Sequence[Assignment]) -> None:
        project = self._facts.projects[name]
        span = min(a.start_offset for a in members), max(a.end_offset for a in members)
        task = fill(self._add_task(tasks, self.uids.new(), name, 1, span), Summary=True)
        if project.deadline is not None:
            last = self._clock.finish(project.deadline)
            fill(task, ConstraintType=Constraint.FINISH_NO_LATER.value, ConstraintDate=last)
        if project.due is not None:
            fill(task, Deadline=self._clock.finish(project.due))

    def _add_activity(self, tasks: Element, placed: Assignment, level: int) -> None:
        activity = self._facts.activities[placed.activity]
        span = placed.start_offset, placed.end_offset
        start, _ = self._clock.span(*span)
        task = self._add_task(
            tasks, self.uids.of(activity.id), activity.name or activity.id, level, span
        )
        # Without a constraint, Project would pull the task forward to where its links allow.
        hold = Constraint.MUST_START_ON if activity.start_pinned else Constraint.START_NO_EARLIER
        fill(
            task, Work=dt.timedelta(hours=placed.hours), EffortDriven=False, Estimated=False,
            Milestone=span[0] == span[1], Summary=False, ActualDuration=dt.timedelta(),
            RemainingDuration=self._clock.duration(span[1] - span[0]),
            ConstraintType=hold.value, ConstraintDate=start,
        )  # fmt: skip
        if activity.id in self._not_after:
            end = self._plan.study.calendar.end_offset(self._not_after[activity.id])
            fill(task, Deadline=self._clock.finish(end))
        for link in self._links[activity.id]:
            lag = link.min_lag * self._clock.minutes_per_day * codes.LAG_STEPS_PER_MINUTE
            add(
                task, "PredecessorLink", PredecessorUID=self.uids.of(link.predecessor),
                Type=codes.LINK_TYPES.index(link.type), CrossProject=False, LinkLag=lag,
                LagFormat=codes.DAYS,
            )  # fmt: skip
        add_field(task, Field.ACTIVITY, activity.id)
        if placed.mode:
            add_field(task, Field.MODE, placed.mode)
        if placed.start_offset > activity.release:
            add_field(task, Field.PLANNED_START, str(start.date()))
            if activity.release:
                sentence = "The planned start takes the place of an earliest start"
                self._notes.add(sentence, activity.id)


def _links_into(plan: Plan, notes: Notes) -> Mapping[str, list[Link]]:
    """The links that Project accepts and that move no task, by successor."""
    spans = {a.activity: (a.start_offset, a.end_offset) for a in plan.placed}
    links = [k for k in plan.study.facts.links if k.predecessor in spans and k.successor in spans]
    broken = {issue.row for issue in broken_by_dates(links, spans)}
    loop_of = _loops(list(spans), links)
    rank = {name: index for index, name in enumerate(sorted(spans, key=spans.__getitem__))}
    into: defaultdict[str, list[Link]] = defaultdict(list)
    pairs = set()
    for link in links:
        before, after = link.predecessor, link.successor
        case = f"{before} to {after} ({link.type})"
        if link.max_lag is not None:
            notes.add("Project has no maximum lags, so these are left out", case)
        if link.row in broken:
            notes.add("Links that the plan's dates do not keep are left out", case)
        elif loop_of[before] == loop_of[after] and rank[before] >= rank[after]:
            notes.add("Project allows no loop of links, so those that close one are left out", case)
        elif (before, after) in pairs:
            notes.add("Project allows one link between two tasks, so others are left out", case)
        else:
            pairs.add((before, after))
            into[after].append(link)
    return into


def _loops(names: Sequence[str], links: Sequence[Link]) -> dict[str, int]:
    """A number for each activity, shared by those that lie on a loop together."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    index = {name: number for number, name in enumerate(names)}
    arcs = [index[k.predecessor] for k in links], [index[k.successor] for k in links]
    graph = coo_array(([1] * len(links), arcs), shape=(len(names), len(names)))
    return dict(zip(names, connected_components(graph, connection="strong")[1], strict=True))
