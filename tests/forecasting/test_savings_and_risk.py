from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

import workbench as wb
from benchmarks.savings import team, true_saving
from tests.forecasting.histories import history
from tests.seeds import batches
from workbench.analysis.savings import savings, savings_table
from workbench.forecasting.work import Work
from workbench.model.plan import Assignment, Plan
from workbench.model.study import Study


def cheapest(study):
    """The best plan where no activities overlap."""
    known, placed = Work.of(study).efforts, []
    for activity in study.facts.activities.values():
        offers = {name: known.of(activity, name) for name in study.facts.eligible(activity)}
        person = min(offers, key=lambda name: offers[name].cost)
        work = offers[person]
        placed.append(
            Assignment.solo(activity.id, 0, activity.days, person, None, work.hours, work.cost)
        )
    return Plan(study, "allocate", "cost", "optimal", placed=tuple(placed))


def office(rates, activities, **tables):
    people = [{"person": name, "rate": rate} for name, rate in rates.items()]
    skills = [{"person": name, "skill": "Code"} for name in rates]
    usual = {"skill": "Code", "days": 2, "hours": 10}
    rows = [{"activity": f"a{n}", **usual, **own} for n, own in enumerate(activities)]
    return Study({"people": people, "skills": skills, "activities": rows, **tables})


def test_a_saving_worked_by_hand():
    study = office(
        {"A": 100, "B": 50},
        [{"person": "A", "actual_hours": 16}, {"person": "A"}],
        estimates=[{"activity": "a0", "person": "B", "hours": 8}],
    )
    plan = cheapest(study)
    plan = replace(plan, placed=plan.placed[:1])
    found = savings(plan, baseline_breaks=["late"])
    assert (found.baseline_cost, found.plan_cost, found.activities_compared) == (1000, 400, 1)
    assert (found.low, found.percent, found.high) == (60, 60, 60)
    assert (found.from_rates, found.from_speed) == (450, 150)
    assert (found.actual_cost, found.percent_vs_actual) == (1600, 75)
    assert found.baseline_breaks == ("late",)
    assert "from estimates, not from history" in found.verdict
    assert savings_table(plan).to_numpy().tolist() == [["a0", "", "A", "B", 1000, 400]]


def test_no_current_plan_no_savings_and_no_rates_no_percent():
    assert savings(cheapest(office({"A": 1}, [{}]))) is None
    assert savings(cheapest(office({"A": 0, "B": 0}, [{"person": "B"}]))).percent == 0


def test_forecast_bias_is_not_a_saving():
    study = office({"A": 9}, [{"person": "A"}], timesheets=history({"A": 0.5}))
    found = savings(cheapest(study))
    assert (found.low, found.percent, found.high) == (0, 0, 0)


@pytest.mark.parametrize("forecaster", ["auto", "mean"])
def test_luck_is_not_sold_as_a_saving(forecaster):
    plans = [cheapest(team(seed, 0)[0].with_settings(forecaster=forecaster)) for seed in range(8)]
    claims = [savings(plan) for plan in plans]
    assert np.mean([claim.percent for claim in claims]) < 3
    assert sum("the history does not show a gain" in claim.verdict for claim in claims) >= 7
    assert savings(plans[0]) == claims[0]


@pytest.mark.parametrize("seeds", batches(12, 50))
def test_real_differences_are_claimed_at_their_true_size(seeds):
    teams = [team(seed, 0.25) for seed in seeds]
    plans = [cheapest(study.with_settings(forecaster="pooled")) for study, _ in teams]
    claims = [savings(plan) for plan in plans]
    truths = [true_saving(plan, speeds) for plan, (_, speeds) in zip(plans, teams, strict=True)]
    assert np.mean(truths) > 20
    assert np.mean([claim.percent for claim in claims]) == pytest.approx(np.mean(truths), abs=4)
    held = sum(c.low <= truth <= c.high for c, truth in zip(claims, truths, strict=True))
    assert 10 * held >= 7 * len(seeds)


def test_risk_matches_the_log_normal_that_made_the_history():
    study = office({"A": 10}, [{}], timesheets=history({"A": 1}, each=900, noise=0.5))
    found = wb.risk(cheapest(study), draws=20_000)
    assert (found.p10, found.p50, found.p90) == pytest.approx((52.7, 100, 189.8), rel=0.08)
    chance = 1 - NormalDist(0, 0.5).cdf(np.log(16 / 10))
    assert found.activities["overrun_chance"][0] == pytest.approx(chance, abs=0.03)


def test_risk_without_history_states_its_assumption_and_is_repeatable():
    plan = cheapest(office({"<b>A": 10}, [{}] * 20))
    found = wb.risk(plan)
    assert found.costs.mean() == pytest.approx(2000, rel=0.02)
    assert "is assumed" in found._repr_html_() and "&lt;b&gt;A" in found._repr_html_()
    assert wb.risk(plan).p90 == found.p90 != wb.risk(plan, seed=1).p90


def test_risk_of_a_plan_without_people_and_of_no_plan():
    study = Study({"activities": [{"activity": "a", "days": 2}]})
    plan = Plan(study, "size", "team_cost", "optimal", 70, placed=(Assignment.solo("a", 0, 2),))
    assert wb.risk(plan).summary() == "The cost is 70 in every draw."
    with pytest.raises(wb.InputError, match="no plan"):
        wb.risk(replace(plan, status="infeasible"))
