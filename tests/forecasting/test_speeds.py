import numpy as np
import pytest
from scipy.stats import multivariate_normal

from workbench.forecasting import speeds

OWNER, SKILL = np.array([0, 0, 1, 1, 2]), np.array([0, 1, 0, 1, 0])
MEAN, PRECISION = np.array([0.5, 0.3, -0.4, 0.1, -0.2]), np.array([20.0, 5, 30, 10, 2])


def test_the_posterior_matches_dense_matrix_algebra():
    chances, means = [], []
    for person in speeds._SPREADS:
        for pair in speeds._SPREADS:
            prior = person**2 * (OWNER[:, None] == OWNER) + pair**2 * np.eye(5)
            seen = prior + np.diag(1 / PRECISION)
            levels = np.prod(1 + np.bincount(SKILL, 1 / (1 / PRECISION + pair**2))) ** -0.5
            chances.append(multivariate_normal(cov=seen).pdf(MEAN) * levels)
            means.append(prior @ np.linalg.solve(seen, MEAN))
    expected = np.average(means, axis=0, weights=chances * speeds._PRIOR)
    found, _ = speeds.Speeds(OWNER, SKILL, MEAN, PRECISION).effect(OWNER, np.arange(5))
    assert found == pytest.approx(expected, abs=1e-4)


def test_draws_have_the_stated_mean_and_variance_and_strangers_are_independent():
    fit = speeds.Speeds(OWNER, SKILL, MEAN, PRECISION)
    person, pair = np.array([0, 2, 1, -1, -2]), np.array([0, 4, -1, -1, -1])
    draws = fit.draw(person, pair, 40_000, np.random.default_rng(0))
    mean, variance = fit.effect(np.maximum(person, -1), pair)
    assert draws.mean(axis=0) == pytest.approx(mean, abs=0.01)
    assert draws.var(axis=0) == pytest.approx(variance, rel=0.06)
    assert abs(np.corrcoef(draws[:, 3], draws[:, 4])[0, 1]) < 0.03
