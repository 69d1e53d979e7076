"""The report's slider over the solved points of a sweep. Every point travels in the page."""

from __future__ import annotations

from itertools import groupby
from typing import Any

from workbench.charts.gantt_chart import gantt_spec, picture
from workbench.charts.sweep_chart import axes_of, goal_of, parameter_name
from workbench.model.plan import GOAL_NAMES, Assignment, Member, Plan
from workbench.reporting.blocks import Headline, Text, Tile, html, macros
from workbench.reporting.key_figures import finish, proof
from workbench.whatif.sweep_points import Point
from workbench.whatif.sweeps import Sweep

_MOST_BARS = 30_000
"""Over all points. Beyond it the page would be too heavy to mail, and shows figures only."""


def sweep_slider(sweep: Sweep) -> str:
    drawn = sum(len(point.bars) for point in sweep.points) <= _MOST_BARS
    axes = axes_of(sweep)
    points = {
        ",".join(str(axis.index(v)) for axis, v in zip(axes, point.values, strict=True)): _stop(
            sweep, point, drawn
        )
        for point in sweep.points
    }
    sliders = [
        (parameter_name(parameter), [f"{value:g}" for value in axis])
        for parameter, axis in zip(sweep.parameters, axes, strict=False)
    ]
    return str(macros().sweep(sliders, points))


def _placed(point: Point) -> tuple[Assignment, ...]:
    if not point.seats:
        return tuple(Assignment.solo(key, start, end, who) for key, who, start, end in point.bars)
    placed = []
    for key, group in groupby(point.seats, key=lambda seat: seat[0]):
        seats = list(group)
        team = [Member(person, None, 0.0, 0.0, share) for _, person, share, *_ in seats if person]
        start, end, resume = seats[0][3:]
        placed.append(Assignment.of_team(key, start, end, team, resume_at=resume))
    return tuple(placed)


def _stop(sweep: Sweep, point: Point, drawn: bool) -> dict[str, Any]:
    label = sweep.label(point)
    if point.objective is None:
        outcome = "none was found in time" if point.status == "unknown" else "there is no plan"
        return {"html": html(Text(point.remark, title=f"{label}: {outcome}", tone="error"))}
    plan = Plan(
        sweep.task.scenario(point.values).apply(sweep.task.study) if drawn else sweep.task.study,
        sweep.task.question,
        goal_of(sweep),
        "optimal" if point.status == "optimal" else "feasible",
        point.objective,
        point.bound,
        placed=_placed(point),
    )
    tiles = [
        Tile(GOAL_NAMES[plan.goal], plan.format_objective(point.objective), proof(plan)),
        finish(plan),
    ]
    if any(activity.person for activity in plan.study.facts.activities.values()):
        tiles.append(Tile("Reassigned", f"{point.reassigned:,}", "against the current plan"))
    return {
        "html": html(Headline("", tiles)) + html(Text(f"{label}. {point.remark}")),
        "figure": picture(gantt_spec(plan)) if drawn else None,
    }
