"""Days of a tracker's history that are events, and say nothing about the team's pace."""

from __future__ import annotations

import numpy as np

SMALLEST_BULK = 15
BULK_RATIO = 3.0
YEAR = 364
# A big day is a habit if it has a peer for each four months of history around it, up to three.
DAYS_A_PEER, MOST_PEERS = 120, 3
SHORTEST_SHUTDOWN, LONGEST_SHUTDOWN = 11, 24


def bulk_days(counts: np.ndarray) -> np.ndarray:
    """A mask over daily counts of items: the days that are a bulk close or an import.

    Such a day is several times the size of the team's other big days in the year on either side.
    So a sprint's last day, or a regular release, is kept: it has peers.
    """
    counts = np.asarray(counts, dtype=float)
    bulk = np.zeros(len(counts), dtype=bool)
    for day in np.flatnonzero(counts >= SMALLEST_BULK).tolist():
        bulk[day] = counts[day] > BULK_RATIO * _usual_peak(counts, day)
    return bulk


def _usual_peak(counts: np.ndarray, day: int) -> float:
    """The size that a week's biggest day reaches time and again, away from ``day``'s own week."""
    sides = counts[max(day - YEAR, 0) : max(day - 6, 0)][::-1], counts[day + 7 : day + YEAR + 1]
    peaks = np.concatenate([np.maximum.reduceat(s, np.arange(0, len(s), 7)) for s in sides])
    peaks = np.sort(peaks[peaks > 0])[::-1]
    if not len(peaks):
        return 0.0
    peers = np.clip(sum(map(len, sides)) // DAYS_A_PEER, 1, min(MOST_PEERS, len(peaks)))
    return float(peaks[peers - 1])


def shutdown_days(closed: np.ndarray) -> np.ndarray:
    """A mask over daily amounts: silences of two or three weeks, in a team that is seldom silent.

    A longer silence is taken as a slump. Of a shutdown, the team's usual wait between closings is
    not marked, since that would have passed anyway.
    """
    days = np.flatnonzero(closed)
    shut = np.zeros(len(closed), dtype=bool)
    if len(days) < 2:
        return shut
    waits = np.diff(days, append=len(closed))
    long_wait = np.quantile(waits[:-1], 0.9, method="higher")
    rare = (waits >= max(SHORTEST_SHUTDOWN, 3 * long_wait)) & (waits <= LONGEST_SHUTDOWN)
    for day, wait in zip(days[rare], waits[rare], strict=True):
        shut[day + long_wait : day + wait] = True
    return shut
