"""Several timesheets as one, with one spelling for each name and no booking twice."""

from __future__ import annotations

import numpy as np
import pandas as pd

from workbench.formats.sheets import names
from workbench.formats.timesheets import overlap
from workbench.formats.timesheets.ingested import SKIPPED, Ingested
from workbench.model.errors import InputError, Issue
from workbench.model.frames import conform
from workbench.model.notes import Note


def merged(parts: list[Ingested], labels: list[str], notes: list[Note]) -> Ingested:
    frames = [conform("timesheets", part.table) for part in parts]
    table = frames[0] if len(frames) == 1 else pd.concat(frames, ignore_index=True)
    if not len(table):
        raise InputError(Issue("it has no timesheet rows", file=labels[0]))
    names.unify_lists(table, "skill", notes)
    for column, plural in (("person", "people"), ("skill", "skills")):
        spelt = names.unify([table], column, notes)
        notes += names.near_matches(spelt, plural)
    names.unify([table], "project", notes)
    skipped = [part.skipped for part in parts]
    if len(parts) > 1:
        table, repeated = _without_overlap(table, parts, labels, notes)
        skipped.append(repeated)
    columns = {role: header for part in parts[::-1] for role, header in part.columns.items()}
    account = pd.concat(skipped, ignore_index=True).astype({"row": int})
    unused = dict.fromkeys(header for part in parts for header in part.unused_columns)
    return Ingested(table, columns, account, tuple(dict.fromkeys(notes)), tuple(unused))


def _without_overlap(
    table: pd.DataFrame, parts: list[Ingested], labels: list[str], notes: list[Note]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    source = np.repeat(np.arange(len(parts)), [len(part.table) for part in parts])
    rows = np.concatenate([part.table.index for part in parts])
    table = table.assign(source=source)
    notes += overlap.shared_periods(table, labels)
    repeats = overlap.repeats(table)
    # Without a date, a like row may well be other work.
    undated = table["date"].isna().to_numpy()[repeats.index]
    if undated.any():
        notes.append(
            Note(
                "undated-repeats",
                f"{undated.sum():,} rows without a date equal rows of an earlier file. They are "
                "kept; if the files overlap, remove them.",
            )
        )
    repeats = repeats[~undated]
    repeated = [
        (labels[source[copy]], rows[copy], f"it repeats row {rows[at]} of {labels[source[at]]}")
        for copy, at in repeats.items()
    ]
    kept = table.drop(index=repeats.index, columns=["source", "clock"])
    return conform("timesheets", kept), pd.DataFrame(repeated, columns=SKIPPED)
