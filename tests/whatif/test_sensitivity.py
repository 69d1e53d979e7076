import pytest

import workbench as wb
from tests.questions import exhaustive, small_studies
from tests.seeds import batches
from tests.whatif.team import STUDY
from workbench import whatif as w
from workbench.analysis import measures


def test_the_tornado_ranks_inputs_by_their_swing():
    table = w.tornado(STUDY, "allocate", spread=0.2).table.set_index("input")
    assert table.index[0] == "Speed of Cy"
    assert table.loc["Speed of Cy", ["low", "high"]].tolist() == pytest.approx([620, 520])
    assert table.loc["Rate of Bo", ["low", "high"]].tolist() == pytest.approx([528, 592])


def test_hires_and_training_are_ranked_by_gain():
    ranked = w.best_hires(STUDY, "allocate")
    assert ranked["change"][0] == w.Train("Ana", "test")
    assert ranked["gain"].tolist()[:3] == [160, 80, 80]


def test_why_gives_each_alternative_its_price_or_its_rule():
    table = w.why(wb.solve(STUDY, "allocate"), "small").set_index("person")
    assert table.index.tolist() == ["Bo", "Ana", "Cy"]
    assert table.loc["Ana", ["cost", "worse_by", "reassigned"]].tolist() == [80, 80, 1]
    assert table.loc["Cy", "reason"] == 'Cy does not have the skill "code".'
    away = wb.solve(w.AddAbsence("Ana", 1, 1).apply(STUDY), "allocate")
    assert "No plan is possible" in w.why(away, "small").set_index("person").loc["Bo", "reason"]
    assert "Ana is away" in w.why(away, "big").set_index("person").loc["Ana", "reason"]


@pytest.mark.parametrize(
    ("question", "make", "goal"),
    [("schedule", small_studies.schedule, "cost"), ("size", small_studies.size, "team_cost")],
)
@pytest.mark.parametrize("seeds", batches(4, 20))
def test_cost_curves_equal_exhaustive_search_at_every_deadline(question, make, goal, seeds):
    checked = 0
    for tables in map(make, seeds):
        for day, plan in w.cost_curve(
            wb.Study(tables), question, points=3, time_limit=120
        ).plans.items():
            if day <= 6:
                tables["settings"] = [{"key": "deadline", "value": day}]
                assert plan.objective == pytest.approx(exhaustive.movable(tables, goal))
                checked += 1
    assert checked >= len(seeds) / 4


def test_helpers_and_the_cost_breakdown():
    tables = {
        "projects": [{"project": "P", "due": 3, "bonus_per_day": 5, "penalty_per_day": 100}],
        "activities": [{"activity": "a", "project": "P"}],
        "resources": [
            {"resource": r, "capacity": n, "unit_cost": c}
            for r, n, c in (("dev", 1, 10), ("aide", 2, 1))
        ],
        "workloads": [{"activity": "a", "resource": "dev", "work": 4}],
        "support": [{"primary": "dev", "support": "aide", "boost": 0.5}],
    }
    plan = wb.solve(wb.Study(tables))
    assert measures.cost_breakdown(plan)["cost"].tolist() == [40, 8, -5]
    assert (plan.objective, w.without_helpers(plan.study).objective) == (43, 140)
    assert measures.resource_profiles(plan)["used"].tolist() == [1, 1, 2, 2]


def test_caution_has_a_price_where_hours_are_uncertain():
    ratios = {"Ana": [0.5, 0.6, 0.7, 1, 1.3, 1.6, 2], "Bo": [0.5, 0.6, 0.7, 1, 1.3, 1.6, 2]}
    history = [
        {"person": p, "skill": "code", "estimate": 10, "hours": 10 * r}
        for p, rs in ratios.items()
        for r in rs * 6
    ]
    study = wb.Study(
        {
            "people": [
                {"person": "Ana", "rate": 10},
                {"person": "Bo", "rate": 20, "hours_per_day": 24},
            ],
            "activities": [{"activity": "a", "skill": "code", "start": 1, "days": 2, "hours": 12}],
            "timesheets": history,
        }
    )
    table = w.price_of_caution(study, "allocate", quantiles=[0.9])
    assert table["price"].tolist() == pytest.approx([0, table["objective"][0]], rel=0.05)


def test_critical_activities_count_people_as_well_as_links():
    work = [("a", 3, "Ana"), ("b", 2, "Ana"), ("c", 1, "Bo"), ("d", 2, "Cy")]
    study = wb.Study(
        {
            "activities": [{"activity": a, "days": days, "person": p} for a, days, p in work],
            "links": [{"predecessor": "c", "successor": "d"}],
        }
    )
    plan = wb.solve(study, "schedule", engine="list")
    assert measures.slack(plan) == {"a": 0, "b": 0, "c": 2, "d": 2}
    assert measures.critical_activities(plan) == ("a", "b")
    assert measures.daily_load(plan).groupby("person")["hours"].sum().tolist() == [40, 8, 16]
