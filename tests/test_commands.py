import json

import pandas as pd
import pytest

import workbench as wb
from tests.conftest import ROOT
from tests.whatif.team import STUDY


@pytest.fixture
def study(tmp_path):
    return wb.save(STUDY, tmp_path / "study.xlsx")


def test_solve_prints_the_promised_json_and_nothing_else(cli, study):
    ran = cli("solve", study, "--question", "allocate", "--json")
    answer = json.loads(ran.out)
    assert (ran.status, answer["status"], answer["objective"], answer["bound"]) == (
        0,
        "optimal",
        560,
        560,
    )
    assert answer["assignments"][0] == {
        "activity": "big", "project": "P", "person": "Ana", "mode": None, "start_offset": 0,
        "end_offset": 4, "start_date": "2027-01-04", "end_date": "2027-01-07",
        "hours": 16, "cost": 160, "start_at": 0, "end_at": 4,
        "people": [{"person": "Ana", "skill": "code", "hours": 16, "cost": 160, "share": 1}],
    }  # fmt: skip
    assert answer["projects"][1] == {"project": "Q", "selected": True, "end_offset": 7}
    savings = answer["savings"]
    assert (savings["baseline_cost"], savings["plan_cost"], savings["percent"]) == (640, 560, 12.5)
    assert {"engine", "seconds", "capacities", "conflicts"} <= answer.keys()


def test_no_plan_is_status_one_with_conflicts_and_no_file(cli, study, tmp_path):
    out = tmp_path / "plan.csv"
    ran = cli(
        "solve", study, "--question", "allocate", "--deadline", "2027-01-11", "--json", "--out", out
    )
    answer = json.loads(ran.out)
    assert (ran.status, answer["status"], answer["objective"], out.exists()) == (
        1,
        "infeasible",
        None,
        False,
    )
    assert answer["conflicts"][0]["suggestions"][0] == "Move the deadline to 2027-01-12."


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (
            ["--question", "allocate", "--engine", "marginal"],
            '"marginal" cannot answer the question "allocate"',
        ),
        (["--question", "alocate"], 'Did you mean "allocate"'),
        (["--engine", "gurobi"], 'no engine "gurobi"'),
        (["--time-limit", "0"], "time limit"),
        (["--time-limit", "nan"], "time limit"),
        (["--threads", "0"], "thread"),
        (["--deadline", "soon"], "not a day"),
        (["--question", "size"], "needs a deadline"),
        (["--question", "support"], "workloads"),
        (["--out", "plan.docx"], ".xlsx"),
    ],
)
def test_bad_options_are_status_two(cli, study, options, words):
    ran = cli("solve", study, "--json", *options)
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err


def test_the_study_is_never_overwritten_by_its_plan(cli, study):
    assert cli("solve", study, "--out", study).status == 2
    assert len(wb.load(study).activities) == 3


def test_a_deadline_makes_schedule_look_for_the_least_cost(cli, study, tmp_path):
    out = tmp_path / "plan.csv"
    assert cli("solve", study, "--question", "schedule", "--deadline", 6, "--out", out).status == 0
    assert pd.read_csv(out)["cost"].sum() == 480
    quickest = cli(
        "solve", study, "--question", "schedule", "--deadline", 6, "--goal", "makespan", "--json"
    )
    assert json.loads(quickest.out)["objective"] == 4


@pytest.mark.parametrize(
    ("sample", "question"),
    [("factory", "select"), *((name, name) for name in ("schedule", "roadmap", "size", "support"))],
)
def test_each_sample_picks_its_question_and_gets_a_report(cli, tmp_path, sample, question):
    ran = cli(
        "report", ROOT / "sample_data" / sample, "--out", tmp_path / "r.html", "--time-limit", 300
    )
    assert (ran.status, f"Question: {question}" in ran.err, "proven optimal" in ran.out) == (
        0,
        True,
        True,
    )
    assert (tmp_path / "r.html").read_text(encoding="utf-8").lower().startswith("<!doctype html>")


def test_every_public_name_loads():
    assert all(getattr(wb, name) for name in wb.__all__)
