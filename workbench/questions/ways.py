"""The ways to do an activity whose dates can move: each a person, a mode or crews, and a length."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from workbench.forecasting.efforts import Effort
from workbench.forecasting.work import Work
from workbench.model.errors import Issue
from workbench.model.plan import Crew
from workbench.model.records import Activity, whole_days
from workbench.model.study import Study
from workbench.model.tables import MAX_HORIZON_DAYS
from workbench.questions.candidates import TOLERANCE, fitting_people
from workbench.questions.mixes import Mix


@dataclass(frozen=True)
class Method:
    """How an activity uses the pools of resources."""

    length: float
    mode: str | None = None
    crews: tuple[Crew, ...] = ()
    demands: Mapping[str, int] = field(default_factory=dict)
    cost: float = 0.0

    @property
    def days(self) -> int:
        return whole_days(self.length)


@dataclass(frozen=True)
class Way:
    method: Method
    person: str | None
    effort: Effort


def ways(work: Work, activity: Activity, mixes: list[Mix], *, priced: bool) -> list[Way]:
    """Without ``priced``, using a resource costs nothing, as when its capacity is paid for."""
    methods = methods_of(work.study, activity, mixes)
    if methods is None:
        return list(_at_own_pace(work, activity))
    return [
        Way(method if priced else replace(method, cost=0.0), person, effort)
        for method in methods
        for person, effort in fitting_people(work, activity, method.days)
    ]


def methods_of(study: Study, activity: Activity, mixes: list[Mix]) -> list[Method] | None:
    if activity.workloads:
        return [Method(mix.days, None, mix.crews, mix.demands, mix.cost) for mix in mixes]
    if not activity.modes:
        return None if activity.length is None else [Method(activity.length)]
    methods = []
    for mode in activity.modes:
        used = [(study.facts.resources[name], units) for name, units in mode.demands.items()]
        cost = sum(r.unit_cost * units * (mode.length if r.renewable else 1) for r, units in used)
        methods.append(Method(mode.length, mode.name, (), mode.demands, cost))
    return methods


def _at_own_pace(work: Work, activity: Activity) -> Iterator[Way]:
    study = work.study
    for name in study.facts.eligible(activity) if activity.needs_person else (None,):
        if effort := work.efforts.of(activity, name):
            worker = study.facts.people[name] if name else study.settings
            days = math.ceil(effort.fit_hours / worker.hours_per_day - TOLERANCE)
            yield Way(Method(days), name, effort)


def unknown_lengths(work: Work) -> Iterator[Issue]:
    """Activities whose length cannot be worked out, or is given in two ways."""
    facts = work.study.facts
    for activity in facts.activities.values():
        where = Issue("", "", "activities", activity.row)
        if activity.modes and activity.workloads:
            cause = f'"{activity.id}" has both modes and workloads'
            yield replace(where, cause=cause, mend="Keep one of the two.")
        if activity.modes or activity.workloads or activity.days is not None:
            continue
        names = facts.eligible(activity) if activity.needs_person else (None,)
        known = {name: work.efforts.of(activity, name) for name in names}
        unknown = [name for name, effort in known.items() if effort is None]
        if unknown or (not activity.needs_person and activity.hours is None):
            whom = f" {unknown[0]}" if len(unknown) < len(known) and unknown else ""
            cause = f'nothing says how long "{activity.id}" takes{whom}'
            mend = "Give it days (0 for a milestone) or hours, or a row in estimates or modes."
            yield replace(where, cause=cause, mend=mend, column="days")
        elif any(way.method.days > MAX_HORIZON_DAYS for way in _at_own_pace(work, activity)):
            cause = f'"{activity.id}" would last over {MAX_HORIZON_DAYS:,} working days'
            yield replace(where, cause=cause, mend="Check its hours.", column="hours")
