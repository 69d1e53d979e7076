"""What a manager reads first: the decision, its key figures, and what qualifies them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from workbench.model.plan import GOAL_NAMES, Plan, money
from workbench.reporting.blocks import Block, Headline, Text, Tile, counted

_MOST_NAMED = 6


def opening(plan: Plan) -> list[Block]:
    return [Headline(decision(plan), tiles(plan)), *remarks(plan)]


def decision(plan: Plan) -> str:
    if not plan.found:
        return plan.summary()
    end = plan.study.calendar.describe_end(plan.end_offset)
    taken = len(plan.study.facts.projects) - len(plan.left_out)
    if plan.question == "allocate":
        return _staffing(plan)
    if plan.question == "select":
        if not plan.left_out:
            return f"Take on every project: {named(list(plan.study.facts.projects))}."
        return f"Take on {counted(taken, 'project')}, and drop {named(list(plan.left_out))}."
    if plan.question == "roadmap":
        but = f" Left out: {named(list(plan.left_out))}." if plan.left_out else ""
        return f"{counted(taken, 'project')} can be finished by {end}.{but}"
    if plan.question == "size":
        team = [f"{name}: {units}" for name, units in plan.capacities.items() if units]
        return f"A team of {sum(plan.capacities.values()):,} finishes by {end} ({named(team)})."
    if plan.question == "support":
        helped = sum(any(any(c.helpers.values()) for c in a.crews) for a in plan.placed)
        return f"Use helpers on {helped:,} of {_activities(len(plan.placed))}, and finish by {end}."
    when = f"by {end}, " if plan.study.calendar.start_date else ""
    return f"The work can be finished {when}in {counted(plan.end_offset, 'working day')}."


def _staffing(plan: Plan) -> str:
    if plan.savings is None:
        people = len({placed.person for placed in plan.placed if placed.person})
        return f"Staff {_activities(len(plan.placed))} with {counted(people, 'person', 'people')}."
    if not (moved := reassigned(plan)):
        return "Keep the current staffing."
    saved = money(plan.savings.baseline_cost - plan.savings.plan_cost, plan.study.settings.currency)
    gain = f", for an expected saving of {saved}" * (plan.savings.low > 0)
    return f"Reassign {len(moved):,} of {_activities(len(plan.placed))}{gain}."


def reassigned(plan: Plan) -> list[str]:
    """The activities that leave the person who has them in the current plan."""
    activities = plan.study.facts.activities
    return [
        placed.activity
        for placed in plan.placed
        if placed.person and activities[placed.activity].person not in ("", placed.person)
    ]


def _activities(count: int) -> str:
    return counted(count, "activity", "activities")


def named(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def tiles(plan: Plan) -> list[Tile]:
    if plan.objective is None:
        return []
    currency = plan.study.settings.currency
    found = [Tile(GOAL_NAMES[plan.goal], plan.format_objective(plan.objective), proof(plan))]
    if plan.cost and plan.goal in ("profit", "makespan", "weighted_finish"):
        found.append(Tile("Labour cost", money(plan.cost, currency), "at expected hours"))
    if saved := plan.savings:
        spread = f"80% interval: {saved.low:.1f}% to {saved.high:.1f}%"
        detail = spread if saved.low < saved.high else "on the current plan"
        found.insert(0, Tile("Saving", f"{saved.percent:.1f}%", detail))
    if saved and plan.question == "allocate":
        before = money(saved.baseline_cost, currency)
        partly = saved.activities_compared < len(plan.placed)
        detail = f"for {_activities(saved.activities_compared)}" if partly else "same forecasts"
        found.append(Tile("Current plan", before, detail))
    if plan.placed and (plan.goal != "makespan" or plan.study.calendar.start_date):
        found.append(finish(plan))
    return found


def finish(plan: Plan) -> Tile:
    end = plan.study.calendar.describe_end(plan.end_offset)
    return Tile("Finish", end, counted(plan.end_offset, "working day"))


def proof(plan: Plan) -> str:
    if plan.status == "optimal":
        return "proven optimal"
    if plan.bound is None:
        return "not proven optimal"
    return f"not proven; bound {plan.format_objective(plan.bound)}"


def remarks(plan: Plan) -> Iterator[Text]:
    """The verdict on the saving, and every conflict with its mends."""
    if saved := plan.savings:
        yield Text(saved.verdict, tone="good" if saved.low > 0 else "note")
        if saved.baseline_breaks:
            count = counted(len(saved.baseline_breaks), "rule")
            more = "; the first few" * (len(saved.baseline_breaks) > _MOST_NAMED)
            text = f"The current plan breaks {count}{more}:"
            yield Text(text, saved.baseline_breaks[:_MOST_NAMED], tone="warning")
    yield from conflicts(plan)


def conflicts(plan: Plan) -> Iterator[Text]:
    for conflict in plan.conflicts:
        mends = [f"Mend: {suggestion}" for suggestion in conflict.suggestions]
        yield Text(conflict.message, mends, tone="warning" if plan.found else "error")
    if plan.status == "unknown":
        yield Text("Allow more time, or loosen a deadline.", tone="warning")
