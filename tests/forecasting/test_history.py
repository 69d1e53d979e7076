import pandas as pd
import pytest

from tests.forecasting.histories import history, rows
from workbench.forecasting.history import NO_TIME, SHARED, UNFINISHED, WILD, gather, weigh
from workbench.model.frames import conform


def test_rows_of_one_task_and_person_are_one_piece():
    pieces = gather(
        rows(("A", "x", 2, 8), ("A", "y", 1, 1), ("A", "x", 5, 8), ("A", "x", -1, None))
    )
    assert pieces[["task", "hours", "estimate"]].to_numpy().tolist() == [["y", 1, 1], ["x", 6, 8]]


def test_rows_without_a_task_stay_apart():
    assert gather(rows(("A", "", 2, 8), ("A", "", 3, 8)))["hours"].tolist() == [2, 3]


def test_one_name_in_two_projects_is_two_tasks():
    cells = [("A", "Audit", "P", 1), ("A", "Audit", "", 2), ("A", "Audit", "Q", 5)]
    assert gather(rows(*cells, columns="person task project hours"))["hours"].tolist() == [3, 5]


def test_dates_outrank_row_order_and_an_undated_row_is_kept():
    cells = [("A", 1, "2024-03-01"), ("A", 2, None), ("A", 3, "2024-01-01")]
    assert gather(rows(*cells, columns="person hours date"))["hours"].tolist() == [3, 1, 2]


def test_a_repeated_estimate_is_divided_between_those_who_shared_the_task():
    pieces = weigh(gather(rows(("A", "x", 9, 12), ("B", "x", 3, 12))))
    assert pieces["estimate"].tolist() == pytest.approx([9, 3])
    assert pieces["weight"].sum() == pytest.approx(1)
    assert set(pieces["flag"]) == {SHARED}


def test_an_allowance_for_each_reviewer_is_not_divided():
    pieces = weigh(gather(rows(("A", "x", 2, 2), ("B", "x", 2.2, 2), ("C", "x", 1.9, 2))))
    assert pieces["estimate"].tolist() == [2, 2, 2]


def test_the_last_word_on_a_task_says_whether_it_is_finished():
    cells = [("A", "x", 1, False), ("A", "x", 1, True), ("A", "y", 1, False), ("A", "y", 1, None)]
    pieces = gather(rows(*cells, columns="person task hours finished"))
    assert pieces["finished"].tolist() == [True, False]


def test_doubtful_pieces_are_flagged_and_kept():
    past = history({"A": 1}, each=20).assign(finished=True)
    past.loc[3, "hours"] *= 100
    past.loc[5, "hours"] = 0
    past.loc[7, ["hours", "finished"]] = 0.1, False
    past.loc[9, ["hours", "finished"]] = past.loc[9, "estimate"] * 2, False
    pieces = weigh(gather(conform("timesheets", past))).reset_index(drop=True)
    flagged = pieces[pieces["flag"] != ""]
    assert dict(flagged["flag"]) == {3: WILD, 5: NO_TIME, 7: UNFINISHED, 9: UNFINISHED}
    assert 0 < flagged["weight"][3] < 0.2
    assert flagged["weight"][[5, 7, 9]].tolist() == [0, 0, 1]
    pd.testing.assert_series_equal(pieces["hours"], past["hours"])
