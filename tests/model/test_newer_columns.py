"""Teams in a cell, and studies whose once-ignored columns now have a meaning."""

import json

import pytest

import workbench as wb

ROWS = [
    {"activity": "a", "hours": 8, "person": "Ana"},
    {"activity": "b", "hours": 8, "person": "Bo"},
]


@pytest.mark.parametrize("opener", [wb.Study, wb.load])
@pytest.mark.parametrize(
    ("column", "cell"), [("share", "most"), ("parent", "nothing"), ("parent", "a"), ("due", "soon")]
)
def test_a_newer_column_that_cannot_be_read_is_kept_aside(opener, column, cell):
    people = [{"person": "Ana"}, {"person": "Bo"}]
    tables = {"activities": [ROWS[0] | {column: cell}, ROWS[1]], "people": people}
    study = opener(tables)
    assert study.activities[f"{column} (not read)"].iloc[0] == cell
    assert any(column in note and "ignored" in note for note in study.notes)
    assert study.timing == "days"
    with pytest.raises(wb.InputError, match=column):
        opener(tables | {"settings": [{"key": "timing", "value": "hours"}]})


def test_a_sheet_of_other_roles_is_kept_aside():
    study = wb.load({"activities": ROWS, "roles": [{"role": "lead", "who": "Ana"}]})
    assert study.tables["roles (not read)"]["who"].tolist() == ["Ana"]


def test_names_with_commas_are_a_team_unless_they_are_one_known_person():
    activities = [{"activity": "a", "hours": 8, "person": "Silva, Ana"}]
    assert wb.Study({"activities": activities}).roles["person"].tolist() == ["Silva", "Ana"]
    known = wb.Study({"activities": activities, "people": [{"person": "Silva, Ana"}]})
    assert (len(known.roles), known.timing) == (0, "days")


def test_a_file_of_the_first_format_keeps_whole_days_and_its_people(tmp_path):
    (tmp_path / "activities.csv").write_text('activity,hours,person,share\na,2,"Silva, Ana",0.1\n')
    (tmp_path / "workbench.json").write_text(
        json.dumps({"format_version": 1, "files": ["activities.csv"]})
    )
    plan = wb.solve(tmp_path, "schedule")
    assert (plan.study.timing, plan.objective, plan.placed[0].person) == ("days", 1, "Silva, Ana")


def test_typed_tables_take_iso_dates_as_text():
    study = wb.Study({"activities": [ROWS[0] | {"start": "2027-03-01", "due": "2027-03-03"}]})
    assert (study.facts.activities["a"].start, study.facts.activities["a"].due) == (0, 3)
