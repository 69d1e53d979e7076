"""Checks on summaries, teams, own weeks and progress."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from workbench.model.calendar import DAY_NAMES, Calendar, parse_workdays
from workbench.model.cell_checks import Frames
from workbench.model.errors import Issue
from workbench.model.facts import Facts


def circles(facts: Facts) -> Iterator[Issue]:
    outline = facts.outline
    for key, summary in outline.summaries.items():
        if key in (above := outline.above(key)):
            cause = f'"{key}" is part of itself: {" in ".join([key, *above])}'
            yield Issue(cause, "Clear one of these parents.", "activities", summary.row, "parent")


def links_into_own_summary(facts: Facts) -> Iterator[Issue]:
    outline = facts.outline
    for link in facts.written_links if outline.summaries else ():
        pair = (link.predecessor, link.successor)
        for inner, outer in (pair, pair[::-1]):
            if inner in outline.everything and outer in outline.above(inner):
                cause = f'"{inner}" is part of "{outer}", and row {link.row} of links joins the two'
                row = outline.everything[inner].row
                yield Issue(cause, "Delete that link.", "activities", row, "parent")


def two_seats_for_one_person(frames: Frames) -> Iterator[Issue]:
    roles = frames["roles"]
    seen: Counter[tuple[str, str]] = Counter()
    for row, activity, person in zip(roles.index, roles["activity"], roles["person"], strict=True):
        seen[activity, person] += 1
        if person and seen[activity, person] > 1:
            cause = f'{person} has a second seat on "{activity}"'
            yield Issue(cause, "Give it to someone else, or join the rows.", "roles", row, "person")


def weeks_beyond_the_team(frames: Frames, calendar: Calendar) -> Iterator[Issue]:
    for row, week in frames["people"]["workdays"].items():
        days = zip(DAY_NAMES, parse_workdays(week), calendar.workdays, strict=True) if week else ()
        if extra := [name.title() for name, own, team in days if own and not team]:
            cause = f"the study has no working day on {' or '.join(extra)}, so none is planned"
            mend = "Add it to the workdays setting, and give the others their own weeks."
            yield Issue(cause, mend, "people", row, "workdays")


def doubtful_progress(facts: Facts) -> Iterator[Issue]:
    """Progress that the plan cannot use as it is written."""
    for key, summary in facts.outline.summaries.items():
        inside = (facts.activities[leaf] for leaf in facts.outline.inside[key])
        if summary.left is not None and summary.left < 1 and not any(a.begun for a in inside):
            cause = f'"{key}" has progress but nothing inside it has, so all of it is planned'
            fix = "Give the progress to the activities inside."
            yield Issue(cause, fix, "activities", summary.row, "done")
    for key, activity in facts.activities.items() if facts.status is not None else ():
        begun = activity.left is not None and activity.left < 1
        if begun and (activity.start_at or 0) > (facts.status or 0):
            cause = f'"{key}" has progress but starts after the status date, and keeps that start'
            fix = "Correct the start, or move status_date."
            yield Issue(cause, fix, "activities", activity.row, "start")
