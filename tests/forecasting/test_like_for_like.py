"""Savings worked out by hand, where the current plan or the rates are not all there."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

import workbench as wb
from tests.notes import codes, data_of
from workbench.analysis.savings import nothing_to_choose, savings, savings_table
from workbench.forecasting.work import Work
from workbench.model.plan import Assignment, Plan
from workbench.model.study import Study


def office(people, activities, **tables):
    """``people`` maps each name to a rate, or to its cells. Everyone can code."""
    rows = [{"person": k, **(v if isinstance(v, dict) else {"rate": v})} for k, v in people.items()]
    usual = {"skill": "Code", "days": 5, "hours": 10}
    work = [
        {"activity": f"a{n}", "start": 1 + 5 * n, **usual, **own}
        for n, own in enumerate(activities)
    ]
    skills = [{"person": name, "skill": "Code"} for name in people]
    return Study({"people": rows, "skills": skills, "activities": work, **tables})


def staffed(study, question="schedule", **teams):
    placed, work = [], Work.of(study)
    for key, team in teams.items():
        activity = study.facts.activities[key]
        seats = [work.member(activity, *each) for each in zip(activity.seats, team, strict=True)]
        placed.append(Assignment.of_team(key, 0, 5, seats))
    return Plan(study, question, "cost", "optimal", placed=tuple(placed))


def test_a_blank_rate_is_not_free_and_its_person_is_named():
    plan = wb.solve(office({"Ana": 50, "Bo": None}, [{"person": "Ana"}]), "allocate")
    assert (plan.objective, plan.placed[0].person, plan.savings.percent) == (500, "Ana", 0)
    assert "no rate for Bo" in plan.savings.verdict
    assert data_of(plan, "no-rate") == [{"people": ["Bo"], "rate": 50}]


@pytest.mark.parametrize(("now", "then"), [("A", "C"), ("C", "B")])
def test_no_saving_is_counted_from_a_rate_that_was_assumed(now, then):
    study = office({"A": 100, "B": 50, "C": None}, [{"person": now}])
    assert study.facts.people["C"].rate == 75
    assert savings(staffed(study, a0=then)).cash == 0


def test_a_rate_of_zero_is_free():
    plan = wb.solve(office({"Ana": 50, "Bo": 0}, [{"person": "Ana"}]), "allocate")
    assert plan.savings.percent == 100
    assert "no-rate" not in codes(plan)


def test_a_blank_rate_in_estimates_is_not_free_either():
    rows = [
        {"activity": "a0", "person": p, "hours": 10, "rate": r} for p, r in [("A", 40), ("B", None)]
    ]
    plan = wb.solve(office({"A": None, "B": None}, [{"person": "A"}], estimates=rows), "allocate")
    assert plan.objective == 400
    assert data_of(plan, "no-rate")[0]["people"] == ["B"]


def test_work_given_in_days_is_the_same_size_for_a_half_timer():
    people = {"Full": 50, "Half": {"rate": 80, "hours_per_day": 4}}
    kept = wb.solve(office(people, [{"person": "Full", "hours": None}]), "allocate").savings
    assert (kept.baseline_cost, kept.plan_cost) == (2000, 2000)
    moved = wb.solve(office(people, [{"person": "Half", "hours": None}]), "allocate").savings
    assert (moved.baseline_cost, moved.plan_cost, moved.from_speed) == (1600, 1000, 0)


HALF_OPEN = [{"person": "Dear", "start": 1, "hours": 40}, {"start": 1, "hours": 39}]


def test_cost_that_moves_to_unassigned_work_is_not_saved():
    study = office({"Dear": 80, "Cheap": 50}, HALF_OPEN)
    before, after = 40 * 80 + 39 * 50, 40 * 50 + 39 * 80
    for plan in (wb.solve(study, "allocate"), staffed(study, a0=["Cheap"], a1=["Dear"])):
        found = savings(plan)
        assert (found.baseline_cost, found.plan_cost) == (before, after)
        assert (round(found.percent, 1), found.activities_compared, found.moves) == (0.6, 2, 1)
        assert "lacks people for 1 of 2" in found.verdict
        assert savings_table(plan)["current_person"].tolist() == ["Dear", "Cheap"]


@pytest.mark.parametrize("seed", range(6))
def test_open_work_is_filled_as_exhaustive_search_fills_it(seed):
    rng = np.random.default_rng(seed)
    rates = dict(zip("ABC", sorted(rng.integers(30, 100, 3).tolist()), strict=True))
    hours, starts, now = rng.integers(5, 40, 5).tolist(), (1, 1, 1, 6, 6), ("C", "", "", "B", "")
    rows = zip(hours, starts, now, strict=True)
    study = office(rates, [{"hours": h, "start": s, "person": p} for h, s, p in rows])
    costs = [
        sum(h * rates[p] for h, p in zip(hours, team, strict=True))
        for team in product(*(person or "ABC" for person in now))
        if len(set(zip(team, starts, strict=True))) == 5
    ]
    plan = wb.solve(study, "allocate")
    assert (plan.savings.baseline_cost, plan.savings.plan_cost) == (min(costs), plan.objective)


@pytest.mark.parametrize(
    ("people", "cells", "cause", "fix"),
    [
        ({"A": None, "B": None}, {}, "nobody has a rate", "Add a rate"),
        ({"A": 50}, {}, "no activity has a second candidate", "to skills"),
        ({"A": 50, "B": 40}, {"pinned": True}, "pins, bars", "Unpin"),
        ({"A": 50, "B": 50}, {}, "costs the same", "timesheets"),
        ({p: {"rate": 5, "salaried": True} for p in "AB"}, {}, "is salaried", "earliest"),
    ],
)
def test_where_nothing_could_be_chosen_the_verdict_says_what_to_add(people, cells, cause, fix):
    plan = wb.solve(office(people, [{"person": "A", **cells}]), "allocate")
    verdict = plan.savings.verdict
    assert plan.savings.no_choice in plan.notes
    assert verdict.startswith("Nothing could be chosen") and cause in verdict and fix in verdict


def test_nothing_to_choose_is_also_said_without_a_current_plan():
    plan = wb.solve(office({"A": None, "B": None}, [{}]), "allocate")
    assert any("nobody has a rate" in note for note in plan.notes)


def test_a_current_plan_that_is_already_best_was_a_choice():
    study = office({"A": 40, "B": 50}, [{"person": "A"}])
    assert nothing_to_choose(study) == ""
    assert wb.solve(study, "allocate").savings.verdict.startswith("Everyone keeps")


def test_cash_and_salaried_hours_are_kept_apart_and_the_idle_are_named(tmp_path):
    people = {"S": {"rate": 90, "salaried": True}, "H": {"rate": 60, "name": "Hal"}, "C": 40}
    study = office(people, [{"person": "S", "hours": 30}, {"person": "H"}, {"person": "S"}])
    plan = staffed(study, a0=["C"], a1=["S"], a2=["S"])
    found = savings(plan)
    assert (found.cash, found.freed_hours, found.idle) == (600 - 1200, 20, ("H",))
    assert "leaves Hal with no work" in found.verdict and "frees 20 hours" in found.verdict
    found = savings(staffed(study, a0=["S"], a1=["S"], a2=["S"]))
    assert (found.cash, found.freed_hours) == (600, -10)
    assert "not paying them 600" in found.verdict and "another 10 hours" in found.verdict
    wb.save(replace(plan, savings=found), tmp_path / "plan.json")
    assert wb.load_plan(tmp_path / "plan.json").savings == found


def test_teams_done_parts_and_summaries_add_up_to_the_plans_own_cost():
    activities = [
        {"person": "A, B", "hours": 32, "parent": "a2", "actual_hours": 40},
        {"person": "A", "hours": 20, "done": 0.5, "parent": "a2", "actual_hours": 9},
        {"person": "B", "hours": 4, "skill": None, "start": None, "days": None},
    ]
    study = office({"A": 100, "B": 50, "C": 25}, activities)
    plan = staffed(study, a0=["B", "C"], a1=["A"])
    found = savings(plan)
    assert (found.baseline_cost, found.plan_cost) == (2400 + 2000 + 200, 1200 + 2000 + 200)
    assert (plan.cost, found.activities_compared, found.moves) == (3400, 2, 1)
    assert (found.actual_cost, found.percent_vs_actual) == (3000, 60)
    assert "33.3% of the rest" in found.verdict
    assert savings_table(plan)["person"].tolist() == ["C", "B", "A", "B"]
    assert savings(staffed(study, a0=["B", "A"], a1=["A"])).moves == 0


def days_booked(dates, hours=(3.5, 4.0)):
    rows = [(p, "Code", date, h) for date in dates for p, h in zip("AB", hours, strict=True)]
    return pd.DataFrame(rows, columns=["person", "skill", "date", "hours"])


@pytest.mark.parametrize(
    "log",
    [
        days_booked(pd.bdate_range("2026-01-05", periods=40)),
        days_booked(pd.date_range("2026-01-05", periods=20, freq="7D"), (20, 38)),
    ],
)
def test_days_booked_are_not_tasks_finished(log):
    work = [{"person": "B", "days": 30, "hours": None}, {"person": "B", "start": 40}]
    plan = wb.solve(office({"A": 50, "B": 50}, work, timesheets=log), "allocate")
    assert [placed.hours for placed in plan.placed] == [240, 10]
    assert plan.savings.cash == 0
    assert "no-forecast" in codes(plan)
    coming = pd.DataFrame({"task": "x", "person": "A", "skill": "Code", "estimate": [12, None]})
    assert wb.forecast(log, coming)["hours"].tolist() == pytest.approx([12, np.nan], nan_ok=True)
    with pytest.raises(wb.InputError, match="booked on days"):
        wb.forecast(log, coming.tail(1))


def test_unnamed_rows_too_long_for_a_day_are_tasks():
    log = days_booked(pd.bdate_range("2026-01-05", periods=40), (30, 30))
    coming = pd.DataFrame({"task": ["x"], "person": "A", "skill": "Code"})
    assert wb.forecast(log, coming)["hours"][0] == pytest.approx(30, rel=0.03)
