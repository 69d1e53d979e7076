"""The edits that could clear a conflict, one function for each kind. None touches the past."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

from workbench.analysis.conflict_words import current_spans, people_of, pools_of
from workbench.analysis.fix_candidates import Candidate, Clash, Dial, cell, single
from workbench.analysis.fix_edits import edit
from workbench.forecasting.work import current_people
from workbench.model.editing import levels_asked
from workbench.model.naming_work import listed
from workbench.model.records import Activity


def _days(count: int) -> str:
    return f"{count} working day{'s' * (count != 1)}"


def _projects(clash: Clash) -> list[str]:
    activities = clash.part.facts.activities.values()
    return list(dict.fromkeys(a.project for a in activities if a.project))


def _lift_pins_and_bars(clash: Clash) -> Iterator[Dial]:
    for a in clash.open:
        what = clash.what(a.id)
        if a.pinned:
            team = listed([clash.who(name) for name in current_people(a)])
            yield single(f"Unpin {what} from {team}.", cell("activities", a.id, "pinned", False))
        if a.start_pinned and clash.question != "allocate":
            unpin = cell("activities", a.id, "start_pinned", False)
            yield single(f"Let the start of {what} move.", unpin)
        for name in sorted(a.barred):
            allow = edit("drop_rows", table="barred", activity=[a.id], person=[name])
            yield single(f"Allow {clash.who(name)} to take {what}.", allow)


def _later_deadlines(clash: Clash) -> Iterator[Dial]:
    calendar, facts = clash.study.calendar, clash.study.facts

    def later(project: str, deadline: int, days: int) -> Candidate:
        day = calendar.point(max(deadline, 0) + days - 1)
        words = f"to {calendar.describe_end(max(deadline, 0) + days)}."
        if project:
            change = cell("projects", project, "deadline", day)
            return Candidate(f'Move the deadline of "{project}" {words}', change)
        return Candidate(f"Move the deadline {words}", edit("settings", deadline=day))

    if facts.deadline is not None:
        yield Dial(partial(later, "", facts.deadline))
    for name in _projects(clash):
        if (deadline := facts.projects[name].deadline) is not None:
            yield Dial(partial(later, name, deadline))
    for name in clash.part.activities.dropna(subset="not_after")["activity"]:
        words = f"Clear not_after of {clash.what(name)}."
        yield single(words, cell("activities", name, "not_after", None))


def _earlier_releases(clash: Clash) -> Iterator[Dial]:
    for name in _projects(clash):
        if clash.study.facts.projects[name].release:
            words = f'Release "{name}" from the first day.'
            yield single(words, cell("projects", name, "release", None))
    for name in clash.part.activities.dropna(subset="not_before")["activity"]:
        words = f"Clear not_before of {clash.what(name)}."
        yield single(words, cell("activities", name, "not_before", None))


def _cancel_absences(clash: Clash) -> Iterator[Dial]:
    study, involved = clash.study, people_of(clash.part)
    spans = current_spans(clash.part).values()
    for person, first, last in study.absences[["person", "start", "end"]].itertuples(index=False):
        start, end = study.calendar.start_offset(first), study.calendar.end_offset(last)
        overlaps = any(max(start, begins) < min(end, ends) for begins, ends in spans)
        ahead = not study.facts.status or start >= study.facts.status
        if person in involved and ahead and (overlaps or clash.question != "allocate"):
            cancel = edit("drop_rows", table="absences", person=[person], start=[first], end=[last])
            when = study.calendar.describe(start, end)
            yield single(f"Have {clash.who(person)} at work on {when}.", cancel)


def _full_weeks(clash: Clash) -> Iterator[Dial]:
    for name in people_of(clash.part):
        if clash.study.facts.people[name].days_off:
            words = f"Have {clash.who(name)} work the team's whole week."
            yield single(words, cell("people", name, "workdays", None))


def _move_activities(clash: Clash) -> Iterator[Dial]:
    def later(names: list[str], words: str, days: int) -> Candidate:
        change = edit("later", activities=names, days=days)
        return Candidate(f"Start {words} {_days(days)} later.", change)

    if clash.question != "allocate":
        return
    waiting = [a for a in clash.study.facts.activities.values() if not a.begun]
    leading = {link.predecessor for link in clash.study.facts.links}
    movable = [a for a in clash.open if not a.start_pinned]
    for activity in sorted(movable, key=lambda a: -(a.start or 0)):
        names, words = [activity.id], clash.what(activity.id)
        if activity.id in leading and activity.project:
            theirs = (a for a in waiting if a.project == activity.project)
            names = [a.id for a in theirs if (a.start or 0) >= (activity.start or 0)]
            words += f' and the rest of "{activity.project}"'
        yield Dial(partial(later, names, words), most=60)


def _lengthen_activities(clash: Clash) -> Iterator[Dial]:
    def longer(activity: Activity, days: int) -> Candidate:
        total = (activity.days or 0) + days
        words = f"Give {clash.what(activity.id)} {_days(total)}."
        return Candidate(words, cell("activities", activity.id, "days", total))

    if len(clash.open) == 1 and clash.open[0].days is not None:
        yield Dial(partial(longer, clash.open[0]), most=4 * clash.open[0].days + 4)


def _raise_budgets(clash: Clash) -> Iterator[Dial]:
    def raised(name: str, column: str, now: float, extra: int) -> Candidate:
        limit = math.floor(now) + extra
        words = f"Raise {clash.who(name)}'s {column.replace('_', ' ')} from {now:g} to {limit}."
        return Candidate(words, cell("people", name, column, limit))

    for name in people_of(clash.part):
        for column in ("available_hours", "skill_budget"):
            if (now := getattr(clash.study.facts.people[name], column)) is not None:
                yield Dial(partial(raised, name, column, now))


def lower_least_hours(clash: Clash) -> Iterator[Dial]:
    def lowered(name: str, now: float, less: int) -> Candidate:
        least = math.ceil(now) - less
        words = f"Lower {clash.who(name)}'s min hours from {now:g} to {least}."
        return Candidate(words, cell("people", name, "min_hours", least))

    for name, person in clash.study.facts.people.items():
        if person.min_hours:
            yield Dial(partial(lowered, name, person.min_hours), most=math.ceil(person.min_hours))


def _raise_capacities(clash: Clash) -> Iterator[Dial]:
    def raised(name: str, now: int, extra: int) -> Candidate:
        words = f"Raise the capacity of {name} from {now} to {now + extra}."
        return Candidate(words, cell("resources", name, "capacity", now + extra))

    for pool in pools_of(clash.part) if clash.question == "schedule" else ():
        most = 64 if pool.renewable else 2**13
        yield Dial(partial(raised, pool.name, pool.capacity or 0), most=most)


def _train_people(clash: Clash) -> Iterator[Dial]:
    facts = clash.study.facts
    booked = [name for activity in facts.activities.values() for name in current_people(activity)]
    for skill, level in levels_asked(clash.part).items():
        lacking = [p for p in facts.people.values() if p.skills.get(skill, -1) < level]
        lacking.sort(key=lambda p: (-p.skills.get(skill, -1), booked.count(p.name)))
        for person in lacking[:3]:
            words = f'Train {clash.who(person.name)} in "{skill}"'
            words += f" to level {level:g}." if level else "."
            yield single(words, edit("skills", person=person.name, levels={skill: level}))


def _open_to_anyone(clash: Clash) -> Iterator[Dial]:
    if any(seat.person and not seat.skill for a in clash.open for seat in a.seats):
        words = "Let anyone take any work, whatever their skills."
        yield single(words, edit("settings", anyone_can_do_anything=True))


def _hire_people(clash: Clash) -> Iterator[Dial]:
    for name in people_of(clash.part):
        if (new := f"Another {clash.who(name)}") not in clash.study.facts.people:
            hire = edit("colleague", name=new, like=name)
            yield single(f"Add a person with {clash.who(name)}'s skills.", hire)


def _loosen_links(clash: Clash) -> Iterator[Dial]:
    links = sorted(clash.part.facts.written_links, key=lambda link: link.most is None)
    for link in links if clash.question != "allocate" or clash.study.timing.in_hours else ():
        before, after = link.predecessor, link.successor
        words = f"Remove the link from {clash.what(before)} to {clash.what(after)}."
        yield single(
            words, edit("drop_rows", table="links", predecessor=[before], successor=[after])
        )


def _relax_settings(clash: Clash) -> Iterator[Dial]:
    def less_cautious(steps: int) -> Candidate:
        quantile = round(caution - 0.05 * steps, 2)
        words = f"Lower caution to {quantile:.0%}." if quantile > 0.5 else "Turn caution off."
        return Candidate(words, edit("settings", caution=quantile if quantile > 0.5 else None))

    def more_changes(extra: int) -> Candidate:
        most = int(settings.max_changes or 0) + extra
        return Candidate(f"Raise max_changes to {most}.", edit("settings", max_changes=most))

    settings = clash.study.settings
    if settings.max_changes is not None:
        yield Dial(more_changes, most=len(clash.study.facts.activities))
    if caution := settings.caution or 0.0:
        yield Dial(less_cautious, most=10)
    if clash.question == "allocate" and not (
        clash.study.timing.shares_days or settings.multitasking
    ):
        yield single("Allow multitasking.", edit("settings", multitasking=True))


def _leave_work_out(clash: Clash) -> Iterator[Dial]:
    for activity in reversed(clash.open):
        words = f"Leave {clash.what(activity.id)} out."
        yield single(words, edit("leave_out", activity=activity.id), removes_work=True)


KINDS = (
    _lift_pins_and_bars,
    _relax_settings,
    _later_deadlines,
    _raise_budgets,
    _raise_capacities,
    _cancel_absences,
    _full_weeks,
    _lengthen_activities,
    _train_people,
    _open_to_anyone,
    _move_activities,
    _earlier_releases,
    _hire_people,
    _loosen_links,
    _leave_work_out,
)
"""Roughly from the least to the most drastic."""
