"""The date to promise, and the few changes that most raise the chance of meeting a due date."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd

from workbench.analysis.risk import DRAWS, Risk, finite, percent, records, risk
from workbench.analysis.risk_tables import last_days, project_due
from workbench.model.days import day_offset
from workbench.model.errors import InputError, Issue
from workbench.model.frames import Point
from workbench.model.notes import Note, Noted
from workbench.model.plan import Plan
from workbench.model.records import whole_days
from workbench.whatif.promise_trials import Outlook, Trials
from workbench.whatif.resolving import Resolver
from workbench.whatif.scenarios import Scenario

_COLUMNS = ("action", "kind", "chance", "gain", "finish", "date", "cost_change", "changes")
_FIRST_OF_EACH_KIND = 3
SECONDS_FOR_EACH = 3.0


@dataclass(frozen=True, repr=False, eq=False)
class Promise(Noted):
    """What can be promised for a plan or one ``project``. Times are elapsed working days.

    Attributes
    ----------
    finish, date
        What is met with the chosen ``confidence``.
    due, chance
        The day to meet, and the chance of that as the plan stands.
    table
        Each change that helps on its own, the best first, with the ``chance``, ``finish`` and
        ``date`` that it gives.
    steps
        The same for a few changes, each on top of those before it.
    risk
        The odds of the unchanged plan.
    """

    confidence: float
    project: str | None
    finish: float
    date: dt.date | None
    due: int
    chance: float
    table: pd.DataFrame
    steps: pd.DataFrame
    risk: Risk
    remarks: tuple[Note, ...] = ()

    @property
    def scenario(self) -> Scenario:
        """The ``steps``, to apply, compare or save."""
        return Scenario("Promise", [one for changes in self.steps["changes"] for one in changes])

    def summary(self) -> str:
        """The date, the chance of the due date, and what would raise it."""
        day, whose = self.risk.day, f" for {self.project}" if self.project else ""
        if lack := self.risk.basis.lack:
            return f"No date can be promised{whose}: {lack}."
        words = f"Promise {day(self.finish)}{whose}: it is met in {self.confidence:.0%} of draws."
        words = words if finite(self.finish) is not None else f"No date can be promised{whose}."
        if self.risk.record and any(note.code == "no-due-date" for note in self.remarks):
            # One order of a tracker's work has an end, but nobody aims at it.
            return words if self.steps.empty else f"{words} {self._with_changes()}"
        words += f" The chance of finishing by {day(self.due)} is {percent(self.chance)}."
        return words if self.steps.empty else f"{words} {self._with_changes(with_chance=True)}"

    def _with_changes(self, *, with_chance: bool = False) -> str:
        last, count = self.steps.iloc[-1], len(self.steps)
        chance = f" it is {percent(last['chance'])}, and" if with_chance else ""
        changes = f"{count} change{'' if count == 1 else 's'}"
        return f"With {changes}{chance} the date to promise is {self.risk.day(last['finish'])}."

    def to_dict(self) -> dict[str, Any]:
        """The ``promise`` of ``workbench risk --json``."""
        due_date = self.risk.calendar.last_day(self.due)
        return {
            **{name: getattr(self, name) for name in ("confidence", "project")},
            "finish": finite(self.finish),
            "date": self.date and self.date.isoformat(),
            "due": self.due,
            "due_date": due_date and due_date.isoformat(),
            "chance": self.chance,
            "table": records(self.table.drop(columns="changes")),
            "steps": records(self.steps.drop(columns="changes")),
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        return f"<Promise: {self.summary()}>"

    def _repr_html_(self) -> str:
        parts = [f"<b>{escape(self.summary())}</b>"]
        for heading, table in (("Together", self.steps), ("Each alone", self.table)):
            if len(table):
                shown = table.drop(columns="changes").dropna(axis=1, how="all").round(2)
                parts.append(f"<p>{heading}:</p>{shown.to_html(index=False)}")
        parts += [f"<p>{escape(note)}</p>" for note in self.notes]
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def promise(
    plan: Plan,
    due: Point | str | None = None,
    confidence: float = 0.8,
    project: str | None = None,
    most: int = 3,
    *,
    draws: int = DRAWS,
    spread: float | None = None,
    correlation: float | None = None,
    **options: Any,
) -> Promise:
    """The date to promise, and what would make a due date more likely.

    Each change is solved and replayed. ``options`` are those of ``Resolver``, and ``draws``,
    ``spread`` and ``correlation`` those of :func:`workbench.risk`.

    Parameters
    ----------
    due
        A date or working-day number. By default the due date that is least likely to be met, of
        the whole plan or a project; without one, the plan's own finish.
    most
        How many changes may be combined. They stop once the chance reaches ``confidence``.
        With 0, nothing is solved.
    """
    if most < 0:
        raise InputError(Issue(f"{most} changes cannot be made", "Use 0 or more."))
    seed = options.get("seed", 0)
    odds = risk(plan, draws=draws, seed=seed, spread=spread, correlation=correlation)
    odds.finish_at(confidence, project)  # Refuses an unknown project before it is looked up.
    project, end, notes = _target(plan, odds, due, project)
    finish, chance = odds.finish_at(confidence, project), odds.chance_by(end, project)
    alone: list[Outlook] = []
    steps: list[Outlook] = []
    if most:
        usual = {"goal": plan.goal} if plan.question == "schedule" else {}
        options = {"time_limit": SECONDS_FOR_EACH, **usual, **options}
        resolve = Resolver(plan.study, plan.question, **options)
        trials = Trials(resolve, end, confidence, project, draws, spread, correlation)
        now = trials.outlook(plan)
        choices = alone = trials.better(now, _FIRST_OF_EACH_KIND)
        while choices and now.chance < confidence:
            steps.append(now := trials.next_step(choices))
            choices = trials.better(now, 1) if len(steps) < most and now.chance < confidence else []
        notes += _notes(plan, trials, alone)
    (date,) = last_days(odds.calendar, [finish])
    table, together = (_table(plan, chance, outlooks) for outlooks in (alone, steps))
    return Promise(confidence, project, finish, date, end, chance, table, together, odds, notes)


def _target(
    plan: Plan, odds: Risk, due: Point | str | None, project: str | None
) -> tuple[str | None, int, tuple[Note, ...]]:
    if due is not None:
        if (end := day_offset(odds.calendar, due, "due date")) < 1:
            raise InputError(Issue(f"The due date {due} is before the start", "Give a later one."))
        return project, end, ()
    own = project_due(plan, project) if project else odds.due
    # No change can meet a date that has already passed.
    begins = plan.study.facts.status or 0
    own = own if own is not None and own > begins else None
    if project is None and len(dated := odds.projects[odds.projects["due"] > begins]):
        worst = dated.sort_values("on_time_chance", kind="stable").iloc[0]
        if own is None or worst["on_time_chance"] < odds.chance_by(own):
            note = f"The promise is for {worst['project']}, the project that is most at risk."
            return worst["project"], int(worst["due"]), (Note("riskiest-project", note),)
    if own is not None:
        return project, own, ()
    end = plan.project_ends[project] if project else whole_days(plan.end_at)
    return (
        project,
        end,
        (Note("no-due-date", "There is no due date, so the plan's own finish stands in for one."),),
    )


def _table(plan: Plan, chance: float, outlooks: Sequence[Outlook]) -> pd.DataFrame:
    dates = last_days(plan.study.calendar, [outlook.finish for outlook in outlooks])
    rows = [
        (
            *outlook.remedies[-1][:2],
            outlook.chance,
            outlook.chance - chance,
            outlook.finish,
            date,
            outlook.plan.cost - plan.cost,
            outlook.remedies[-1].changes,
        )
        for outlook, date in zip(outlooks, dates, strict=True)
    ]
    return pd.DataFrame(rows, columns=list(_COLUMNS))


def _notes(plan: Plan, trials: Trials, alone: Sequence[Outlook]) -> tuple[Note, ...]:
    def said() -> Iterator[Note]:
        if trials.resolve.cancelled:
            yield Note("cancelled", "The search was stopped early.")
        elif not alone:
            text = f"No reassignment, cut or hire helps ({trials.tried} solved and replayed)."
            yield Note("no-remedy", text)
        if any(outlook.remedies[-1].kind == "hire" for outlook in alone):
            text = "A hire works from the first day. Recruiting is neither timed nor priced."
            yield Note("instant-hire", text)
        if alone and plan.status != "optimal":
            text = "The plan is not proven optimal, so part of a gain may be a better search."
            yield Note("not-optimal", text)

    return tuple(said())
