"""What a manager reads first: the decision, its key figures, and what qualifies them."""

from __future__ import annotations

from collections.abc import Iterator

from workbench.analysis import against_current
from workbench.analysis.risk import Risk
from workbench.model.naming import named_plan
from workbench.model.plan import GOAL_NAMES, TIME_GOALS, Plan, money
from workbench.model.records import whole_days
from workbench.reporting.assumptions import is_overbooking
from workbench.reporting.blocks import Block, Headline, Text, Tile
from workbench.reporting.conflicts import conflicts
from workbench.reporting.decision import (
    days_left,
    decision,
    is_about_money,
    on_cost,
    on_idle_people,
)
from workbench.reporting.odds import lead
from workbench.reporting.wording import MOST_NAMED, activities, counted, figure, working_days
from workbench.whatif.resolving import gain

__all__ = ["conflicts", "decision", "difference", "finish", "opening", "proof", "tiles"]

_SHORT_NAMES = {"lateness": "Days past due", "least_change": "Days of delay"}


def opening(
    plan: Plan, base: Plan | None = None, *, alone: Plan | None = None, odds: Risk | None = None
) -> list[Block]:
    """The top of a page.

    Parameters
    ----------
    base
        The plan of the unchanged study, where this one is a scenario. The difference then leads.
    alone
        For ``support``, the best plan without helpers.
    odds
        The replays of the plan. A schedule then leads with its 80% date.
    """
    plan = named_plan(plan)
    sentence, figures = decision(plan), tiles(plan)
    if alone and plan.found:
        words, tile = _helpers(plan, alone)
        sentence, figures = f"{sentence} {words}", [tile, *figures]
    headline = Headline(sentence, figures)
    if odds and plan.question == "schedule" and odds.finish["p10"] < odds.finish["p90"]:
        words, chances = lead(odds)
        planned = [
            t._replace(label="Planned finish") if t.label == "Finish" else t for t in figures
        ]
        headline = Headline(
            words,
            [*chances, *planned],
            f"If all goes as expected: {sentence[0].lower()}{sentence[1:]}",
        )
        sentence = f"{odds.headline()}. {sentence}"
    if base is None or not plan.found:
        return [headline, *remarks(plan)]
    own = [tile for tile in (_objective(plan), finish(plan)) if tile]
    headline = Headline(_against(plan, base), [difference(plan, base), *own])
    within = Text(f"{sentence} {on_cost(plan)}", title="If these changes happen", tone="note")
    return [headline, within, *_warnings(plan)]


def _against(plan: Plan, base: Plan) -> str:
    better = gain(plan, base)
    if not base.found:
        return "These changes give a plan where there was none."
    if better is None:
        return "With these changes the plan covers other work, so the two cannot be compared."
    shift = plan.end_offset - base.end_offset
    ends = f" It finishes {working_days(abs(shift))} {'later' if shift > 0 else 'sooner'}."
    ends *= bool(shift) and plan.goal != "makespan"
    if not better:
        return f"These changes make the best plan no better and no worse.{ends}"
    amount = _amount(plan, better) + " working days" * (plan.goal in TIME_GOALS)
    return (
        f"These changes make the best plan {'better' if better > 0 else 'worse'} by {amount}.{ends}"
    )


def difference(plan: Plan, base: Plan) -> Tile:
    """A scenario's objective against that of the unchanged study."""
    better = gain(plan, base)
    if better is None or base.objective is None:
        return Tile("Difference", "not comparable", "with the plan without changes")
    label = "Better by" if better > 0 else "Worse by" if better else "Difference"
    # Between unproven plans, a difference may be the search's luck.
    doubt = "" if plan.status == base.status == "optimal" else " (not proven)"
    before = f"without the changes: {base.format_objective(base.objective)}"
    return Tile(label + doubt, _amount(plan, better), before)


def _amount(plan: Plan, change: float) -> str:
    return plan.format_objective(abs(round(change) if abs(change) >= 100 else change))


def _helpers(plan: Plan, alone: Plan) -> tuple[str, Tile]:
    saved = gain(plan, alone)
    if saved is None or alone.objective is None:
        outcome = "there is no plan" if alone.status == "infeasible" else "none was found in time"
        return f"Without helpers, {outcome}.", Tile("Without helpers", "no plan", outcome)
    amount, days = plan.format_objective(max(saved, 0)), alone.end_offset - plan.end_offset
    doubt = "" if plan.status == alone.status == "optimal" else " (not proven)"
    end = alone.study.calendar.describe_end(alone.end_offset)
    detail = f"without them: {alone.format_objective(alone.objective)}, by {end}"
    words = f"Helpers save {amount}{f' and {working_days(days)}' * (days > 0)}."
    words = words if saved > 0 else "Helpers save nothing."
    return words, Tile(f"Helpers save{doubt}", amount, detail)


def tiles(plan: Plan) -> list[Tile]:
    """The figure that answers the question comes first."""
    if plan.objective is None:
        return []
    ending = finish(plan) if plan.placed else None
    if plan.goal in TIME_GOALS:
        cost = money(plan.cost, plan.study.settings.currency)
        labour = Tile("Labour cost", cost, _cost_basis(plan)) if plan.cost else None
        if ending and plan.goal == "makespan" and not plan.study.facts.status:
            ending = ending._replace(detail="") if plan.study.calendar.start_date else None
        # Without any due date, no lateness is no news.
        idle_goal = plan.goal == "lateness" and not against_current.due_dates(plan)
        found = [ending, None if idle_goal else _objective(plan), _current_finish(plan), labour]
    elif plan.question == "select":
        labour = Tile(
            "Labour cost", money(plan.cost, plan.study.settings.currency), _cost_basis(plan)
        )
        found = [_objective(plan), _current_profit(plan), labour, ending]
    else:
        found = [*_saving(plan), _objective(plan), _current_cost(plan), ending]
    return [tile for tile in found if tile]


def _cost_basis(plan: Plan) -> str:
    salaried = any(person.salaried for person in plan.study.facts.people.values())
    return "at expected hours" + ", salaries apart" * salaried


def _objective(plan: Plan) -> Tile | None:
    if plan.objective is None:
        return None
    value = plan.format_objective(plan.objective)
    if plan.goal in _SHORT_NAMES:
        worst = f"summed; {proof(plan)}" if plan.objective else "none at all"
        return Tile(_SHORT_NAMES[plan.goal], value, worst)
    if plan.goal == "weighted_finish":
        weights = sum(plan.study.facts.projects[name].weight for name in plan.project_ends)
        if weights and all(plan.study.facts.activities[a.activity].project for a in plan.placed):
            mean = f"day {figure(plan.objective / weights)}"
            return Tile("Mean project finish, by weight", mean, f"{proof(plan)}; in sum {value}")
    return Tile(GOAL_NAMES[plan.goal], value, proof(plan))


def _saving(plan: Plan) -> Iterator[Tile]:
    if (saved := plan.savings) and is_about_money(plan):
        spread = f"80% interval: {saved.low:.1f}% to {saved.high:.1f}%"
        detail = spread if saved.low < saved.high else "on the current plan"
        yield Tile("Saving", f"{saved.percent:.1f}%", detail)


def _current_cost(plan: Plan) -> Tile | None:
    if (saved := plan.savings) is None or plan.question != "allocate":
        return None
    partly = saved.activities_compared < sum(bool(placed.people) for placed in plan.placed)
    detail = f"for {activities(saved.activities_compared)}" if partly else "same forecasts"
    return Tile("Current plan", money(saved.baseline_cost, plan.study.settings.currency), detail)


def _current_profit(plan: Plan) -> Tile | None:
    if (profit := against_current.current_profit(plan)) is None:
        return None
    every = f"all {counted(len(plan.study.facts.projects), 'project')}, with their current people"
    return Tile("Current plan", plan.format_objective(profit), every)


def _current_finish(plan: Plan) -> Tile | None:
    if (end := against_current.current_finish(plan)) is None:
        return None
    day = plan.study.calendar.describe_end(whole_days(end))
    return Tile("Current plan", day, _length(plan, end))


def finish(plan: Plan) -> Tile:
    end = plan.study.calendar.describe_end(plan.end_offset)
    return Tile("Finish", end, _length(plan, plan.end_at))


def _length(plan: Plan, end: float) -> str:
    if (status := plan.study.facts.status) and days_left(plan):
        return f"{working_days(max(end - status, 0))} to go"
    return working_days(end)


def proof(plan: Plan) -> str:
    if plan.status == "optimal":
        return "proven optimal"
    if plan.bound is None or plan.bound == plan.objective or not plan.bound:
        return "the best found; not proven"
    return f"not proven; no plan can beat {plan.format_objective(plan.bound)}"


def remarks(plan: Plan) -> Iterator[Block]:
    """What the plan does to cost and to people, and every conflict with its fixes."""
    if words := on_cost(plan):
        saves = is_about_money(plan) and plan.savings is not None and plan.savings.low > 0
        yield Text(words, tone="good" if saves else "note")
    yield from _warnings(plan)


def _warnings(plan: Plan) -> Iterator[Block]:
    if idle := on_idle_people(plan):
        yield Text(idle, tone="warning")
    if (
        plan.savings
        and not any(map(is_overbooking, plan.notes))
        and (breaks := plan.savings.baseline_breaks)
    ):
        more = "; the first few" * (len(breaks) > MOST_NAMED)
        text = f"The current plan breaks {counted(len(breaks), 'rule')}{more}:"
        yield Text(text, breaks[:MOST_NAMED], tone="warning")
    if cleared:
        yield Text(f"{cleared} The days and tasks are under Assumptions.", tone="warning")
    yield from conflicts(plan)
