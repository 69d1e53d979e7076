"""Edits that could clear a conflict, each kept only if a re-solve shows that it does."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

from workbench.analysis.conflict_words import people_of, pools_of
from workbench.analysis.feasibility import Checker
from workbench.model import editing
from workbench.model.errors import InputError
from workbench.model.plan import Conflict, Plan
from workbench.model.records import Activity, Person
from workbench.model.study import Study
from workbench.model.validation import links_broken_by_dates

_ENOUGH_MENDS = 4
_TRIES_OF_A_KIND = 4
_MOST_DOUBLINGS = 13


@dataclass(frozen=True)
class Mend:
    words: str
    apply: Callable[[Study], Study]
    clears_all: bool = True
    removes_work: bool = False


@dataclass(frozen=True)
class _Dial:
    """A mend with an amount, from 1 up to ``most``; the search finds a small one that works."""

    at: Callable[[int], Mend]
    most: int = 2**_MOST_DOUBLINGS


def _single(words: str, apply: Callable[[Study], Study], removes_work: bool = False) -> _Dial:
    return _Dial(lambda _: Mend(words, apply, removes_work=removes_work), most=1)


def working_mends(plan: Plan, study: Study, conflict: Conflict, checker: Checker) -> list[Mend]:
    """Mends that give the whole study a plan or, failing those, that clear this conflict.

    ``study`` is the part of the plan's own that may not be dropped.
    """
    clash = editing.only_activities(study, conflict.activities)

    def clears_conflict(mend: Mend) -> bool:
        return mend.removes_work or checker.is_feasible(mend.apply(clash))

    def clears_all(mend: Mend) -> bool:
        mended = checker.any_plan(mend.apply(plan.study), plan.question)
        return mended is not None and mended.found

    whole: list[Mend] = []
    local: list[Mend] = []
    for kind in _KINDS:
        for dial in islice(kind(study, clash, checker.question), _TRIES_OF_A_KIND):
            if len(whole) >= _ENOUGH_MENDS or not checker.in_time():
                break
            least = _least_amount(dial, 1, clears_conflict, checker)
            enough = least and _least_amount(dial, least, clears_all, checker)
            if enough:
                whole.append(dial.at(enough))
                break
            if least:
                local.append(dial.at(least))
    if whole:
        return whole
    # A mend whose edit the whole study cannot take, such as a move that breaks a link, is no use.
    local = [mend for mend in local if _is_valid(mend, plan, checker)]
    remark = " This clears this conflict, but another remains."
    return [
        replace(mend, words=mend.words + remark, clears_all=False) for mend in local[:_ENOUGH_MENDS]
    ]


def _least_amount(
    dial: _Dial, first: int, clears: Callable[[Mend], bool], checker: Checker
) -> int | None:
    def works(amount: int) -> bool:
        try:
            return clears(dial.at(amount))
        except InputError:
            return False

    if works(first):
        return first
    if dial.most <= first or not works(dial.most):
        return None
    low, high = first, dial.most
    while low + 1 < high and checker.in_time():
        middle = min(2 * low, (low + high) // 2)
        low, high = (low, middle) if works(middle) else (middle, high)
    return high


def _is_valid(mend: Mend, plan: Plan, checker: Checker) -> bool:
    try:
        mended = mend.apply(plan.study)
    except InputError:
        return False
    return checker.question != "allocate" or not any(links_broken_by_dates(mended.facts))


def _cell(table: str, key: str, column: str, value: object) -> Callable[[Study], Study]:
    return partial(editing.with_cells, table=table, cells={column: {key: value}})


def _days(count: int) -> str:
    return f"{count} working day{'s' * (count != 1)}"


def _lift_pins_and_bars(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    for a in clash.facts.activities.values():
        if a.pinned:
            yield _single(
                f'Unpin "{a.id}" from {a.person}.', _cell("activities", a.id, "pinned", False)
            )
        if a.start_pinned and question != "allocate":
            yield _single(
                f'Let the start of "{a.id}" move.', _cell("activities", a.id, "start_pinned", False)
            )
        for name in sorted(a.barred):
            allow = partial(editing.without_rows, table="barred", activity=[a.id], person=[name])
            yield _single(f'Allow {name} to take "{a.id}".', allow)


def _later_deadlines(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    calendar, facts = study.calendar, study.facts

    def later(project: str, deadline: int, days: int) -> Mend:
        day = calendar.point(max(deadline, 0) + days - 1)
        words = f"to {calendar.describe_end(max(deadline, 0) + days)}."
        if project:
            return Mend(
                f'Move the deadline of "{project}" {words}',
                _cell("projects", project, "deadline", day),
            )
        return Mend(f"Move the deadline {words}", lambda given: given.with_settings(deadline=day))

    if facts.deadline is not None:
        yield _Dial(partial(later, "", facts.deadline))
    for name in dict.fromkeys(a.project for a in clash.facts.activities.values() if a.project):
        if (deadline := facts.projects[name].deadline) is not None:
            yield _Dial(partial(later, name, deadline))
    own = clash.activities.dropna(subset="not_after")
    for name in own["activity"]:
        yield _single(f'Clear not_after of "{name}".', _cell("activities", name, "not_after", None))


def _earlier_releases(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    for name in dict.fromkeys(a.project for a in clash.facts.activities.values() if a.project):
        if study.facts.projects[name].release:
            yield _single(
                f'Release "{name}" from the first day.', _cell("projects", name, "release", None)
            )
    for a in clash.facts.activities.values():
        if a.release > (study.facts.projects[a.project].release if a.project else 0):
            yield _single(
                f'Clear not_before of "{a.id}".', _cell("activities", a.id, "not_before", None)
            )


def _cancel_absences(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    calendar, involved = study.calendar, people_of(clash)
    absences = study.absences
    for person, first, last in zip(
        absences["person"], absences["start"], absences["end"], strict=True
    ):
        start, end = calendar.start_offset(first), calendar.end_offset(last)
        dated = (a for a in clash.facts.activities.values() if a.start is not None)
        overlaps = any(
            max(start, a.start or 0) < min(end, (a.start or 0) + (a.days or 0)) for a in dated
        )
        if person in involved and (overlaps or question != "allocate"):
            cancel = partial(
                editing.without_rows, table="absences", person=[person], start=[first], end=[last]
            )
            yield _single(f"Have {person} at work on {calendar.describe(start, end)}.", cancel)


def _move_activities(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    def later(names: list[str], words: str, days: int) -> Mend:
        move = lambda s: editing.with_starts_moved(s, s.facts.activities.keys() & names, days)  # noqa: E731
        return Mend(f"Start {words} {_days(days)} later.", move)

    if question != "allocate":
        return
    everything = study.facts.activities.values()
    leading = {link.predecessor for link in study.facts.links}
    movable = [a for a in clash.facts.activities.values() if not a.start_pinned]
    for activity in sorted(movable, key=lambda a: -(a.start or 0)):
        if activity.id not in leading or not activity.project:
            yield _Dial(partial(later, [activity.id], f'"{activity.id}"'), most=60)
        else:
            rest = [
                a.id
                for a in everything
                if a.project == activity.project and (a.start or 0) >= (activity.start or 0)
            ]
            yield _Dial(
                partial(later, rest, f'"{activity.id}" and the rest of "{activity.project}"'),
                most=60,
            )


def _lengthen_activities(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    def longer(activity: Activity, days: int) -> Mend:
        total = (activity.days or 0) + days
        return Mend(
            f'Give "{activity.id}" {_days(total)}.', _cell("activities", activity.id, "days", total)
        )

    activities = list(clash.facts.activities.values())
    if len(activities) == 1 and activities[0].days is not None:
        yield _Dial(partial(longer, activities[0]), most=4 * activities[0].days + 4)


def _raise_budgets(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    def raised(person: Person, column: str, now: float, extra: int) -> Mend:
        limit = math.floor(now) + extra
        words = f"Raise {person.name}'s {column.replace('_', ' ')} from {now:g} to {limit}."
        return Mend(words, _cell("people", person.name, column, limit))

    for person in (study.facts.people[name] for name in people_of(clash)):
        for column in ("available_hours", "skill_budget"):
            if (now := getattr(person, column)) is not None:
                yield _Dial(partial(raised, person, column, now))


def _raise_capacities(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    def raised(name: str, now: int, extra: int) -> Mend:
        words = f"Raise the capacity of {name} from {now} to {now + extra}."
        return Mend(words, _cell("resources", name, "capacity", now + extra))

    for pool in pools_of(clash) if question == "schedule" else ():
        yield _Dial(
            partial(raised, pool.name, pool.capacity or 0), most=64 if pool.renewable else 2**13
        )


def _train_people(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    facts = study.facts
    needs = {
        a.skill: a.level for a in sorted(clash.facts.activities.values(), key=lambda a: a.level)
    }
    booked = [activity.person for activity in facts.activities.values()]
    for skill, level in needs.items():
        lacking = [p for p in facts.people.values() if skill and p.skills.get(skill, -1) < level]
        for person in sorted(
            lacking, key=lambda p: (-p.skills.get(skill, -1), booked.count(p.name))
        )[:3]:
            words = f'Train {person.name} in "{skill}"' + (
                f" to level {level:g}." if level else "."
            )
            yield _single(
                words, partial(editing.with_skills, person=person.name, levels={skill: level})
            )


def _hire_people(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    for name in people_of(clash):
        hire = partial(editing.with_colleague, name=f"Another {name}", like=name)
        yield _single(f"Add a person with {name}'s skills.", hire)


def _loosen_links(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    links = sorted(clash.facts.links, key=lambda link: link.max_lag is None)
    for link in links if question != "allocate" else ():
        ends: dict[str, Any] = {"predecessor": [link.predecessor], "successor": [link.successor]}
        words = f'Remove the link from "{link.predecessor}" to "{link.successor}".'
        yield _single(words, partial(editing.without_rows, table="links", **ends))


def _relax_settings(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    def less_cautious(steps: int) -> Mend:
        quantile = round(caution - 0.05 * steps, 2)
        words = f"Lower caution to {quantile:.0%}." if quantile > 0.5 else "Turn caution off."
        return Mend(words, lambda s: s.with_settings(caution=quantile if quantile > 0.5 else None))

    if caution := study.settings.caution or 0.0:
        yield _Dial(less_cautious, most=10)
    if question == "allocate" and not study.settings.multitasking:
        yield _single("Allow multitasking.", lambda given: given.with_settings(multitasking=True))


def _leave_work_out(study: Study, clash: Study, question: str) -> Iterator[_Dial]:
    def without(name: str, given: Study) -> Study:
        return editing.only_activities(given, given.facts.activities.keys() - {name})

    for name in reversed(list(clash.facts.activities)):
        yield _single(f'Leave "{name}" out.', partial(without, name), removes_work=True)


_KINDS = (
    _lift_pins_and_bars,
    _relax_settings,
    _later_deadlines,
    _raise_budgets,
    _raise_capacities,
    _cancel_absences,
    _lengthen_activities,
    _train_people,
    _move_activities,
    _earlier_releases,
    _hire_people,
    _loosen_links,
    _leave_work_out,
)
"""Roughly from the least to the most drastic."""
