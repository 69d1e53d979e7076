"""Notebook 02: who is fast at what, how good the forecasts are, and overriding them."""

from __future__ import annotations

import ipywidgets as ui
import pandas as pd

from workbench import charts
from workbench.analysis.forecasts import backtest
from workbench.forecasting.api import Backtest
from workbench.forecasting.efforts import efforts
from workbench.forecasting.methods import METHODS
from workbench.forecasting.views import activity_forecasts, speeds
from workbench.model.study import Study
from workbench.reporting.blocks import Table, Text
from workbench.widgets.controls import Blocks, Tabs, field, offer, row
from workbench.widgets.panel import Folder, Panel
from workbench.widgets.starter import starter_study

_SCORES = (
    "Each part of the later history is forecast from what came before it. Bias is total forecast "
    "over total actual hours, less 1. Coverage is the share within p10 to p90, ideally 80%."
)


class ForecastPanel(Panel):
    """Speeds, forecasts against history, the backtest, and overrides."""

    def __init__(self, *, folder: Folder = ".") -> None:
        super().__init__(folder)
        self._speeds, self._history, self._scores, self._hours = (Blocks() for _ in range(4))
        self._person, self._skill = field(ui.Dropdown, "Person"), field(ui.Dropdown, "Skill")
        self._activity = field(ui.Dropdown, "Activity", width=260)
        self._who = field(ui.Dropdown, "Person")
        self._override = field(ui.BoundedFloatText, "Hours", min=0, max=1e6, width=100)
        self._method = field(ui.Dropdown, "Forecaster for this study", options=("auto", *METHODS))
        self._slow = ui.Checkbox(description="Also try Holt and ARIMA (slow)", indent=False)
        self.watch(self._run_backtest, self._slow)
        self.watch(self._list_skills, self._person)
        self.watch(self._show_history, self._skill)
        self.watch(self._show_hours, self._activity, self._who)
        self.watch(self._choose_method, self._method)
        override = self.button("Override", self._save_override, button_style="primary")
        restore = self.button("Back to the forecast", self._drop_override)
        overriding = row(self._activity, self._who, self._override, override, restore)
        pages = (
            ("Who is fast at what", self._speeds, self._show_speeds),
            (
                "History",
                ui.VBox([row(self._person, self._skill), self._history]),
                self._list_people,
            ),
            (
                "Backtest",
                ui.VBox([row(self._method, self._slow), self._scores]),
                self._run_backtest,
            ),
            ("Forecasts and overrides", ui.VBox([overriding, self._hours]), self._list_activities),
        )
        self._pages = [(title, widget, self.guarded(fill)) for title, widget, fill in pages]
        self._tabs = Tabs()
        self.arrange(self.pulse, self.messages, self._tabs)

    def _refresh(self) -> None:
        self._opened = opened = self._open()
        # Timesheets that await their study can still be looked at.
        self._past = opened.study
        if opened.unmatched is not None:
            self._past = starter_study(opened.unmatched).with_tables(timesheets=opened.unmatched)
        if not self._past.has("timesheets"):
            hint = "This study has no timesheets, so its hours are the planner's. See notebook 01."
            self.messages.show(Text(hint, tone="note"))
        with self.quietly():
            self._method.value = opened.study.settings.forecaster.strip().casefold()
        self._tabs.show(self._pages)

    def _show_speeds(self) -> None:
        self._speeds.show(charts.speed_map(self._past), Text(items=efforts(self._past).notes))

    def _list_people(self) -> None:
        self._pairs = speeds(self._past).sort_values("evidence", ascending=False, kind="stable")
        with self.quietly():
            offer(self._person, sorted(self._pairs["person"].unique()))
        self._list_skills()

    def _list_skills(self) -> None:
        skills = self._pairs.loc[self._pairs["person"] == self._person.value, "skill"]
        with self.quietly():
            offer(self._skill, [(skill or "All work", skill) for skill in skills])
        self._show_history()

    def _show_history(self) -> None:
        if self._person.value:
            chart = charts.forecast_history(self._past, self._person.value, self._skill.value)
            self._history.show(chart)

    def _run_backtest(self) -> None:
        past, fit = self._past, efforts(self._past).fitted
        skipped = set() if self._slow.value else {"holt", "arima"} - {fit and fit.method}
        methods = [method for method in METHODS if method not in skipped]
        self._scores.show()
        if fit:
            self.jobs.submit(lambda _: backtest(past, methods=methods), self._show_backtest)

    def _show_backtest(self, result: Backtest) -> None:
        self._scores.show(
            Text(result.summary(), result.notes, tone="note"),
            charts.backtest(result),
            Table(result.overall),
            Text(_SCORES),
            charts.backtest(result, "skill"),
            charts.backtest(result, "person"),
        )

    def _list_activities(self) -> None:
        self._forecasts = activity_forecasts(self._opened.study)
        activities = self._opened.study.facts.activities
        keys = self._forecasts["activity"].unique()
        with self.quietly():
            offer(self._activity, [(f"{key} {activities[key].name}", key) for key in keys])
        self._show_hours()

    def _show_hours(self) -> None:
        rows = self._forecasts[self._forecasts["activity"] == self._activity.value]
        with self.quietly():
            offer(self._who, rows["person"])
        for hours in rows.loc[rows["person"] == self._who.value, "hours"]:
            self._override.value = round(hours, 1)
        shown = rows.drop(columns="activity").replace({"source": {"estimate": "override"}})
        names = {"estimate": "planner's estimate", "hours": "expected hours"}
        names["evidence"] = "past pieces of work"
        estimates = self._opened.study.estimates[["activity", "person", "hours"]]
        overrides = [Table(estimates, "All overrides")] if len(estimates) else []
        self._hours.show(Table(shown.rename(columns=names)), *overrides)

    def _save_override(self) -> None:
        if self._who.value is None:
            return
        estimates, chosen = self._opened.study.estimates, self._chosen_estimate()
        if chosen.any():
            estimates.loc[chosen, "hours"] = self._override.value
        else:
            cells = [self._activity.value, self._who.value, self._override.value]
            added = pd.DataFrame([cells], columns=["activity", "person", "hours"])
            estimates = pd.concat([estimates, added], ignore_index=True)
        self._keep(self._opened.study.with_tables(estimates=estimates))

    def _drop_override(self) -> None:
        if (chosen := self._chosen_estimate()).any():
            study = self._opened.study
            self._keep(study.with_tables(estimates=study.estimates[~chosen]))

    def _chosen_estimate(self) -> pd.Series:
        rows = self._opened.study.estimates
        return (rows["activity"] == self._activity.value) & (rows["person"] == self._who.value)

    def _choose_method(self) -> None:
        self._keep(self._opened.study.with_settings(forecaster=self._method.value))

    def _keep(self, study: Study) -> None:
        path = self.workspace.keep_edits(self._opened, study)
        self._refresh()
        self.messages.show(Text(f"Saved in my_work/study/{path.name}.", tone="good"))
