"""PSPLIB and MMLIB: ``.sm`` and ``.mm``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from workbench.formats.research.lines import Lines
from workbench.formats.research.network import Network, Tables


def read_psplib(lines: Lines) -> Tables:
    header = lines.until("PRECEDENCE RELATIONS")
    if lines.stated(header, "doubly constrained"):
        mend = "Write each as one renewable and one non-renewable resource."
        raise lines.error("doubly constrained resources are not supported", mend)
    resources = lines.required(header, "renewable") + (lines.stated(header, "nonrenewable") or 0)
    jobs, release = lines.required(header, "jobs"), _release(lines, header)
    network = Network(lines)
    lines.heading("jobnr")
    mode_counts = [_take_job(lines, network, release) for _ in range(jobs)]
    lines.heading("REQUESTS/DURATIONS")
    lines.heading("jobnr")
    for job, count in mode_counts:
        network.take_modes(job, count, resources)
    lines.heading("RESOURCE AVAILABILITIES")
    if resources:
        kinds = re.findall(r"([RN])\s*\d+", lines.take("the resource names").upper())
        lines.check_count(kinds, resources, "resource names")
        network.add_resources(lines.wholes("the capacities", resources), kinds)
    lines.finish(last_value="the last capacity")
    return network.tables()


def _release(lines: Lines, header: Sequence[tuple[int, str]]) -> int:
    for (_, names), (number, values) in pairwise(header):
        if names.casefold().startswith("pronr") and len(values.split()) > 2:
            return lines.whole(values.split()[2], "the release date", line=number)
    return 0


def _take_job(lines: Lines, network: Network, release: int) -> tuple[int, int]:
    numbers = lines.wholes("the next job and its successors")
    if len(numbers) < 3:
        raise lines.error("expected a job, its number of modes and its number of successors")
    job, modes, count, *successors = numbers
    # Some generators write a 0 where the last job has no successor.
    successors = [successor for successor in successors if successor]
    lines.check_count(successors, count, f"successors of job {job}")
    network.add_activity(job, not_before=release + 1 if release else None)
    for successor in successors:
        network.add_link(job, successor)
    return job, modes
