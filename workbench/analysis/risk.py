"""What a plan might really cost, and which activities might overrun, by simulation."""

from __future__ import annotations

from dataclasses import dataclass
from html import escape

import numpy as np
import pandas as pd

from workbench.forecasting.effects import USUAL_NOISE
from workbench.forecasting.efforts import Efforts, as_tasks, efforts
from workbench.forecasting.spread import LEVELS, NORMAL
from workbench.model.errors import InputError, Issue
from workbench.model.naming import shown_names
from workbench.model.plan import Assignment, Plan, money

_COLUMNS = ("activity", "project", "person", "hours", "p90", "room", "overrun_chance")
_SHARED_BY_ALL = 0.03
_SHARED_BY_PERSON = 0.05
_MOST_DRAWS = 1_000_000


@dataclass(frozen=True, repr=False, eq=False)
class Risk:
    """The spread of a plan's cost, and of the hours of each activity that has a person.

    Attributes
    ----------
    costs
        The plan's cost in each draw; ``p10``, ``p50`` and ``p90`` are their quantiles.
    activities
        Expected ``hours``, their ``p90``, the ``room`` (the person's hours in the activity's
        days) and ``overrun_chance``, the chance that the hours exceed the room.
    notes
        What was assumed.
    """

    costs: np.ndarray
    p10: float
    p50: float
    p90: float
    activities: pd.DataFrame
    currency: str = ""
    notes: tuple[str, ...] = ()

    def summary(self) -> str:
        """The range of cost in one sentence."""
        low, middle, high = (money(cost, self.currency) for cost in (self.p10, self.p50, self.p90))
        if low == high:
            return f"The cost is {middle} in every draw."
        return f"In 8 draws of 10 the cost is between {low} and {high}; the median is {middle}."

    def __repr__(self) -> str:
        return f"<Risk: {self.summary()}>"

    def _repr_html_(self) -> str:
        worst = self.activities.sort_values("overrun_chance", ascending=False).head(10).round(2)
        notes = "".join(f"<p>{escape(note)}</p>" for note in self.notes)
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><b>{escape(self.summary())}</b>'
            f"{worst.to_html(index=False) if len(worst) else ''}{notes}</div>"
        )


def risk(plan: Plan, *, draws: int = 2000, seed: int = 0) -> Risk:
    """Simulates a plan with its people and dates held, and each activity's hours drawn.

    Parameters
    ----------
    draws
        How many outcomes to simulate.
    seed
        The same seed gives the same result.
    """
    if not plan.found:
        raise InputError(Issue("there is no plan to simulate", "Solve until one is found."))
    if not 1 <= draws <= _MOST_DRAWS:
        raise InputError(Issue(f"{draws} draws cannot be made", f"Use 1 to {_MOST_DRAWS:,}."))
    facts, known = plan.study.facts, efforts(plan.study)
    staffed = [placed for placed in plan.placed if placed.person and placed.hours > 0]
    curves, assumed = _curves(plan, known, staffed)
    rng = np.random.default_rng(seed)
    # Bad times hit many activities at once, so their errors do not simply cancel.
    everyone = np.sqrt(_SHARED_BY_ALL) * rng.standard_normal(draws)
    shocks = {
        person: everyone + np.sqrt(_SHARED_BY_PERSON) * rng.standard_normal(draws)
        for person in dict.fromkeys(placed.person for placed in staffed)
    }
    alone = np.sqrt(1 - _SHARED_BY_ALL - _SHARED_BY_PERSON)
    fixed = plan.objective if plan.goal in ("team_cost", "total_cost") else None
    costs, rows = np.full(draws, plan.cost if fixed is None else fixed, dtype=float), []
    for placed, curve in zip(staffed, curves, strict=True):
        hours = np.interp(shocks[placed.person] + alone * rng.standard_normal(draws), NORMAL, curve)
        costs += placed.cost * (hours / placed.hours - 1)
        days = placed.end_offset - placed.start_offset
        room = days * facts.people[placed.person or ""].hours_per_day
        project, p90 = facts.activities[placed.activity].project, np.interp(0.9, LEVELS, curve)
        overrun = np.mean(hours > room * (1 + 1e-9))
        rows.append((placed.activity, project, placed.person, placed.hours, p90, room, overrun))
    p10, p50, p90 = np.quantile(costs, [0.1, 0.5, 0.9]).tolist()
    table = pd.DataFrame(rows, columns=list(_COLUMNS))
    if names := shown_names(plan.study):
        table["person_name"] = [names.get(person, person) for person in table["person"]]
    notes = _notes(assumed, len(plan.placed) - len(staffed), plan.study.settings.multitasking)
    return Risk(costs, p10, p50, p90, table, plan.study.settings.currency, notes)


def _curves(plan: Plan, known: Efforts, staffed: list[Assignment]) -> tuple[np.ndarray, int]:
    """Each activity's hours at each of ``LEVELS``, and how many rest on an assumed spread."""
    hours = np.array([placed.hours for placed in staffed])
    shapes = np.tile(np.exp(USUAL_NOISE * NORMAL - USUAL_NOISE**2 / 2), (len(staffed), 1))
    pairs = [(plan.study.facts.activities[a.activity], a.person or "") for a in staffed]
    if known.fitted is None or not staffed:
        return shapes * hours[:, None], len(staffed)
    tasks = as_tasks(pairs)
    # Hours that were given vary as the history's work of that size did.
    given = [not (effort := known.of(*pair)) or effort.source != "forecast" for pair in pairs]
    tasks.loc[given, "estimate"] = hours[given]
    shapes = known.fitted.quantiles(tasks, LEVELS.tolist()) / known.fitted.hours(tasks)[:, None]
    return shapes * hours[:, None], 0


def _notes(assumed: int, unstaffed: int, multitasking: bool) -> tuple[str, ...]:
    notes = []
    if assumed:
        notes.append(
            "There are no timesheets to show how far hours stray, so a log spread of "
            f"{USUAL_NOISE} is assumed."
        )
    if unstaffed:
        notes.append(f"Activities with no person's hours are taken as certain: {unstaffed:,}.")
    if multitasking:
        notes.append("An overrun is judged against whole days, though people share their days.")
    return tuple(notes)
