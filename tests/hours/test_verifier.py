"""The verifier rejects a plan in hours that is broken in any one way."""

from dataclasses import replace

import pytest

import workbench as wb
from workbench.model.plan import Assignment, Member, Plan
from workbench.verification import violations

STUDY = wb.load(
    {
        "settings": {"timing": "hours", "status_date": 2},
        "people": [
            {"person": "Ana", "rate": 10},
            {"person": "Bo", "rate": 20, "workdays": "Mon,Tue,Wed,Fri"},
            {"person": "Cy", "rate": 30},
            {"person": "Di", "rate": 30},
        ],
        "skills": [{"person": name, "skill": "code"} for name in ("Ana", "Bo", "Cy")],
        "absences": [{"person": "Cy", "start": 4, "end": 4}],
        "activities": [
            {
                "activity": "over",
                "person": "Ana",
                "skill": "code",
                "start": 1,
                "hours": 8,
                "done": 1,
            },
            {
                "activity": "begun",
                "person": "Ana",
                "skill": "code",
                "start": 2,
                "hours": 8,
                "done": 0.5,
            },
            {"activity": "phase", "person": "Di", "hours": 2, "due": 5},
            {
                "activity": "pair",
                "person": "Ana, Bo",
                "skill": "code",
                "hours": 16,
                "parent": "phase",
            },
            {"activity": "half", "skill": "code", "hours": 8, "share": 0.5, "start": 3},
            {"activity": "most", "skill": "code", "hours": 3, "share": 0.75, "parent": "phase"},
        ],
        "links": [{"predecessor": "pair", "successor": "most", "min_lag": 0.5}],
    }
)
RATES = {"Ana": 10, "Bo": 20, "Cy": 30, "Di": 30}


def placed(name, start, end, *people, hours=8, **more):
    team = [Member(person, "code", hours, hours * RATES[person]) for person in people]
    return Assignment.of_team(name, start, end, team, **more)


VALID = (
    placed("over", 0, 1, "Ana", resume_at=1),
    placed("begun", 1, 2.5, "Ana", resume_at=2),
    placed("pair", 2.5, 4.5, "Ana", "Bo"),
    placed("half", 2, 5, "Cy"),
    placed("most", 5, 5.5, "Cy", hours=3),
)


def plan_with(*changed, goal="makespan", objective=None, study=STUDY):
    every = tuple({a.activity: a for a in (*VALID, *changed)}.values())
    objective = max(a.end_at for a in every) if objective is None else objective
    return Plan(study, "schedule", goal, "feasible", objective, placed=every)


@pytest.mark.parametrize(
    ("goal", "objective"),
    [("makespan", 5.5), ("lateness", 0.5), ("least_change", 0), ("cost", 790)],
)
def test_the_valid_plan_passes_with_its_own_objective_only(goal, objective):
    assert violations(plan_with(goal=goal, objective=objective)) == []
    assert "The objective is" in violations(plan_with(goal=goal, objective=objective + 0.25))[0]


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        (placed("most", 5, 5.25, "Cy", hours=3), "has 0.25 working days, not 0.5"),
        (placed("half", 2, 4, "Cy"), "has 1 working days, not 2"),
        (placed("pair", 2.5, 3.5, "Ana", "Bo"), "has 0.5 working days, not 1"),
        (placed("half", 3.5, 6, "Cy"), "starts while one of its people is away"),
        (placed("pair", 2, 3.5, "Bo", "Cy"), "goes on after its work is done"),
        (placed("half", 4, 6, "Cy"), "Cy has 10.0 hours of work in one day"),
        (placed("half", 2.5, 5.5, "Bo"), "Bo has 12.0 hours of work in one day"),
        (placed("pair", 2.5, 3.5, "Ana"), "has 1 people, not 2"),
        (placed("pair", 2.5, 3.5, "Ana", "Ana"), "two seats"),
        (placed("pair", 2.5, 3.5, "Ana", "Di"), "Di lacks the skill"),
        (placed("pair", 2.5, 4.5, "Ana", "Bo", hours=16), "The hours or the cost of Ana"),
        (replace(VALID[2], cost=80), "costs 240, not 80"),
        (replace(VALID[2], end_at=2), "are out of order"),
        (placed("over", 0.5, 1, "Ana", resume_at=1), "its start has moved"),
        (placed("over", 0, 2, "Ana", resume_at=2), "its end has moved"),
        (placed("over", 0, 1, "Bo", resume_at=1), "its people have changed"),
        (placed("begun", 1, 2.5, "Bo", resume_at=2), "must stay with Ana"),
        (placed("begun", 1, 2, "Ana", resume_at=1.5), "planned in the past"),
        (placed("begun", 1, 3, "Ana", resume_at=2), "has 1 working days, not 0.5"),
        (placed("half", 1, 3, "Cy"), "before the status date"),
        (placed("most", 4.75, 5.25, "Ana", hours=3), "is broken by a lag of 0.25"),
        (placed("phase", 0, 1, "Di"), "not an activity of the study"),
    ],
)
def test_each_broken_rule_is_named(changed, words):
    assert any(words in message for message in violations(plan_with(changed)))


def test_levelling_keeps_people_and_starts_nothing_earlier():
    later = STUDY.with_tables(activities=STUDY.activities.replace({"start": {3: 5}}))
    assert "starts earlier" in violations(plan_with(goal="least_change", study=later))[0]
    swapped = plan_with(placed("pair", 2.5, 4.5, "Bo", "Ana"), goal="least_change", objective=0)
    assert "must stay with Ana" in violations(swapped)[0]


def test_limits_on_changes_and_hours():
    swapped = placed("pair", 2.5, 4.5, "Bo", "Ana")
    strict = STUDY.with_settings(max_changes=0)
    assert violations(plan_with(swapped, study=strict)) == [
        "1 activities change hands, and at most 0 may."
    ]
    idle = STUDY.with_tables(people=STUDY.people.assign(min_hours=[0, 9, 0, 0]))
    assert violations(plan_with(study=idle)) == ["Bo has less than 9 hours of work."]
