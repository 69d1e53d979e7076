"""Throughput as users meet it: by week, and as answers to "when?" and "how many?"."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from workbench.model.days import parse_date
from workbench.model.errors import InputError, Issue, refuse_choice
from workbench.model.notes import Note, Noted, Option, Weight
from workbench.throughput.history import History, as_date
from workbench.throughput.queue import HORIZON_WEEKS, Queue
from workbench.throughput.rate import time_to
from workbench.throughput.record import Record, shortfall, slowness, throughput_record

LEVELS = {"p10": 0.1, "p50": 0.5, "p80": 0.8, "p90": 0.9}
_DRAWS = 2000
_STALE_DAYS = 14
_EVENTS_NAMED = 5


class CannotTell(InputError):
    """The question is sound, but the history is too thin to answer it."""


class Flow(Noted):
    """What a team has opened and closed, and what it will close. Made by :func:`workbench.flow`.

    ``as_of`` is the day after which forecasts begin.
    """

    def __init__(self, history: History, as_of: dt.date, remarks: Iterable[Note] = ()) -> None:
        self.history, self.as_of = history, as_of
        self._read = tuple(remarks)
        self.calendar = replace(history.calendar, start_date=as_of + dt.timedelta(days=1))
        self._queues = {
            unit: Queue(history, unit, self.calendar.start_date) for unit in ("items", "points")
        }
        if not history.done.any():
            cause = f"nothing was completed in the two years up to {as_date(history.today)}"
            raise InputError(Issue(cause, "Export the closed issues too, or choose another day."))

    @property
    def teams(self) -> list[str]:
        """Those with a rate of their own, the busiest first; none where there is only one."""
        names = [name for name, own in self.history.teams.items() if own.done.any()]
        return names if len(names) > 1 else []

    def team(self, name: str) -> Flow:
        """The flow of one team."""
        if name not in self.teams:
            raise refuse_choice("team", name, self.teams or ["(this export has one team)"])
        return Flow(self.history.teams[name], self.as_of, self._read)

    @property
    def per_week(self) -> float:
        """The items that are closed in a typical week, at present."""
        return self._queues["items"].rate.per_week

    @property
    def cannot_tell(self) -> str | None:
        """Why the history is too thin for :meth:`when` and :meth:`how_many`, if it is."""
        return shortfall(self.history) or None

    @cached_property
    def record(self) -> Record:
        """How the dates of :meth:`when` would have held."""
        return throughput_record(self.history)

    @cached_property
    def weekly(self) -> pd.DataFrame:
        """For each ``week``, by its Monday: ``opened``, ``closed`` and ``dropped`` items.

        ``closed`` leaves out dropped work and bulk closes, which are ``in_bulk``. ``points`` and
        ``hours`` are those closed, where known.
        """
        history = self.history
        events = np.concatenate([history.opened, history.closed])
        first = _monday(events[np.isfinite(events)].min())
        mondays = np.arange(first, history.today + 1, 7)

        def by_week(days: np.ndarray, counted: np.ndarray, sizes: Any = None) -> np.ndarray:
            weeks = ((days[counted] - first) // 7).astype(int)
            return np.bincount(weeks, None if sizes is None else sizes[counted], len(mondays))

        paced = history.completed & ~history.in_bulk_close
        columns = {
            "week": pd.to_datetime(mondays, unit="D"),
            "opened": by_week(history.opened, np.isfinite(history.opened)),
            "closed": by_week(history.closed, paced),
            "dropped": by_week(history.closed, ~history.is_open & ~history.completed),
            "in_bulk": by_week(history.closed, history.in_bulk_close),
        }
        spent, estimated = history.column("spent"), history.column("hours")
        sizes = {"points": history.column("points"), "hours": np.where(spent > 0, spent, estimated)}
        for name, known in sizes.items():
            if (known[paced] > 0).any():
                columns[name] = by_week(history.closed, paced, np.nan_to_num(known))
        return pd.DataFrame(columns)

    @property
    def trend(self) -> pd.Series:
        """The smoothed items a week, by the middle of each week that the fit rests on."""
        level = self._queues["items"].rate.level
        middles = self.history.today - 3 - 7 * np.arange(len(level))[::-1]
        return pd.Series(level, pd.to_datetime(middles, unit="D"), name="per_week")

    def when(
        self, items: float | None = None, *, points: float | None = None
    ) -> dict[str, dt.date | None]:
        """The dates by which so many more items, or points, are closed; None past ten years."""
        if (items is None) == (points is None) or not 0 < (amount := items or points or 0) < 1e12:
            cause = "one number above zero is needed, of items or of points"
            raise InputError(Issue(cause, "Give one, such as 40 items."))
        if points and not self._has_points:
            raise InputError(Issue("no closed issue has story points", "Ask for items instead."))
        self._check_history()
        queue = self._queues["points" if points else "items"]
        reach = min(8 * amount / queue.rate.per_week + 26, HORIZON_WEEKS)
        days = time_to(queue.paths(int(reach), _DRAWS), amount) * queue.days_a_week
        # A poor record is one of missed dates, which is no reason to promise earlier ones.
        days = self.record.widened(days, slowness(days).clip(min=0))
        found = np.ceil(np.quantile(days, list(LEVELS.values()), method="inverted_cdf"))
        dates = (self.calendar.last_day(int(n)) if n < np.inf else None for n in found.tolist())
        return dict(zip(LEVELS, dates, strict=True))

    def how_many(self, by: dt.date | str) -> dict[str, int]:
        """How many more items are closed by a day. Nine times in ten it is at least ``p10``."""
        day, queue = parse_date(by, "day"), self._queues["items"]
        weeks = self.calendar.end_offset(day) / queue.days_a_week
        if day <= self.as_of or weeks >= HORIZON_WEEKS:
            cause = f"{day} is not in the ten years after {self.as_of}, where the forecast begins"
            raise InputError(Issue(cause, "Give another day."))
        self._check_history()
        paths = queue.paths(int(weeks) + 1, _DRAWS)
        counts = paths.sum(axis=1) - paths[:, -1] * (1 - weeks % 1)
        counts = self.record.widened(counts, slowness(counts).clip(max=0))
        return {key: round(float(np.quantile(counts, level))) for key, level in LEVELS.items()}

    @property
    def _has_points(self) -> bool:
        return bool((self.history.column("points")[self.history.done] > 0).any())

    def _check_history(self) -> None:
        if why := self.cannot_tell:
            raise CannotTell(Issue(f"We cannot tell: {why}", "Export a longer history."))

    def summary(self) -> str:
        """The rate, and how the backlog fares."""
        history, queue = self.history, self._queues["items"]
        words = f"About {self.per_week:,.1f} items are closed a week"
        if self._has_points:
            words += f", or {self._queues['points'].rate.per_week:,.1f} points"
        words += f", going by {queue.rate.weeks} weeks up to {as_date(history.today)}."
        if history.is_open.any():
            words += f" {history.is_open.sum():,} are open"
            words += (
                f", and {queue.inflow:.1f} arrive for each one closed." if queue.inflow else "."
            )
        return words

    @cached_property
    def remarks(self) -> tuple[Note, ...]:  # type: ignore[override]
        return (*history_notes(self.history, self.as_of), *self._read)

    def to_dict(self) -> dict[str, Any]:
        """What ``workbench flow --json`` prints."""
        weekly = self.weekly.assign(week=self.weekly["week"].dt.strftime("%Y-%m-%d"))
        return {
            "as_of": self.as_of.isoformat(),
            "per_week": self.per_week,
            "open": int(self.history.is_open.sum()),
            "teams": self.teams,
            "cannot_tell": self.cannot_tell,
            "weekly": weekly.to_dict("records"),
            "record": self.record.to_dict(),
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        return f"<Flow: {self.summary()}>"

    def _repr_html_(self) -> str:
        notes = "".join(f"<li>{escape(note)}</li>" for note in self.notes)
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><b>{escape(self.summary())}</b>'
            f"<p>{escape(self.record.summary())}</p><ul>{notes}</ul></div>"
        )


def _monday(day: float) -> int:
    return int(day - (day + 3) % 7)


def history_notes(history: History, as_of: dt.date) -> Iterator[Note]:
    """What was left out of a history, and what is wrong with it for a forecast after ``as_of``."""
    if why := shortfall(history):
        text, count = f"No date can be given: {why}.", int(history.done.sum())
        yield Note("thin-history", text, weight=Weight.ANSWER, closings=count)
    if (as_of - (last := as_date(history.today))).days > _STALE_DAYS:
        text = (
            f"The export ends on {last}, and nothing is taken to have changed since. Export again, "
            "or forecast from that day with "
        )
        yield Note("stale-export", text, Option("as_of", str(last)), ".", weight=Weight.ANSWER)
    events = (
        (
            "bulk-close",
            "closed in bulk, and no part of the pace",
            history.closed,
            history.in_bulk_close,
        ),
        ("import", "opened in bulk, and no part of the inflow", history.opened, history.in_import),
    )
    for code, what, days, among in events:
        dates, counts = np.unique(days[among], return_counts=True)
        named = [f"{count:,} on {as_date(day)}" for day, count in zip(dates, counts, strict=True)]
        if named:
            text = f"Issues {what}: {', '.join(named[-_EVENTS_NAMED:])}."
            yield Note(code, text, days=[str(as_date(day)) for day in dates])
    if dropped := int((~history.is_open & ~history.completed).sum()):
        text = (
            f"Issues closed without being done, such as duplicates, are no throughput: {dropped:,}."
        )
        yield Note("dropped-issues", text, count=dropped)
