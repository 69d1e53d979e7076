import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import workbench as wb
from tests.forecasting.histories import history, tasks
from workbench.forecasting import api
from workbench.forecasting.methods import METHODS
from workbench.model.frames import conform

VALUES = ["hours", "p10", "p50", "p90"]


@pytest.mark.parametrize("method", [name for name in METHODS if name != "planner"])
def test_each_method_finds_who_is_fast(method):
    result = wb.forecast(history({"A": 0.7, "B": 1.5}, noise=0.1), tasks("A", "B"), method=method)
    assert result["hours"].tolist() == pytest.approx([7, 15], rel=0.12)
    assert result["evidence"].tolist() == [30, 30]


def test_the_planner_method_keeps_the_estimate():
    result = wb.forecast(history({"A": 2}), tasks("A", estimate=7), method="planner")
    assert result.loc[0, ["hours", "p50"]].tolist() == [7, 7]


@pytest.mark.parametrize("method", ["pooled", "boosted"])
def test_hours_are_the_mean_and_quantiles_are_those_of_a_known_log_normal(method):
    past = history({"A": 1, "B": 1}, each=1000, noise=0.6)
    coming = tasks(*"AB" * 10, estimate=np.linspace(5, 15, 20))
    ratios = wb.forecast(past, coming, method=method)[VALUES].div(coming["estimate"], axis=0)
    truth = np.exp([0.18, -1.2816 * 0.6, 0, 1.2816 * 0.6])
    assert ratios.mean().tolist() == pytest.approx(truth, rel=0.1)


def test_the_audit_history_of_sixteen_undated_rows():
    hours = [2, 1, 1, 2, 2.5, 1, 1, 1.5, 1.5, 2, 3, 1, 1, 1.5, 2, 2]
    past = pd.DataFrame({"person": "RC4", "skill": "T2", "estimate": 1, "hours": hours})
    result = wb.forecast(past, tasks("RC4", skill="T2", estimate=1)).iloc[0]
    assert result["hours"] == pytest.approx(np.mean(hours), rel=0.08)
    assert result[VALUES[1:]].tolist() == pytest.approx([1, 1.5, 2.5], rel=0.15)


@pytest.mark.parametrize("method", ["pooled", "boosted"])
def test_whoever_books_their_estimate_gets_exactly_it_as_the_median(method):
    past = history({"A": 1.4, "B": 1.4}, each=400, noise=0.4)
    booked = (past["person"] == "A") & (past.index % 10 > 1)
    past.loc[booked, "hours"] = past["estimate"]
    medians = wb.forecast(past, tasks("A", "B", estimate=7), method=method)["p50"]
    assert medians[0] == 7
    assert medians[1] == pytest.approx(9.8, rel=0.15)


def test_a_newcomer_and_a_new_skill_get_the_teams_overrun_and_a_wider_interval():
    past = history({"A": 1.2, "B": 1.5, "C": 1.9})
    result = wb.forecast(past, pd.concat([tasks("B", "New"), tasks("B", skill="New")]))
    assert result["hours"].tolist() == pytest.approx([15] * 3, rel=0.15)
    assert result["evidence"].tolist() == [30, 0, 0]
    width = result["p90"] / result["p10"]
    assert width[1] > width[0] * 1.1


def test_one_observation_moves_the_estimate_only_part_of_the_way():
    result = wb.forecast(history({"A": 2}, each=1, noise=0), tasks("A")).iloc[0]
    assert result["p10"] < 11 < result["hours"] < 20 < result["p90"]


def test_history_without_estimates():
    past = history({"A": 0.5, "B": 2}).drop(columns="estimate")
    bare = wb.forecast(past, tasks("A", "B", estimate=None))["hours"]
    assert bare.tolist() == pytest.approx(past.groupby("person")["hours"].mean().tolist(), rel=0.1)
    sized = wb.forecast(past, tasks("A", "B", estimate=100))["hours"]
    assert sized.tolist() == pytest.approx([50, 200], rel=0.2)


def test_being_given_large_tasks_is_not_taken_for_slowness():
    past = history({"A": 1, "B": 1})
    past.loc[past["person"] == "B", ["hours", "estimate"]] *= 5
    hours = wb.forecast(past, tasks("A", "B", estimate=None))["hours"]
    assert hours[0] == pytest.approx(hours[1], rel=0.1)
    assert hours[0] == pytest.approx(past["hours"].mean(), rel=0.25)


@pytest.mark.parametrize("slip", [100, 0.01])
def test_a_slip_of_the_keyboard_hardly_moves_a_forecast(slip):
    past = history({"A": 1, "B": 1}, each=12)
    before = wb.forecast(past, tasks("A"))["hours"][0]
    past.loc[20, "hours"] *= slip
    assert wb.forecast(past, tasks("A"))["hours"][0] == pytest.approx(before, rel=0.08)


def test_learning_is_followed():
    past = history({"A": 1, "B": 1}, each=60, noise=0.1)
    past.loc[past["person"] == "A", "hours"] *= np.geomspace(2.5, 0.8, 60)
    assert wb.forecast(past, tasks("A", "B"))["hours"].tolist() == pytest.approx([8, 10], rel=0.2)


def test_an_undated_history_sorted_by_person_is_not_read_as_drift():
    past = history({"A": 0.6, "B": 1, "C": 1.6}, each=40).drop(columns="date").sort_values("person")
    hours = wb.forecast(past, tasks("A", "B", "C"))["hours"]
    assert hours.tolist() == pytest.approx([6, 10, 16], rel=0.12)


AMOUNTS = st.sampled_from([0.01, 1, 1, 8, 1e4])
ROW = st.fixed_dictionaries(
    {
        "person": st.sampled_from("AB"),
        "skill": st.sampled_from(["", "Code"]),
        "task": st.sampled_from(["", "", "x", "y"]),
        "hours": AMOUNTS | st.sampled_from([0, -1]),
        "estimate": st.none() | AMOUNTS,
        "finished": st.sampled_from([None, True, False]),
    }
)


@pytest.mark.filterwarnings("error")
@given(st.lists(ROW, max_size=30), st.sampled_from(["auto", "planner", "smoothing", "boosted"]))
def test_any_history_gives_positive_ordered_forecasts(rows, method):
    past = conform("timesheets", [*rows, {"person": "C", "hours": 3}])
    coming = tasks(*"ABZ" * 2, estimate=[5, 0.1, 900] + [np.nan] * 3).assign(project="")
    result = api.forecast_by(api.require_fit(past, method), coming)
    assert np.isfinite(result[VALUES]).all(axis=None)
    assert (result[VALUES] > 0).all(axis=None)
    assert (result[VALUES[1:]].diff(axis=1).iloc[:, 1:] >= 0).all(axis=None)


def test_the_command_answers_every_row_in_order_and_says_what_it_chose(cli, tmp_path):
    past, coming, out = (tmp_path / name for name in ("past.csv", "tasks.csv", "out.csv"))
    history({"007": 0.5, "NA": 2}).to_csv(past, index=False)
    tasks("NA", "007", "NA", estimate=[10, 10, 0]).to_csv(coming, index=False)
    ran = cli("forecast", past, coming, "--out", out)
    written = pd.read_csv(out, dtype={"person": str}, keep_default_na=False)
    assert (ran.status, list(written)) == (0, ["task", "person", *VALUES, "evidence"])
    assert written["person"].tolist() == ["NA", "007", "NA"]
    assert written["hours"].tolist() == pytest.approx([20, 5, 0], rel=0.1)
    assert '"pooled" forecaster' in ran.err
    assert cli("forecast", past, coming, "--out", past).status == 2
    assert "pooled" in cli("forecast", past, coming, "--out", out, "--method", "poled").err


def test_a_history_of_nothing_finished_is_refused():
    with pytest.raises(wb.InputError, match="no finished work"):
        wb.forecast(history({"A": 1}).assign(finished=False), tasks("A"))


def test_no_tasks_give_no_rows():
    fit = api.require_fit(conform("timesheets", history({"A": 1})), "auto")
    assert api.forecast_by(fit, tasks().assign(project="")).empty


def test_names_match_the_history_in_any_case_and_spacing():
    past, exact = history({"Ana Reis": 0.5, "B": 2}), tasks("Ana Reis")
    loose = exact.assign(person="ana  REIS", skill=exact["skill"].str.swapcase())
    result = wb.forecast(past, loose)
    assert result[VALUES].equals(wb.forecast(past, exact)[VALUES])
    assert result[["person", "evidence"]].to_numpy().tolist() == [["ana  REIS", 30]]
