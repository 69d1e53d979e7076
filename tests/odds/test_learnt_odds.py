"""What the odds learn from a history, against the truth that generated it."""

import json

import numpy as np
import pandas as pd
import pytest

import workbench as wb
from tests.notes import codes
from tests.odds.test_pace import log, team
from workbench.analysis.odds_backtest import as_booked, in_order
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
    assert found.level**2 / 0.25 + found.project == pytest.approx(
        shared, abs=0.15 if shared else 0.02
    )
    assert found.person < 0.04


def drifting(step, seed, count):
    """Independent overruns with a log spread of 0.5, about a level that jumps every 60 tasks."""
    rng = np.random.default_rng(seed)
    level = np.repeat(rng.normal(0, step, count // 60), 60)
    estimate = rng.uniform(2, 10, count)
    rows = {"person": rng.choice(list("ABCDEF"), count), "task": np.arange(count).astype(str)}
    rows |= {"estimate": estimate, "hours": estimate * np.exp(level + rng.normal(0, 0.5, count))}
    return conform("timesheets", pd.DataFrame(rows))


@pytest.mark.parametrize("step", [0, 0.25])
def test_the_cost_band_is_as_wide_as_the_level_has_moved(step):
    held = []
    for seed in range(8):
        rows = drifting(step, seed, 1440 + 60).assign(activity=lambda tasks: tasks["task"])
        coming = rows.tail(60)
        study = as_booked(rows.head(1440), coming, None, forecaster="pooled")
        plan = in_order(study, coming["activity"])
        found = wb.risk(plan, draws=500)
        # The share of all possible outcomes that it holds, drawn from the truth.
        rng = np.random.default_rng(seed)
        luck = rng.normal(0, step, (2000, 1)) + rng.normal(0, 0.5, (2000, 60))
        real = np.exp(luck) @ coming["estimate"].to_numpy()
        held.append(np.mean((found.p10 <= real) & (real <= found.p90)))
        assert found.costs.mean() == pytest.approx(plan.cost, rel=0.05)
    # Eight histories leave some 4 points of noise.
    assert 0.65 <= np.mean(held) <= 0.88


def test_a_team_that_has_settled_down_is_judged_by_its_recent_weeks():
    rng = np.random.default_rng(0)
    weeks = 4 * np.exp(rng.normal(size=(3, 80)) * np.repeat([0.6, 0.1], 40))

    def spread(series):
        logs = [log(n, np.repeat(w, 5), weeks=80) for n, w in zip("ABC", series, strict=True)]
        return PaceErrors(Work.of(team(*logs)).paces.weeks).spread("A", 10)

    assert spread(weeks) < spread(weeks[:, ::-1]) / 3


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
