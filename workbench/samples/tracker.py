"""A year in one team's tracker, played day by day, as Jira would export it on ``AS_OF``."""

from __future__ import annotations

import datetime as dt
import random
from collections.abc import Iterator
from dataclasses import dataclass, field

from workbench.samples.firm import Row

AS_OF = dt.date(2026, 9, 4)
_FIRST_MONDAY = dt.date(2025, 9, 1)
_LULL = (dt.date(2025, 12, 20), dt.date(2026, 1, 4))
_PEOPLE = ("Amara Obi", "Ben Carter", "Chen Wei", "Dara Novak", "Elif Kaya", "Femi Lawal")
_POINTS, _POINT_ODDS = (1, 2, 3, 5, 8), (2, 4, 5, 3, 1)
_POINTS_A_DAY = 0.6
_UNPLANNED_A_DAY, _ADDED_A_DAY, _DROPPED_A_DAY = 0.34, 0.12, 0.04
_CHANCE_PRESENT, _CHANCE_SPLIT = 0.88, 0.1
_TOP_OF_BACKLOG, _SPRINT_STORIES = 4, 9

_VERSIONS = (
    # The name, the week in which it is planned, and its epics with the stories first written.
    ("3.0", 0, {"Sign-in": 16, "Search": 18, "Basket": 16}),
    ("3.1", 12, {"Checkout": 16, "Invoices": 13, "Order history": 12}),
    ("3.2", 28, {"Returns": 16, "Reviews": 15, "Wish lists": 14}),
    ("3.3", 44, {"Subscriptions": 13, "Gift cards": 10, "Delivery slots": 9}),
)
_PARTS = (
    *("data model", "API", "list page", "detail page", "edit form", "validation", "permissions"),
    *("emails", "audit log", "export", "import", "mobile layout", "translations", "analytics"),
    *("admin view", "error messages", "caching", "accessibility", "help text", "feature flag"),
    *("rate limits", "notifications", "filters", "bulk actions", "empty states", "load test"),
    *("monitoring", "migration", "settings", "webhooks", "printing", "reports"),
)
_UNPLANNED = {
    "Bug": ("times out", "shows stale data", "fails on Safari", "rounds wrongly", "loses input"),
    "Support": ("question from a customer", "correct a record", "restore access"),
}


@dataclass(eq=False)
class _Issue:
    number: int
    kind: str
    summary: str
    created: dt.date
    points: int | None = None
    version: str = ""
    parent: _Issue | None = None
    person: str = ""
    sprint: int | None = None
    left: float = 0.0
    resolved: dt.date | None = None
    resolution: str = ""
    children: list[_Issue] = field(default_factory=list)

    def resolve(self, day: dt.date, resolution: str) -> None:
        for issue in (self, *self.children):
            if not issue.resolved:
                issue.resolved, issue.resolution = day, resolution
        if self.parent and all(child.resolved for child in self.parent.children):
            self.parent.resolved, self.parent.resolution = day, "Done"


class _Team:
    """People take unplanned work first, and else a story from near the top of the backlog."""

    def __init__(self, seed: int) -> None:
        self._chance = random.Random(seed)
        self.issues: list[_Issue] = []
        self._in_hand: dict[str, _Issue] = {}

    def play(self, day: dt.date) -> None:
        chance, is_lull = self._chance, _LULL[0] <= day <= _LULL[1]
        self._plan_versions(day)
        if not is_lull:
            self._take_requests(day)
        if (day - _FIRST_MONDAY).days % 14 == 0:
            self._plan_sprint(day)
        for person in _PEOPLE:
            if chance.random() < (0.2 if is_lull else _CHANCE_PRESENT):
                self._work(person, day)

    def backlog(self) -> list[_Issue]:
        """Stories that nobody has begun, in the team's order."""
        waiting = (i for i in self.issues if i.kind == "Story" and not (i.person or i.resolved))
        return sorted(waiting, key=_order)

    def _open(self, kind: str, summary: str, day: dt.date, parent: _Issue | None = None) -> _Issue:
        issue = _Issue(len(self.issues) + 1, kind, summary, day, parent=parent)
        self.issues.append(issue)
        if parent:
            parent.children.append(issue)
            issue.version = parent.version
        return issue

    def _write_story(self, epic: _Issue, day: dt.date) -> None:
        part = _PARTS[len(epic.children) % len(_PARTS)]
        story = self._open("Story", f"{epic.summary}: {part}", day, epic)
        story.points = self._chance.choices(_POINTS, _POINT_ODDS)[0]
        story.left = story.points * self._chance.lognormvariate(0, 0.45)

    def _plan_versions(self, day: dt.date) -> None:
        """A version's stories are written over a fortnight."""
        for version, week, epics in _VERSIONS:
            since = (day - _FIRST_MONDAY).days - 7 * week
            for place, (name, stories) in enumerate(epics.items()):
                if since == (0, 3, 9)[place]:
                    epic = self._open("Epic", name, day)
                    epic.version = version
                    for _ in range(stories):
                        self._write_story(epic, day)

    def _take_requests(self, day: dt.date) -> None:
        chance, epics = self._chance, [i for i in self.issues if i.kind == "Epic"]
        for _ in range(2):
            if chance.random() < _UNPLANNED_A_DAY / 2:
                kind = chance.choices(list(_UNPLANNED), (2, 1))[0]
                summary = f"{chance.choice(epics).summary}: {chance.choice(_UNPLANNED[kind])}"
                issue = self._open(kind, summary, day)
                issue.points = chance.choice((1, 2, 2, 3, 3))
                issue.left = issue.points * chance.lognormvariate(0, 0.6)
        if chance.random() < _ADDED_A_DAY and (live := [e for e in epics if not e.resolved]):
            self._write_story(chance.choice(live[:3]), day)
        if chance.random() < _DROPPED_A_DAY and (waiting := self.backlog()):
            chance.choice(waiting).resolve(day, "Won't Do")

    def _plan_sprint(self, day: dt.date) -> None:
        carried = [i for i in self.issues if i.sprint and not i.resolved]
        for issue in (*carried, *self.backlog()[:_SPRINT_STORIES]):
            issue.sprint = _sprint(day)

    def _work(self, person: str, day: dt.date) -> None:
        if not (issue := self._in_hand.get(person) or self._begin(person, day)):
            return
        issue.left -= _POINTS_A_DAY
        if issue.left <= 0:
            del self._in_hand[person]
            issue.resolve(day, "Done")

    def _begin(self, person: str, day: dt.date) -> _Issue | None:
        urgent = [i for i in self.issues if i.kind in _UNPLANNED and not i.person]
        if not (choices := urgent[:1] or self.backlog()[:_TOP_OF_BACKLOG]):
            return None
        self._in_hand[person] = issue = self._chance.choice(choices)
        issue.person, issue.sprint = person, _sprint(day)
        if issue.kind == "Story" and self._chance.random() < _CHANCE_SPLIT:
            for step in ("Build", "Test"):
                part = self._open("Sub-task", f"{step} {issue.summary}", day, issue)
                part.person, part.sprint = person, issue.sprint
        return issue


def tracker(seed: int) -> list[Row]:
    team = _Team(seed)
    for day in _working_days():
        team.play(day)
    ranks = {issue: place for place, issue in enumerate(sorted(team.issues, key=_order))}
    return [_exported(issue, ranks[issue]) for issue in team.issues]


def _working_days() -> Iterator[dt.date]:
    days = (_FIRST_MONDAY + dt.timedelta(n) for n in range((AS_OF - _FIRST_MONDAY).days + 1))
    return (day for day in days if day.weekday() < 5)


def _sprint(day: dt.date) -> int:
    return (day - _FIRST_MONDAY).days // 14 + 1


def _order(issue: _Issue) -> tuple[str, int, int]:
    return issue.version, issue.parent.number if issue.parent else 0, issue.number


def _exported(issue: _Issue, rank: int) -> Row:
    begun = issue.person or any(child.person for child in issue.children)
    return {
        "Summary": issue.summary,
        "Issue key": f"SHOP-{issue.number}",
        "Issue id": 10_000 + issue.number,
        "Issue Type": issue.kind,
        "Status": "Done" if issue.resolved else "In Progress" if begun else "To Do",
        "Resolution": issue.resolution,
        "Project name": "Web shop",
        "Assignee": issue.person,
        "Created": f"{issue.created:%d/%b/%y} 09:00 AM",
        "Resolved": f"{issue.resolved:%d/%b/%y} 04:00 PM" if issue.resolved else "",
        "Sprint": f"Sprint {issue.sprint}" if issue.sprint else "",
        "Fix Version/s": issue.version,
        "Parent": 10_000 + issue.parent.number if issue.parent else "",
        "Custom field (Story Points)": issue.points or "",
        "Custom field (Rank)": f"0|i{rank:05}:",
    }
