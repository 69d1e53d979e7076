"""What changes do to the 80% dates of a plan that rests on a tracker's history."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import pandas as pd

from workbench.analysis.risk import Risk
from workbench.forecasting.work import Work
from workbench.model.plan import Plan
from workbench.model.records import whole_days
from workbench.reporting.blocks import Headline, Table, Tile
from workbench.reporting.flow_words import NEAR_DAYS, answer, beside_the_date, next_release
from workbench.reporting.odds import has_odds, odds_of
from workbench.reporting.wording import counted, working_days

_VERSIONS_SHOWN = 4


class Effect(NamedTuple):
    """A figure under the changes, how it has moved, if it has, and what it is without them."""

    label: str
    value: str
    shift: str
    before: str


def goes_by_odds(*plans: Plan) -> bool:
    """Whether their own finish, which is of one order of the work, is no date to tell anyone."""
    return all(has_odds(plan) and Work.of(plan.study).capacity.tracker for plan in plans)


def effects_on_odds(plan: Plan, base: Plan, *, supersedes: bool = False) -> Iterator[Effect]:
    """On the next versions, on all the work and, where that has no finish, on what is done soon.

    Scenarios share the next few versions of their base. A plan that ``supersedes`` it has its own
    next one.
    """
    now, before = odds_of(plan), odds_of(base)
    if before.basis.lack:
        return
    for name in _coming(now)[:1] if supersedes else _coming(before)[:_VERSIONS_SHOWN]:
        finishes = (odds.versions.set_index("version")["finish_p80"] for odds in (now, before))
        yield _on_date(f"Version {name}, 80% by", now, *(f.get(name, math.inf) for f in finishes))
    # Counts from different days are of different issues.
    if not before.has_finish and plan.study.facts.status == base.study.facts.status:
        end = (base.study.facts.status or 0) + NEAR_DAYS
        count, was = (odds.done_within(end)[20] for odds in (now, before))
        more = f"{abs(count - was):,} {'more' if count > was else 'fewer'}" if count != was else ""
        least = (f"at least {counted(each, 'issue')}" for each in (count, was))
        yield Effect(f"Done by {now.day(end)}, 80% sure", next(least), more, next(least))
    yield _on_date("All work, 80% by", now, now.finish_at(0.8), before.finish_at(0.8))


def _coming(odds: Risk) -> list[str]:
    """The version that leads the headline, and the later ones with open work."""
    if (release := next_release(odds)) is None:
        return []
    names: list[str] = odds.versions["version"][odds.versions["open"] > 0].tolist()
    return names[names.index(release["version"]) :]


def _on_date(label: str, odds: Risk, finish: float, before: float) -> Effect:
    if odds.day(finish) == odds.day(before):
        shift = ""
    elif math.inf in (finish, before):
        shift = "now in sight" if finish < before else "no longer in sight"
    else:
        days = whole_days(finish) - whole_days(before)
        shift = f"{working_days(abs(days))} {'later' if days > 0 else 'sooner'}"
    return Effect(label, odds.day(finish), shift, odds.day(before))


def effect_headline(plan: Plan, base: Plan) -> Headline:
    """With no changes, ``base`` is the plan itself."""
    odds = odds_of(plan)
    tiles = [
        Tile(each.label, each.value, "" if plan is base else _against(each))
        for each in effects_on_odds(plan, base)
    ]
    return Headline(answer(plan, odds), tiles, " ".join(beside_the_date(odds)))


def effect_table(plans: Mapping[str, Plan]) -> Table:
    """A row for each scenario, against the first."""
    base, rows = next(iter(plans.values())), []
    for name, plan in plans.items():
        row = {"Scenario": name if plan.found else f"{name}: no plan"}
        for each in effects_on_odds(plan, base) if plan.found else ():
            row[each.label] = f"{each.value} ({each.shift})" if each.shift else each.value
        rows.append(row)
    return Table(pd.DataFrame(rows), raw=True)


def _against(effect: Effect) -> str:
    return f"{effect.shift}; without the changes: {effect.before}" if effect.shift else "no change"
