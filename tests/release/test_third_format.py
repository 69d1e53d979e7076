"""Files of format version 3 open whole. ``format3/`` must never be written again."""

import datetime as dt
import json
from pathlib import Path

import pytest

import workbench as wb
from tests.notes import codes
from tests.release.test_first_release import assert_holds

FILES = Path(__file__).parent / "format3"
SAVED = json.loads((FILES / "plan.json").read_text())


@pytest.mark.parametrize("name", ["study.xlsx", "study", "plan.json"])
def test_a_study_from_a_tracker_keeps_its_history_and_its_order(name):
    study = wb.load(FILES / name)
    settings, history = study.settings, study.issue_history
    assert (settings.sized_in, settings.focus, settings.as_of) == (
        "points",
        0.5,
        dt.date(2026, 9, 4),
    )
    assert (len(history), history["points"][history["closed"].notna()].sum()) == (16, 36)
    first, *_, last = study.facts.activities.values()
    assert (first.in_progress, first.sprint, first.rank, first.team) == (
        True,
        "Sprint 4",
        12,
        "Web",
    )
    assert (first.version, last.version) == ("1.0", "1.1")
    assert [person.name for person in study.facts.people.values() if person.new] == ["Cy"]


def test_a_plan_keeps_every_field_and_its_notes_as_data():
    plan = wb.load_plan(FILES / "plan.json")
    now = plan.to_dict()
    assert_holds({key: SAVED[key] for key in now if key in SAVED}, now)
    assert {"closing-rate", "stated-focus"} <= set(codes(plan))
    assert wb.risk(plan).versions["version"].tolist() == ["1.0", "1.1"]


def test_scenarios_keep_their_focus():
    w = wb.whatif
    assert w.load_scenarios(FILES / "scenarios.json") == [w.Scenario("shielded", [w.Focus(0.8)])]
