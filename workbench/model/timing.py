"""What in a study's tables whole days cannot express."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from workbench.model.frames import blank_cells, is_blank

_FILLED = (
    ("activities", "share", "shares"),
    ("roles", "share", "shares"),
    ("roles", "activity", "teams"),
    ("activities", "done", "progress"),
    ("activities", "remaining_hours", "progress"),
    ("people", "workdays", "own weeks"),
)
_FRACTIONAL = (
    ("activities", "days"),
    ("activities", "start_part"),
    ("modes", "days"),
    ("links", "min_lag"),
    ("links", "max_lag"),
)


def needs_hours(frames: Mapping[str, pd.DataFrame]) -> tuple[str, ...]:
    """Which of shares, teams, progress, own weeks and part days the tables use."""
    found = [rule for table, name, rule in _FILLED if not blank_cells(frames[table][name]).all()]
    settings = dict(zip(frames["settings"]["key"], frames["settings"]["value"], strict=True))
    if not is_blank(settings.get("status_date")):
        found.append("progress")
    if any(
        (np.nan_to_num(frames[t][name].to_numpy(), posinf=0, neginf=0) % 1).any()
        for t, name in _FRACTIONAL
    ):
        found.append("part days")
    return tuple(dict.fromkeys(found))
