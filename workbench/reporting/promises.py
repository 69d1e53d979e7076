"""The date to promise, and the changes that make a due date likelier."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from workbench.analysis.risk import percent
from workbench.reporting.blocks import Block, Table, Text, filled
from workbench.whatif.promises import Promise


def promise_blocks(promise: Promise) -> Iterator[Block]:
    yield Text(promise.summary(), tone="note")
    day, currency = promise.risk.day, promise.risk.currency
    tables = {"Together, each on top of the one before": promise.steps, "Each alone": promise.table}
    for title, table in tables.items():
        if len(table):
            columns = {
                "change": table["action"],
                f"chance by {day(promise.due)}": table["chance"].map(percent),
                f"{promise.confidence:.0%} by": table["finish"].map(day),
                f"change in cost{f' ({currency})' * bool(currency)}": table["cost_change"],
            }
            yield Table(filled(pd.DataFrame(columns)), title)
    if promise.notes:
        yield Text(items=promise.notes)
