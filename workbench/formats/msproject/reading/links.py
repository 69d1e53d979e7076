"""Links between tasks, with lags in working days that the file's own dates keep."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from workbench.formats.limits import check_limit
from workbench.formats.msproject import codes
from workbench.formats.msproject.calendars import ROUND_THE_CLOCK, WorkingTime
from workbench.formats.msproject.document import LAST_YEAR, Record
from workbench.formats.msproject.reading.jobs import SLACK, Job, own_time
from workbench.formats.msproject.reading.placing import Placed, Placer
from workbench.formats.msproject.reading.source import Row
from workbench.model.frames import FIRST_DATA_ROW
from workbench.model.records import HAIR, Link

MAX_LINKS = 1_000_000


@dataclass
class _Tie:
    """``spare`` is the minutes by which the file's dates exceed the lag, if it has dates."""

    before: str
    after: str
    kind: str
    lag: float = 0.0
    spare: float | None = None
    case: str = ""


class Links:
    def __init__(
        self, placer: Placer, jobs: Mapping[int, Job], work: Mapping[Job, list[Placed]]
    ) -> None:
        self._source, self._timeline = placer.source, placer.timeline
        self._ties: dict[tuple[str, str, str], _Tie] = {}
        self._between_leaves = 0
        source = self._source
        for job in jobs.values():
            for link in job.task.record.all("PredecessorLink"):
                uid = link.whole("PredecessorUID", -1)
                if uid in jobs:
                    self._add(link, jobs[uid], job)
                elif uid not in source.records or uid == 0:
                    sentence = "Links from tasks that are not in the file are left out"
                    source.notes.add("outside-links", sentence, job.task)
        for tie in (tie for parts in work.values() for tie in _in_order(parts)):
            self._ties[tie.before, tie.after, tie.kind] = tie

    def _add(self, link: Record, before: Job, after: Job) -> None:
        notes, ids = self._source.notes, self._source.ids
        kind = codes.LINK_TYPES[link.choice("Type", range(len(codes.LINK_TYPES)), 1)]
        case = f"{before.task} to {after.task}"
        if before.task in after.task.summaries or after.task in before.task.summaries:
            text = "Links between a summary and a task inside it are left out"
            notes.add("inner-links", text, case)
            return
        self._between_leaves += len([*before.task.leaves()]) * len([*after.task.leaves()])
        mend = "Link large summaries through a milestone."
        check_limit(link.file, self._between_leaves, MAX_LINKS, "links", mend)
        tie = _Tie(ids[before.task.uid], ids[after.task.uid], kind, case=case)
        self._measure(tie, link, before, after)
        known = self._ties.setdefault((tie.before, tie.after, kind), tie)
        if known.lag < tie.lag:
            self._ties[tie.before, tie.after, kind] = tie

    def _measure(self, tie: _Tie, link: Record, before: Job, after: Job) -> None:
        source, position = self._source, self._timeline.position
        amount = link.number("LinkLag")
        unit = link.whole("LagFormat", codes.DAYS) % codes.ESTIMATED
        minutes = amount / codes.LAG_STEPS_PER_MINUTE
        if amount and unit in codes.PERCENT:
            text = "Lags in percent became days of the present duration"
            source.notes.add("percent-lags", text, tie.case)
            minutes = before.minutes * amount / 100
        tie.lag = source.days(minutes, link, "LinkLag")
        time = own_time(source, after.task) or source.calendars.main
        anchor = before.span and before.span[tie.kind[0] == "F"]
        if amount and unit in codes.ELAPSED:
            text = "Elapsed lags became the working days that they now cover"
            source.notes.add("elapsed-lags", text, tie.case)
            time = ROUND_THE_CLOCK
            tie.lag = minutes / (24 * 60) * sum(self._timeline.calendar.workdays) / 7
            if anchor and anchor.year < LAST_YEAR and abs(tie.lag) < 10_000:
                tie.lag = position(anchor + dt.timedelta(minutes=minutes)) - position(anchor)
        if anchor and after.span:
            target = after.span[tie.kind[1] == "F"]
            tie.spare = _signed_minutes(time, anchor, target) - minutes
            if minutes and abs(tie.spare) <= SLACK:
                # Days differ in length, so the lag is what lies between the two on our timeline.
                tie.lag = position(target, after.team) - position(anchor, before.team)

    def rows(self) -> list[Row]:
        columns = ("predecessor", "successor", "type", "min_lag")
        ties = ((t.before, t.after, t.kind, round(t.lag, 12)) for t in self._ties.values())
        return [dict(zip(columns, tie, strict=True)) for tie in ties]

    def give_way(self, between_leaves: Sequence[Link], work: Mapping[str, Placed]) -> bool:
        """Shorten each lag that the current dates break, and say whether there was any."""
        ties, changed = list(self._ties.values()), False
        for link in between_leaves:
            before, after = work[link.predecessor], work[link.successor]
            if before.start is None or after.start is None or is_history(link, after):
                continue
            gap = (after.end if link.to_finish else after.start) - (
                before.end if link.from_finish else before.start
            )
            tie = ties[link.row - FIRST_DATA_ROW]
            if gap < tie.lag - HAIR / 10:
                self._note(tie, tie.lag - gap)
                tie.lag, changed = gap, True
        return changed

    def _note(self, tie: _Tie, days: float) -> None:
        if not tie.case or days * self._source.minutes_per_day <= SLACK + HAIR:
            return
        if tie.spare is not None and tie.spare >= -SLACK:
            sentence = (
                "Lags are shortened to keep the file's dates, as calendars or summaries differ"
            )
        else:
            sentence = "Links that the file's own dates break give way, by a shorter lag"
        self._source.notes.add("shortened-lags", sentence, tie.case)


def is_history(link: Link, after: Placed) -> bool:
    """Whether the end that a link holds back has already happened."""
    return after.done == 1 if link.to_finish else after.begun


def _in_order(parts: Sequence[Placed]) -> Iterator[_Tie]:
    for one, other in pairwise(parts):
        yield _Tie(one.id, other.id, "FS" if one.end <= (other.start or 0) + HAIR else "SS")


def _signed_minutes(time: WorkingTime, start: dt.datetime, finish: dt.datetime) -> float:
    return time.minutes(start, finish) if start <= finish else -time.minutes(finish, start)
