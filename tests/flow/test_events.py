import numpy as np
import pytest

from workbench.throughput.events import at_year_end, bulk_days, shutdown_days


def steady(weeks):
    return np.tile([1, 1, 1, 1, 0, 0, 0], weeks)


def marked(mask):
    return np.flatnonzero(mask).tolist()


@pytest.mark.parametrize("days", [[0], [80], [167], [80, 81], [80, 84]])
def test_a_clean_up_is_bulk_even_if_it_takes_two_days(days):
    counts = steady(24)
    counts[days] = 90
    assert marked(bulk_days(counts)) == days


def test_a_clean_up_each_year_is_still_bulk():
    counts = steady(156)
    counts[[100, 464, 828]] = 120
    assert marked(bulk_days(counts)) == [100, 464, 828]


def test_an_import_with_nothing_else_is_bulk():
    assert marked(bulk_days(np.array([300]))) == [0]


@pytest.mark.parametrize("trickle", [0, 1])
@pytest.mark.parametrize(("every", "times"), [(14, 2), (14, 26), (21, 5), (30, 12), (91, 4)])
def test_sprints_and_regular_releases_are_a_pace(every, times, trickle):
    counts = trickle * steady(52)[: every * times]
    counts[every - 1 :: every] = np.random.default_rng(0).integers(25, 60, times)
    assert not bulk_days(counts).any()


def test_a_clean_up_stands_out_among_sprints():
    counts = np.tile([0] * 13 + [25], 20)
    counts[100] = 400
    assert marked(bulk_days(counts)) == [100]


def test_a_small_teams_good_day_is_kept():
    counts = steady(24)
    counts[80] = 9
    assert not bulk_days(counts).any()


@pytest.mark.parametrize("daily", [0.1, 1, 10, 100])
def test_chance_alone_makes_no_bulk(daily):
    assert not bulk_days(np.random.default_rng(1).poisson(daily, 700)).any()


def test_no_days_hold_no_events():
    assert len(bulk_days(np.zeros(0))) == len(shutdown_days(np.zeros(0))) == 0


@pytest.mark.parametrize(("silent", "days"), [(7, 0), (14, 14), (42, 0)])
def test_two_silent_weeks_are_a_shutdown_but_one_or_six_are_not(silent, days):
    counts = steady(24)
    counts[70 : 70 + silent] = 0
    assert marked(shutdown_days(counts)) == list(range(70, 70 + days))


def test_the_wait_for_a_sprints_end_is_no_shutdown():
    assert not shutdown_days(np.tile([8] + [0] * 13, 12)).any()


@pytest.mark.parametrize("year", [2023, 2024])
def test_the_year_s_end_runs_from_22_december_to_3_january(year):
    dates = np.arange(f"{year}-06-01", f"{year + 1}-06-01", dtype="datetime64[D]")
    marked = dates[at_year_end(dates.astype(int))].astype(str)
    assert (marked[0], marked[-1], len(marked)) == (f"{year}-12-22", f"{year + 1}-01-03", 13)
