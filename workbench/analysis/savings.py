"""What a plan saves on the current one, with both priced by the same forecasts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from workbench.forecasting.efforts import Effort, Pair, as_tasks, efforts
from workbench.model.plan import Plan, Savings, money
from workbench.model.records import Activity

_DRAWS = 1000
_SEED = 0
_WIDER = 0.15
"""The draws take speeds as fixed, but they also move between the history and the plan."""

_COLUMNS = ("activity", "project", "current_person", "person", "baseline_cost", "plan_cost")


class _Compared(NamedTuple):
    activity: Activity
    person: str
    before: Effort
    after: Effort


def savings(plan: Plan, *, baseline_breaks: Iterable[str] = ()) -> Savings | None:
    """The saving over the activities that are in both plans; None where there are none."""
    rows = _compared(plan)
    if not rows:
        return None
    baseline, cost = sum(r.before.cost for r in rows), sum(r.after.cost for r in rows)
    percent = _percent(baseline, cost)
    low, high = _interval(plan, rows, percent)
    # Valuing the change of rate at the mean of both hours favours neither part.
    from_rates = sum(
        (r.before.rate - r.after.rate) * (r.before.hours + r.after.hours) / 2 for r in rows
    )
    spent = [r for r in rows if r.activity.actual_hours is not None]
    actual = sum((r.activity.actual_hours or 0) * r.before.rate for r in spent)
    headline = _headline(plan, rows, baseline - cost, (low, percent, high))
    return Savings(
        baseline_cost=baseline,
        plan_cost=cost,
        percent=percent,
        low=low,
        high=high,
        from_rates=from_rates,
        from_speed=baseline - cost - from_rates,
        verdict=" ".join([headline, *_caveats(plan, rows, len(spent))]),
        actual_cost=actual if spent else None,
        percent_vs_actual=_percent(actual, sum(r.after.cost for r in spent)) if actual else None,
        activities_compared=len(rows),
        baseline_breaks=tuple(baseline_breaks),
    )


def savings_table(plan: Plan) -> pd.DataFrame:
    """Each compared activity's cost in the current plan and in this one."""
    rows = [
        (activity.id, activity.project, activity.person, person, before.cost, after.cost)
        for activity, person, before, after in _compared(plan)
    ]
    return pd.DataFrame(rows, columns=list(_COLUMNS))


def _compared(plan: Plan) -> list[_Compared]:
    known = efforts(plan.study)
    if known.fitted and known.fitted.flatters:
        known = efforts(plan.study.with_settings(forecaster="pooled", caution=None))
    rows = []
    for placed in plan.placed:
        activity = plan.study.facts.activities[placed.activity]
        if activity.person and placed.person:
            days = placed.end_offset - placed.start_offset
            before = known.of(activity, activity.person, days)
            after = known.of(activity, placed.person, days)
            if before and after:
                rows.append(_Compared(activity, placed.person, before, after))
    return rows


def _percent(baseline: float, cost: float) -> float:
    return round(100 * (baseline - cost) / baseline, 9) + 0.0 if baseline else 0.0


def _interval(plan: Plan, rows: Sequence[_Compared], percent: float) -> tuple[float, float]:
    """Both plans priced again under each of many sets of speeds that the history allows."""
    fit = efforts(plan.study).fitted
    pairs: list[Pair] = [(r.activity, r.activity.person) for r in rows]
    pairs += [(r.activity, r.person) for r in rows]
    work = [r.before for r in rows] + [r.after for r in rows]
    costs = np.array([effort.cost for effort in work])
    unsure = np.array([effort.source == "forecast" for effort in work])
    sides = np.split(np.arange(len(work)), 2)
    if fit is None or not unsure.any() or not costs[sides[0]].any():
        return percent, percent
    speeds, column = fit.pooled.draw(as_tasks(pairs), _DRAWS, np.random.default_rng(_SEED))
    before, after = (
        speeds @ np.bincount(column[side], (costs * unsure)[side], speeds.shape[1])
        + (costs * ~unsure)[side].sum()
        for side in sides
    )
    saved = 100 * (1 - after / before)
    ends = np.quantile(saved, [0.1, 0.9])
    low, high = ((ends + _WIDER * (ends - np.median(saved))).round(9) + 0.0).tolist()
    return min(low, percent), max(high, percent)


def _headline(
    plan: Plan, rows: Sequence[_Compared], saved: float, percents: tuple[float, float, float]
) -> str:
    low, percent, high = percents
    if all(r.person == r.activity.person for r in rows):
        return "Everyone keeps the work that they have in the current plan, so nothing is saved."
    if not any(r.before.cost or r.after.cost for r in rows):
        return "Neither plan costs anything, so there is no saving to show. Give people a rate."
    amount = money(abs(saved), plan.study.settings.currency)
    if any(r.before.cost for r in rows):
        amount += f" ({abs(percent):.1f}%)"
    change = f"{amount} {'less' if saved > 0 else 'more'} than" if percent or saved < -1e-6 else ""
    change = f"{change or 'the same as'} the current plan"
    if not any("forecast" in (r.before.source, r.after.source) for r in rows):
        return f"On the hours given, this plan costs {change}."
    interval = f"the 80% interval for the saving is {low:.1f}% to {high:.1f}%"
    if low <= 0 <= high:
        return (
            f"This plan is forecast to cost {change}, but {interval}, which includes zero: "
            "the history does not show a gain."
        )
    return f"This plan is forecast to cost {change}; {interval}."


def _caveats(plan: Plan, rows: Sequence[_Compared], with_actuals: int) -> Iterable[str]:
    moved = [r for r in rows if r.person != r.activity.person]
    given = sum(r.before.source != "forecast" or r.after.source != "forecast" for r in moved)
    fit = efforts(plan.study).fitted
    if given:
        which = "the" if given == len(moved) else f"{given} of the {len(moved)}"
        yield (
            f"Hours for {which} reassigned activities come from estimates, not from history: "
            "they are taken as right, and no interval allows for their error."
        )
    if fit and given < len(moved) and not fit.pooled.uses_estimates:
        yield "The timesheets lack estimates, so whoever had larger tasks looks slower."
    if fit and fit.flatters:
        yield (
            f'The "{fit.method}" forecaster mistakes luck for speed, so both plans are priced '
            "here with pooled forecasts."
        )
    if 0 < with_actuals < len(rows):
        yield f"Actual spend covers {with_actuals} of the {len(rows)} activities compared."
