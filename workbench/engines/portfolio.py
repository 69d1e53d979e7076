"""Which workers run for each scheduling engine."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from workbench.engines.runner import Job

_ENTRIES = {
    "auto": ("cpsat", "workbench.engines.cpsat.scheduling:solve"),
    "cpsat": ("cpsat", "workbench.engines.cpsat.scheduling:solve"),
    "genetic": ("cpsat", "workbench.engines.construct:solve"),
    "list": ("cpsat", "workbench.engines.construct:solve"),
}


def scheduling_jobs(
    problem: object, engine: str, threads: int, options: Mapping[str, Any] | None = None
) -> list[Job]:
    """The jobs of ``auto``, ``cpsat``, ``genetic`` or ``list``, on at most ``threads`` cores."""
    family, entry = _ENTRIES[engine]
    return [Job(engine, family, entry, threads, options or {})]
