"""Days of a tracker's history that are events, and say nothing about the team's usual pace."""

from __future__ import annotations

import numpy as np

SMALLEST_BULK = 15
BULK_RATIO = 3.0
YEAR = 364
# A big day is a habit if it has a peer for each four months of history around it, up to three.
DAYS_A_PEER, MOST_PEERS = 120, 3
SHORTEST_SHUTDOWN, LONGEST_SHUTDOWN = 11, 24
DAYS_BEFORE_NEW_YEAR, DAYS_FROM_NEW_YEAR = 10, 3
# Real teams keep half their pace over the year's end. That weighs as much as five items.
USUAL_YEAR_END, YEAR_END_ITEMS = 0.5, 5.0
DAYS_AROUND = 42
_WEEKS_NEARBY = 7 * np.array([-4, -3, -2, -1, 1, 2, 3, 4])


def bulk_days(counts: np.ndarray) -> np.ndarray:
    """A mask over daily counts of items: the days that are a bulk close or an import.

    Such a day is several times the size of the team's other big days in the year on either side.
    So a sprint's last day, or a regular release, is kept: it has peers.
    """
    counts = np.asarray(counts, dtype=float)
    bulk = np.zeros(len(counts), dtype=bool)
    # Most of a busy team's days have their peers on the same day of the weeks nearby.
    nearby = np.pad(counts, 28)[np.arange(len(counts))[:, None] + _WEEKS_NEARBY + 28]
    peer = np.sort(nearby)[:, -MOST_PEERS]
    for day in np.flatnonzero((counts >= SMALLEST_BULK) & (counts > BULK_RATIO * peer)).tolist():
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


def at_year_end(days: np.ndarray) -> np.ndarray:
    """A mask over days, numbered since 1970: those from 22 December to 3 January."""
    later = (days + DAYS_BEFORE_NEW_YEAR).astype("datetime64[D]")
    into_year = (later - later.astype("datetime64[Y]")).astype(int)
    return np.asarray(into_year < DAYS_BEFORE_NEW_YEAR + DAYS_FROM_NEW_YEAR)


def year_end_pace(counts: np.ndarray, working: np.ndarray, year_end: np.ndarray) -> float:
    """The share of its pace in the weeks around that a team keeps on the ``year_end`` days."""
    near = np.convolve(year_end, np.ones(2 * DAYS_AROUND + 1))[DAYS_AROUND:-DAYS_AROUND] > 0
    around, worked = near & ~year_end, year_end & (working > 0)
    expected = working[worked].sum() * counts[around].sum() / max(working[around].sum(), 1)
    kept = (counts[worked].sum() + USUAL_YEAR_END * YEAR_END_ITEMS) / (expected + YEAR_END_ITEMS)
    return min(float(kept), 1.0)
