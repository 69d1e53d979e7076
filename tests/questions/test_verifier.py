"""Each rule is broken in turn, in a plan that is otherwise valid."""

from dataclasses import replace

import pytest

import workbench as wb
from workbench.model import editing
from workbench.model.plan import Assignment, Crew, Member, Plan
from workbench.verification import current_plan_breaks, violations

STUDY = wb.Study(
    {
        "people": [{"person": name, "rate": 10} for name in ("Ana", "Bo", "Cy")],
        "skills": [{"person": name, "skill": "x", "level": 1} for name in ("Ana", "Bo")],
        "projects": [{"project": "P", "value": 500, "due": 3, "penalty_per_day": 7, "weight": 2}],
        "activities": [
            {
                "activity": name,
                "project": "P",
                "skill": "x",
                "level": 1,
                "start": start,
                "days": 2,
                "hours": 10,
                "person": person,
            }
            for name, start, person in (("a", 1, "Ana"), ("b", 2, "Bo"))
        ],
    }
)
A, B = (
    Assignment.solo("a", 0, 2, "Ana", hours=10, cost=100),
    Assignment.solo("b", 1, 3, "Bo", hours=10, cost=100),
)
STAFFED = Plan(STUDY, "allocate", "cost", "optimal", 200, 200, placed=(A, B))
ROADMAP = replace(STAFFED, question="roadmap", goal="weighted_finish", objective=6, bound=6)
SELECTED = replace(STAFFED, question="select", goal="profit", objective=300, bound=300)
SCHEDULED = replace(STAFFED, question="schedule", goal="makespan", objective=3, bound=3)

POOLS = wb.Study(
    {
        "projects": [{"project": "P", "due": 1, "penalty_per_day": 7}],
        "activities": [{"activity": "m", "project": "P"}, {"activity": "w", "project": "P"}],
        "resources": [
            {"resource": "dev", "capacity": 3, "unit_cost": 2},
            {"resource": "help", "capacity": 2, "unit_cost": 1},
            {"resource": "cash", "capacity": 5, "renewable": False},
        ],
        "prices": [{"resource": "dev", "from_unit": 3, "unit_cost": 10}],
        "modes": [{"activity": "m", "mode": "1", "days": 2, "dev": 2, "cash": 4}],
        "workloads": [{"activity": "w", "resource": "dev", "work": 4}],
        "support": [{"primary": "dev", "support": "help", "boost": 0.5}],
    }
)
M, W = (
    Assignment.solo("m", 0, 2, mode="1", cost=8),
    Assignment.solo("w", 0, 2, cost=16, crews=(Crew("dev", 1, {"help": 2}),)),
)
CREWED = Plan(POOLS, "support", "total_cost", "feasible", 31, placed=(M, W))
SIZED = Plan(
    POOLS,
    "size",
    "team_cost",
    "feasible",
    16,
    placed=(replace(M, cost=0), replace(W, cost=0)),
    capacities={"dev": 3, "help": 2},
)


def second(plan, **fields):
    if "person" in fields:
        name = fields.pop("person")
        fields["people"] = (Member(name, None, 10, 100),) if name else ()
    return replace(plan, placed=(plan.placed[0], replace(plan.placed[1], **fields)))


def cell(plan, table, key, **cells):
    changed = {column: {key: value} for column, value in cells.items()}
    return replace(plan, study=editing.with_cells(plan.study, table, changed))


def row(plan, table, **cells):
    return replace(plan, study=editing.with_rows(plan.study, table, [cells]))


SHARING = replace(STAFFED, study=STUDY.with_settings(multitasking=True))
BROKEN = {
    "planned 0 times": replace(STAFFED, placed=(A,)),
    "planned 2 times": replace(STAFFED, placed=(A, B, B)),
    "not an activity": second(STAFFED, activity="z"),
    "not a person": second(STAFFED, person="Zed"),
    "planned 1 times, not 0": replace(SELECTED, left_out={"P": ""}),
    "may not be left out": cell(
        replace(SELECTED, placed=(), left_out={"P": ""}), "projects", "P", mandatory=True
    ),
    "has nobody": second(STAFFED, person=None),
    "Cy lacks the skill": second(STAFFED, person="Cy"),
    "Bo lacks the skill": cell(STAFFED, "activities", "b", level=2),
    "is barred": row(STAFFED, "barred", activity="b", person="Bo"),
    "is pinned to": cell(STAFFED, "activities", "b", pinned=True, person="Ana"),
    "is away": row(STAFFED, "absences", person="Bo", start=3, end=9),
    "whose days hold": cell(STAFFED, "people", "Bo", hours_per_day=4),
    "at once": second(STAFFED, person="Ana"),
    "in one day": second(SHARING, person="Ana"),
    "available": cell(STAFFED, "people", "Bo", available_hours=9),
    "skill budget": cell(STAFFED, "people", "Bo", skill_budget=0),
    '"b" has left its fixed start': second(STAFFED, start_at=2, end_at=4),
    '"a" has left its fixed start': cell(SCHEDULED, "activities", "a", start=2, start_pinned=True),
    "earliest position": second(ROADMAP, start_at=0, end_at=2),
    "moved apart": second(ROADMAP, start_at=2, end_at=4),
    "does not last 3": second(STAFFED, end_at=4),
    "does not last 2": cell(SCHEDULED, "activities", "b", days=None, hours=17),
    "does not last 1": second(CREWED, end_at=1),
    "does not last 5": replace(CREWED, placed=(replace(M, end_at=5), W)),
    "starts within a day": second(SCHEDULED, start_at=1.5, end_at=3.5),
    "before its release": cell(STAFFED, "projects", "P", release=2),
    "after its deadline": cell(STAFFED, "projects", "P", deadline=2),
    '"a" ends after': cell(SCHEDULED, "activities", "a", not_after=1),
    "FS link": row(SCHEDULED, "links", predecessor="a", successor="b"),
    "FF link": row(SCHEDULED, "links", predecessor="a", successor="b", type="FF", max_lag=0),
    "has no mode": replace(CREWED, placed=(replace(M, mode="9"), W)),
    "one crew for each": second(CREWED, crews=()),
    "impossible crew": second(CREWED, crews=(Crew("dev", 0, {"help": 2}),)),
    "3 of dev, over": cell(CREWED, "resources", "dev", capacity=2),
    "4 of cash, over": cell(CREWED, "resources", "cash", capacity=3),
    "the team has 2": replace(SIZED, capacities={"dev": 2, "help": 2}),
    "hours, not": second(STAFFED, hours=9),
    "costs 100, not": second(STAFFED, cost=90),
    **{
        f"objective is {plan.objective}": replace(plan, objective=plan.objective + 1)
        for plan in (STAFFED, ROADMAP, SELECTED, SCHEDULED, CREWED, SIZED)
    },
    "beats its own bound": replace(STAFFED, status="feasible", bound=201),
    "does not prove it": replace(STAFFED, bound=199),
}


@pytest.mark.parametrize("plan", [STAFFED, ROADMAP, SELECTED, SCHEDULED, CREWED, SIZED, SHARING])
def test_valid_plans_pass(plan):
    assert violations(plan) == []


@pytest.mark.parametrize("words", BROKEN)
def test_a_broken_rule_is_named(words):
    assert words in " ".join(violations(BROKEN[words]))


def test_the_current_plan_is_held_to_the_same_rules():
    assert current_plan_breaks(STUDY, ["a", "b"]) == []
    doubled = editing.with_cells(STUDY, "activities", {"person": {"b": "Ana"}})
    assert wb.solve(doubled, "allocate").savings.baseline_breaks == (
        'Ana has "a" and "b" at once (day 2).',
    )


def test_a_plan_that_fails_the_verifier_is_never_returned(monkeypatch):
    monkeypatch.setattr("workbench.questions.fixed_problem._no_overload", lambda *given: [])
    cheap_ana = editing.with_cells(STUDY, "people", {"rate": {"Ana": 1}})
    with pytest.raises(wb.SolverError, match=r"verifier rejected.*at once"):
        wb.solve(cheap_ana, "allocate")
