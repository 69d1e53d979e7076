"""A clash of activities in a planner's words."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from workbench.forecasting.efforts import efforts
from workbench.model.plan import Conflict
from workbench.model.records import Activity, Resource
from workbench.model.study import Study
from workbench.model.validation import fixed_spans
from workbench.questions.candidates import obstacle

_MOST_NAMED = 8


def listed(names: Sequence[str], *, quoted: bool = False) -> str:
    shown = [f'"{name}"' if quoted else name for name in names[:_MOST_NAMED]]
    if len(names) > _MOST_NAMED:
        shown.append(f"{len(names) - _MOST_NAMED} more")
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def people_of(clash: Study) -> list[str]:
    activities = clash.facts.activities.values()
    return list(dict.fromkeys(name for a in activities for name in clash.facts.qualified(a)))


def pools_of(clash: Study) -> list[Resource]:
    """The limited resources that the activities could use."""
    resources, used = clash.facts.resources, set()
    for activity in clash.facts.activities.values():
        used |= {name for mode in activity.modes for name in mode.demands}
        used |= {name for own in activity.workloads for name in (own, *resources[own].boosts)}
    return [r for r in resources.values() if r.name in used and r.capacity is not None]


def described(clash: Study, question: str, plain_cause: str, minimal: bool) -> Conflict:
    """``clash`` holds only the activities in conflict."""
    names = list(clash.facts.activities)
    subject = listed(names, quoted=True)
    if plain_cause:
        sentences = [plain_cause, f"It is set by {subject}."]
    else:
        verb = "cannot be done" if len(names) == 1 else "cannot all be done"
        causes = _on_fixed_dates(clash) if question == "allocate" else _with_moving_dates(clash)
        sentences = [f"{subject} {verb}.", *causes, *_budgets(clash)]
    if not minimal:
        sentences.append("There was no time to narrow this down further.")
    return Conflict(" ".join(sentences), tuple(names), tuple(people_of(clash)))


def _on_fixed_dates(clash: Study) -> Iterator[str]:
    spans = fixed_spans(clash.facts)
    starts, ends = zip(*spans.values(), strict=True)
    if max(starts) < min(ends):
        yield f"They all run on {clash.calendar.describe(max(starts), min(ends))}."
    else:
        yield f"They fall within {clash.calendar.describe(min(starts), max(ends))}."
    able: dict[str, None] = {}
    kept_out: dict[str, list[str]] = {}
    for activity in clash.facts.activities.values():
        for name in clash.facts.qualified(activity):
            reason = obstacle(clash, activity, name, activity.days, activity.start)
            if not reason:
                able[name] = None
            elif name not in activity.barred and reason not in kept_out.get(activity.id, ()):
                kept_out.setdefault(activity.id, []).append(reason)
    rule = "within a day's hours" if clash.settings.multitasking else "one at a time"
    yield f"Only {listed(list(able))} could take any of them, {rule}."
    for key, reasons in list(kept_out.items())[:3]:
        yield f'For "{key}", {"; ".join(reasons[:3])}.'
    if barred := sorted({name for a in clash.facts.activities.values() for name in a.barred}):
        yield f"Ruled out for some or all of them: {listed(barred)}."


def _with_moving_dates(clash: Study) -> Iterator[str]:
    facts, calendar = clash.facts, clash.calendar
    activities = list(facts.activities.values())
    deadlines = sorted({a.deadline for a in activities if a.deadline is not None})
    if deadlines:
        yield f"The work must end by {listed([calendar.describe_end(end) for end in deadlines])}."
    for activity in activities[:_MOST_NAMED]:
        yield from _held_back(clash, activity)
    if facts.links:
        tight = any(link.max_lag is not None for link in facts.links)
        yield f"Links{' with maximum lags' * tight} tie them together."
    eligible = list(dict.fromkeys(name for a in activities for name in facts.eligible(a)))
    if eligible:
        yield f"Only {listed(eligible)} can take them."
    last = max(deadlines, default=None)
    for name in eligible[:_MOST_NAMED]:
        away = [span for span in facts.people[name].absences if last is None or span[0] < last]
        if away:
            yield f"{name} is away {listed([calendar.describe(*span) for span in away])}."
    if pools := pools_of(clash):
        yield f"They share {listed([f'{pool.capacity} of {pool.name}' for pool in pools])}."


def _held_back(clash: Study, activity: Activity) -> Iterator[str]:
    describe = clash.calendar.describe
    if activity.start_pinned and activity.start is not None:
        yield f'"{activity.id}" is pinned to start on {describe(activity.start, activity.start)}.'
    elif activity.release:
        yield f'"{activity.id}" cannot start before {describe(activity.release, activity.release)}.'


def _budgets(clash: Study) -> Iterator[str]:
    """Only those that these activities could use up."""
    facts, hours, levels = clash.facts, [], []
    for person in (facts.people[name] for name in people_of(clash)):
        theirs = [
            a for a in facts.activities.values() if not obstacle(clash, a, person.name, a.days)
        ]
        work = (efforts(clash).of(activity, person.name) for activity in theirs)
        most = sum(effort.fit_hours if effort else math.inf for effort in work)
        if person.available_hours is not None and most > person.available_hours:
            hours.append(f"{person.name} {person.available_hours:g}")
        if person.skill_budget is not None and sum(a.level for a in theirs) > person.skill_budget:
            levels.append(f"{person.name} {person.skill_budget:g}")
    if hours:
        yield f"Available hours: {listed(hours)}."
    if levels:
        yield f"Skill budgets: {listed(levels)}."
