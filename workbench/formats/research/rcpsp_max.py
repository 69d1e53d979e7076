"""RCPSP/max: ``.sch``, with start-to-start lags that may be negative, and one or more modes."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

from workbench.formats.research.lines import Lines
from workbench.formats.research.network import Network, Tables

_BRACKETS = re.compile(r"\[([^\[\]]*)\]")


@dataclass(frozen=True)
class _Arc:
    """``lags`` has one entry for each pair of modes, the successor's changing fastest."""

    predecessor: int
    successor: int
    lags: list[int]
    line: int


def read_rcpsp_max(lines: Lines) -> Tables:
    counts = lines.wholes("the counts of activities and resources")
    if not 2 <= len(counts) <= 4:
        raise lines.error("expected the counts of activities and of each kind of resource")
    real, renewable, nonrenewable, doubly = [*counts, 0, 0][:4]
    if doubly:
        mend = "Write each as one renewable and one non-renewable resource."
        raise lines.error("doubly constrained resources are not supported", mend)
    network, resources = Network(lines), renewable + nonrenewable
    arcs: list[_Arc] = []
    mode_counts = [_take_activity(lines, network, arcs) for _ in range(real + 2)]
    days = {key: network.take_modes(key, count, resources) for key, count in mode_counts}
    if resources:
        capacities = lines.wholes("the capacities", resources)
        network.add_resources(capacities, "R" * renewable + "N" * nonrenewable)
    lines.finish(last_value="the last capacity")
    for arc in arcs:
        network.add_link(arc.predecessor, arc.successor, *_as_link(lines, arc, days), arc.line)
    return network.tables()


def _take_activity(lines: Lines, network: Network, arcs: list[_Arc]) -> tuple[int, int]:
    what = "the next activity and its successors"
    line = lines.take(what)
    numbers = [lines.whole(word, what) for word in _BRACKETS.sub(" ", line).split()]
    if len(numbers) < 3:
        raise lines.error("expected an activity, its number of modes and its number of successors")
    activity, modes, count, *successors = numbers
    brackets = _BRACKETS.findall(line)
    lines.check_count(successors, count, f"successors of activity {activity}")
    lines.check_count(brackets, count, f"lags in brackets for activity {activity}")
    network.add_activity(activity)
    for successor, bracket in zip(successors, brackets, strict=True):
        lags = [lines.whole(word, "a lag", signed=True) for word in bracket.split()]
        arcs.append(_Arc(activity, successor, lags, lines.number))
    return activity, modes


def _as_link(lines: Lines, arc: _Arc, days: Mapping[int, list[int]]) -> tuple[str, int]:
    """The link type under which an arc has the same lag in every pair of modes."""
    if arc.successor not in days:
        raise lines.error(f"there is no activity {arc.successor}", line=arc.line)
    ends = f"from {arc.predecessor} to {arc.successor}"
    own, other = days[arc.predecessor], days[arc.successor]
    if len(arc.lags) == 1:
        return "SS", arc.lags[0]
    if len(arc.lags) != len(own) * len(other):
        raise lines.error(f"expected a lag for each pair of modes {ends}", line=arc.line)
    for kind in ("SS", "FS", "SF", "FF"):
        lags = {
            lag - before * (kind[0] == "F") + after * (kind[1] == "F")
            for lag, (before, after) in zip(arc.lags, product(own, other), strict=True)
        }
        if len(lags) == 1:
            return kind, lags.pop()
    cause = f"the lag {ends} depends on the modes in a way that no link type expresses"
    raise lines.error(cause, "Give the arc one lag for all modes.", arc.line)
