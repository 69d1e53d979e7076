"""The track record: a history is rewound, and our 80% dates are held against what happened."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from workbench.throughput.history import History, as_date
from workbench.throughput.queue import PATHS, Queue
from workbench.throughput.rate import time_to

FEWEST_CLOSINGS, FEWEST_WEEKS = 8, 4
"""A shorter history is too thin to tell."""
FEWEST_TRIALS = 6

_STEP_DAYS, _STEPS = 28, 13
_WEEKS_AHEAD = (2, 6, 13)
_MOST_TEAMS = 4
_DRAWS = 200
_SURE = 0.8
_POOR = 0.65
_WIDEST = 1.5


class Trial(NamedTuple):
    """One 80% date, in working days from ``day``. Work that is still open ``took`` forever."""

    day: int
    team: str
    items: int
    promised: float
    took: float
    elapsed: float

    @property
    def held(self) -> bool:
        return self.took <= self.promised


@dataclass(frozen=True, eq=False)
class Record:
    """``trials`` are the dates that have passed, for the ``subject`` of the sentence."""

    trials: tuple[Trial, ...]
    subject: str

    @property
    def held(self) -> int:
        return sum(trial.held for trial in self.trials)

    @property
    def is_telling(self) -> bool:
        return len(self.trials) >= FEWEST_TRIALS

    @property
    def share(self) -> float | None:
        """Of the 80% dates that held; None where there are too few to tell."""
        return self.held / len(self.trials) if self.is_telling else None

    @cached_property
    def widening(self) -> float:
        """After a poor record, a log spread that would have made four dates in five hold."""
        if self.share is None or self.share >= _POOR:
            return 0.0
        late = [np.log(max(min(t.took, t.elapsed + 1), 1) / t.promised) for t in self.trials]
        return min(max(float(np.quantile(late, _SURE)), 0) / NormalDist().inv_cdf(_SURE), _WIDEST)

    def widened(self, days: np.ndarray, scores: np.ndarray) -> np.ndarray:
        """Drawn times, where ``scores`` are normal and higher in the slower draws."""
        return np.asarray(days * np.exp(self.widening * scores))

    def summary(self) -> str:
        if self.share is None:
            return "The history is too short to test our dates on, so they have no track record."
        days = len({trial.day for trial in self.trials})
        widened = ", so today's band has been widened" if self.widening else ""
        return (
            f"Tried on {days} past days of this export, our 80% dates for {self.subject} would "
            f"have held {self.held} times in {len(self.trials)} ({self.share:.0%}){widened}."
        )

    @property
    def table(self) -> pd.DataFrame:
        """A row for each date that was tried. ``days_taken`` is blank for work still open."""
        rows = [
            (as_date(t.day), t.team, t.items, t.promised, t.took if t.took < np.inf else None)
            for t in self.trials
        ]
        table = pd.DataFrame(rows, columns=["as_of", "team", "items", "days_p80", "days_taken"])
        return table.assign(held=[trial.held for trial in self.trials])

    def to_dict(self) -> dict[str, Any]:
        counts = {"trials": len(self.trials), "held": self.held, "p80_met": self.share}
        return counts | {"widened": self.widening > 0, "summary": self.summary()}

    def __repr__(self) -> str:
        return f"<Record: {self.summary()}>"


def shortfall(history: History) -> str:
    """Why a history is too thin to tell; blank if it is not."""
    closed = history.closed[history.done]
    counts = (
        (len(closed), FEWEST_CLOSINGS, "closings"),
        (len(np.unique(closed // 7)), FEWEST_WEEKS, "weeks with a closing"),
    )
    short = [f"{has} of the {needs} {what}" for has, needs, what in counts if has < needs]
    return f"the history has only {' and '.join(short)} that are needed" if short else ""


def is_thin(history: History) -> bool:
    return bool(shortfall(history))


def slowness(days: np.ndarray) -> np.ndarray:
    """Normal scores in the order of some drawn times."""
    from scipy.special import ndtri

    return np.asarray(ndtri((np.argsort(np.argsort(days)) + 0.5) / len(days)))


def track_record(history: History) -> Record:
    """For each team's open work, as usual. Where too little can be tried, for any closings."""
    teams = list(history.teams.items())[:_MOST_TEAMS] if history.knows_openings else []
    trials = (trial for team in teams for trial in _trials(*team, _of_backlog))
    found = Record(tuple(trials), "the open work")
    return found if found.is_telling else throughput_record(history)


def throughput_record(history: History) -> Record:
    """For so many more closings, of any work."""
    return Record(tuple(_trials("", history, _of_throughput)), "the next closings")


def _trials(
    team: str,
    history: History,
    forecast: Callable[[Queue], Iterator[tuple[int, np.ndarray]]],
) -> Iterator[Trial]:
    for step in range(1, _STEPS + 1):
        day = history.today - step * _STEP_DAYS
        if is_thin(past := history.until(day)):
            return
        coming = history.done & (history.closed > day)
        if forecast is _of_backlog:
            coming &= ~(history.opened > day)
        elapsed = float(history.working_days_since(np.array([day]))[0])
        took = np.sort(elapsed - history.working_days_since(history.closed[coming]))
        for items, days in forecast(Queue(past, "items")):
            promised = max(float(np.ceil(np.quantile(days, _SURE, method="higher"))), 1)
            # A date that is still ahead is left out even if it was met: else only hits would count.
            if promised <= elapsed:
                real = float(took[items - 1]) if items <= len(took) else np.inf
                yield Trial(day, team, items, promised, real, elapsed)


def _of_backlog(queue: Queue) -> Iterator[tuple[int, np.ndarray]]:
    """For as many of the open issues as are likely to be closed in each of some horizons."""
    backlog = queue.backlog
    if not len(backlog.ages):
        return
    hazards = np.random.default_rng(0).exponential(size=(_DRAWS, len(backlog.ages)))
    waits = queue.ageing.waits(backlog.ages, hazards)
    days = queue.closing_days(backlog, waits, np.argsort(waits, axis=1), 0)
    counts = (np.median((days <= w * queue.days_a_week).sum(axis=1)) for w in _WEEKS_AHEAD)
    for count in sorted({int(count) for count in counts} - {0}):
        yield count, days[:, count - 1]


def _of_throughput(queue: Queue) -> Iterator[tuple[int, np.ndarray]]:
    paths = queue.paths(_STEPS * _STEP_DAYS // 7 + 2, PATHS)  # A later date has not passed yet.
    for count in sorted({round(weeks * queue.rate.per_week) for weeks in _WEEKS_AHEAD} - {0}):
        yield count, time_to(paths, count) * queue.days_a_week
