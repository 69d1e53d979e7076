"""What the odds learn from a history, against the truth that generated it."""

import json

import numpy as np
import pandas as pd
import pytest

import workbench as wb
from tests.notes import codes
from tests.odds.test_pace import log, team
from workbench.analysis.odds_backtest import in_order
from workbench.forecasting.choice import fitted
from workbench.forecasting.correlation import correlation
from workbench.forecasting.pace_errors import PaceErrors
from workbench.forecasting.work import Work
from workbench.model.frames import conform


def projects(shared, seed=0):
    """Short projects, each with its own overrun: that part of a variance of 0.25."""
    rng, count = np.random.default_rng(seed), 2400
    project, estimate = np.arange(count) // 20, rng.uniform(2, 10, count)
    luck = np.sqrt(shared) * rng.normal(size=120)[project]
    luck += np.sqrt(1 - shared) * rng.normal(size=count)
    rows = {"person": rng.choice(list("ABCDEF"), count), "project": project.astype(str)}
    rows |= {"task": np.arange(count).astype(str), "estimate": estimate}
    return conform("timesheets", pd.DataFrame(rows).assign(hours=estimate * np.exp(luck / 2)))


@pytest.mark.parametrize("shared", [0, 0.4])
def test_the_correlation_within_a_project_is_learnt(shared):
    found = correlation(fitted(projects(shared), "pooled"))
    # Twenty runs of three projects each measure it only to within about a third.
    assert found.everyone + found.project == pytest.approx(shared, abs=0.15 if shared else 0.02)
    assert found.person < 0.04


def test_a_steady_log_gives_sure_dates_whatever_the_size_of_the_tasks():
    tasks = [{"activity": f"t{n}", "hours": 10, "person": "Ana"} for n in range(8)]
    study = team(log("Ana", 4, weeks=40), activities=tasks)
    found = wb.risk(in_order(study, study.facts.activities))
    assert list(found.finish.values()) == pytest.approx([20] * 4, rel=0.06)
    assert found.pace[["person", "hours_per_day"]].to_numpy().tolist() == [["Ana", 4]]


def test_uneven_weeks_even_out_over_a_longer_time():
    rng = np.random.default_rng(0)
    logs = [log(name, np.repeat(rng.gamma(9, 0.4, 80), 5), weeks=80) for name in ("Ana", "Bo", "C")]
    errors = PaceErrors(Work.of(team(*logs)).paces.weeks)
    # Independent weeks vary by a third, and the smoothed level rests on about 29 of them.
    for days in (10, 30):
        assert errors.spread("Ana", days) == pytest.approx(np.sqrt(5 / days + 1 / 29) / 3, rel=0.25)


def test_backtest_scores_dates_and_cost_bands(cli):
    ran = cli("backtest", "sample_data/software/timesheets.csv", "--method", "pooled", "--json")
    dates, cost = sorted(json.loads(ran.out)["odds"], key=lambda row: row["kind"], reverse=True)
    # These people book 4 to 6.5 hours a day, so dates at 8 hours are far too early.
    assert dates["cases"] >= 10 and dates["error"] < dates["planner_error"] / 2
    assert dates["coverage"] >= 0.6 and cost["coverage"] >= 0.5


def test_backtest_says_what_it_could_not_score():
    found = wb.backtest(projects(0).head(200).drop(columns="date"), methods="pooled")
    assert found.odds["kind"].tolist() == ["cost"]
    assert "No dates could be scored" in found.odds_summary()
    assert wb.backtest(projects(0).head(4).drop(columns="date"), methods="pooled").odds.empty


def test_a_few_tasks_booked_at_their_estimates_do_not_make_dates_sure():
    study = team(log("Ana", 8, weeks=1))
    found = wb.risk(in_order(study, ["a"]))
    assert found.finish["p90"] / found.finish["p10"] == pytest.approx(np.exp(1.2816), rel=0.1)
    assert codes(found)[0] == "assumed-spread"
