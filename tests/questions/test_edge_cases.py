import pytest

import workbench as wb
from benchmarks.generated import staffing
from tests.notes import codes
from tests.questions import exhaustive, small_studies
from workbench import whatif as w
from workbench.engines.workers.runner import Outcome
from workbench.questions import answering
from workbench.solving import export_model


def work(*rows, **common):
    """Activities from (name, start, days, other cells)."""
    return [{"activity": a, "start": s, "days": d, **common, **cells} for a, s, d, cells in rows]


@pytest.mark.parametrize("engine", ["cbc", "cpsat", "list"])
@pytest.mark.parametrize("hours", [10 / 3, 3.3333333, 200 / 60])
def test_hours_logged_in_minutes_may_fill_a_budget_exactly(engine, hours):
    tables = {
        "people": [{"person": "Ana", "available_hours": 10}],
        "activities": [{"activity": name, "hours": hours, "person": "Ana"} for name in "abc"],
    }
    assert wb.solve(wb.Study(tables), "schedule", engine=engine).objective == 3


def test_a_role_grows_to_the_hours_and_work_without_a_skill_gets_one():
    tables = {
        "activities": [
            {"activity": "a", "skill": "dev", "days": 2, "hours": 64},
            {"activity": "b"},
            {"activity": "c", "person": "Bo", "days": 2},
        ],
        "estimates": [{"activity": "b", "person": "Ana", "hours": 16}],
        "resources": [{"resource": "room"}],
    }
    assert wb.solve(wb.Study(tables), "size", deadline=2).capacities == {"dev": 4, "Other work": 2}


def test_too_many_mixes_give_a_plan_without_a_proof():
    tables = {
        "activities": [{"activity": "a"}],
        "resources": [{"resource": name, "unit_cost": 1} for name in ("dev", "x", "y", "z")],
        "workloads": [{"activity": "a", "resource": "dev", "work": 120}],
        "support": [{"primary": "dev", "support": name, "boost": 0.25} for name in "xyz"],
    }
    plan = wb.solve(wb.Study(tables), time_limit=120)
    assert (plan.status, plan.objective, plan.bound) == ("feasible", 120, None)
    assert codes(plan)[0] == "not-exhaustive"


@pytest.mark.parametrize("question", ["select", "support"])
def test_tiny_amounts_of_money_are_not_blurred(question):
    money = ("rate", "value", "unit_cost", "bonus_per_day", "penalty_per_day")
    for seed in range(12):
        tables = (
            small_studies.on_fixed_dates(seed)
            if question == "select"
            else small_studies.support(seed)
        )
        optimum = (
            exhaustive.select(tables)
            if question == "select"
            else exhaustive.movable(tables, "total_cost")
        )
        for row in (row for name, rows in tables.items() if name != "settings" for row in rows):
            row.update({key: row[key] * 1e-7 for key in money if key in row})
        if optimum is not None:
            plan = wb.solve(wb.Study(tables), question, engine="cbc", time_limit=120)
            assert plan.objective == pytest.approx(optimum * 1e-7, abs=2e-9)


def test_an_infeasible_roadmap_is_explained_apart_from_a_project_that_was_left_out():
    rows = [("p", 1, 1, {"project": "P", "skill": "none"})]
    rows += [(name.lower(), 1, 2, {"project": name, "person": "Ana"}) for name in "QR"]
    plan = wb.solve(wb.Study({"activities": work(*rows)}), "roadmap", deadline=3)
    assert [conflict.activities for conflict in plan.conflicts] == [("q", "r")]
    assert "Move the deadline to day 4." in plan.conflicts[0].suggestions


def test_a_mend_may_not_break_a_link_into_an_optional_project():
    rows = [
        ("a", 1, 2, {"project": "P"}),
        ("b", 2, 2, {"project": "P"}),
        ("c", 4, 1, {"project": "Q"}),
    ]
    tables = {
        "projects": [{"project": "P", "mandatory": True}, {"project": "Q"}],
        "activities": work(*rows, person="Ana"),
        "links": [{"predecessor": "b", "successor": "c"}],
    }
    suggestions = wb.solve(wb.Study(tables), "select").conflicts[0].suggestions
    assert suggestions
    assert not any(text.startswith('Start "b"') for text in suggestions)


def test_work_that_nobody_can_do_may_at_least_be_left_out():
    study = wb.Study({"activities": work(("a", 1, 1, {"skill": "x"}), ("b", 1, 1, {}))})
    assert wb.solve(study, "allocate").conflicts[0].suggestions == ('Leave "a" out.',)


@pytest.mark.parametrize("question", ["allocate", "schedule"])
def test_started_work_is_a_fact_whatever_rules_it_broke(question):
    tables = {
        "people": [{"person": "Ana", "rate": 10}, {"person": "Bo", "rate": 50}],
        "skills": [{"person": name, "skill": "x"} for name in ("Ana", "Bo")],
        "absences": [{"person": "Ana", "start": 1, "end": 1}],
        "activities": work(
            ("overfull", 1, 1, {"hours": 20}),
            ("unskilled", 1, 4, {"hours": 1, "skill": "y"}),
            ("next", 4, 1, {"hours": 2, "skill": "x"}),
            person="Ana",
        ),
    }
    plan = wb.solve(w.ReplanFrom(3).apply(wb.Study(tables)), question)
    assert [(a.person, a.cost) for a in plan.placed] == [("Ana", 200), ("Ana", 10), ("Bo", 100)]


def test_a_roadmap_that_nobody_has_begun_is_replanned_whole():
    tables = {
        "skills": [{"person": "Ana", "skill": "x"}],
        "activities": work(("a", 1, 2, {"skill": "x"})),
    }
    assert wb.solve(w.ReplanFrom(5).apply(wb.Study(tables)), "roadmap").objective == 6


def test_hires_are_priced_as_asked_and_a_pin_needs_the_skill():
    study = wb.Study(
        {
            "people": [{"person": "Ana", "rate": 40}, {"person": "Bo", "rate": 20}],
            "activities": work(("a", 1, 1, {"skill": "x"})),
            "estimates": [{"activity": "a", "person": "Ana", "hours": 8, "rate": 60}],
        }
    )
    assert wb.solve(w.Hire("new", like="Ana", rate=1).apply(study), "allocate").cost == 8
    assert wb.solve(w.Hire("new", skills=("x",)).apply(study), "allocate").cost == 8 * 30
    with pytest.raises(wb.InputError, match='Bo does not have the skill "x"'):
        w.Pin("a", "Bo").apply(study)


@pytest.mark.parametrize("kind", ["budgets", "busy"])
def test_a_valid_current_plan_stands_if_no_engine_answers_in_time(monkeypatch, kind):
    tables = staffing(120, 7, kind, 0)
    rate = {row["person"]: row["rate"] for row in tables["people"]}
    held = {(row["activity"], row["person"]) for row in tables["activities"]}
    theirs = (row for row in tables["estimates"] if (row["activity"], row["person"]) in held)
    current = sum(row["hours"] * rate[row["person"]] for row in theirs)
    monkeypatch.setattr(answering.runner, "run", lambda *_, **__: Outcome())
    plan = wb.solve(wb.Study(tables), "allocate")
    assert plan.status == "feasible"
    assert plan.objective <= current + 1e-6
    assert "quick-plan" in codes(plan)


def test_a_schedule_in_hours_says_that_it_has_no_model_file(tmp_path):
    tables = {"people": [{"person": "Ana"}], "activities": [{"activity": "a", "hours": 2}]}
    with pytest.raises(wb.InputError, match="no mixed-integer model is written"):
        export_model(wb.Study(tables).with_settings(timing="hours"), "schedule", tmp_path / "m.lp")
    assert not list(tmp_path.iterdir())


def test_budgets_that_are_too_small_only_together_are_named():
    tables = {
        "activities": [{"activity": name} for name in "abcd"],
        "resources": [
            {"resource": name, "capacity": units, "renewable": False}
            for name, units in (("Cash", 2), ("Credit", 1))
        ],
        "modes": [
            {"activity": name, "mode": paid, "days": 1, paid: 1}
            for name in "abcd"
            for paid in ("Cash", "Credit")
        ],
    }
    (conflict,) = wb.solve(wb.Study(tables), "schedule").conflicts
    assert "Cash + Credit comes to at least 4, and their capacities allow 3" in conflict.message


def test_teams_of_the_same_people_are_not_taken_for_two_spellings(tmp_path):
    (tmp_path / "people.csv").write_text("person\nAna Reis\nRui Melo\n")
    rows = 'a,8,"Ana Reis, Rui Melo"\nb,8,"Rui Melo, Ana Reis"\n'
    (tmp_path / "activities.csv").write_text(f"activity,hours,person\n{rows}")
    assert "alike-names" not in codes(wb.load(tmp_path))
