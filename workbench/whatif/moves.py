"""How much of a saving the first few reassignments give."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from html import escape
from typing import Any

import pandas as pd

from workbench.analysis.comparison import compared
from workbench.model.plan import Plan, money
from workbench.whatif.resolving import Resolver

MOST_OF_IT = 0.7
_COLUMNS = ("moves", "saving", "percent", "share", "proven")
_SHORTEST_SOLVE = 0.5


@dataclass(frozen=True, repr=False, eq=False)
class MovesCurve:
    """The best plan found under each limit on reassignments.

    Attributes
    ----------
    table
        For each limit, ``moves``: the ``saving`` in money and in ``percent`` of the current plan,
        its ``share`` of the whole saving from 0 to 1, and whether it is ``proven`` best.
    plans
        The plan for each row.
    """

    table: pd.DataFrame
    plans: Mapping[int, Plan]
    currency: str = ""

    @property
    def best_few(self) -> int | None:
        """The fewest moves found to give 70% of the saving; None if that takes them all."""
        enough = self.table["moves"][:-1][self.table["share"][:-1] >= MOST_OF_IT - 1e-9]
        return int(enough.iloc[0]) if len(enough) else None

    def summary(self) -> str:
        """What the best few moves give; blank where there is no such few."""
        if (few := self.best_few) is None:
            return ""
        row, everything = self.table.set_index("moves").loc[few], self.table["moves"].iloc[-1]
        moves = "One move gives" if few == 1 else f"{few:,} moves give"
        return (
            f"{moves} {row['share']:.0%} of the saving, {money(row['saving'], self.currency)}; "
            f"all of it takes {everything:,}."
        )

    def __repr__(self) -> str:
        return f"<MovesCurve: {self.summary() or f'{len(self.table)} limits'}>"

    def _repr_html_(self) -> str:
        return (
            f"<div><b>{escape(self.summary())}</b>{self.table.round(2).to_html(index=False)}</div>"
        )


def saving_by_moves(plan: Plan, *, seconds: float = 3.0, **options: Any) -> MovesCurve:
    """Solves an ``allocate`` plan's study again under several values of ``max_changes``.

    It looks first for the fewest moves that give 70% of the saving, then fills in the curve until
    ``seconds`` have passed. A limit with no plan has no row, and the table is empty where the plan
    saves nothing. ``options`` are those of ``Resolver``.
    """
    currency = plan.study.settings.currency
    baseline, saving, everything = _figures(plan) if plan.question == "allocate" else (0, 0, 0)
    if saving <= 1e-6 or not everything:
        return MovesCurve(pd.DataFrame(columns=list(_COLUMNS)), {}, currency)
    end, resolve = time.monotonic() + seconds, Resolver(plan.study, "allocate", **options)
    plans, savings = {everything: plan}, {everything: saving}
    tried = {everything}

    def solve(most: int) -> None:
        left = end - time.monotonic()
        if most in tried or left <= 0 or resolve.cancelled:
            return
        tried.add(most)
        limit = min(max(left / 3, _SHORTEST_SOLVE), resolve.request.time_limit)
        found = resolve(plan.study.with_settings(max_changes=most), time_limit=limit)
        if found.found:
            plans[most], savings[most] = found, _figures(found, plan)[1]

    too_few, enough = 0, everything
    while enough - too_few > 1:
        solve(middle := (too_few + enough) // 2)
        if middle not in tried:
            break
        if savings.get(middle, 0) >= (MOST_OF_IT - 1e-9) * saving:
            enough = middle
        else:
            too_few = middle
    for most in (0, 1, enough // 2, (3 * everything) // 4, enough // 4):
        solve(min(most, everything))

    rows, best = [], None
    for most in sorted(plans):
        proven = plans[most].status == "optimal"
        # A plan with fewer moves also keeps this limit, and a solve cut short may have missed it.
        if best is not None and not proven and most < everything and savings[best] > savings[most]:
            plans[most], savings[most] = plans[best], savings[best]
        best, saved = most, savings[most]
        rows.append((most, saved, 100 * saved / baseline, saved / saving, proven))
    table = pd.DataFrame(rows, columns=list(_COLUMNS))
    return MovesCurve(table, dict(sorted(plans.items())), currency)


def _figures(plan: Plan, like: Plan | None = None) -> tuple[float, float, int]:
    """The current plan's cost, the saving and the moves, under the study of the plan ``like``."""
    rows = compared(replace(plan, study=like.study) if like else plan)
    baseline = sum(row.before.cost for row in rows)
    saving = round(baseline - sum(row.after.cost for row in rows), 6) + 0.0
    return baseline, saving, len({row.activity.id for row in rows if row.moved})
