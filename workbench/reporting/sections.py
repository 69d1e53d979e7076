"""What there is to show of a plan. The report prints every section; panels give each a tab."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import partial

import pandas as pd

from workbench import charts
from workbench.analysis.measures import critical_activities, portfolio
from workbench.analysis.risk import risk
from workbench.charts.bar_words import describe_crews
from workbench.charts.gantt_chart import MOST_ACTIVITY_ROWS
from workbench.model.naming import named_plan
from workbench.model.plan import GOAL_NAMES, Plan, money
from workbench.reporting.assumptions import assumptions
from workbench.reporting.blocks import Block, Headline, Table, Text, Tile
from workbench.reporting.headline import proof, reassigned

Sections = dict[str, Callable[[], Iterator[Block]]]
_SCARCE_SKILLS = 10


def outlined(plan: Plan) -> tuple[Collection[str], str]:
    """The activities that a Gantt chart should draw the eye to, and why."""
    if plan.found and plan.goal == "makespan":
        return critical_activities(plan), "Critical"
    return (), ""


def schedule(plan: Plan) -> Iterator[Block]:
    shown = plan.partial or plan
    keys, meaning = outlined(plan)
    draw = partial(charts.gantt, plan, highlight=keys, highlight_name=meaning)
    yield draw(current=bool(plan.savings))
    if not any(placed.person for placed in shown.placed):
        return
    if plan.question == "roadmap":
        yield draw(by="person")
    elif len(shown.project_ends) > 1:
        yield draw(by="project")
    elif len(shown.placed) <= MOST_ACTIVITY_ROWS:
        yield draw(by="activity")


def details(plan: Plan) -> Sections:
    """Every section after the schedule that this plan has something for."""
    named = named_plan(plan)
    staffed = any(placed.person for placed in plan.placed)
    pooled = plan.found and bool(plan.study.facts.resources)
    candidates = (
        ("Projects", _projects, plan.found and plan.question == "select"),
        ("Portfolio", _portfolio, plan.found and plan.question == "roadmap"),
        ("Team", _team, plan.capacities),
        ("Costs", _costs, plan.found and plan.question == "support"),
        ("Savings", _savings, plan.savings),
        ("Workload", _workload, staffed or pooled),
        ("Risk", _risk, staffed and plan.study.has("timesheets")),
        ("Speeds", _speeds, staffed and plan.study.has("timesheets")),
        ("Assignments", _assignments, plan.placed or plan.partial),
        ("Assumptions", assumptions, True),
        ("Solver", _solver, True),
    )
    return {title: partial(blocks, named) for title, blocks, wanted in candidates if wanted}


def _projects(plan: Plan) -> Iterator[Block]:
    yield charts.projects(plan)
    yield from _left_out(plan)


def _left_out(plan: Plan) -> Iterator[Block]:
    if plan.left_out:
        yield Table(pd.DataFrame(plan.left_out.items(), columns=["project", "why"]), "Left out")


def _portfolio(plan: Plan) -> Iterator[Block]:
    measured = portfolio(plan)
    idle = measured.idle_people
    named = ", ".join(idle[:3]) + ", …" * (len(idle) > 3)
    tiles = [
        Tile("Mean wait to start", f"{measured.mean_wait:,.1f}", "working days"),
        Tile("Cycle length", f"{measured.cycle_length:,}", "working days, first start to last end"),
        Tile("Idle people", f"{len(idle):,}", named),
    ]
    yield Headline("", tiles)
    yield charts.waits(plan)
    yield charts.occupancy(plan)
    scarce = measured.skills.head(_SCARCE_SKILLS)
    scarce = scarce.assign(pressure=(100 * scarce["pressure"]).round())
    names = {"days": "days of work", "pressure": "% of its people's days"}
    yield Table(scarce.rename(columns=names), "The scarcest skills")
    yield from _left_out(plan)


def _team(plan: Plan) -> Iterator[Block]:
    yield charts.team(plan)


def _costs(plan: Plan) -> Iterator[Block]:
    yield charts.cost_breakdown(plan)


def _savings(plan: Plan) -> Iterator[Block]:
    yield charts.savings(plan)
    if (saved := plan.savings) and saved.actual_cost and saved.percent_vs_actual is not None:
        spent = money(saved.actual_cost, plan.study.settings.currency)
        side = "less" if saved.percent_vs_actual >= 0 else "more"
        yield Text(
            f"Against actual spend of {spent}, this plan is forecast to cost "
            f"{abs(saved.percent_vs_actual):.1f}% {side}. That figure mixes forecast error with "
            "real gain, so the saving above prices both plans with the same forecasts."
        )
    if len(plan.project_ends) > 1:
        yield charts.savings_by(plan, "project")
    yield charts.savings_by(plan, "person")


def _workload(plan: Plan) -> Iterator[Block]:
    if any(placed.person for placed in plan.placed):
        yield charts.load_heatmap(plan)
    if any(resource.renewable for resource in plan.study.facts.resources.values()):
        yield charts.resource_profiles(plan)


def _risk(plan: Plan) -> Iterator[Block]:
    simulated = risk(plan)
    yield Text(simulated.summary(), simulated.notes)
    yield charts.cost_risk(simulated)
    yield charts.overruns(simulated)


def _speeds(plan: Plan) -> Iterator[Block]:
    yield charts.speed_map(plan.study)


def _assignments(plan: Plan) -> Iterator[Block]:
    shown = plan.partial or plan
    if plan.partial:
        placed = {assignment.activity for assignment in shown.placed}
        missing = [key for key in plan.study.facts.activities if key not in placed]
        yield Text(", ".join(missing), title="Not in the partial plan", tone="warning")
    activities, moved = shown.study.facts.activities, set(reassigned(shown))
    table, dated = shown.assignments, shown.study.calendar.start_date
    keys, meaning = outlined(plan)
    columns = {
        "activity": table["activity"],
        "name": [activities[key].name for key in table["activity"]],
        "project": table["project"] if len(shown.project_ends) > 1 else None,
        "person": table["person"],
        "instead of": [activities[key].person * (key in moved) for key in table["activity"]],
        "mode": table["mode"],
        "crew": [describe_crews(assignment) for assignment in shown.placed],
        "first day": table["start_date"] if dated else table["start_offset"] + 1,
        "last day": table["end_date"] if dated else table["end_offset"],
        "hours": table["hours"],
        "cost": table["cost"],
        meaning: ["yes" * (key in keys) for key in table["activity"]],
    }
    frame = pd.DataFrame(columns)
    yield Table(frame.loc[:, (frame.notna() & ~frame.isin(["", 0])).any()])


def _solver(plan: Plan) -> Iterator[Block]:
    status = proof(plan) if plan.found else plan.summary()
    rows = [("Question", plan.question), ("Status", status)]
    for name, value in ((GOAL_NAMES[plan.goal], plan.objective), ("Bound", plan.bound)):
        if value is not None:
            rows.append((name, plan.format_objective(value)))
    rows += [("Engine", plan.engine or "none needed"), ("Time", f"{plan.seconds:.2f} s")]
    if plan.found:
        rows.append(("Check", "independently verified against every rule of the study"))
    yield Text(items=[f"{name}: {value}" for name, value in rows])
    if len({objective for _, objective, _ in plan.trace} - {None}) > 1:
        yield charts.convergence(plan)
