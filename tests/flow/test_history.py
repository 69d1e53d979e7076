"""What counts as throughput."""

import datetime as dt

import pandas as pd
import pytest

import workbench as wb
from tests.flow.exports import AS_OF, CASES, friday, issue, odds, steady, weeks, written
from tests.notes import codes


def closed_in_all(path):
    """By the quick reader and by the plan's, which must agree."""
    quick, whole = wb.flow(path, as_of=AS_OF), wb.flow(wb.load(path, as_of=AS_OF))
    assert quick.weekly.equals(whole.weekly)
    return quick.weekly["closed"].sum()


@pytest.mark.parametrize(
    "cells",
    [
        {"Resolution": "Won't Do"},
        {"Resolution": "Duplicate"},
        {"Status": "Cancelled"},
        {"Status": "Reopened"},
        {"Issue Type": "Sub-task", "Parent": "K-1"},
        {"Issue Type": "Epic"},
    ],
)
def test_what_is_no_throughput(tmp_path, cells):
    more = [issue(friday(20), friday(week)) | cells for week in range(10)]
    assert closed_in_all(written(tmp_path, steady() + more)) == 96


def test_stories_in_an_epic_count_one_by_one(tmp_path):
    rows = [issue(friday(25)) | {"Issue Type": "Epic"}, *steady(Parent="K-1")]
    path = written(tmp_path, rows)
    assert closed_in_all(path) == 96
    (epic,) = odds(path).epics.to_dict("records")
    assert (epic["epic"], epic["open"]) == ("K-1", 48)
    assert weeks(epic["date_p50"]) == pytest.approx(12, rel=0.1)


def test_sub_tasks_share_their_story(tmp_path):
    parts = [issue(friday(3), Parent=f"K-{n}") | {"Issue Type": "Sub-task"} for n in range(97, 145)]
    found = odds(written(tmp_path, steady() + parts * 3))
    assert weeks(found.finish_dates["p50"]) == pytest.approx(12, rel=0.1)
    assert found.epics.empty


def test_a_bulk_close_is_named_and_left_out(tmp_path):
    path = written(tmp_path, steady() + [issue(friday(20), friday(2)) for _ in range(200)])
    flow = wb.flow(path, as_of=AS_OF)
    assert flow.per_week == pytest.approx(4, rel=0.1)
    assert "bulk-close" in codes(flow)
    assert weeks(odds(path).finish_dates["p50"]) == pytest.approx(12, rel=0.12)


def test_closing_days_are_enough():
    days = pd.DataFrame({"Closed": [row["Resolved"] for row in steady(left=0)]})
    flow = wb.flow(days, as_of=AS_OF)
    assert weeks(flow.when(items=20)["p50"]) == pytest.approx(5, rel=0.1)
    assert flow.how_many(by=friday(-5))["p50"] == pytest.approx(20, rel=0.1)
    assert list(flow.how_many(by=friday(-5)).values()) == sorted(flow.how_many(friday(-5)).values())


def test_points(tmp_path):
    flow = wb.flow(written(tmp_path, steady(**{"Story Points": 3})), as_of=AS_OF)
    assert flow.weekly["points"].sum() == 288
    assert weeks(flow.when(points=60)["p50"]) == pytest.approx(5, rel=0.1)


@pytest.mark.parametrize(
    "ask",
    [
        lambda flow: flow.when(),
        lambda flow: flow.when(items=0),
        lambda flow: flow.when(items=3, points=3),
        lambda flow: flow.when(points=3),
        lambda flow: flow.how_many(by=AS_OF),
        lambda flow: flow.team("Nobody"),
    ],
)
def test_questions_that_cannot_be_answered(ask):
    with pytest.raises(wb.InputError):
        ask(wb.flow(CASES / "no_estimates.csv", as_of=AS_OF))


def test_a_stated_team_has_its_own_rate_and_keeps_its_work(tmp_path):
    fast, slow = steady(6, left=24, people=("Ana", "Bo")), steady(2, left=24, people=("Cy",))
    rows = [row | {"Team": "App"} for row in fast] + [row | {"Team": "Data"} for row in slow]
    study = wb.load(path := written(tmp_path, rows), as_of=AS_OF)
    assert wb.flow(path, as_of=AS_OF).team("Data").per_week == pytest.approx(2, rel=0.1)
    placed = wb.solve(study, engine="list").assignments.merge(study.activities, on="activity")
    assert set(placed["person_x"][placed["team"] == "Data"]) == {"Cy"}
    days = odds(study).teams.set_index("team")["date_p50"].map(weeks)
    assert days.to_dict() == pytest.approx({"App": 4, "Data": 12}, rel=0.15)


def test_projects_that_share_their_people_are_one_team(tmp_path):
    rows = [row | {"Project name": "AB"[n // 8 % 2]} for n, row in enumerate(steady())]
    assert wb.flow(written(tmp_path, rows), as_of=AS_OF).teams == []


def test_an_export_of_open_issues_gets_no_date(tmp_path):
    path = written(tmp_path, steady(weeks=0, left=20))
    assert "no-closings" in codes(wb.load(path))
    assert odds(path).to_dict()["cannot_tell"]
    with pytest.raises(wb.InputError, match="Export the issues closed"):
        wb.flow(path)


def test_an_export_that_was_cut_off_is_named(tmp_path):
    assert "export-limit" in codes(wb.flow(written(tmp_path, steady(10, 90, 100))))


def test_sprints_and_versions_as_trackers_write_them(tmp_path):
    rows = [row | {"Sprint": "Sprint 1"} for row in steady(weeks=10, left=0)[:8]]
    rows += [
        issue(friday(9), friday(0), Sprint="Sprint 9"),
        issue(friday(9), Sprint="Sprint 1", Version="2.10"),
        issue(friday(9), Sprint="Sprint 1, Sprint 10", Version="2.10, 2.9"),
        issue(friday(9), Sprint="Sprint 9", Version="Backlog"),
    ]
    study = wb.load(written(tmp_path, rows), as_of=AS_OF)
    cells = study.activities[["sprint", "version"]].to_numpy().tolist()
    assert cells == [["", "2.10"], ["Sprint 10", "2.9; 2.10"], ["Sprint 9", ""]]
    found = odds(study)
    assert found.sprints["sprint"].tolist() == ["Sprint 9", "Sprint 10"]
    assert found.versions["version"].tolist() == ["2.9", "2.10"]


@pytest.mark.parametrize("name", ["study.xlsx", "folder", "plan.json"])
def test_a_saved_study_keeps_its_history(tmp_path, name):
    study = wb.load(CASES / "versions.csv", as_of=AS_OF)
    wb.save(wb.solve(study, engine="list") if name.endswith("json") else study, tmp_path / name)
    again = wb.load(tmp_path / name)
    assert (again.settings.sized_in, again.settings.as_of) == ("points", dt.date(2026, 9, 4))
    assert odds(again).versions.equals(odds(study).versions)


@pytest.mark.parametrize("parent", ["10,001", "10.001", "10 001", "10001.0", "#10001"])
def test_a_sub_task_finds_its_issue_however_a_spreadsheet_wrote_the_number(tmp_path, parent):
    rows = [row | {"Issue id": str(10_001 + n)} for n, row in enumerate(steady())]
    part = {"Issue Type": "Sub-task", "Issue id": "20001", "Parent": parent}
    assert closed_in_all(written(tmp_path, [*rows, issue(friday(9), friday(2), **part)])) == 96


def test_a_total_row_is_no_open_issue(tmp_path):
    total = {"Summary": "Total", "Issue key": "", "Story Points": 288}
    path = written(tmp_path, [*steady(**{"Story Points": 2}), total])
    assert wb.flow(path, as_of=AS_OF).to_dict()["open"] == 48
