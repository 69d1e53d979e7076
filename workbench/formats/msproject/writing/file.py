"""A plan as a Microsoft Project XML file."""

from __future__ import annotations

import os
import re
from xml.etree.ElementTree import Element, indent, tostring

from workbench.formats.msproject import codes
from workbench.formats.msproject.codes import Field
from workbench.formats.msproject.elements import add, fill, label
from workbench.formats.msproject.notes import Notes
from workbench.formats.msproject.writing.assignments import AssignmentWriter
from workbench.formats.msproject.writing.clock import MAIN_CALENDAR, Clock
from workbench.formats.msproject.writing.items import outline_of
from workbench.formats.msproject.writing.resources import StaffWriter
from workbench.formats.msproject.writing.tasks import TaskWriter
from workbench.formats.saving.atomic import write_text
from workbench.model.errors import InputError, Issue
from workbench.model.notes import sentences
from workbench.model.plan import Plan

_PROJECT_2010 = 14
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'


def write_project(plan: Plan, path: str | os.PathLike[str]) -> list[str]:
    """Write a plan for Microsoft Project; returns what the file could not hold."""
    if not plan.found:
        cause = "there is no plan to write"
        raise InputError(Issue(cause, plan.summary(), file=str(path)))
    notes = Notes()
    clock = Clock(plan.study, plan.end_at, notes)
    project = _header(plan, clock, notes)
    calendars = add(project, "Calendars")
    clock.add_main_calendar(calendars)
    tasks, staff = TaskWriter(plan, outline_of(plan), clock, notes), StaffWriter(plan, clock, notes)
    tasks.write(add(project, "Tasks"))
    staff.write(add(project, "Resources"), calendars)
    assignments, writer = add(project, "Assignments"), AssignmentWriter(plan, staff, clock, notes)
    for item, _ in tasks.rows:
        writer.write(assignments, item)
    _note_what_stays_behind(plan, notes)
    indent(project, "\t")
    write_text(path, f"{_DECLARATION}\n{tostring(project, encoding='unicode')}\n")
    return list(sentences(notes.gathered()))


def _header(plan: Plan, clock: Clock, notes: Notes) -> Element:
    currency = label(plan.study.settings.currency, notes)
    status = plan.study.facts.status
    project = fill(
        Element("Project", xmlns=codes.NAMESPACE),
        SaveVersion=_PROJECT_2010,
        Title=label(plan.study.name, notes),
        ScheduleFromStart=True,
        StartDate=clock.first,
        FinishDate=clock.last,
        CurrencySymbol=currency or None,
        CurrencyCode=currency if re.fullmatch("[A-Z]{3}", currency) else None,
        CalendarUID=MAIN_CALENDAR,
        DefaultStartTime=clock.opens,
        DefaultFinishTime=clock.closes,
        MinutesPerDay=clock.minutes_per_day,
        MinutesPerWeek=clock.minutes_per_day * sum(plan.study.calendar.workdays),
        DaysPerMonth=20,
        DurationFormat=codes.DAYS,
        HonorConstraints=True,
        StatusDate=clock.finish(status) if status else None,
        # Unless told otherwise, Project takes a file for edited by hand and recalculates it.
        ProjectExternallyEdited=False,
    )
    fields = add(project, "ExtendedAttributes")
    for f in Field:
        add(fields, "ExtendedAttribute", FieldID=f.number, FieldName=f.column, Alias=f.alias)
    return project


def _note_what_stays_behind(plan: Plan, notes: Notes) -> None:
    study, people = plan.study, plan.study.facts.people.values()
    activities, projects = study.facts.activities.values(), study.facts.projects.values()
    held = {
        "skills and levels": any(seat.skill for a in activities for seat in a.seats),
        "timesheets": study.has("timesheets"),
        "estimates for other people": any(len(a.estimates) > 1 for a in activities),
        "pinned and barred people": any(a.pinned or a.barred for a in activities),
        "modes not chosen": any(len(a.modes) > 1 for a in activities),
        "workloads and support": study.has("workloads"),
        "available hours and skill budgets": any(
            p.available_hours is not None or p.skill_budget is not None for p in people
        ),
        "project values, weights, bonuses and penalties": any(
            p.value or p.weight != 1 or p.bonus_per_day or p.penalty_per_day for p in projects
        ),
        "salaries and least hours": any(p.salaried or p.min_hours for p in people),
        "the deadline for all work": study.facts.deadline is not None,
    }
    if behind := [what for what, there in held.items() if there]:
        notes.add("study-only", "These stay in the study only", *behind)
    if plan.left_out:
        notes.add("left-out", "Projects that are not in the plan are left out", *plan.left_out)
