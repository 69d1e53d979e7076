"""The rule that keeps one person from one activity, whatever else is planned."""

from __future__ import annotations

from workbench.forecasting.work import Work, current_people
from workbench.model.naming_work import listed
from workbench.model.records import Activity
from workbench.model.study import Study
from workbench.questions.candidates import obstacle


def lack(study: Study, activity: Activity, name: str) -> str:
    """Why a person does not qualify for a seat."""
    skills = study.facts.people[name].skills
    wanted = {seat.skill: seat.level for seat in activity.seats if seat.skill}
    for skill, level in wanted.items():
        if skills.get(skill, level) < level:
            return f'{name} has "{skill}" at level {skills[skill]:g}, not {level:g}'
    if missing := [f'"{skill}"' for skill in wanted if skill not in skills]:
        return f"{name} does not have the skill {' or '.join(missing)}"
    if not activity.estimates and (team := list(current_people(activity))):
        return f"it names no skill, so it stays with {listed(team)}"
    return f"it names no skill, and {name} does not have an estimate for it"


def kept_from(study: Study, activity: Activity, name: str, start: int | None = None) -> str | None:
    """``start`` is given where dates are fixed. In hours work stretches and pauses to fit."""
    facts = study.facts
    if not study.timing.pauses:
        days = None if activity.modes else activity.days
        return obstacle(Work.of(study), activity, name, days, start)
    if any(name in facts.eligible_for(activity, seat) for seat in activity.seats):
        return None
    team = list(current_people(activity))
    if activity.begun and team:
        return f"{listed(team)} {'has' if len(team) == 1 else 'have'} started it"
    if not any(name in facts.qualified_for(activity, seat) for seat in activity.seats):
        return lack(study, activity, name)
    if name in activity.barred:
        return f"{name} is barred from it"
    return f"it is pinned to {listed(team)}"
