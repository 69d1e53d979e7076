"""Which workers run for each scheduling engine."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from workbench.engines.workers.runner import Job

_ENTRIES = {
    "auto": "workbench.engines.scheduling.search.auto:solve",
    "cpsat": "workbench.engines.scheduling.cpsat.engine:solve",
    "genetic": "workbench.engines.scheduling.search.genetic:solve",
    "list": "workbench.engines.scheduling.construct:solve",
}


def scheduling_jobs(
    problem: object, engine: str, threads: int, options: Mapping[str, Any] | None = None
) -> list[Job]:
    """The jobs of ``auto``, ``cpsat``, ``genetic`` or ``list``, on at most ``threads`` cores."""
    # One family, so that all four share a warm worker. Only auto's proofs lack a named finder.
    name = "cpsat" if engine == "auto" else engine
    return [Job(name, "cpsat", _ENTRIES[engine], threads, options or {})]
