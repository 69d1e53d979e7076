"""A team's throughput as a time series, and what it may close in the coming weeks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from workbench.throughput.events import bulk_days, shutdown_days

MOST_WEEKS = 104
# The log of the rate is the sum of three parts: the long run, a slow drift and a quick swing.
PERSISTENCE = np.array([1.0, 0.98, 0.8])
SPREAD = np.array([0.0, 0.35, 0.25])
NOISE_WEEKS = 6.0
NOISE_ITEMS, NOISE_SHARE = 1.5, 0.1


@dataclass(frozen=True, eq=False)
class Rate:
    """A fitted throughput, in the unit of what was closed.

    ``per_week`` is the present typical rate, in a week with ``working_days`` of work in it: the
    history's median week. ``level`` is the smoothed rate in each 7-day stretch that the fit rests
    on; the last ends on the as-of day. ``weeks`` counts those in which the team worked. ``bulk``
    masks the days that were left out as bulk closes.
    """

    per_week: float
    weeks: int
    level: np.ndarray
    bulk: np.ndarray
    working_days: float
    _state: np.ndarray
    _doubt: np.ndarray
    _noise: float

    def paths(self, weeks: int, draws: int, rng: np.random.Generator) -> np.ndarray:
        """Amounts closed in each of the coming 7-day stretches, of shape (draws, weeks)."""
        if not self.per_week:
            return np.zeros((draws, weeks))
        state = rng.multivariate_normal(self._state, self._doubt, draws).T
        steps = SPREAD * np.sqrt(1 - PERSISTENCE**2)
        logs = np.empty((weeks, draws))
        for week in range(weeks):
            state *= PERSISTENCE[:, None]
            state[1:] += steps[1:, None] * rng.standard_normal((2, draws))
            logs[week] = state.sum(axis=0)
        return rng.gamma(np.exp(logs) / self._noise, self._noise).T


def fit_rate(
    closed: np.ndarray, working: np.ndarray | None = None, *, counts: np.ndarray | None = None
) -> Rate:
    """Fit the amounts ``closed`` on each calendar day, oldest first, up to the as-of day.

    ``working`` is the share of a full team's working day that each day was. Where ``closed`` is in
    points or hours, give the items of each day as ``counts``. With no closings the rate is 0.
    """
    closed = np.asarray(closed, dtype=float)
    counts = closed if counts is None else np.asarray(counts, dtype=float)
    working = np.ones(len(closed)) if working is None else np.asarray(working, dtype=float)
    bulk = bulk_days(counts)
    closed = np.where(bulk, 0.0, closed)
    days = np.flatnonzero(closed)
    if not len(days):
        return Rate(0.0, 0, np.zeros(0), bulk, 0.0, np.zeros(3), np.zeros((3, 3)), 0.0)
    wait = (days[-1] - days[0]) / (len(days) - 1) if len(days) > 1 else 7
    weeks = min(int(np.ceil((len(closed) - 1 - days[0] + wait) / 7 - 0.5)) or 1, MOST_WEEKS)
    working_days = float(np.median(_weekly(working, weeks))) or 7.0
    seen = _weekly(working * ~(bulk | shutdown_days(closed)), weeks) / working_days
    amounts = _weekly(closed, weeks)
    seen = np.where(amounts > 0, np.maximum(seen, 0.2), seen)
    item = closed.sum() / counts[days].sum()
    mean = max(amounts.sum(), item) / seen.sum()
    both = (seen[1:] > 0.5) & (seen[:-1] > 0.5)
    rates = amounts / np.maximum(seen, 0.5)
    prior = NOISE_ITEMS * item + NOISE_SHARE * mean
    squares = np.sum(np.diff(rates)[both] ** 2) / (2 * mean)
    noise = (squares + NOISE_WEEKS * prior) / (both.sum() + NOISE_WEEKS)

    from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

    logs = np.full(weeks, np.log(mean))
    for _ in range(5):
        expected = np.exp(logs) * np.maximum(seen, 1e-6)
        model = KalmanSmoother(1, 3, design=np.ones((1, 3)), selection=np.eye(3))
        model.bind(logs + amounts / expected - 1)
        model["transition"] = np.diag(PERSISTENCE)
        model["state_cov"] = np.diag(SPREAD**2 * (1 - PERSISTENCE**2))
        model["obs_cov"] = (noise / expected)[None, None]
        model.initialize_known(np.array([np.log(mean), 0, 0]), np.diag(SPREAD**2 + [4, 0, 0]))
        fit = model.smooth()
        logs = np.minimum(fit.smoothed_state.sum(axis=0), logs + 1)
    level = np.exp(logs)
    state, doubt = fit.smoothed_state[:, -1], fit.smoothed_state_cov[:, :, -1]
    used = int(np.count_nonzero(seen))
    return Rate(float(level[-1]), used, level, bulk, working_days, state, doubt, float(noise))


def _weekly(daily: np.ndarray, weeks: int) -> np.ndarray:
    """Totals of the last ``weeks`` 7-day stretches, so that none is a part week."""
    padded = np.concatenate([np.zeros(max(7 * weeks - len(daily), 0)), daily[-7 * weeks :]])
    return np.asarray(padded.reshape(weeks, 7).sum(axis=1))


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
