"""Files of format version 2 open whole. ``format2/`` must never be written again."""

import json
from pathlib import Path

import pytest

import workbench as wb
from tests.release.test_first_release import assert_holds
from tests.release.usage import records

FILES = Path(__file__).parent / "format2"
SAVED = json.loads((FILES / "plan.json").read_text())


@pytest.mark.parametrize("name", ["study.xlsx", "study", "plan.json"])
def test_a_study_in_hours_keeps_its_tables_and_its_answer(name):
    study = wb.load(FILES / name)
    assert study.timing == "hours"
    for table in ("people", "roles", "links"):
        columns = SAVED["study"]["tables"][table]["columns"]
        for column, cells in columns.items():
            assert [row[column] or None for row in records(study.table(table))] == [
                c or None for c in cells
            ]
    assert wb.solve(study, "schedule", goal="lateness").objective == SAVED["objective"]
    assert wb.solve(study, "schedule").objective == 4.5


def test_a_plan_in_hours_keeps_every_field():
    now = wb.load_plan(FILES / "plan.json").to_dict()
    assert_holds({key: SAVED[key] for key in now if key in SAVED}, now)
    assert [len(row["people"]) for row in now["assignments"]] == [1, 1, 2, 1, 1, 1]


def test_scenarios_keep_their_changes():
    w = wb.whatif
    assert w.load_scenarios(FILES / "scenarios.json") == [
        w.Scenario("moved", [w.Move("half", day=6, person="Ana")]),
        w.Scenario("cut", [w.Cut("pair")]),
    ]
