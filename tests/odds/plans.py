"""Plans in hours, laid out by hand."""

from workbench.forecasting.work import Work
from workbench.model.plan import Assignment, Plan
from workbench.model.study import Study


def study_of(activities, *, settings=None, **tables):
    settings = {"timing": "hours", **(settings or {})}
    rows = [{"key": key, "value": value} for key, value in settings.items()]
    return Study({"activities": activities, "settings": rows, **tables})


def laid_out(study, starts, question="schedule", goal="makespan"):
    """Each activity with its current people; its start is that of the rest, if it has begun."""
    work, placed = Work.of(study), []
    for key, start in starts.items():
        activity = study.facts.activities[key]
        team = [work.member(activity, seat, seat.person) for seat in activity.seats]
        past, names = work.past(activity), [member.person for member in team]
        length = work.length(activity) * (past.left if past else 1)
        end = study.facts.presence.finish(names, start, length)
        begun = {"resume_at": start} if past else {}
        placed.append(Assignment.of_team(key, past.start if past else start, end, team, **begun))
    return Plan(study, question, goal, "feasible", placed=tuple(placed))


def task(key, person, hours, **more):
    return {"activity": key, "person": person, "hours": hours, **more}


def link(before, after, kind="FS", lag=0):
    return {"predecessor": before, "successor": after, "type": kind, "min_lag": lag}
