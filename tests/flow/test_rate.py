import datetime as dt
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import workbench as wb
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


def width(closed, amount):
    low, _, high = band(closed, amount)
    return high / low


@pytest.mark.parametrize("weeks", [1, 3, 6, 10])
def test_a_thin_history_gets_a_wide_band_however_steady(weeks):
    assert width(FOUR * weeks, 48) > 2.5 > width(FOUR * 52, 48)


def test_long_steadiness_outweighs_what_is_usual():
    assert width(FOUR * 104, 48) < 1.5 < width(FOUR * 24, 48) < 1.7


def test_an_erratic_team_gets_a_wider_band():
    erratic = np.repeat(np.random.default_rng(0).choice([0, 0, 1, 3], 26), 14) * (FOUR * 52)
    assert width(erratic, 48) > 1.5 * width(FOUR * 52, 48)


@pytest.mark.parametrize(
    "closed",
    [
        pytest.param([0] * 200 + FOUR * 24, id="an empty start"),
        pytest.param(FOUR * 24 + FOUR[:2], id="a part week"),
        pytest.param(FOUR * 24 + [0] * 14, id="in a shutdown"),
        pytest.param(FOUR * 24 + [0] * 14 + FOUR, id="after a shutdown"),
    ],
)
def test_time_without_work_is_no_slump(closed):
    assert fit_rate(np.array(closed)).per_week == pytest.approx(4, rel=0.03)


def test_a_bulk_close_is_named_and_left_out():
    closed = np.array(FOUR * 24)
    closed[-3] = 90
    rate = fit_rate(closed)
    assert np.flatnonzero(rate.bulk).tolist() == [165]
    assert rate.per_week == pytest.approx(4, rel=0.05)


def test_known_absence_is_no_slump():
    working = np.array([1, 1, 1, 1, 1, 0, 0] * 30, dtype=float)
    working[-70:-35], working[-35:] = working[:35] / 2, 0
    rate = fit_rate(2 * working, working)
    assert (rate.weeks, len(rate.level), rate.working_days) == (25, 30, 5)
    assert rate.level == pytest.approx(10)


def ten_a_day(until, at_year_end):
    days = pd.bdate_range("2023-06-05", until)
    quiet = (days.strftime("%m%d") >= "1222") | (days.strftime("%m%d") <= "0103")
    return pd.DataFrame({"Resolved": days.repeat(np.where(quiet, at_year_end, 10))})


@pytest.mark.parametrize("at_year_end", [0, 3, 10])
def test_the_new_year_is_no_slump(at_year_end):
    flow = wb.flow(ten_a_day("2025-01-03", at_year_end), as_of="2025-01-03")
    assert flow.per_week == pytest.approx(50, rel=0.03)


@pytest.mark.parametrize("at_year_end", [0, 3, 10])
def test_the_coming_new_year_is_as_quiet_as_the_last(at_year_end):
    flow = wb.flow(ten_a_day("2024-12-13", at_year_end), as_of="2024-12-13")
    assert flow.how_many(by=dt.date(2024, 12, 20))["p50"] == pytest.approx(50, rel=0.05)
    by_january = flow.how_many(by=dt.date(2025, 1, 10))["p50"]
    assert by_january == pytest.approx(10 * 10 + 10 * at_year_end, rel=0.05)


def test_a_team_s_first_new_year_runs_at_half_pace():
    flow = wb.flow(ten_a_day("2023-12-15", 10), as_of="2023-12-15")
    assert flow.how_many(by=dt.date(2024, 1, 12))["p50"] == pytest.approx(110 + 9 * 5, rel=0.05)


def test_closings_on_days_off_count():
    closed = np.array([0, 0, 0, 0, 0, 3, 0] * 24)
    for working in ([1, 1, 1, 1, 1, 0, 0], [0] * 7):
        assert fit_rate(closed, np.array(working * 24)).per_week == pytest.approx(3)


@pytest.mark.parametrize("every", [14, 21, 30])
@pytest.mark.parametrize("since", [0, 7, 13])
def test_the_day_of_the_sprint_hardly_moves_the_forecast(every, since):
    closed = ([0] * (every - 1) + [every]) * 16 + [0] * since
    assert band(closed, 84)[1] == pytest.approx(12, rel=0.15)


@pytest.mark.parametrize(("before", "after"), [(1, 3), (3, 1)])
def test_the_rate_follows_a_lasting_change(before, after):
    closed = np.concatenate([np.multiply(FOUR * 52, before), np.multiply(FOUR * 26, after)])
    rate = fit_rate(closed)
    assert rate.level[[10, -1]] == pytest.approx([4 * before, 4 * after], rel=0.15)


def test_a_team_that_stopped_is_slow():
    assert band(FOUR * 52 + [0] * 182, 48)[1] > 48


@pytest.mark.parametrize("closed", [[], [0] * 50, [300], [1] + [0] * 800])
def test_without_closings_nothing_is_ever_done(closed):
    assert np.isinf(band(closed, 1)).all()


def test_the_unit_makes_no_difference():
    counts = np.random.default_rng(0).poisson(0.8, 300)
    assert band(counts * 37.5, 48 * 37.5, counts=counts) == pytest.approx(band(counts, 48))


def test_ten_years_ahead_the_rate_neither_explodes_nor_vanishes():
    closed = np.random.default_rng(0).poisson(1, 364)
    paths = fit_rate(closed).paths(520, 1000, np.random.default_rng(0))
    low, middle, high = np.quantile(paths[:, -52:].mean(axis=1), [0.05, 0.5, 0.95])
    assert 7 / 4 < low < high < 7 * 4
    assert middle == pytest.approx(7, rel=0.25)


def test_the_band_holds_for_teams_whose_rate_drifts():
    rng = np.random.default_rng(0)
    held = []
    for _ in range(100):
        logs = rng.uniform(-1, 1) + np.cumsum(rng.normal(0, 0.08, 150))
        daily = rng.poisson(np.repeat(np.exp(logs) * rng.gamma(4, 1 / 4, 150), 7))
        past, coming = daily[:364], daily[364:]
        left = past[-56:].sum() + 1
        weeks = time_to(fit_rate(past).paths(98, 300, rng), left)
        held.append(0.1 < np.mean(weeks < np.searchsorted(coming.cumsum(), left) / 7) < 0.9)
    assert 0.7 <= np.mean(held) <= 0.92


@pytest.mark.parametrize("seed", range(40))
def test_any_history_gives_finite_amounts(seed):
    rng = np.random.default_rng(seed)
    days = int(10 ** rng.uniform(0, 3.2))
    closed = rng.negative_binomial(10 ** rng.uniform(-2, 1), rng.uniform(0.02, 0.9), days)
    working = rng.choice([0, 0.5, 1], days, p=rng.dirichlet([0.3] * 3))
    paths = fit_rate(closed, working).paths(30, 20, rng)
    assert paths.shape == (20, 30)
    assert np.all(np.isfinite(paths) & (paths >= 0))


def test_time_runs_evenly_within_a_week():
    paths = np.array([[4.0, 4, 4], [0, 0, 12], [6, 0, 0], [1, 1, 1]])
    assert time_to(paths, 6).tolist() == [1.5, 2.5, 1, np.inf]
    assert time_to(paths, np.array([0, 12, 3, 1])).tolist() == [0, 3, 0.5, 1]


def test_a_record_of_missed_dates_moves_only_the_slow_side():
    days = pd.bdate_range("2024-01-08", periods=240)
    fading = np.round(40 * 0.985 ** np.arange(240)).astype(int)
    closings = pd.DataFrame({"Resolved": days.repeat(fading)})
    poor, untried = (wb.flow(closings, as_of=days[-1]) for _ in range(2))
    untried.record = replace(poor.record, trials=())
    assert poor.when(50)["p10"] == untried.when(50)["p10"]
    assert poor.when(50)["p90"] > untried.when(50)["p90"]
    assert poor.how_many("2025-03-01")["p90"] == untried.how_many("2025-03-01")["p90"]
    assert poor.how_many("2025-03-01")["p10"] < untried.how_many("2025-03-01")["p10"]
