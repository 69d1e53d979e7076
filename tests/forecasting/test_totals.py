"""Expected hours add up to the hours that are spent."""

import numpy as np
import pandas as pd
import pytest

import workbench as wb
from tests.forecasting.histories import history, tasks
from workbench.forecasting.drift import _learnt
from workbench.forecasting.effects import Codes
from workbench.forecasting.trees import Bins, Trees

TEAM = [f"P{number}" for number in range(20)]


def test_wild_early_years_do_not_inflate_the_total():
    """The median never moves, but the mean falls from 1.65 times it to 1.08."""
    past = history(dict.fromkeys(TEAM, 1), each=200, noise=1)
    late = past.index >= 1600
    past.loc[late, "hours"] = past["estimate"] * (past["hours"] / past["estimate"]) ** 0.4
    hours = wb.forecast(past, tasks(*TEAM), method="pooled")["hours"]
    assert (past["hours"].sum() / past["estimate"].sum()) > 1.25
    assert hours.mean() == pytest.approx(10 * np.exp(0.4**2 / 2), rel=0.07)


def test_differences_that_do_not_last_are_counted_only_in_part():
    past = history(dict.fromkeys(TEAM, 1), each=150, noise=0.2)
    spell = pd.factorize(past["person"] + (past.index // 300).astype(str))[0]
    past["hours"] *= np.random.default_rng(1).lognormal(0, 0.4, spell.max() + 1)[spell]
    result = wb.forecast(past, tasks(*TEAM), method="pooled")
    assert np.log(result["hours"]).std() < 0.1
    assert any("showed again in their later work" in note for note in result.attrs["notes"])


def test_a_trend_between_neighbouring_tasks_is_not_followed_over_a_whole_record():
    """Each skill is done twice in a row, and takes longer the second time."""
    skill = np.arange(80) // 2
    logs = np.tile([0, 0.5], 40)
    past = Codes(np.zeros(80, dtype=int), skill, skill, logs)
    assert np.abs(_learnt(past, logs, np.ones(80))).max() <= 0.5


@pytest.mark.parametrize("positive", [False, True])
def test_trees_learn_an_interaction(positive):
    rng = np.random.default_rng(0)
    features = rng.uniform(size=(12_000, 12))
    truth = 1.0 + (features[:, 0] > 0.5) * (features[:, 1] > 0.25) + features[:, 2]
    binned = Bins(features)(features)
    target = truth * rng.gamma(20, 1 / 20, len(truth))
    trees = Trees(binned[:, :10_000], target[:10_000], 120, positive=positive)
    assert np.abs(trees.predict(binned[:, 10_000:]) - truth[10_000:]).mean() < 0.2
    assert np.abs(truth - truth.mean()).mean() > 0.45
