"""Scenarios side by side."""

from __future__ import annotations

import plotly.graph_objects as go

from workbench.charts import theme
from workbench.model.plan import GOAL_NAMES, Plan
from workbench.whatif.resolving import gain
from workbench.whatif.scenarios import Comparison

_TITLE = "Scenarios side by side"


def scenarios(comparison: Comparison) -> go.Figure:
    """How far each scenario's objective lies from that of the unchanged study, which is first."""
    plans = list(comparison.plans.values())
    if not plans:
        return theme.nothing(_TITLE, "Nothing was solved.")
    base = plans[0]
    gains = [gain(plan, base) for plan in plans]
    # Where the unchanged study has no plan, there is nothing to differ from.
    origin = base.objective or 0
    lengths = [
        0 if plan.objective is None or (base.found and better is None) else plan.objective - origin
        for plan, better in zip(plans, gains, strict=True)
    ]
    bars = theme.row_bars(
        lengths,
        [theme.BLUE if not g else theme.GREEN if g > 0 else theme.RED for g in gains],
        hovertext=[theme.text(scenario.describe()) for scenario in comparison.scenarios],
    )
    words = [_outcome(plan, g, plan is base) for plan, g in zip(plans, gains, strict=True)]
    beside = {"x": 1, "xref": "paper", "xanchor": "left", "showarrow": False}
    measure = GOAL_NAMES[base.goal] + ": difference from the unchanged study" * base.found
    signed = "+,~f" if base.found else ",~f"
    return theme.figure(
        _TITLE,
        [bars],
        height=theme.rows_height(len(plans)),
        margin={"l": 10, "r": 20 + 7 * max(map(len, words)), "t": 40, "b": 10},
        xaxis=theme.titled(measure, tickformat=signed, zeroline=True),
        yaxis=theme.rows_axis(list(comparison.plans)),
        annotations=[{**beside, "y": n, "text": theme.text(said)} for n, said in enumerate(words)],
    )


def _outcome(plan: Plan, better: float | None, is_base: bool) -> str:
    if plan.objective is None:
        return "no plan"
    total = plan.format_objective(plan.objective)
    if is_base or better is None:
        return total
    side = "better" if better > 0 else "worse"
    return (
        f"{total}: {side} by {plan.format_objective(abs(better))}" if better else f"{total}: same"
    )
