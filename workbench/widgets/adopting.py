"""The button that makes the plan on screen the baseline."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from workbench.model.plan import Plan
from workbench.reporting.blocks import Text
from workbench.widgets.panel import Panel


def adopt_button(panel: Panel, plan: Callable[[], Plan]) -> Any:
    def adopt() -> None:
        week = panel.workspace.week
        earlier = " The one before is in my_work/earlier." * week.baseline.exists()
        week.adopt(plan())
        words = "This plan is now the baseline. Follow it under This week, or in notebook 10."
        panel.messages.show(Text(words + earlier, tone="good"))

    tip = "Keep this plan, to compare next week's progress with"
    return panel.button("Adopt as baseline", adopt, icon="flag", tooltip=tip)
