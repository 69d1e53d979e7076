"""When it will ship: each version, sprint and epic, the burn-up, and the flow behind them."""

from __future__ import annotations

from collections.abc import Iterator

from workbench import charts
from workbench.analysis.flows import flow
from workbench.analysis.risk import Risk
from workbench.model.plan import Plan
from workbench.reporting.blocks import Block, Table, Text
from workbench.reporting.flow_words import deliveries, next_release

_MOST_ROWS = 12


def has_delivery(plan: Plan, odds: Risk) -> bool:
    return bool(odds.record and not odds.basis.lack) or any(deliveries(plan, odds))


def delivery(plan: Plan, odds: Risk) -> Iterator[Block]:
    for title, table in deliveries(plan, odds):
        yield Table(table, title, most_rows=_MOST_ROWS)
    if odds.record and not odds.basis.lack:
        release = next_release(odds)
        yield charts.scope(plan, odds, None if release is None else release["version"])


def flow_of_plan(plan: Plan, odds: Risk) -> Iterator[Block]:
    found = flow(plan.study)
    yield Text(found.summary())
    yield charts.throughput(found)
    if next_release(odds) is not None and not odds.basis.lack:
        yield charts.scope(plan, odds)
    if odds.record and odds.record.trials:
        yield Text(
            "Each trial rewinds the export, gives an 80% date for so many of the issues that were "
            "open then, and compares it with the days that they took.",
            title="Track record",
        )
        names = {"days_p80": "80% within, working days", "days_taken": "days taken"}
        table = odds.record.table.rename(columns=names)
        yield Table(
            table if table["team"].any() else table.drop(columns="team"), most_rows=_MOST_ROWS
        )
