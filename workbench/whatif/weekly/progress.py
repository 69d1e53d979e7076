"""How far each task has come: by the user's word, else the export's, else the hours booked."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping

import pandas as pd

from workbench.model.naming_work import listed
from workbench.model.notes import Note
from workbench.model.records import HAIR, whole_days
from workbench.whatif.weekly.baseline import Draft
from workbench.whatif.weekly.export import Merge

LEAST_LEFT = 0.1
"""The part of a task that stays left until it is closed, however many hours are booked."""
_TAKEN_OVER_FROM = 0.25


class Progress:
    """Writes progress into the draft.

    ``basis`` says where each task's comes from, and ``used_up`` lists the open ones with no hours.
    """

    def __init__(
        self,
        draft: Draft,
        booked: pd.DataFrame,
        merge: Merge | None,
        said: Mapping[str, float],
        now: int,
    ) -> None:
        self._draft, self._merge, self._now = draft, merge, now
        self._booked = {str(key): rows for key, rows in booked.groupby("activity") if key}
        self.basis: dict[str, str] = {}
        self.used_up: list[str] = []
        summaries = draft.summaries()
        if on_summaries := [key for key in self._booked if key in summaries]:
            text = f"Hours on a summary advance no task: {listed(on_summaries)}."
            draft.remarks.append(Note("hours-on-summary", text))
        unseen = self._settle_missing(merge, said) if merge else set()
        for key in (key for key in draft.tasks if key not in summaries):
            if key in said:
                self._as_said(key, said[key])
            elif key in unseen:
                self._set(key, 0.0, "no longer in the export")
            else:
                self._as_recorded(key)
        if merge is None:
            self._pass_unbooked_work()

    def _settle_missing(self, merge: Merge, said: Mapping[str, float]) -> set[str]:
        """An export of open issues lacks closed ones, so one that had work is taken as finished."""
        draft, summaries = self._draft, self._draft.summaries()
        missing = [key for key in merge.missing if key not in said]
        worked = {key for key in missing if draft.tasks[key]["done"] or key in self._booked}
        worked -= merge.cancelled
        for key in missing:
            if key in worked:
                draft.changes.append((key, "closed", "not in the export, but begun: taken as done"))
            elif key in merge.cancelled:
                draft.changes.append((key, "removed", "cancelled in the export"))
            else:
                draft.changes.append((key, "removed", "not in the export, and never begun"))
        draft.drop(set(missing) - worked)
        while empty := (summaries & set(draft.tasks)) - draft.summaries():
            draft.drop(empty)
        return worked

    def _expected(self, key: str) -> float:
        """Its hours as the baseline forecast them, in step with any new estimate."""
        draft = self._draft
        hours, planned = draft.tasks[key]["hours"], draft.planned.get(key)
        if planned is None or not planned.hours:
            return float(hours or 0.0)
        was = draft.base.facts.activities[key].hours
        return float(planned.hours * (hours / was if hours and was else 1))

    def _as_said(self, key: str, hours: float) -> None:
        expected = self._expected(key)
        if hours > expected:
            for row in (self._draft.tasks[key], *self._draft.roles.get(key, ())):
                grown = row["hours"] and expected and row["hours"] * hours / expected
                row["hours"] = grown or (hours if "done" in row else None)
        self._set(key, hours and hours / max(expected, hours), "as you said")

    def _as_recorded(self, key: str) -> None:
        task, rows = self._draft.tasks[key], self._booked.get(key)
        was = 1 - (task["done"] or 0)
        if self._merge and key in self._merge.left:
            if (left := self._merge.left[key]) is None or key in self._merge.guessed:
                self.used_up.append(key)
            if was or left != 0:
                self._set(key, LEAST_LEFT if left is None else left, "export")
            if not was and left != 0:
                self._draft.changes.append((key, "reopened", "open again in the export"))
        elif rows is not None and not was:
            if hours := round(rows["hours"].sum(), 1):
                self._draft.changes.append((key, "booked", f"{hours:g} h after it was finished"))
        elif rows is not None:
            last = rows[rows["date"].isna() | (rows["date"] == rows["date"].max())]
            if last["finished"].eq(True).any() and not last["finished"].eq(False).any():
                self._set(key, 0.0, "finished in the timesheets")
                return
            left = was - rows["hours"].sum() / (self._expected(key) or HAIR)
            if left < LEAST_LEFT:
                self.used_up.append(key)
            self._set(key, min(max(left, min(LEAST_LEFT, was)), 1), "hours booked")
        elif 0 < was <= LEAST_LEFT + HAIR and not self._merge:
            self.used_up.append(key)

    def _set(self, key: str, left: float, basis: str) -> None:
        draft, task = self._draft, self._draft.tasks[key]
        had_begun, self.basis[key] = bool(task["done"]), basis
        task |= {"done": 1 - left, "ended": None}
        if left == 1:
            return
        task |= {"resumes": None, "resumes_part": None}
        rows = self._booked.get(key)
        dates = [] if rows is None else rows["date"][rows["hours"] > 0].dropna().dt.date.tolist()
        days = [self._day(date) for date in dates if draft.calendar.start_date]
        start = None if task["start"] is None else draft.calendar.start_offset(task["start"])
        if not had_begun and days and min(days) != start:
            draft.begin(key, start := min(days))
        elif not had_begun and start is not None and start >= self._now:
            # It ran early, on days that nobody recorded.
            start = task["start"] = task["start_part"] = None
        if not left:
            last = self._last_day(key, days)
            task["ended"] = draft.calendar.point(last)
            if start is not None and start > last:
                task["start"] = task["start_part"] = None
        if rows is not None:
            self._who_did_it(key, rows, finished=not left)

    def _day(self, point: dt.date | int) -> int:
        """The working day that it counts as, which is never after the status date."""
        return max(min(self._draft.calendar.end_offset(point), self._now) - 1, 0)

    def _last_day(self, key: str, days: list[int]) -> int:
        stated = self._merge.ended.get(key) if self._merge else None
        if isinstance(stated, int) or (
            isinstance(stated, dt.date) and self._draft.calendar.start_date
        ):
            return self._day(stated)
        if days:
            return max(days)
        planned = self._draft.planned.get(key)
        return self._day(max(planned.end_offset, self._draft.since) if planned else self._now)

    def _who_did_it(self, key: str, rows: pd.DataFrame, *, finished: bool) -> None:
        draft, held = self._draft, self._draft.team(key)
        hours = rows.groupby("person")["hours"].sum().sort_values(ascending=False)
        others = hours[~hours.index.isin(held) & (hours > 0)]
        if not len(others):
            return
        most, team = str(others.index[0]), {row["person"] for row in draft.tables["people"]}
        # An hour of review does not make a task someone else's.
        enough = finished or others.iloc[0] >= _TAKEN_OVER_FROM * self._expected(key)
        if key not in draft.roles and most in team and enough and not hours.index.isin(held).any():
            draft.tasks[key]["person"] = most
            words = f"{held[0] if held else 'nobody'} to {most}, who booked the hours"
            draft.changes.append((key, "handed over", words))
            others = others[1:]
        if len(others):
            words = ", ".join(f"{name} booked {amount:,.4g} h" for name, amount in others.items())
            draft.changes.append((key, "helped", words))

    def _pass_unbooked_work(self) -> None:
        """Nobody books a milestone or a wait: it keeps to plan once all before it is finished."""
        draft, before = self._draft, defaultdict(list)
        for link in draft.base.facts.links:
            if link.from_finish:
                before[link.successor].append(link.predecessor)
        for placed in sorted(draft.planned.values(), key=lambda a: (a.end_at, a.start_at)):
            key, length = placed.activity, placed.end_at - placed.start_at
            leads = [draft.tasks[other] for other in before[key]]
            if placed.hours or key in self.basis or draft.tasks[key]["done"] == 1:
                continue
            if any(lead["done"] != 1 for lead in leads):
                continue
            late = (
                draft.calendar.end_offset(lead["ended"])
                for lead in leads
                if lead["ended"] is not None
                and draft.calendar.end_offset(lead["ended"]) > whole_days(placed.start_at)
            )
            start = max([placed.start_at, *late])
            if start + length <= self._now + HAIR or start < self._now:
                done = min((self._now - start) / length, 1) if length else 1
                draft.begin(key, start)
                ended = self._day(whole_days(start + length)) if done == 1 and length else None
                draft.tasks[key] |= {"done": done, "resumes": None, "resumes_part": None}
                draft.tasks[key]["ended"] = None if ended is None else draft.calendar.point(ended)
                self.basis[key] = "assumed, as nobody books it"
