"""One point of a sweep: what is sent to whoever solves it, and what comes back."""

from __future__ import annotations

from dataclasses import dataclass

from workbench.engines.workers.context import Context
from workbench.forecasting.work import Work, current_people
from workbench.model.errors import InputError
from workbench.model.study import Study
from workbench.questions.answering import answer
from workbench.questions.dispatch import in_day_blocks
from workbench.questions.posing import Request
from workbench.whatif.parameters import change_for
from workbench.whatif.scenarios import Scenario

Values = tuple[float, ...]


@dataclass(frozen=True)
class SweepTask:
    study: Study
    question: str
    request: Request
    parameters: tuple[str, ...]

    def scenario(self, values: Values) -> Scenario:
        return Scenario(
            "", [change_for(*pair) for pair in zip(self.parameters, values, strict=True)]
        )


@dataclass(frozen=True)
class Point:
    """``status`` is a plan's, or ``invalid`` where these values make the study itself wrong.

    ``reassigned`` counts activities taken from their current person. ``bars`` holds each planned
    activity with its person, start offset and end offset. In hours, ``seats`` holds the activity,
    person, share, start, end and resumption of each seat; the person is blank where there is none.
    """

    values: Values
    status: str
    objective: float | None = None
    bound: float | None = None
    cost: float | None = None
    end_offset: int | None = None
    reassigned: int | None = None
    remark: str = ""
    bars: tuple[tuple[str, str | None, int, int], ...] = ()
    end_at: float | None = None
    seats: tuple[tuple[str, str, float, float, float, float | None], ...] = ()


def solve_point(task: SweepTask, values: Values) -> Point:
    try:
        study = task.scenario(values).apply(task.study)
        # A process's first forecast is slow, and should not cost one point its time.
        _ = Work.of(study).remarks
        plan = answer(study, task.question, task.request)
    except InputError as error:
        return Point(values, "invalid", remark=str(error.issues[0]))
    if not plan.found:
        return Point(
            values, plan.status, remark=plan.conflicts[0].message if plan.conflicts else ""
        )
    activities = plan.study.facts.activities
    return Point(
        values,
        plan.status,
        plan.objective,
        plan.bound,
        plan.cost,
        plan.end_offset,
        reassigned=sum(
            not set(current_people(activities[a.activity])) <= {one.person for one in a.people}
            for a in plan.placed
        ),
        remark=f"Left out: {', '.join(plan.left_out)}" if plan.left_out else "",
        end_at=plan.end_at,
        bars=tuple((a.activity, a.person, a.start_offset, a.end_offset) for a in plan.placed),
        seats=tuple(
            (a.activity, person, share, a.start_at, a.end_at, a.resume_at)
            for a in (() if in_day_blocks(plan) else plan.placed)
            for person, share in [(one.person, one.share) for one in a.people] or [("", 0.0)]
        ),
    )


def solve_in_worker(work: tuple[SweepTask, Values], context: Context) -> None:
    context.reply(solve_point(*work))
