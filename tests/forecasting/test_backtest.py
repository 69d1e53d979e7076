import json

import numpy as np
import pandas as pd
import pytest

import workbench as wb
from benchmarks import forecasts as benchmark
from tests.forecasting.histories import history, tasks
from workbench.forecasting.history import gather
from workbench.forecasting.methods import METHODS
from workbench.forecasting.walk import scores, walk
from workbench.model.frames import conform


def test_nothing_dated_after_a_cut_changes_a_forecast_or_score_at_that_cut():
    past = history({"A": 0.7, "B": 1.4}, each=300, noise=0.5)
    cuts = [(past["date"][row] - pd.Timestamp(0)).days for row in (400, 450)]

    def tried(rows):
        return walk(gather(conform("timesheets", rows)), cuts, METHODS).reset_index(drop=True)

    before = tried(past)
    assert set(before["method"]) == set(METHODS)
    later = history({"Z": 9, "A": 30}, each=100, skill="New").assign(
        task=past["task"][300:500].values
    )
    later = later[later["person"] == "Z"].assign(date=pd.Timestamp("2030-01-01"))
    changed = pd.concat([later, past])
    changed.loc[changed["date"] >= past["date"][450], "hours"] *= 50
    pd.testing.assert_frame_equal(scores(tried(changed), ["method"]), scores(before, ["method"]))

    # What the forecast tasks really took moves their scores, but not their forecasts.
    changed.loc[changed["date"] >= past["date"][400], "hours"] *= 3
    after, forecasts = tried(changed), ["hours", "p10", "p50", "p90"]
    pd.testing.assert_frame_equal(after[forecasts], before[forecasts])
    assert after["actual"].tolist() == pytest.approx((before["actual"] * 3).tolist())

    changed.loc[changed["date"] == past["date"][399], "hours"] *= 2
    assert not tried(changed)["hours"].equals(before["hours"])


def test_scores_match_a_hand_calculation():
    trials = pd.DataFrame(
        {"actual": [4, 8], "estimate": [1, 2], "p50": [2, 8], "hours": [5, 10], "p10": 1, "p90": 4}
    )
    row = scores(trials.assign(method="m"), ["method"]).iloc[0]
    assert row.iloc[1:].tolist() == pytest.approx([2, np.log(2) / 2, 0.25, 0.25, 0.5])


def test_the_command_scores_every_method_against_the_planner(cli, tmp_path):
    history({"A": 0.5, "B": 2}, each=20).to_csv(tmp_path / "past.csv", index=False)
    report = json.loads(cli("backtest", tmp_path / "past.csv", "--json").out)
    errors = {row["method"]: row["error_vs_planner"] for row in report["overall"]}
    assert errors.pop("planner") == 1
    assert set(errors) == set(METHODS) - {"planner"}
    assert max(errors.values()) < 0.5
    assert {row["person"] for row in report["by_person"]} == {"A", "B"}
    assert "Code" in cli("backtest", tmp_path / "past.csv", "--method", "pooled").out


def test_a_history_too_short_to_score_says_so():
    result = wb.backtest(history({"A": 1}, each=2))
    assert result.to_dict()["overall"] == []
    assert "Nothing could be scored" in result._repr_html_()


def test_without_estimates_there_is_no_planner():
    result = wb.backtest(history({"A": 1}).drop(columns="estimate"), methods=["planner", "pooled"])
    assert result.overall["method"].tolist() == ["pooled"]
    assert result.to_dict()["overall"][0]["error_vs_planner"] is None


def test_auto_returns_to_a_planner_who_has_become_right():
    """Each newcomer matches their estimate, where the old hands took twice as long."""
    past = history(dict.fromkeys(map(str, range(60)), 1), each=1, noise=0.02)
    past.loc[:35, "hours"] *= 2
    result = wb.forecast(past, tasks("A"))
    assert result["hours"][0] == 10
    assert '"planner" forecaster' in result.attrs["notes"][0]


@pytest.mark.outside_data
def test_real_tasks_are_forecast_better_than_the_planner_did(outside_data):
    real = benchmark.cesaw(outside_data).tail(6000)
    rows = benchmark.forecast(real.head(5000), real.tail(1000))
    own, planner = (np.abs(np.log(rows[c] / rows["actual"])).mean() for c in ("p50", "estimate"))
    assert own < 0.95 * planner
