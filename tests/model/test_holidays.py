import datetime as dt

import pandas as pd
import pytest

import workbench as wb


def study(code, start="2027-01-04"):
    bare = wb.Study({"activities": [{"activity": "a", "days": 1}]})
    return bare.with_settings(start_date=start, holidays=code)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("code", "day", "working"),
    [
        ("GB", "2027-03-29", False),  # Easter Monday
        ("GB-SCT", "2027-03-29", True),
        ("gb scotland", "2027-11-30", False),
        ("GB", "2026-12-25", False),  # the year before the start
        ("DE-Augsburg", "2028-08-08", False),
        ("de-augsburg", "2028-08-08", False),
        ("DE-BY", "2028-08-08", True),
        ("IN", "2027-01-26", False),
    ],
)
def test_the_right_days_are_off(code, day, working):
    assert study(code).calendar.is_working(dt.date.fromisoformat(day)) == working


@pytest.mark.parametrize(
    ("code", "start", "words"),
    [
        ("GB", "2027-01-04", "read as GB-ENG"),
        ("CH", "2027-01-04", "also off on 2027-03-26"),
        ("IN", "2060-01-05", "not all holidays"),
        ("PT", None, "no effect without dates"),
    ],
)
def test_a_doubtful_calendar_is_named(code, start, words):
    (warning,) = study(code, start).warnings
    assert words in str(warning)


@pytest.mark.parametrize("code", ["GB-ENG", "PT", "IN", "DE-BY"])
def test_a_plain_calendar_gets_no_remark(code):
    assert not study(code).warnings


def test_an_unknown_region_lists_the_known():
    with pytest.raises(wb.InputError, match="ENG, NIR"):
        study("GB-London")


def test_closed_dates_may_be_a_list():
    closed = study("PT").with_settings(closed_dates=["2027-01-05", pd.Timestamp("2027-01-06")])
    assert closed.calendar.first_day(1) == dt.date(2027, 1, 7)
