"""What a study's forecasts may learn from, and which hours they leave alone."""

import numpy as np
import pandas as pd
import pytest

import workbench as wb
from tests.notes import data_of
from workbench.forecasting.work import Work


def log(start, end, ratio):
    days = pd.bdate_range(start, end)
    rng = np.random.default_rng(0)
    hours = rng.lognormal(1, 0.8, len(days)).round(1)
    estimates = hours / ratio * rng.lognormal(0, 0.1, len(days))
    columns = {"hours": hours, "estimate": estimates, "date": days, "task": days.astype(str)}
    return pd.DataFrame({"person": "Ana", "skill": "dev", **columns})


PAST, LATER = log("2026-11-02", "2027-02-26", 2), log("2027-03-01", "2027-05-28", 6)


def study(timesheets, assumed="", **settings):
    settings = {"start_date": "2027-03-01", "timing": "hours", **settings}
    task = {"activity": "a", "hours": 4, "person": "Ana", "skill": "dev", "assumed": assumed}
    tables = {
        "settings": pd.DataFrame(settings.items(), columns=["key", "value"]),
        "people": pd.DataFrame({"person": ["Ana"], "rate": 1}),
        "activities": pd.DataFrame([task]),
        "timesheets": timesheets,
    }
    return wb.load(tables)


def hours(of):
    return Work.of(of).efforts.of(of.facts.activities["a"], "Ana").hours


def odds(of):
    return wb.risk(wb.solve(of, "schedule", engine="list"), draws=400)


@pytest.mark.parametrize("settings", [{}, {"timing": "days", "status_date": "2027-02-26"}])
def test_rows_after_the_cut_change_nothing(settings):
    settings = settings and {**settings, "start_date": "2027-02-01"}
    cut, whole = study(PAST, **settings), study(pd.concat([PAST, LATER]), **settings)
    assert hours(whole) == hours(cut)
    assert odds(whole).finish == odds(cut).finish
    assert data_of(Work.of(whole).efforts, "later-rows") == [{"day": "2027-03-01", "count": 65}]


@pytest.mark.parametrize("settings", [{"timing": "days"}, {"status_date": "2027-05-28"}])
def test_later_rows_count_in_whole_days_or_before_a_later_status_date(settings):
    assert hours(study(pd.concat([PAST, LATER]), **settings)) > 1.3 * hours(study(PAST))


def test_usual_hours_are_not_scaled_as_an_estimate():
    assert hours(study(PAST, 'a part of "epic"')) == pytest.approx(8, rel=0.1)
    assert hours(study(PAST, "estimate used up: at most the median is left")) == 4
    unsized = study(PAST, "no estimate: the median of 85 finished tasks")
    assert hours(unsized) == 4
    # Sizes have a log spread of 0.8, so p90 is near 2.8 times the median; estimates miss by 0.1.
    risk = odds(unsized)
    assert risk.p50 == pytest.approx(4, rel=0.15)
    assert 2 < risk.p90 / risk.p50 < 4
