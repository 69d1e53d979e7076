"""What a plan's odds rest on: the team's focus, its track record, and whether we can tell."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass

from workbench.forecasting.work import Work
from workbench.model.notes import Note, Weight
from workbench.model.plan import Plan
from workbench.throughput.flow import history_notes
from workbench.throughput.record import Record, shortfall

_MOSTLY = 0.5


@dataclass(frozen=True)
class Basis:
    """``focus`` is the share of the team's time that the plan has.

    Attributes
    ----------
    competes
        Whether new work was seen to arrive, and so competes with the plan.
    growing
        Whether it arrives clearly faster than work is closed.
    record
        How our dates would have held; None where no history of closings is in use.
    lack
        Why no date should be promised, if so.
    """

    focus: float = 1.0
    competes: bool = False
    growing: bool = False
    record: Record | None = None
    lack: str = ""


def basis_of(plan: Plan) -> Basis:
    capacity = Work.of(plan.study).capacity
    queues = capacity.queues.values()
    return Basis(
        capacity.share,
        capacity.is_measured and any(queue.inflow for queue in queues),
        any(queue.is_growing for queue in queues),
        capacity.tracker.record if capacity.tracker else None,
        _lack(plan),
    )


def _lack(plan: Plan) -> str:
    work = Work.of(plan.study)
    if tracker := work.capacity.tracker:
        return shortfall(tracker.history)
    todo = [a for a in plan.study.facts.activities.values() if not a.finished]
    guessed = sum(activity.unestimated and activity.start is None for activity in todo)
    if guessed > _MOSTLY * len(todo) and not work.efforts.fitted:
        return "most of the work has no estimate, and no history shows how fast it is closed"
    return ""


def basis_notes(plan: Plan) -> Iterator[Note]:
    study, capacity = plan.study, Work.of(plan.study).capacity
    if not (tracker := capacity.tracker):
        if study.timing.in_hours and study.settings.focus is None:
            why = "no history of closed issues shows how much new work comes"
            if study.has("issue_history"):
                is_stated = study.settings.pace == "stated"
                why = "pace is stated" if is_stated else "too few issues were closed to tell"
            text = f"The dates assume no interruptions, since {why}."
            yield Note("no-interruptions", text, weight=Weight.ANSWER)
        return
    start = study.calendar.first_day(study.facts.status or 0) or dt.date.min
    yield from (n for n in history_notes(tracker.history, start) if n.code != "thin-history")
    if capacity.is_measured and not tracker.history.knows_openings:
        text = (
            "The dates assume no interruptions, since the export does not say when issues were "
            "created. Export that column too."
        )
        yield Note("no-interruptions", text, weight=Weight.ANSWER)
    yield from _order_notes(plan)


def _order_notes(plan: Plan) -> Iterator[Note]:
    work = plan.study.facts.activities.values()
    scheduled = any(activity.sprint or activity.version for activity in work)
    held = "Begun work, and work with a date, is taken to keep its place in the plan."
    if not (scheduled or any(a.rank is not None or a.priority is not None for a in work)):
        text = "The export gives no order, so each issue has the odds of past issues of its age."
        yield Note("no-order", f"{text} {held}")
        return
    for team, queue in Work.of(plan.study).capacity.queues.items():
        found = queue.adherence(scheduled=scheduled)
        seen = "came" if found.closings else "are assumed to come"
        text = (
            f"{found.from_top:.0%} of {f'team {team}' if team else 'the team'}'s closings {seen} "
            "from the top of its order, and the rest go by age. That takes the exported sprints, "
            f"versions and ranks for those of the time. {held}"
        )
        yield Note("order-followed", text, team=team, share=found.from_top)
