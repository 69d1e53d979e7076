"""What a user may say of a file that can be read in two ways, and the day to read it as of."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass

from workbench.formats.sheets import durations
from workbench.formats.sheets.ambiguity import AmbiguousDateOrder, AmbiguousDecimal, AmbiguousUnit
from workbench.model.days import parse_date
from workbench.model.errors import refuse_choice


@dataclass(frozen=True)
class Options:
    date_order: str | None = None
    decimal: str | None = None
    unit: str | None = None
    encoding: str | None = None
    as_of: dt.date | None = None

    @classmethod
    def checked(
        cls,
        date_order: str | None = None,
        decimal: str | None = None,
        unit: str | None = None,
        encoding: str | None = None,
        as_of: dt.date | str | None = None,
    ) -> Options:
        order = date_order.lower() if date_order else None
        mark = {".": "point", ",": "comma"}.get(decimal, decimal.lower()) if decimal else None
        if order and order not in AmbiguousDateOrder.choices:
            raise refuse_choice("date order", order, AmbiguousDateOrder.choices)
        if mark and mark not in AmbiguousDecimal.choices:
            raise refuse_choice("decimal mark", mark, AmbiguousDecimal.choices)
        if unit and not durations.unit_named(unit):
            raise refuse_choice("unit", unit, AmbiguousUnit.choices)
        day = parse_date(as_of, "as-of day") if as_of else None
        return cls(order, mark, durations.unit_named(unit or ""), encoding, day)
