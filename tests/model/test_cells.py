"""What a cell may hold: a team, a date as text, and nothing that cannot be read."""

import pytest

import workbench as wb

ROWS = [
    {"activity": "a", "hours": 8, "person": "Ana"},
    {"activity": "b", "hours": 8, "person": "Bo"},
]


@pytest.mark.parametrize("opener", [wb.Study, wb.load])
@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("hours", "many"),
        ("share", "most"),
        ("not_after", "soon"),
        ("due", "soon"),
        ("pinned", "perhaps"),
        ("parent", "nothing"),
    ],
)
def test_a_cell_that_cannot_be_read_is_refused_in_any_column(opener, column, cell):
    with pytest.raises(wb.InputError) as refused:
        opener({"activities": [ROWS[0], ROWS[1] | {column: cell}]})
    assert [(i.table, i.row, i.column) for i in refused.value.issues] == [("activities", 3, column)]


def test_names_with_commas_are_a_team_unless_they_are_one_known_person():
    activities = [{"activity": "a", "hours": 8, "person": "Silva, Ana"}]
    assert wb.Study({"activities": activities}).roles["person"].tolist() == ["Silva", "Ana"]
    known = wb.Study({"activities": activities, "people": [{"person": "Silva, Ana"}]})
    assert (len(known.roles), known.timing) == (0, "days")


def test_typed_tables_take_iso_dates_as_text():
    study = wb.Study({"activities": [ROWS[0] | {"start": "2027-03-01", "due": "2027-03-03"}]})
    assert (study.facts.activities["a"].start, study.facts.activities["a"].due) == (0, 3)
