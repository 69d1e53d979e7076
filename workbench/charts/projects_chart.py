"""Which projects are taken on, and which are dropped."""

from __future__ import annotations

from collections import defaultdict

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.model.plan import Plan, money

_TITLE = "Projects taken on and dropped"


def projects(plan: Plan) -> go.Figure:
    """Each project's value and, for those in the plan, the part of it that labour takes."""
    facts = plan.study.facts
    if not facts.projects or not plan.found:
        return theme.nothing(_TITLE, "There are no planned projects.")
    costs: defaultdict[str, float] = defaultdict(float)
    for placed in (*plan.placed, *plan.summaries):
        activity = facts.activities.get(placed.activity) or facts.outline.summaries[placed.activity]
        costs[activity.project] += placed.cost
    ranked = sorted(facts.projects.values(), key=lambda p: (p.name in plan.left_out, -p.value))
    hover = [
        f"Value {money(project.value)}<br>"
        + theme.text(plan.left_out.get(project.name, f"Labour {money(costs[project.name])}"))
        for project in ranked
    ]
    taken = [project.value * (project.name not in plan.left_out) for project in ranked]
    dropped = [project.value * (project.name in plan.left_out) for project in ranked]
    labour = [costs[project.name] for project in ranked]
    names = [p.name + " (dropped)" * (p.name in plan.left_out) for p in ranked]
    return theme.figure(
        _TITLE,
        [
            theme.row_bars(taken, theme.BLUE, name="Value, taken on", hovertext=hover),
            theme.row_bars(dropped, theme.GREY, name="Value, dropped", hovertext=hover),
            theme.row_bars(labour, theme.ORANGE, name="Labour cost", hovertext=hover, width=0.3),
        ],
        height=theme.rows_height(len(ranked)) + 20,
        barmode="overlay",
        xaxis=theme.money_axis("Amount", plan.study.settings.currency),
        yaxis=theme.rows_axis(names),
    )
