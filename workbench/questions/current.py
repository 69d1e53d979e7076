"""The current plan: where its own dates and people put each activity."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from workbench.forecasting.work import Past, Work, current_people
from workbench.model.errors import Issue
from workbench.model.records import Activity, Link
from workbench.model.study import Study
from workbench.model.validation import fixed_spans

SECOND = 1 / 3600
"""In working days, at least as long as the second to which plans are rounded."""


class Dates(NamedTuple):
    """``rest`` is when it takes people's time from; that is ``start`` unless it has begun."""

    start: float
    rest: float
    end: float
    past: Past | None


def current_dates(work: Work, *, as_written: bool) -> dict[str, Dates]:
    """For each activity that has them.

    ``as_written`` holds an activity to its ``days`` even where its people's hours need longer.
    """
    study = work.study
    if study.facts.in_plain_days and as_written:
        return {name: Dates(a, a, b, None) for name, (a, b) in fixed_spans(study.facts).items()}
    dates = ((a.id, _dates(work, a, as_written)) for a in study.facts.activities.values())
    return {name: found for name, found in dates if found}


def _dates(work: Work, activity: Activity, as_written: bool) -> Dates | None:
    past = work.past(activity)
    if past and not past.left:
        return Dates(past.start, past.resume, past.resume, past)
    start = past.planned_resume if past else activity.start_at
    if start is None:
        return None
    length = (
        activity.length if as_written and activity.length is not None else work.length(activity)
    )
    if length is None:
        return None
    end = work.finish(list(current_people(activity)), start, length * (past.left if past else 1))
    return Dates(past.start if past else start, start, end, past) if math.isfinite(end) else None


def broken_links(
    study: Study, dates: Mapping[str, Dates], *, with_begun: bool = False
) -> Iterator[Issue]:
    """By default, only those between activities that have not begun."""
    slack = SECOND / study.settings.hours_per_day * 1.5
    for link in study.facts.links:
        before, after = dates.get(link.predecessor), dates.get(link.successor)
        if not before or not after or after.past or (before.past and not with_begun):
            continue
        gap = (after.end if link.to_finish else after.start) - (
            before.end if link.from_finish else before.start
        )
        least, most = study.timing.lags(link)
        if gap < least - slack:
            yield _issue(link, least - gap, "later")
        elif most is not None and gap > most + slack:
            yield _issue(link, gap - most, "earlier")


def _issue(link: Link, shift: float, direction: str) -> Issue:
    both = f'"{link.predecessor}" and "{link.successor}"'
    cause = f"the fixed dates of {both} break their {link.type} link"
    fix = (
        f'Start "{link.successor}" {shift:.3g} working day{"s" * (shift != 1)} {direction}, '
        "change the lag, or let the schedule question move the dates."
    )
    return Issue(cause, fix, "links", link.row)
