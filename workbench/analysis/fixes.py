"""The fixes of a conflict, each kept only if a re-solve shows that it works."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from workbench.analysis.feasibility import Checker
from workbench.analysis.fix_candidates import Candidate, Clash, Dial
from workbench.analysis.fix_edits import edit
from workbench.analysis.fix_kinds import KINDS, lower_least_hours
from workbench.model import editing
from workbench.model.errors import InputError
from workbench.model.plan import Conflict, Plan
from workbench.model.study import Study
from workbench.model.validation import links_broken_by_dates

_ENOUGH_FIXES = 4
_TRIES_OF_A_KIND = 4


def working_fixes(
    plan: Plan, study: Study, conflict: Conflict, checker: Checker
) -> list[Candidate]:
    """Fixes that give the whole study a plan or, failing those, that clear this conflict.

    ``study`` is the part of the plan's own that may not be dropped.
    """
    part = editing.only_activities(study, conflict.activities)
    clash = Clash(study, part, checker.question)

    def clears_conflict(fix: Candidate) -> bool:
        return fix.removes_work or checker.is_feasible(fix.apply(part))

    def clears_all(fix: Candidate) -> bool:
        fixed = checker.any_plan(fix.apply(plan.study), plan.question)
        return fixed is not None and fixed.found

    whole: list[Candidate] = []
    local: list[Candidate] = []
    for kind in KINDS:
        for dial in islice(kind(clash), _TRIES_OF_A_KIND):
            if len(whole) >= _ENOUGH_FIXES or not checker.in_time():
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
    # A fix whose edit the whole study cannot take, such as a move that breaks a link, is no use.
    local = [fix for fix in local if _is_valid(fix, plan, checker)]
    remark = " This clears this conflict, but another remains."
    return [
        replace(fix, words=fix.words + remark, clears_all=False) for fix in local[:_ENOUGH_FIXES]
    ]


def lower_minimums(plan: Plan, checker: Checker) -> list[Candidate]:
    """For a study that only its people's ``min_hours`` keep from a plan."""

    def clears(fix: Candidate) -> bool:
        fixed = checker.any_plan(fix.apply(plan.study), plan.question)
        return fixed is not None and fixed.found

    dials = lower_least_hours(Clash(plan.study, plan.study, checker.question))
    found = (d.at(amount) for d in dials if (amount := _least_amount(d, 1, clears, checker)))
    clear = Candidate("Clear everyone's min hours.", edit("no_min_hours"))
    return list(islice(found, _ENOUGH_FIXES)) or [clear]


def _least_amount(
    dial: Dial, first: int, clears: Callable[[Candidate], bool], checker: Checker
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
    # The far end of a dial, such as a deadline thirty years on, is no advice.
    return None if high == dial.most and high > 2 * low else high


def _is_valid(fix: Candidate, plan: Plan, checker: Checker) -> bool:
    try:
        fixed = fix.apply(plan.study)
    except InputError:
        return False
    return checker.question != "allocate" or not any(links_broken_by_dates(fixed.facts))
