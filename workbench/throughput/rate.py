"""A team's throughput as a time series, and what it may close in the coming weeks.

Weeks are counted back from the as-of day, so none is a part week, and they begin with the work
that led to the first closing. Bulk closes and shutdowns count as time that was not seen.
The days around the new year count for the share of its pace that the team keeps on them.

The log of each week's closings, plus a small offset that admits empty weeks, is the sum of a
long-run level, a slow drift, a quick swing and noise. Drift and swing die away, so the doubt grows
for a year or two and then no further. statsmodels' Kalman smoother estimates the parts. Logs keep
a big week from dragging the level, but they understate a lumpy team, so the level is then scaled
until it adds up to what was closed.

Two years of weeks are too few to estimate each part's variance. Their proportions are fixed, and
one figure sets their size: the team's volatility, from how much each four weeks' total has lately
differed from the one before. For the drift, longer totals are tried too, in which longer sprints
and regular releases cancel out. The volatility is shrunk to that of real teams of the same size,
which alone sets the band where the history is thin.

A path draws the present state, lets it drift, and draws each week's amount from a gamma
distribution around it. ``benchmarks/throughput.py`` scores the result on real trackers.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from workbench.throughput.events import at_year_end, bulk_days, shutdown_days, year_end_pace

MOST_WEEKS = 104
# The long run, the drift and the swing: what each keeps from one week to the next, and its
# variance as a multiple of the volatility.
PERSISTENCE = np.array([1.0, 0.99, 0.6])
VARIANCE = np.array([0.0, 1.0, 0.16])
LONG_RUN_VARIANCE = 4.0  # Before the history is seen: next to nothing is assumed.
NOISE = 2.2  # A coming week's variance, relative to the squared rate and the volatility.
MOST_DRIFT = 1.0  # Volatility above this is the chance of small numbers, and moves no level.
SPANS = (4, 6, 13)  # Weeks that hold whole sprints of two or three weeks, months and quarters.
OFFSET_ITEMS, OFFSET_SHARE = 1.0, 0.15
# Real teams have a volatility of about 0.1 + 3 / (items a week). That weighs as much as ten weeks.
USUAL_VOLATILITY, USUAL_ITEMS, USUAL_WEEKS = 0.1, 3.0, 10.0
UNSEEN_VOLATILITY = 0.1  # A steady week may be luck. This doubt is shared among the weeks seen.
# Half-lives in weeks, of what counts as lately and of the scaling from logs to totals.
RECENT_WEEKS, SCALING_WEEKS = 13.0, 52.0


@dataclass(frozen=True, eq=False)
class Rate:
    """A fitted throughput, in the unit of what was closed.

    ``per_week`` is the present typical rate, in a week with ``working_days`` of work in it: the
    history's median week. ``level`` is the smoothed rate in each 7-day stretch that the fit rests
    on; the last ends on the as-of day. ``weeks`` counts those in which the team worked. ``bulk``
    masks the days that were left out as bulk closes. ``year_end`` is the share of the rate that is
    kept around the new year.
    """

    per_week: float
    weeks: int
    level: np.ndarray
    bulk: np.ndarray
    working_days: float
    _state: np.ndarray
    _state_covariance: np.ndarray
    _drift: float
    _noise: float
    year_end: float = 1.0

    def paths(self, weeks: int, draws: int, rng: np.random.Generator) -> np.ndarray:
        """Amounts closed in each of the coming 7-day stretches, of shape (draws, weeks)."""
        if not self.per_week:
            return np.zeros((draws, weeks))
        state = rng.multivariate_normal(self._state, self._state_covariance, draws, method="eigh").T
        steps = np.sqrt(self._drift * VARIANCE * (1 - PERSISTENCE**2))
        logs = np.empty((weeks, draws))
        for week in range(weeks):
            state *= PERSISTENCE[:, None]
            state[1:] += steps[1:, None] * rng.standard_normal((2, draws))
            logs[week] = state.sum(axis=0)
        shapes = np.exp(logs - self._state.sum()) / self._noise
        return np.transpose(rng.gamma(shapes, self._noise * self.per_week))


def fit_rate(
    closed: np.ndarray,
    working: np.ndarray | None = None,
    *,
    counts: np.ndarray | None = None,
    today: int | None = None,
) -> Rate:
    """Fit the amounts ``closed`` on each calendar day, oldest first, up to the as-of day.

    ``working`` is the share of a full team's working day that each day was. Where ``closed`` is in
    points or hours, give the items of each day as ``counts``. ``today`` is the as-of day's number
    since 1970, which places the new year. With no closings in the last two years the rate is 0.
    """
    closed = np.asarray(closed, dtype=float)
    counts = closed if counts is None else np.asarray(counts, dtype=float)
    bulk = bulk_days(counts)
    closed, counts = closed * ~bulk, counts * ~bulk
    if not closed[-7 * MOST_WEEKS :].any():
        return Rate(0.0, 0, np.zeros(0), bulk, 0.0, np.zeros(3), np.zeros((3, 3)), 0.0, 0.0)

    weeks = _weeks_at_work(closed)
    if working is None or not np.any(working[-7 * weeks :]):
        working = np.ones(len(closed))
    # The work that led to the first closings may have been done before the first day given.
    earlier = float(np.mean(working[-7 * weeks :]))
    worked = _weekly(working, weeks, earlier)
    working_days = float(np.median(worked[worked > 0]))
    pace, year_end = np.ones(len(closed)), 1.0
    if today is not None:
        quiet = at_year_end(today - np.arange(len(closed))[::-1])
        year_end = year_end_pace(*(x[-7 * weeks :] for x in (counts, working * ~bulk, quiet)))
        pace[quiet] = year_end
    pace[bulk | shutdown_days(counts)] = 0
    unseen = _weekly(working * (1 - pace), weeks)
    item = closed.sum() / counts.sum()
    items = _weekly(closed, weeks) / item
    # Whatever the calendar says, a week with closings held at least a day's work.
    seen = np.maximum((worked - unseen) / working_days, 0.2 * (items > 0))

    series = _Series(items, seen)
    # Lumps that come regularly cancel out over a span that they fit, and are no drift.
    spans = [span for span in SPANS if span == SPANS[0] or 3 * span <= weeks]
    drift = min(MOST_DRIFT, *map(series.volatility, spans))
    level, state, covariance = series.smooth(drift)
    return Rate(
        per_week=float(item * level[-1]),
        weeks=int(np.count_nonzero(seen)),
        level=item * level,
        bulk=bulk,
        working_days=working_days,
        _state=state,
        _state_covariance=covariance,
        _drift=drift,
        _noise=NOISE * series.volatility(SPANS[0]),
        year_end=year_end,
    )


def _weeks_at_work(closed: np.ndarray) -> int:
    """The weeks since one usual wait before the first closing, such as that sprint's first day."""
    days = np.flatnonzero(closed)
    since = len(closed) - 1 - days[0]
    wait = max(np.mean(np.diff(days)), 7) if len(days) > 1 else 7
    return min(int((since + wait) // 7), MOST_WEEKS)


def _weekly(daily: np.ndarray, weeks: int, earlier: float = 0.0) -> np.ndarray:
    """Totals of the last 7-day stretches, with ``earlier`` for each day before the first."""
    padded = np.concatenate([np.full(7 * weeks, earlier), daily])[-7 * weeks :]
    return np.asarray(padded.reshape(weeks, 7).sum(axis=1))


class _Series:
    """The ``items`` closed in each week, of which the share ``seen`` was worked."""

    def __init__(self, items: np.ndarray, seen: np.ndarray) -> None:
        self.items, self.seen = items, seen
        recent = _weights(len(items), RECENT_WEEKS)
        mean = float((recent @ items + 0.5) / (recent @ seen))
        self.offset = OFFSET_ITEMS + OFFSET_SHARE * mean
        self.usual_volatility = USUAL_VOLATILITY + USUAL_ITEMS / mean

    def volatility(self, span: int) -> float:
        """The variance of a week's log, judged from changes between totals of ``span`` weeks."""
        totals, worked = (np.convolve(x, np.ones(span), "valid") for x in (self.items, self.seen))
        logs = np.log(totals / np.where(worked > span / 2, worked, np.nan) + self.offset)
        changes = logs[span:] - logs[:-span]
        known = np.isfinite(changes)
        if not known.any():
            return self.usual_volatility
        weights = _weights(len(changes), RECENT_WEEKS)[known]
        own = (weights @ changes[known] ** 2 * span / 2 + UNSEEN_VOLATILITY) / weights.sum()
        trust = weights.sum() / (weights.sum() + USUAL_WEEKS)
        return float(own**trust * self.usual_volatility ** (1 - trust))

    def smooth(self, drift: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The level in each week, and the last week's state with its covariance."""
        # Imported late and narrowly: it takes two seconds, and the ready-made models take three.
        from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

        shares = np.where(self.seen > 0, self.seen, np.nan)
        logs = np.log(self.items / shares + self.offset)
        model = KalmanSmoother(1, 3, design=np.ones((1, 3)), selection=np.eye(3))
        model.bind(logs)
        model["transition"] = np.diag(PERSISTENCE)
        model["state_cov"] = np.diag(drift * VARIANCE * (1 - PERSISTENCE**2))
        # Single weeks set the noise here, so the level does not rise and fall with each sprint.
        model["obs_cov"] = (self.volatility(1) / np.nan_to_num(shares, nan=1))[None, None]
        start = np.array([np.nanmean(logs), 0, 0])
        model.initialize_known(start, np.diag([LONG_RUN_VARIANCE, *drift * VARIANCE[1:]]))
        fit = model.smooth()

        # A fifth of the offset stays, so that a silent team's level is low but never nil.
        level = np.maximum(np.exp(fit.smoothed_state.sum(axis=0)), self.offset) - 0.8 * self.offset
        weights = _weights(len(logs), SCALING_WEEKS)
        level *= (weights @ self.items) / (weights @ (level * self.seen))
        return level, fit.smoothed_state[:, -1], fit.smoothed_state_cov[:, :, -1]


def _weights(weeks: int, half_life: float) -> np.ndarray:
    return np.asarray(0.5 ** (np.arange(weeks)[::-1] / half_life))


def time_to(paths: np.ndarray, amount: float | np.ndarray) -> np.ndarray:
    """The fractional weeks in which each path closes ``amount``, or inf if it never does.

    ``amount`` is one number, or one for each path.
    """
    amounts = np.broadcast_to(amount, len(paths))
    totals = np.cumsum(paths, axis=1)
    whole = np.sum(totals < amounts[:, None], axis=1)
    times = np.where(amounts > 0, np.inf, 0.0)
    rows = np.flatnonzero((whole < paths.shape[1]) & (amounts > 0))
    last = whole[rows]
    times[rows] = last + 1 - (totals[rows, last] - amounts[rows]) / paths[rows, last]
    return times
