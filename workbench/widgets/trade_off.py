"""The trade-off that goes with a question: time and cost, helpers, or caution."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import ipywidgets as ui
import pandas as pd

from workbench import charts
from workbench.model.plan import Plan
from workbench.questions.schedule import has_prices
from workbench.reporting.blocks import Headline, Text, Tile
from workbench.reporting.headline import tiles
from workbench.whatif.curves import Curve, cost_curve, price_of_caution, without_helpers
from workbench.widgets.controls import Blocks, reveal, row
from workbench.widgets.counting import Counted


class TradeOff(Counted):
    def __init__(self) -> None:
        super().__init__()
        self.curve: Curve | None = None
        self._overview, self._point = Blocks(), Blocks()
        self._deadline = ui.SelectionSlider(description="Deadline", options=[("", 0)])
        self.watch(self._show_point, self._deadline)
        self.arrange(
            row(self.count, self.cancel_button),
            self.pulse,
            self.messages,
            self._overview,
            self._deadline,
            self._point,
        )
        self.forget()

    @staticmethod
    def title_for(plan: Plan) -> str:
        """Blank where the plan has no trade-off to show."""
        if plan.question == "size":
            return "Cost curve"
        if not plan.found:
            return ""
        if plan.question == "schedule":
            return "Time and cost" * has_prices(plan.study)
        if plan.question == "support":
            return "With and without helpers"
        return "Price of caution" * (plan.question != "roadmap" and plan.study.has("timesheets"))

    def forget(self) -> None:
        self.jobs.drop()
        self.curve = None
        self._overview.show()
        self._point.show()
        reveal(self._deadline, False)

    def show(self, plan: Plan, seconds: float) -> None:
        study, question = plan.study, plan.question
        if question == "support":
            self.count_through(partial(without_helpers, study), self._helpers, seconds)
        elif question in ("schedule", "size"):
            work = partial(cost_curve, study, question, points=12)
            self.count_through(work, partial(self._show_curve, plan), seconds)
        else:
            prices = partial(price_of_caution, study, question)
            self.count_through(prices, partial(self._caution, plan), seconds)

    def _caution(self, plan: Plan, prices: pd.DataFrame) -> None:
        meaning = (
            "With more caution, work goes only to people who are that likely to finish it within "
            "its days. Choose a level under Caution above, and solve again."
        )
        self._overview.show(charts.caution(plan, prices), Text(meaning))

    def _helpers(self, alone: Plan) -> None:
        without = (
            Headline("Without helpers", tiles(alone)) if alone.found else Text(alone.summary())
        )
        self._overview.show(without, charts.gantt(alone))

    def _show_curve(self, plan: Plan, curve: Curve) -> None:
        if plan.question == "size" and plan.found and (own := plan.study.facts.deadline):
            # The slider opens on the answer itself.
            curve = replace(curve, plans=dict(sorted({**curve.plans, own: plan}.items())))
        self.curve = curve
        if not (days := [day for day, point in curve.plans.items() if point.found]):
            self._overview.show(charts.cost_curve(curve))
            return
        wanted = plan.study.facts.deadline or plan.end_offset
        with self.quietly():
            self._deadline.options = [(plan.study.calendar.describe_end(d), d) for d in days]
            self._deadline.value = min(days, key=lambda day: abs(day - wanted))
        reveal(self._deadline, True)
        self._show_point()

    def _show_point(self) -> None:
        if self.curve is not None:
            plan = self.curve.plans[self._deadline.value]
            self._overview.show(charts.cost_curve(self.curve, chosen=self._deadline.value))
            team = [Tile(role, f"{units:,}") for role, units in plan.capacities.items()]
            self._point.show(Headline("", [*tiles(plan), *team]), charts.gantt(plan))
