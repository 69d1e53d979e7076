"""Each offered change is real: applying it and asking for the risk gives the same chance."""

import json
import math
from statistics import NormalDist

import pytest

import workbench as wb
from tests.odds.plans import link, study_of, task
from workbench.whatif import Cut, Scenario, load_scenarios, promise, save_scenarios

QUICK = {"threads": 1, "time_limit": 5}


def overloaded(timing, **more):
    """Ana has three tasks of ten days, and Bo, who can do one of them, has none."""
    tasks = [
        task("core", "Ana", 80, skill="Code", priority=1),
        task("docs", "Ana", 80, skill="Write", priority=2),
        task("extra", "Ana", 80, skill="Code", priority=3),
    ]
    skills = [("Ana", "Code"), ("Ana", "Write"), ("Bo", "Write")]
    return study_of(
        [{**row, "project": "X", **more} for row in tasks],
        settings={"timing": timing},
        people=[{"person": "Ana", "rate": 10}, {"person": "Bo", "rate": 20}],
        skills=[{"person": person, "skill": skill} for person, skill in skills],
        projects=[{"project": "X", "due": 14}],
    )


@pytest.fixture(scope="module")
def plan():
    return wb.solve(overloaded("days"), "schedule", goal="makespan", **QUICK)


def test_the_date_to_promise_is_the_quantile_of_a_log_normal():
    one = wb.solve(
        study_of([task("a", "A", 800)], settings={"timing": "days"}), "schedule", **QUICK
    )
    found = promise(one, 120, 0.9, most=0, spread=0.2, draws=20_000)
    assert found.finish == pytest.approx(100 * math.exp(0.2 * 1.2816 - 0.02), abs=1.5)
    assert found.chance == pytest.approx(NormalDist(-0.02, 0.2).cdf(math.log(1.2)), abs=0.01)


def test_every_change_gives_the_chance_that_is_claimed(plan, tmp_path):
    found = promise(plan, spread=0.2, **QUICK)
    assert found.due == 14 and found.chance < 0.02
    assert {"cut", "hire"} <= set(found.table["kind"])
    assert Cut("core") not in [changes[0] for changes in found.table["changes"]]
    claims = [(Scenario("", row.changes), row.chance) for row in found.table.itertuples()]
    (saved,) = load_scenarios(save_scenarios([found.scenario], tmp_path / "promise.json"))
    for scenario, chance in [*claims, (saved, found.steps["chance"].iloc[-1])]:
        again = wb.solve(scenario.apply(plan.study), "schedule", goal="makespan", **QUICK)
        assert wb.risk(again, spread=0.2).chance_by(14) == pytest.approx(chance, abs=0.03)
    assert found.steps["chance"].iloc[-1] >= 0.8


def test_a_date_that_is_safe_needs_no_step(plan):
    found = promise(plan, 60, most=0)
    assert found.chance > 0.99 and found.steps.empty and "day 60" in found.summary()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"due": "2027-01-04"}, "has no dates"),
        ({"due": "soon"}, "not a day"),
        ({"confidence": 80}, "between 0 and 1"),
        ({"project": "Y"}, "project"),
        ({"spread": math.nan}, "spread"),
    ],
)
def test_bad_options_are_refused(plan, options, said):
    with pytest.raises(wb.InputError, match=said):
        promise(plan, most=0, **options)


def test_a_cut_keeps_the_order_of_what_was_around_it():
    tasks = [task("a", "A", 16), task("b", "B", 40), task("c", "C", 8)]
    study = study_of(tasks, settings={"timing": "days"}, links=[link("a", "b"), link("b", "c")])
    cut = wb.solve(Cut("b").apply(study), "schedule", **QUICK)
    assert (cut.end_at, sum(placed.hours for placed in cut.placed)) == (3, 24)


def test_where_people_stay_a_reassignment_is_offered_and_comes_first():
    study = overloaded("hours", start=1)
    plan = wb.solve(study, "schedule", goal="least_change", engine="cpsat", **QUICK)
    found = promise(plan, 26, spread=0.2, engine="cpsat", **QUICK)
    assert found.steps["action"].tolist() == ['Give "docs" to Bo instead of Ana']
    assert found.steps["cost_change"][0] == 800
    assert found.chance < 0.3 and found.steps["chance"][0] > 0.9


def test_the_command_prints_the_same_names(cli, tmp_path):
    path = wb.save(overloaded("hours"), tmp_path / "study.xlsx")
    options = ("--engine", "cpsat", "--threads", 1, "--goal", "makespan", "--question", "schedule")
    found = json.loads(cli("risk", path, *options, "--spread", 0, "--json").out)
    assert found["finish"] == {"p10": 20, "p50": 20, "p80": 20, "p90": 20}
    assert (found["p50"], found["projects"][0]["on_time_chance"]) == (3200, 0)
    assert sum(row["criticality"] for row in found["activities"]) == 2
    assert "Cut" in cli("risk", path, *options, "--changes", 1).out
    assert cli("risk", path, *options, "--deadline", 5).status == 1
    assert cli("risk", path, "--confidence", 80).status == 2
