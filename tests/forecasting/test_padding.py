"""Speed told apart from padding, on generated teams whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal

import workbench as wb
from benchmarks.savings import padding_team, true_saving
from tests.forecasting.histories import history, tasks
from tests.forecasting.test_savings_and_risk import cheapest
from tests.forecasting.test_speeds import MEAN, OWNER, PRECISION, SKILL
from workbench.analysis.savings import savings
from workbench.forecasting import speeds
from workbench.forecasting.padding import Padding
from workbench.forecasting.work import Work
from workbench.model.study import Study

CASES = Padding(
    padded=np.array([False, True]),
    log_chance=np.log([0.4, 0.6]),
    mean=np.array([[0, 0, 0, 0], [0.3, -0.2, 0.1, 0]]),
    variance=np.array([[0, 0, 0, 0], [0.02, 0.05, 0.1, 0.2]]),
)


def test_the_posterior_and_its_draws_match_dense_matrix_algebra():
    same, chances, means, squares = OWNER[:, None] == OWNER, [], [], []
    for _, log_chance, shift, unsure in zip(*CASES, strict=True):
        for cell, (person, pair) in enumerate(
            np.ndindex(len(speeds._SPREADS), len(speeds._SPREADS))
        ):
            person, pair = speeds._SPREADS[[person, pair]] ** 2
            speed = person * same + pair * np.eye(5)
            seen = speed + same * unsure[OWNER] + np.diag(1 / PRECISION)
            levels = np.prod(1 + np.bincount(SKILL, 1 / (1 / PRECISION + pair))) ** -0.5
            likely = multivariate_normal(shift[OWNER], seen).pdf(MEAN) * levels
            chances.append(likely * np.exp(log_chance) * speeds._PRIOR[cell])
            means.append(mean := speed @ np.linalg.solve(seen, MEAN - shift[OWNER]))
            squares.append(speed - speed @ np.linalg.solve(seen, speed) + np.outer(mean, mean))
    mean, square = (np.average(each, axis=0, weights=chances) for each in (means, squares))
    covariance = square - np.outer(mean, mean)
    fit = speeds.Speeds(OWNER, SKILL, MEAN, PRECISION, CASES)
    found, variance = fit.effect(OWNER, np.arange(5))
    assert found == pytest.approx(mean, abs=1e-3)
    assert variance == pytest.approx(np.diag(covariance), abs=1e-3)
    draws = fit.draw(OWNER, np.arange(5), 40_000, np.random.default_rng(0))
    assert np.cov(draws.T) == pytest.approx(covariance, abs=2e-3)


def claims(seeds, estimates_by=None, **truth):
    found = []
    for seed in range(seeds):
        study, *known = padding_team(seed, **truth)
        plan = cheapest(study.with_settings(forecaster="pooled", estimates_by=estimates_by))
        found.append((savings(plan).percent, true_saving(plan, *known)))
    return np.mean(found, axis=0)


def test_padding_is_not_sold_as_speed_unless_a_planner_is_said_to_estimate():
    assert claims(6, padding=0.25, speed=0)[0] < 3
    assert claims(3, padding=0.25, speed=0, padding_by_skill=True)[0] < 6
    assert claims(2, "planner", padding=0.25, speed=0)[0] > 15


@pytest.mark.sweep
def test_speed_beside_padding_is_claimed_at_its_true_size():
    claimed, true = claims(50, padding=0.25, speed=0.25)
    assert true > 20 and claimed == pytest.approx(true, abs=4)


def test_an_estimate_keeps_its_authors_padding_and_changes_by_speed_alone():
    """Some double every estimate, and some take half the time. The work is truly 10 hours."""
    team = dict.fromkeys(["Pad", *"ABCDEFG"], 1) | dict.fromkeys(["Fast", *"TUVWXYZ"], 0.5)
    past = history(team, each=60, noise=0.1)
    past.loc[past["person"].isin(["Pad", *"EFGWXYZ"]), "estimate"] *= 2
    work = [
        {"activity": "padded", "skill": "Code", "hours": 20, "person": "Pad"},
        {"activity": "plain", "skill": "Code", "hours": 10, "person": "A"},
    ]
    study = Study({"activities": work, "timesheets": past})
    known = Work.of(study).efforts
    for activity in study.facts.activities.values():
        hours = [known.of(activity, name).hours for name in ("Pad", "A", "Fast")]
        assert hours == pytest.approx([10, 10, 5], rel=0.12)
    pinned = wb.whatif.Pin("padded", "A").apply(study)
    padded = pinned.facts.activities["padded"]
    assert Work.of(pinned).efforts.of(padded, "A") == known.of(
        study.facts.activities["padded"], "A"
    )
    assert any("some pad more than others" in note for note in known.notes)
    coming = pd.concat([tasks("Pad", estimate=20), tasks("Pad", "A", estimate=np.nan)])
    own, *bare = wb.forecast(past, coming)["hours"]
    assert own == pytest.approx(known.of(study.facts.activities["padded"], "Pad").hours)
    assert bare[0] == pytest.approx(bare[1], rel=0.12)


@pytest.mark.parametrize(
    ("setting", "words"),
    [(None, "no sign of padding"), ("planner", "a planner's"), ("assignee", "their own work (")],
)
def test_the_notes_say_who_is_taken_to_estimate(setting, words):
    tables = {"activities": [{"activity": "a", "skill": "Code", "hours": 5}]}
    study = Study({**tables, "timesheets": history({"A": 0.7, "B": 1, "C": 1.4})})
    assert any(
        words in note for note in Work.of(study.with_settings(estimates_by=setting)).efforts.notes
    )
