"""The weekly review of a Project file. Zoe has T1 on Monday 1 March, then T2 for two days."""

import datetime as dt

import pytest

import workbench as wb
from tests.notes import codes
from tests.project_files.helpers import after, assignment, at, project, resource, task
from workbench.whatif import review

DONE = {"PercentComplete": 100, "ActualStart": at(1), "ActualFinish": at(1, 17)}


def written(path, first=None, **values):
    tasks = [task(1, **first or {}), task(2, after(1), day=2, hours=16)]
    worked = {"ActualWork": "PT8H0M0S"} if first else {}
    assignments = [assignment(1, 1, 8, **worked), assignment(2, 1, 16)]
    path.write_text(project(tasks, [resource(1, "Zoe")], assignments, **values))
    return path


@pytest.fixture(scope="module")
def baseline(tmp_path_factory):
    return wb.solve(written(tmp_path_factory.mktemp("week") / "plan.xml"))


def test_work_left_before_the_files_status_date_has_slipped(baseline, tmp_path):
    result = review(baseline, written(tmp_path / "next.xml", DONE, StatusDate=at(5, 17)))
    # T2 should have ended on Wednesday 3 March, and now takes Monday 8 and Tuesday 9.
    assert (result.status_date, result.slip) == (dt.date(2027, 3, 5), 4)
    assert result.slipped[["activity", "why"]].to_numpy().tolist() == [
        ["2", "not begun as planned"]
    ]
    assert result.bookings["people"].tolist() == ["Zoe"]
    assert "file-status" not in codes(result)


def test_a_task_that_is_waited_for_is_named(baseline, tmp_path):
    result = review(baseline, written(tmp_path / "next.xml"), status_date="2027-03-01")
    assert result.slipped["why"].tolist() == ["not begun as planned", 'waits for "T1" (1)']


def test_a_file_without_a_status_date_leaves_it_to_the_timesheets(baseline, tmp_path):
    sheet = tmp_path / "week.csv"
    sheet.write_text("Date,Person,Task,Hours\n2027-03-05,Zoe,T2,8\n")
    result = review(baseline, written(tmp_path / "next.xml", DONE), timesheets=sheet)
    assert (result.status_date, result.slip) == (dt.date(2027, 3, 5), 3)
