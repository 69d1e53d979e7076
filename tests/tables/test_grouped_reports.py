"""Timesheet reports that write a name or a date once for its group."""

import pytest

import workbench as wb
from tests.notes import codes


def ingest(tmp_path, text):
    (tmp_path / "log.csv").write_text(text)
    return wb.ingest([tmp_path / "log.csv"])


@pytest.mark.parametrize(
    "rows",
    [
        "Ana,Form,1.5\n,Menu,2.5\nBo,Ship,1\n,Form,2",
        "Ana,Form,1.5\n,Menu,2.5\nAna Total,,4\nBo,Ship,3\nBo Total,,3",
        "Ana,,4\n,Form,1.5\n,Menu,2.5\nBo,,3\n,Ship,3",
    ],
)
def test_a_name_holds_for_its_group(tmp_path, rows):
    history = ingest(tmp_path, f"User,Task,Hours\n{rows}\n")
    assert history.table.groupby("person")["hours"].sum().to_dict() == {"Ana": 4, "Bo": 3}
    assert {"continued-rows", "filled-down"} & {*codes(history)}


def test_one_missing_name_is_not_guessed(tmp_path):
    history = ingest(tmp_path, "User,Task,Hours\nAna,Form,1\n,Menu,2\nBo,Ship,4\n")
    assert history.skipped["row"].tolist() == [3]


def test_a_date_holds_for_its_day(tmp_path):
    text = "Date,User,Hours\n2027-03-01,Ana,1\n,Bo,2\n2027-03-02,Ana,4\n,Bo,7\n"
    assert ingest(tmp_path, text).table["date"].dt.day.tolist() == [1, 1, 2, 2]
