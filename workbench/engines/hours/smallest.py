"""A problem of one task, whose arrays have the types that the kernels are compiled for."""

from __future__ import annotations

from dataclasses import fields
from typing import Any

import numpy as np

from workbench.engines.hours.problem import Aim, HoursProblem

_TYPES = {"Ints": np.int64, "Floats": np.float64, "Flags": np.bool_}
_ONE_TASK = (
    "mode_length",
    "mode_cost",
    "release",
    "latest_start",
    "earliest_end",
    "deadline",
    "pinned",
    "planned",
    "urgency",
)


def smallest_problem() -> HoursProblem:
    sizes = dict.fromkeys(("candidate_first", "away_first", "group_first", *_ONE_TASK), 1)
    sizes |= {"use_first": 2, "seat_first": 2}
    values: dict[str, Any] = {
        field.name: np.zeros(sizes.get(field.name, 0), _TYPES[kind])
        if (kind := str(field.type)) in _TYPES
        else 0
        for field in fields(HoursProblem)
    }
    values |= {
        "aim": Aim.FINISH,
        "day": 1,
        "mode_first": np.arange(2),
        "lags": np.zeros((0, 5), np.int64),
    }
    return HoursProblem(**values)
