"""The saving against the number of reassignments."""

from itertools import product

import numpy as np
import pytest

import workbench as wb
from tests.forecasting.test_like_for_like import office


def test_the_largest_moves_come_first():
    """Moving a task from Dear to Cheap saves 10 for each of its hours."""
    work = [{"person": "Dear", "hours": hours} for hours in (2, 40, 5, 32, 1, 20)]
    plan = wb.solve(office({"Dear": 60, "Cheap": 50}, work), "allocate")
    curve = wb.whatif.saving_by_moves(plan, seconds=60)
    best = [0, 400, 720, 920, 970, 990, 1000]
    assert curve.table["saving"].tolist() == [best[moves] for moves in curve.table["moves"]]
    assert curve.table["share"].tolist() == pytest.approx((curve.table["saving"] / 1000).tolist())
    assert curve.table["proven"].all() and {0, 1, 2, 6} <= set(curve.plans)
    assert curve.summary() == "2 moves give 72% of the saving, 720; all of it takes 6."
    assert [a.activity for a in curve.plans[2].placed if a.person == "Cheap"] == ["a1", "a3"]


@pytest.mark.parametrize("timing", ["days", "hours"])
def test_each_point_is_what_exhaustive_search_finds_where_moves_need_swaps(timing):
    rates, now, starts = {"A": 30, "B": 50, "C": 90}, "ABCABC", (1, 1, 1, 6, 6, 6)
    hours = np.sort(np.random.default_rng(0).integers(33, 41, (2, 3)) - [9, 4, 0]).ravel().tolist()
    rows = [
        {"person": p, "start": s, "hours": h} for p, s, h in zip(now, starts, hours, strict=True)
    ]
    study = office(rates, rows).with_settings(timing=timing)
    costs = {
        team: sum(h * rates[p] for h, p in zip(hours, team, strict=True))
        for team in product("ABC", repeat=6)
        if len(set(zip(team, starts, strict=True))) == 6
    }
    table = wb.whatif.saving_by_moves(wb.solve(study, "allocate"), seconds=60).table
    assert len(table) >= 4
    for most, saving in zip(table["moves"], table["saving"], strict=True):
        allowed = (c for team, c in costs.items() if sum(map(str.__ne__, team, now)) <= most)
        assert saving == costs[tuple(now)] - min(allowed)


def test_a_limit_that_leaves_a_rule_broken_has_no_row():
    work = [{"person": "Dear", "start": start} for start in (1, 1, 6)]
    plan = wb.solve(office({"Dear": 60, "Cheap": 50}, work), "allocate")
    assert wb.whatif.saving_by_moves(plan, seconds=60).table["moves"].tolist() == [1, 2]


def test_a_plan_that_saves_nothing_has_no_curve():
    plan = wb.solve(office({"Dear": 60, "Cheap": 50}, [{"person": "Cheap"}]), "allocate")
    curve = wb.whatif.saving_by_moves(plan)
    assert (len(curve.table), curve.best_few, curve.summary()) == (0, None, "")
