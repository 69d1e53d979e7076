"""Begun and finished work as parts of a plan."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from workbench.forecasting.work import Past, Work
from workbench.model.plan import Assignment, Member
from workbench.model.records import Activity


def assignment(
    activity: Activity,
    team: Sequence[Member],
    start: float,
    end: float,
    past: Past | None,
    **more: Any,
) -> Assignment:
    """``start`` is when it takes people's time in this plan; begun work keeps its own."""
    if not team:
        more["hours"] = activity.hours or 0.0
    if past is None:
        return Assignment.of_team(activity.id, start, end, team, **more)
    return Assignment.of_team(activity.id, past.start, end, team, resume_at=round(start, 9), **more)


def finished(work: Work, activity: Activity, past: Past) -> Assignment:
    """Nobody is given a seat on work that is over."""
    days = min((mode.length for mode in activity.modes), default=None)
    seats = (s for s in activity.seats if s.person and work.demand(activity, s, s.person, days))
    team = [work.member(activity, seat, seat.person, days) for seat in seats]
    vacant = sum(seat.hours or 0.0 for seat in activity.seats if not seat.person)
    hours = vacant + sum(member.hours for member in team)
    return assignment(activity, team, past.resume, past.resume, past, hours=hours)


def pasts(work: Work, activities: Sequence[Activity]) -> dict[str, Past]:
    return {a.id: past for a in activities if (past := work.past(a))}
