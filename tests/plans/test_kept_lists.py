"""Made-up lists in shapes that teams keep. 1 March 2027 is a Monday."""

import datetime as dt

import pandas as pd
import pytest

import workbench as wb

SPANNED = """Task,Start,End
Study,2027-03-01,2027-03-05
Read,2027-03-01,2027-03-02
Ask,2027-03-03,2027-03-05
Make,2027-03-04,2027-03-12
Cut,2027-03-04,2027-03-09
Join,2027-03-10,2027-03-12
"""


def parents(study):
    named = study.activities.set_index("activity")["parent"]
    return {task: parent for task, parent in named.items() if pd.notna(parent) and parent}


def test_rows_that_span_the_next_ones_are_summaries(read):
    assert parents(read(SPANNED)) == {
        "Read": "Study",
        "Ask": "Study",
        "Cut": "Make",
        "Join": "Make",
    }


def test_one_spanning_row_may_be_chance(read):
    assert not parents(read(SPANNED.replace("Make,2027-03-04", "Make,2027-03-03")))


def test_a_spanning_row_with_its_own_person_is_work(read):
    names = ("Owner", "Cy", "Ana", "Bo", "Cy", "Ana", "Bo")
    lines = zip(SPANNED.splitlines(), names, strict=True)
    assert not parents(read("\n".join(map(",".join, lines))))


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_tasks_across_the_columns(tmp_path, suffix):
    frame = pd.DataFrame(
        {"Task": ["Owner", "Hours"], "Draw": ["Ana", 4], "Weld": ["Bo", 6], "Paint": ["Ana", 2]}
    )
    path = tmp_path / f"plan.{suffix}"
    (frame.to_csv if suffix == "csv" else frame.to_excel)(path, index=False)
    study = wb.load(path)
    assert study.activities["activity"].tolist() == ["Draw", "Weld", "Paint"]
    assert study.activities["hours"].tolist() == [4, 6, 2]


def test_tasks_named_like_headers_do_not_turn_a_list(read):
    study = read("Task,Hours\nStart,1\nEstimate,2\nEnd,3\n")
    assert study.activities["hours"].tolist() == [1, 2, 3]


def test_open_rows_above_closed_ones_are_no_headings(read):
    study = read(
        "ID;STATUS;PRIO;DESCR;COMPLETION_DATE;VERSION\n4;new;1;add login;;\n3;new;2;add help;;\n"
        "2;done;1;draft api;2027-02-15;1.1\n1;done;1;set up;2027-02-16;1.1\n"
    )
    assert study.activities["activity"].tolist() == ["4", "3"]


def test_statuses_under_any_header(read):
    study = read("Item,Type,Hours\nDraw,Done,1\nWeld,Todo,2\nPaint,Todo,3\n")
    assert study.activities["activity"].tolist() == ["Weld", "Paint"]


def test_pert_letters_and_numbers_in_a_column_for_each_level(read):
    study = read(
        ",,,Description,a,m,b\n1.0,,,Kite,4,5,9\n,1.1,,Frame,,,\n,,1.1.1,Cut,1,2,4\n,,1.1.2,Glue,2,3,5\n"
    )
    assert parents(study) == {"Frame": "Kite", "Cut": "Frame", "Glue": "Frame"}
    assert study.activities["days"].tolist()[2:] == [2, 3]


def test_columns_of_people_beside_other_numbers(read):
    study = read(
        "Task,expectedHours,worstCaseHours,projectManager,dataEngineer\n"
        "Scope,4,6,4,\nLoad,8,12,,8\nCheck,5,9,2,3\n"
    )
    assert study.people["person"].tolist() == ["projectManager", "dataEngineer"]


def test_a_cost_on_the_point_scale_beside_sprints(read):
    study = read("Story,Cost,Sprint\nLog in,2,1\nSearch,5,1\n", {"hours_per_point": 3})
    assert study.activities["hours"].tolist() == [6, 15]


def test_months_as_periods(read):
    study = read("Task,Period\nDraw,March 2027\nWeld,March-April 2027\n")
    assert study.activities["days"].tolist() == [23, 45]
    assert pd.Timestamp(study.activities["start"].iloc[0]).date() == dt.date(2027, 3, 1)


def test_a_last_row_with_a_priority_is_no_footer(read):
    study = read("Task,Priority,Start,End\nDraw,High,2027-03-01,2027-03-02\nWeld,Low,,\n")
    assert study.activities["activity"].tolist() == ["Draw", "Weld"]
