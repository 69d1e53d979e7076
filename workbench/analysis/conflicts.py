"""Why there is no plan: the fewest activities that clash, checked fixes, and a partial plan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from workbench.analysis.conflict_words import described, with_names
from workbench.analysis.feasibility import Checker
from workbench.analysis.fixes import lower_minimums, working_fixes
from workbench.forecasting.work import Work
from workbench.model.editing import explicit, only_activities, without_min_hours
from workbench.model.errors import InputError
from workbench.model.naming import named_study
from workbench.model.naming_work import listed, title
from workbench.model.notes import Note
from workbench.model.plan import Conflict, Plan
from workbench.model.study import Study
from workbench.questions.answering import answer
from workbench.questions.assignment import fewest_to_leave_out
from workbench.questions.posing import Request
from workbench.questions.roadmap import never_staffed
from workbench.questions.size import with_pools
from workbench.questions.whole_days import activity_of, of_whole_teams

_MOST_SEARCHED = 30
_MOST_LISTED = 10
_SECONDS_FOR_THE_FIRST = 20.0
_SECONDS_FOR_THE_REST = 3.0


def explained(plan: Plan, request: Request, given: Study) -> Plan:
    """An infeasible plan with its conflicts and, time allowing, the best plan for the rest.

    Where the plan is of a stand-in in whole days, fixes must work on the ``given`` study.
    """
    study, checker = _what_must_be_done(plan), _checker(plan, request)
    plan = plan if given.facts.in_plain_days else replace(plan, study=given)
    checker.allow(_SECONDS_FOR_THE_FIRST)
    if unmet := _unmet_minimums(plan, checker):
        suggestions = tuple(fix.suggestion for fix in lower_minimums(plan, checker))
        return replace(plan, conflicts=(replace(unmet, suggestions=suggestions),))
    search = _conflicts(study, plan, checker)
    conflicts = [next(search)]
    first = working_fixes(plan, study, conflicts[0], checker)
    checker.allow(_SECONDS_FOR_THE_REST)
    conflicts += search
    checker.allow(_SECONDS_FOR_THE_FIRST)
    partial = _partial(plan, study, conflicts, request, checker)
    checker.allow(_SECONDS_FOR_THE_REST)
    # A fix that gives the whole study a plan serves for every conflict.
    shared = [fix for fix in first if fix.clears_all]
    fixes = [
        first,
        *(shared or working_fixes(plan, study, c, checker) for c in conflicts[1:_MOST_LISTED]),
    ]
    shown = [
        replace(conflict, suggestions=tuple(fix.suggestion for fix in theirs))
        for conflict, theirs in zip(conflicts, fixes, strict=False)
    ]
    more = len(conflicts) - len(shown)
    unlisted = Note("more-conflicts", f"{more} more conflicts are not listed.", count=more)
    notes = (*plan.remarks, unlisted) if more else plan.remarks
    if not given.facts.in_plain_days:
        shown = list(of_whole_teams(shown, given))
    return replace(plan, conflicts=tuple(shown), partial=partial, remarks=notes)


def first_conflict(plan: Plan, request: Request) -> Conflict:
    checker = _checker(plan, request)
    return _unmet_minimums(plan, checker) or next(
        _conflicts(_what_must_be_done(plan), plan, checker)
    )


def _checker(plan: Plan, request: Request) -> Checker:
    return Checker(plan.question, replace(request, goal=plan.goal))


def _unmet_minimums(plan: Plan, checker: Checker) -> Conflict | None:
    """Leaving work out only makes ``min_hours`` harder to reach, so they are looked at apart."""
    eased = without_min_hours(plan.study)
    verdict = None if eased is plan.study else checker.any_plan(eased, plan.question)
    if verdict is None or not verdict.found:
        return None
    people = named_study(plan.study).facts.people.values()
    owed = listed([f"{person.name} {person.min_hours:g}" for person in people if person.min_hours])
    names = tuple(name for name, person in plan.study.facts.people.items() if person.min_hours)
    return Conflict(f"No plan gives everyone their min hours: {owed}.", people=names)


def _what_must_be_done(plan: Plan) -> Study:
    study = explicit(with_pools(plan.study) if plan.question == "size" else plan.study)
    study = without_min_hours(study)
    optional = {p.name for p in study.facts.projects.values() if not p.mandatory}
    optional -= {a.project for a in study.facts.activities.values() if a.begun}
    if plan.question == "roadmap":
        optional &= never_staffed(Work.of(study)).keys()
    elif plan.question != "select":
        return study
    needed = [a.id for a in study.facts.activities.values() if a.project not in optional]
    return only_activities(study, needed) if needed else study


def _conflicts(study: Study, plan: Plan, checker: Checker) -> Iterator[Conflict]:
    names = list(study.facts.activities)
    verdict: Plan | None = plan
    for _ in range(_MOST_SEARCHED):
        if verdict is None or verdict.found:
            return
        lone = (conflict for conflict in verdict.conflicts if len(conflict.activities) == 1)
        found = [with_names(study, c) for c in lone if c.activities[0] in names]
        if not found:
            core, minimal = _smallest_clash(study, names, checker)
            if not minimal and verdict is not plan:
                return
            plain = next(
                (c.message for c in verdict.conflicts if set(c.activities) >= set(core)), ""
            )
            found = [described(only_activities(study, core), checker.question, plain, minimal)]
        yield from found
        spared = {_easiest_to_spare(study, conflict.activities) for conflict in found}
        names = [name for name in names if name not in spared]
        verdict = checker.any_plan(only_activities(study, names)) if names else None


def _smallest_clash(study: Study, names: list[str], checker: Checker) -> tuple[list[str], bool]:
    """Drop ever smaller runs of activities for as long as the rest still has no plan."""
    activities = study.facts.activities
    core = sorted(names, key=lambda name: activities[name].start or 0)
    run, minimal = len(core), True
    while run > 1:
        run, position, minimal = (run + 1) // 2, 0, True
        while position < len(core) and checker.in_time():
            rest = core[:position] + core[position + run :]
            verdict = checker.any_plan(only_activities(study, rest)) if rest else None
            if verdict and (not verdict.found or verdict.left_out):
                core = rest
            else:
                minimal &= verdict is not None or not rest
                position += run
        minimal &= position >= len(core)
    return sorted(core, key=lambda name: activities[name].row), minimal


def _easiest_to_spare(study: Study, names: Sequence[str]) -> str:
    activities = [study.facts.activities[name] for name in reversed(names)]
    return min(activities, key=lambda a: (a.begun, a.start_pinned, a.hours or 8 * (a.days or 0))).id


def _partial(
    plan: Plan, required: Study, conflicts: Sequence[Conflict], request: Request, checker: Checker
) -> Plan | None:
    spared: set[str] | None = {
        activity_of(_easiest_to_spare(required, c.activities), plan.study) for c in conflicts
    }
    seconds = min(checker.seconds_left() / 2, _SECONDS_FOR_THE_REST)
    if checker.question == "allocate" and not required.timing.in_hours and checker.in_time():
        spared = fewest_to_leave_out(Work.of(required), seconds, request)
    everything = plan.study.facts.activities
    if not spared or spared >= everything.keys() or not checker.in_time():
        return None
    rest = only_activities(without_min_hours(plan.study), everything.keys() - spared)
    try:
        partial = answer(rest, plan.question, replace(request, time_limit=seconds))
    except InputError:
        return None
    names = ", ".join(title(plan.study, name) for name in everything if name in spared)
    note = f"This partial plan leaves out {len(spared)} of {len(everything)} activities: {names}."
    notes = (Note("partial", note), *partial.remarks)
    return replace(partial, remarks=notes) if partial.found else None
