"""Why there is no plan: the fewest activities that clash, checked mends, and a partial plan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from workbench.analysis.conflict_words import described
from workbench.analysis.feasibility import Checker
from workbench.analysis.mends import working_mends
from workbench.model.editing import explicit, only_activities
from workbench.model.errors import InputError
from workbench.model.plan import Conflict, Plan
from workbench.model.study import Study
from workbench.questions.answering import answer
from workbench.questions.assignment import fewest_to_leave_out
from workbench.questions.posing import Request
from workbench.questions.roadmap import never_staffed
from workbench.questions.size import with_pools

_MOST_SEARCHED = 30
_MOST_LISTED = 10
_SECONDS_FOR_THE_FIRST = 20.0
_SECONDS_FOR_THE_REST = 3.0


def explained(plan: Plan, request: Request) -> Plan:
    """An infeasible plan with its conflicts and, time allowing, the best plan for the rest."""
    study, checker = _what_must_be_done(plan), Checker(plan.question, request)
    checker.allow(_SECONDS_FOR_THE_FIRST)
    search = _conflicts(study, plan, checker)
    conflicts = [next(search)]
    first = working_mends(plan, study, conflicts[0], checker)
    checker.allow(_SECONDS_FOR_THE_REST)
    conflicts += search
    checker.allow(_SECONDS_FOR_THE_FIRST)
    partial = _partial(plan, study, conflicts, request, checker)
    checker.allow(_SECONDS_FOR_THE_REST)
    # A mend that gives the whole study a plan serves for every conflict.
    shared = [mend for mend in first if mend.clears_all]
    mends = [
        first,
        *(shared or working_mends(plan, study, c, checker) for c in conflicts[1:_MOST_LISTED]),
    ]
    listed = [
        replace(conflict, suggestions=tuple(mend.words for mend in theirs))
        for conflict, theirs in zip(conflicts, mends, strict=False)
    ]
    more = len(conflicts) - len(listed)
    notes = (*plan.notes, f"{more} more conflicts are not listed.") if more else plan.notes
    return replace(plan, conflicts=tuple(listed), partial=partial, notes=notes)


def first_conflict(plan: Plan, request: Request) -> Conflict:
    return next(_conflicts(_what_must_be_done(plan), plan, Checker(plan.question, request)))


def _what_must_be_done(plan: Plan) -> Study:
    study = explicit(with_pools(plan.study) if plan.question == "size" else plan.study)
    optional = {p.name for p in study.facts.projects.values() if not p.mandatory}
    if plan.question == "roadmap":
        optional &= never_staffed(study).keys()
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
        found = [conflict for conflict in lone if conflict.activities[0] in names]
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
    return min(activities, key=lambda a: (a.start_pinned, a.hours or 8 * (a.days or 0))).id


def _partial(
    plan: Plan, required: Study, conflicts: Sequence[Conflict], request: Request, checker: Checker
) -> Plan | None:
    spared: set[str] | None = {_easiest_to_spare(required, c.activities) for c in conflicts}
    seconds = min(checker.seconds_left() / 2, _SECONDS_FOR_THE_REST)
    if checker.question == "allocate" and checker.in_time():
        spared = fewest_to_leave_out(required, seconds, request)
    everything = plan.study.facts.activities
    if not spared or spared >= everything.keys() or not checker.in_time():
        return None
    rest = only_activities(plan.study, everything.keys() - spared)
    try:
        partial = answer(rest, plan.question, replace(request, time_limit=seconds))
    except InputError:
        return None
    names = ", ".join(f'"{name}"' for name in everything if name in spared)
    note = f"This partial plan leaves out {len(spared)} of {len(everything)} activities: {names}."
    return replace(partial, notes=(note, *partial.notes)) if partial.found else None
