import numpy as np
import pytest

from workbench.throughput.rate import fit_rate, time_to

FOUR = [1, 1, 1, 1, 0, 0, 0]
ONE = [0, 0, 1, 0, 0, 0, 0]


def band(closed, amount, **more):
    paths = fit_rate(np.array(closed), **more).paths(260, 2000, np.random.default_rng(0))
    return np.quantile(time_to(paths, amount), [0.1, 0.5, 0.9], method="nearest")


@pytest.mark.parametrize(("week", "left", "weeks"), [(FOUR, 48, 12), (ONE, 20, 20)])
def test_a_steady_team_takes_what_is_left_over_its_rate(week, left, weeks):
    low, middle, high = band(week * 24, left)
    assert middle == pytest.approx(weeks, rel=0.1)
    assert weeks / 2 < low < weeks < high < weeks * 2
