"""The current plan beside the new one, for each project or person."""

from __future__ import annotations

from typing import Literal

import pandas as pd
import plotly.graph_objects as go

from workbench.analysis.savings import savings_table
from workbench.charts import theme
from workbench.model.errors import refuse_choice
from workbench.model.naming import named_plan
from workbench.model.plan import Plan, money


def savings_by(plan: Plan, by: Literal["project", "person"] = "project") -> go.Figure:
    """The cost of each project, or of each person's work, in both plans."""
    if by not in ("project", "person"):
        raise refuse_choice("grouping", by, ("project", "person"))
    title, compared = f"Cost by {by}", savings_table(named_plan(plan))
    if compared.empty:
        return theme.nothing(title, "There is no current plan to compare with.")
    now = compared.groupby("current_person" if by == "person" else by)["baseline_cost"].sum()
    costs = pd.DataFrame({"now": now, "new": compared.groupby(by)["plan_cost"].sum()}).fillna(0)
    costs = costs.loc[(costs["new"] - costs["now"]).sort_values().index]
    changes = [money(new - old) for old, new in zip(costs["now"], costs["new"], strict=True)]
    traces = [
        theme.row_bars(
            costs[column],
            colour,
            name=name,
            hovertext=[
                f"{name}: {money(cost)}<br>Change: {change}"
                for cost, change in zip(costs[column], changes, strict=True)
            ],
        )
        for column, name, colour in (
            ("now", "Current plan", theme.GREY),
            ("new", "This plan", theme.BLUE),
        )
    ]
    return theme.figure(
        title,
        traces,
        height=theme.rows_height(len(costs)) + 20,
        barmode="group",
        bargap=0.25,
        xaxis=theme.money_axis("Cost", plan.study.settings.currency),
        yaxis=theme.rows_axis([name or "(no project)" for name in costs.index]),
    )
