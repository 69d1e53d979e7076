"""The sliders of the what-if panel."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import astuple, dataclass
from functools import partial
from typing import Any

import ipywidgets as ui

from workbench.forecasting.work import Work
from workbench.model.plan import Plan
from workbench.model.study import Study
from workbench.model.validation import fixed_spans
from workbench.reporting.effects import goes_by_odds
from workbench.whatif import changes
from workbench.whatif.changes import Change
from workbench.widgets.controls import field, offer, reveal, styled
from workbench.widgets.panel import Part
from workbench.workspace.change_list import ChangeList

_MOST_STOPS = 120
# To a selection widget, a value of None means that nothing is selected.
_NONE = ("none", "")


@dataclass(frozen=True)
class _Dial:
    """``kind`` makes the change from the slider's value; at ``rest`` there is none."""

    slider: Any
    kind: Callable[..., Change]
    rest: Callable[[], Any]
    subject: Any = None

    def change(self, value: Any) -> Change:
        return self.kind(value, self.subject.value or None) if self.subject else self.kind(value)


def _factor(label: str, low: float = 0.5, high: float = 1.5) -> Any:
    slider = ui.FloatSlider(1, description=label, min=low, max=high, step=0.01)
    slider.readout_format = ".0%"
    return styled(slider, "wb-percent")


def _stops(label: str) -> Any:
    return ui.SelectionSlider(description=label, options=[_NONE])


class Dials(Part):
    def __init__(self, change_list: ChangeList) -> None:
        super().__init__()
        self._changes = change_list
        self._study: Study
        self._moving = False
        self._person = who = field(ui.Dropdown, "Person", width=236)
        self._project = project = field(ui.Dropdown, "Project", width=236)
        self._resource = pool = field(ui.Dropdown, "Resource", width=236)
        whole = partial(ui.IntSlider, min=0)
        self._dials = {
            dial.slider.description: dial
            for dial in (
                _Dial(_factor("Focus", 0.01, 1), changes.Focus, self._focus),
                _Dial(_factor("Rate"), changes.ScaleRate, lambda: 1, who),
                _Dial(_factor("Speed"), changes.ScaleSpeed, lambda: 1, who),
                _Dial(_factor("Availability"), changes.ScaleAvailability, lambda: 1, who),
                _Dial(_factor("Value", 0, 2), changes.ScaleValue, lambda: 1, project),
                _Dial(
                    ui.FloatSlider(description="Weight", step=0.5, readout_format=".1f"),
                    changes.Weight,
                    self._weight,
                    project,
                ),
                _Dial(
                    whole(description="Delay, days", max=40),
                    changes.DelayProject,
                    lambda: 0,
                    project,
                ),
                _Dial(whole(description="Capacity"), changes.Capacity, self._capacity, pool),
                _Dial(_stops("Deadline"), changes.Deadline, lambda: self._study.settings.deadline),
                _Dial(_stops("Caution"), changes.Caution, lambda: self._study.settings.caution),
                _Dial(_stops("Replan from"), changes.ReplanFrom, lambda: None),
                _Dial(
                    whole(description="Change cost", tooltip="What a reassignment must save"),
                    changes.ChangeCost,
                    lambda: round(self._study.settings.change_cost),
                ),
            )
        }
        for dial in self._dials.values():
            self.watch(partial(self._move, dial), dial.slider)
            # An echo of each value would keep the browser busy while the answer is on its way.
            dial.slider._value_metadata = dial.slider._index_metadata = {"echo_update": False}
        self.watch(self.follow, who, project, pool)
        shown = [widget for d in self._dials.values() for widget in (d.subject, d.slider) if widget]
        self._whole_plan = ui.HTML("<small>Whole plan</small>")
        shown.insert(shown.index(self._dials["Deadline"].slider), self._whole_plan)
        self.arrange(*dict.fromkeys(shown), self.messages)

    def _focus(self) -> float:
        return Work.of(self._study).capacity.share

    def _weight(self) -> float:
        project = self._study.facts.projects.get(self._project.value)
        return project.weight if project else 1

    def _capacity(self) -> int:
        pool = self._study.facts.resources.get(self._resource.value)
        return pool.capacity or 0 if pool else 0

    def reset(self, study: Study, base: Plan) -> None:
        """Offer the sliders that can matter to this question, over ranges that suit the study."""
        self._study, facts = study, study.facts
        pools = [name for name, pool in facts.resources.items() if pool.capacity is not None]
        useful = _useful(study, base, bool(pools))
        with self.quietly():
            offer(self._person, [("Everyone", ""), *facts.people])
            offer(self._project, facts.projects)
            offer(self._resource, pools)
            self._set_ranges(study, base)
        for name, dial in self._dials.items():
            reveal(dial.slider, useful[name])
        for subject in (self._person, self._project, self._resource):
            reveal(subject, any(useful[n] for n, d in self._dials.items() if d.subject is subject))
        below = list(self._dials)[list(self._dials).index("Deadline") :]
        reveal(self._whole_plan, any(useful[name] for name in below))

    def _set_ranges(self, study: Study, base: Plan) -> None:
        facts, settings, calendar = study.facts, study.settings, study.calendar
        sliders = {name: dial.slider for name, dial in self._dials.items()}
        ends = [base.end_offset, facts.deadline or 0, *(e for _, e in fixed_spans(facts).values())]
        end = max(*ends, 10)
        step = 1 + end // _MOST_STOPS
        days = {
            offset + 1: calendar.point(offset) for offset in range(end // 2, end * 3 // 2, step)
        }
        if facts.deadline is not None and settings.deadline is not None:
            days[facts.deadline] = settings.deadline
        lifted = [_NONE] * (base.question != "size" or settings.deadline is None)
        sliders["Deadline"].options = [(str(days[n]), days[n]) for n in sorted(days)] + lifted
        starts = map(calendar.point, range(1, end, step))
        sliders["Replan from"].options = [_NONE, *((str(day), day) for day in starts)]
        levels = sorted(
            {*(percent / 100 for percent in range(50, 100, 5)), settings.caution or 0.5}
        )
        sliders["Caution"].options = [_NONE, *((f"{q:.0%}", q) for q in levels)]
        sliders["Weight"].max = max([5, *(p.weight for p in facts.projects.values())]) * 2
        sliders["Capacity"].max = max([2, *(r.capacity or 0 for r in facts.resources.values())]) * 2
        typical = base.cost / max(len(base.placed), 1)
        sliders["Change cost"].max = round(max(typical / 2, 2 * settings.change_cost, 10))

    def _move(self, dial: _Dial) -> None:
        value = None if dial.slider.value == "" else dial.slider.value
        value = round(value, 6) if isinstance(value, float) else value
        self._moving = True
        try:
            act = self._changes.undo if value == dial.rest() else self._changes.put
            act(dial.change(value), sliding=True)
        finally:
            self._moving = False

    def follow(self) -> None:
        """Put each slider where the changes say, unless the change came from a slider."""
        if self._moving:
            return
        with self.quietly():
            for dial in self._dials.values():
                change: Any = self._changes.like(dial.change(dial.rest()))
                value = astuple(change)[0] if change else dial.rest()
                value = "" if value is None else value
                stops = getattr(dial.slider, "options", None)
                if stops is None or value in dict(stops).values():
                    dial.slider.value = value


def _useful(study: Study, base: Plan, has_pools: bool) -> dict[str, bool]:
    facts, question = study.facts, base.question
    people, fixed = bool(facts.people), question in ("allocate", "select")
    staffed = any(activity.person for activity in facts.activities.values())
    is_in_hours = study.settings.sized_in == "hours"
    return {
        "Focus": people and study.timing.in_hours and question == "schedule",
        "Rate": people and is_in_hours,
        "Speed": people,
        "Availability": people and question != "size",
        "Value": question == "select",
        "Weight": question == "roadmap",
        "Delay, days": bool(facts.projects),
        "Capacity": has_pools,
        "Deadline": facts.deadline is not None
        or not (question == "allocate" or goes_by_odds(base)),
        "Caution": is_in_hours and study.has("timesheets"),
        "Replan from": bool(fixed_spans(facts)) and question != "size",
        "Change cost": fixed and staffed,
    }
