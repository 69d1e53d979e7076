"""Checks on links: cycles, lags that cross, and fixed dates that break one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from workbench.model.errors import Issue
from workbench.model.records import Link, Span

_MOST_CYCLES = 20


def crossed_lags(links: Sequence[Link]) -> Iterator[Issue]:
    for link in links:
        if link.most is not None and link.most < link.least:
            cause = f"max_lag {link.most:g} is below min_lag {link.least:g}"
            yield Issue(cause, "Raise max_lag, or leave it blank.", "links", link.row, "max_lag")


def cycles(links: Sequence[Link]) -> Iterator[Issue]:
    """Chains of links by which an activity would wait for itself.

    Leads may close a loop, and so may links that only tie starts or finishes together; both are
    how research files and planners write "at most so long after".
    """
    Event = tuple[str, bool]
    waits_for: defaultdict[Event, dict[Event, Link | None]] = defaultdict(dict)
    for link in links:
        if link.least >= 0:
            after = (link.successor, link.to_finish)
            waits_for[after][link.predecessor, link.from_finish] = link
    for name in dict.fromkeys(n for link in links for n in (link.predecessor, link.successor)):
        waits_for[name, True].setdefault((name, False), None)
    found = 0
    while found < _MOST_CYCLES:
        try:
            TopologicalSorter(waits_for).prepare()
            return
        except CycleError as error:
            steps = list(pairwise(error.args[1]))
        chain = [waits_for[after][before] for before, after in steps]
        ring = [link for link in chain if link]
        last = max(ring, key=lambda link: link.row)
        del waits_for[last.successor, last.to_finish][last.predecessor, last.from_finish]
        if any(link is None or link.min_lag > 0 for link in chain):
            found += 1
            path = " -> ".join([ring[0].predecessor, *(link.successor for link in ring)])
            rows = ", ".join(str(row) for row in sorted(link.row for link in ring))
            mend = f"Delete or reverse one of the links in rows {rows}."
            yield Issue(f"the links form a cycle: {path}", mend, "links", last.row)


def broken_by_dates(links: Sequence[Link], spans: Mapping[str, Span]) -> Iterator[Issue]:
    """Links that activities on the given fixed dates do not keep."""
    for link in links:
        if link.predecessor not in spans or link.successor not in spans:
            continue
        gap = spans[link.successor][link.to_finish] - spans[link.predecessor][link.from_finish]
        if gap < link.min_lag:
            shift, direction = link.min_lag - gap, "later"
        elif link.max_lag is not None and gap > link.max_lag:
            shift, direction = gap - link.max_lag, "earlier"
        else:
            continue
        cause = (
            f'the fixed dates of "{link.predecessor}" and "{link.successor}" '
            f"break their {link.type} link"
        )
        mend = (
            f'Start "{link.successor}" {shift} working day{"s" * (shift != 1)} {direction}, '
            "change the lag, or let the schedule question move the dates."
        )
        yield Issue(cause, mend, "links", link.row)
