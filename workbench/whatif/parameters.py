"""The inputs that a sweep can vary, and how they are written."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from workbench.model.errors import InputError, Issue, refuse_choice
from workbench.whatif import changes
from workbench.whatif.changes import Change

_MOST_VALUES = 10_000

_SCALED: dict[str, Callable[[float, Any], Change]] = {
    "rate": changes.ScaleRate,
    "speed": changes.ScaleSpeed,
    "availability": changes.ScaleAvailability,
    "value": changes.ScaleValue,
    "weight": changes.Weight,
}
_WHOLE: dict[str, Callable[[int, Any], Change]] = {
    "deadline": changes.Deadline,
    "delay": changes.DelayProject,
    "capacity": changes.Capacity,
}
_SETTINGS: dict[str, Callable[[float], Change]] = {
    "caution": changes.Caution,
    "focus": changes.Focus,
    "change_cost": changes.ChangeCost,
}
_NEEDS_A_NAME = {"weight": "project", "delay": "project", "capacity": "resource"}
PARAMETERS = (*_SCALED, *_WHOLE, *_SETTINGS)


def change_for(parameter: str, value: float) -> Change:
    """``parameter`` is a kind, such as ``rate``, or a kind and a name, such as ``rate:Ana``."""
    kind, _, name = (part.strip() for part in parameter.partition(":"))
    if kind not in PARAMETERS:
        raise refuse_choice("parameter", kind, PARAMETERS)
    if kind in _NEEDS_A_NAME and not name:
        raise InputError(Issue(f"{kind} needs a {_NEEDS_A_NAME[kind]}", f"Write {kind}:NAME."))
    if kind in _SETTINGS:
        if name:
            raise InputError(Issue(f"{kind} applies to the whole study", f"Write {kind} alone."))
        return _SETTINGS[kind](value)
    if kind in _SCALED:
        return _SCALED[kind](value, name or None)
    if value != round(value):
        raise InputError(Issue(f"{kind} cannot be {value:g}", "Use whole numbers."))
    return _WHOLE[kind](round(value), name or None)


def parse_range(text: str) -> tuple[str, list[float]]:
    """``rate:Ana=0.8:1.2:5`` (first, last, count) or ``deadline=20,25,30``."""
    parameter, _, written = text.rpartition("=")
    try:
        if ":" in written:
            first, last, count = written.split(":")
            values = np.linspace(float(first), float(last), min(int(count), _MOST_VALUES + 1))
        else:
            values = np.array([float(value) for value in written.split(",")])
    except ValueError:
        values = np.zeros(0)
    if not parameter or not 0 < len(values) <= _MOST_VALUES or not np.isfinite(values).all():
        mend = f"Write it like rate:Ana=0.8:1.2:5 or deadline=20,25; at most {_MOST_VALUES} values."
        raise InputError(Issue(f'"{text}" is not a range', mend))
    return parameter, list(values.round(10).tolist())
