"""Saying which hours of the timesheets were taken as leave or overhead."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from workbench.model.naming_work import listed
from workbench.model.time_kinds import TimeKind, parse_count_as

_TAKEN_AS = {
    TimeKind.LEAVE: "Taken as leave, on which people are away",
    TimeKind.OVERHEAD: "Taken as meetings, support or administration, which a plan cannot use",
    TimeKind.WORK: "Taken as work like the plan's own",
}


def kind_notes(rows: pd.DataFrame, count_as: str = "") -> Iterator[str]:
    """For timesheets with their kinds."""
    labelled = rows[rows["label"] != ""]
    said = []
    for kind, taken_as in _TAKEN_AS.items():
        hours = labelled[labelled["kind"] == kind].groupby("label")["hours"].sum()
        names = [f'"{name}" {h:,.0f} h' for name, h in hours.sort_values(ascending=False).items()]
        if names:
            total = f", {hours.sum():,.0f} h in all" if len(names) > 1 else ""
            said.append(f"{taken_as}: {listed(names)}{total}.")
    if said:
        yield f"{' '.join(said)} To correct one, set count_as to NAME=work, leave or overhead."
    used = {label.casefold() for label in labelled["label"].unique()}
    if unused := [f'"{name}"' for name in parse_count_as(count_as) if name not in used]:
        yield f"count_as changes nothing for {listed(unused)}: check the timesheets' spelling."
