"""When a plan's hours are worked: by person, by skill, and over any periods."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from workbench.forecasting.work import Work
from workbench.model.plan import Assignment, Plan
from workbench.model.presence import Stretch
from workbench.model.study import Study
from workbench.model.validation import fixed_spans
from workbench.questions.current import current_dates

ALL_WORK = "All work"
NO_SKILL = "No skill given"
_DEMAND_COLUMNS = ("skill", "offset", "date", "demand", "other_work", "capacity")


class Stint(NamedTuple):
    """Hours that one person works on an activity, spread evenly from ``start`` to ``end``."""

    person: str
    skill: str
    start: float
    end: float
    hours: float


def done_until(study: Study, placed: Assignment) -> float:
    """The end of the part that lies in the past; the start, for work that has not begun."""
    status = study.facts.status
    if placed.resume_at is None or status is None or placed.rest_at >= placed.end_at:
        return placed.rest_at
    return max(min(placed.rest_at, status), placed.start_at)


def working(study: Study, placed: Assignment, start: float, end: float) -> list[Stretch]:
    """The parts between two moments in which its people work. Whole-day plans never pause."""
    team = [member.person for member in placed.people] if study.timing.pauses else []
    return study.facts.presence.stretches(team, start, end)


def part_left(study: Study, placed: Assignment) -> float:
    """The part of its hours that is still to be worked."""
    if placed.resume_at is None:
        return 1.0
    past = Work.of(study).past(study.facts.activities[placed.activity])
    return past.left if past else 1.0


def stints(
    study: Study, assignments: Iterable[Assignment], *, past: bool = True
) -> Iterator[Stint]:
    for placed in assignments:
        left, skill = part_left(study, placed), study.facts.activities[placed.activity].skill
        done = (placed.start_at, done_until(study, placed), (1 - left) * past)
        for first, last, part in (done, (placed.rest_at, placed.end_at, left)):
            if not part or last <= first:
                continue
            # What has happened is a fact, even on a day that is marked as off.
            parts = working(study, placed, first, last) or [(first, last)]
            length = sum(end - start for start, end in parts)
            for member in placed.people:
                for start, end in parts:
                    hours = member.hours * part * (end - start) / length
                    yield Stint(member.person, member.skill or skill, start, end, hours)


def hours_between(worked: Sequence[Stint], edges: np.ndarray) -> np.ndarray:
    """The hours that fall between each two neighbouring offsets."""
    if not worked:
        return np.zeros(len(edges) - 1)
    starts, ends, hours = np.array([stint[2:] for stint in worked]).T
    rates, moments = hours / (ends - starts), np.concatenate([starts, ends])
    order = np.argsort(moments)
    running = np.cumsum(np.concatenate([rates, -rates])[order])
    so_far = np.append(0.0, np.cumsum(running[:-1] * np.diff(moments[order])))
    return np.asarray(np.diff(np.interp(edges, moments[order], so_far)).round(9) + 0.0)


def hours_by_person(study: Study, worked: Iterable[Stint], edges: np.ndarray) -> np.ndarray:
    """A row for each person of the study, and a column for each period."""
    theirs = defaultdict(list)
    for stint in worked:
        theirs[stint.person].append(stint)
    rows = [hours_between(theirs[name], edges) for name in study.facts.people]
    return np.array(rows).reshape(len(rows), len(edges) - 1)


def present_days(study: Study, edges: np.ndarray) -> np.ndarray:
    """A row for each person of the study: the days of each period on which they are there."""
    away = (study.facts.presence.away([name], int(edges[-1])) for name in study.facts.people)
    rows = [np.diff(np.append(0, np.cumsum(~days))[edges]) for days in away]
    return np.array(rows, dtype=np.int64).reshape(len(rows), len(edges) - 1)


def current_assignments(study: Study) -> list[Assignment]:
    """The current plan's dated activities, where it has them and with its people."""
    if study.facts.in_plain_days:
        activities, spans = study.facts.activities, fixed_spans(study.facts)
        return [Assignment.solo(key, *spans[key], activities[key].person or None) for key in spans]
    work, found = Work.of(study), []
    for key, dates in current_dates(work, as_written=True).items():
        activity = study.facts.activities[key]
        seats = [s for s in activity.seats if s.person and work.demand(activity, s, s.person)]
        team = [work.member(activity, seat, seat.person) for seat in seats]
        resume = dates.rest if dates.past else None
        found.append(Assignment.of_team(key, dates.start, dates.end, team, resume_at=resume))
    return found


def week_edges(study: Study, first: int, last: int, most: int) -> np.ndarray:
    """From ``first``, where each week begins, up to the end of the week that holds ``last``.

    Beyond ``most`` weeks, several are joined.
    """
    week = study.calendar.workdays
    # A week that runs through Sunday, such as Sun-Thu, does not begin on Monday.
    openings = (day for day in range(6, 0, -1) if week[6] and week[day] and not week[day - 1])
    weekdays = (study.calendar.weekdays(last + 8) - next(openings, 0)) % 7
    begins = np.flatnonzero(np.diff(weekdays) <= 0) + 1
    edges = np.append(first, begins[(begins > first) & (begins < last)])
    return np.append(edges[:: -(-len(edges) // most)], begins[begins >= last][0])


def weekly_demand(plan: Plan, most_weeks: int = 156) -> pd.DataFrame:
    """Hours still to be worked, for each skill and week after the status date.

    ``capacity`` is all the time of the people who have the skill or use it in the plan, and
    ``other_work`` is what the plan takes of that time for other skills. Without a plan,
    ``demand`` is what the study's own dates ask for.
    """
    study = plan.study
    worked = list(stints(study, plan.placed, past=False) if plan.found else _asked_for(study))
    first = study.facts.status or 0
    worked = [stint for stint in worked if stint.end > first]
    if not worked or not study.facts.people:
        return pd.DataFrame(columns=list(_DEMAND_COLUMNS))
    first = max(first, int(min(stint.start for stint in worked)))
    edges = week_edges(study, first, int(np.ceil(max(s.end for s in worked))), most_weeks)
    people, days = study.facts.people, Work.of(study).day
    capacity = present_days(study, edges) * np.array([[days[name]] for name in people])
    booked = hours_by_person(study, worked, edges)
    by_skill = defaultdict(list)
    for stint in worked:
        by_skill[stint.skill].append(stint)
    tables = []
    for skill, own in by_skill.items():
        users = {stint.person for stint in own}
        able = [not skill or skill in p.skills or name in users for name, p in people.items()]
        staffed = hours_between([stint for stint in own if stint.person], edges)
        columns = (
            skill or (NO_SKILL if len(by_skill) > 1 else ALL_WORK),
            edges[:-1],
            study.calendar.dates(edges[:-1]),
            hours_between(own, edges),
            (booked[able].sum(axis=0) - staffed).round(6) + 0.0,
            capacity[able].sum(axis=0),
        )
        tables.append(pd.DataFrame(dict(zip(_DEMAND_COLUMNS, columns, strict=True))))
    return pd.concat(tables, ignore_index=True)


def _asked_for(study: Study) -> Iterator[Stint]:
    for placed in current_assignments(study):
        activity, days = study.facts.activities[placed.activity], placed.end_at - placed.start_at
        for seat in activity.seats if days > 0 and not activity.finished else ():
            full_time = days * study.settings.hours_per_day * (seat.share or 1)
            hours = full_time if seat.hours is None else seat.hours
            yield Stint("", seat.skill, placed.start_at, placed.end_at, hours)
