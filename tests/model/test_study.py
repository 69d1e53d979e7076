import datetime as dt
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import workbench as wb
from workbench.model.calendar import Calendar, parse_workdays

A, B = {"activity": "a", "start": 1, "days": 3}, {"activity": "b", "start": 2, "days": 1}


def issues(tables):
    with pytest.raises(wb.InputError) as refused:
        wb.Study(tables)
    return refused.value.issues


def test_every_problem_is_listed_at_once_with_its_place_and_mend():
    found = issues(
        {
            "people": [{"person": "Ana", "rate": -5}, {"person": "Bo"}, {"person": "Bo"}],
            "activities": [
                A,
                B,
                {"activity": "c", "person": "Anna"},
                {"activity": "d", "days": 1e6},
            ],
            "links": [
                {"predecessor": "a", "successor": "b"},
                {"predecessor": "c", "successor": "e", "type": "XX"},
                {"predecessor": "c", "successor": "c"},
            ],
            "absences": [{"person": "Bo", "start": 5, "end": 4}],
            "settings": [{"key": "holidays", "value": "Atlantis"}],
        }
    )
    expected = [
        ("settings", 2, "no holidays"),
        ("people", 2, "negative"),
        ("people", 4, "duplicate of row 3"),
        ("absences", 2, "before start"),
        ("activities", 4, 'Did you mean "Ana"?'),
        ("activities", 5, "too large"),
        ("links", 3, '"XX"'),
        ("links", 3, '"e" is not in'),
        ("links", 4, "cycle: c -> c"),
        ("links", 2, "break their FS link"),
    ]
    for table, row, words in expected:
        assert any((i.table, i.row) == (table, row) and words in str(i) for i in found), words
    assert len(found) == len(expected)
    assert all(issue.mend for issue in found)


def test_fixed_dates_that_break_a_link_stop_only_the_questions_that_keep_them():
    study = wb.Study({"activities": [A, B], "links": [{"predecessor": "a", "successor": "b"}]})
    assert "2 working days later" in str(study.warnings[0])
    with pytest.raises(wb.InputError, match="break their FS link"):
        wb.solve(study, "allocate")
    assert wb.solve(study, "schedule").objective == 4


@pytest.mark.parametrize(
    ("there", "back", "is_cycle"),
    [
        ({}, {}, True),
        ({"type": "SS"}, {"type": "SS"}, False),
        ({"type": "SS", "min_lag": 1}, {"type": "SS"}, True),
        ({"type": "SS"}, {"type": "FF"}, False),
        ({"type": "SS", "min_lag": 2}, {"type": "SS", "min_lag": -4}, False),
    ],
)
def test_only_loops_that_make_work_wait_for_itself_are_cycles(there, back, is_cycle):
    links = [
        {"predecessor": "a", "successor": "b", **there},
        {"predecessor": "b", "successor": "a", **back},
    ]
    tables = {
        "activities": [{"activity": "a", "days": 2}, {"activity": "b", "days": 1}],
        "links": links,
    }
    if is_cycle:
        assert "cycle" in issues(tables)[0].cause
    else:
        assert wb.solve(wb.Study(tables), "schedule").found


def test_dates_beside_day_numbers_need_a_start_date():
    away = {"person": "Ana", "start": dt.date(2027, 1, 4), "end": dt.date(2027, 1, 5)}
    assert "start_date" in issues({"activities": [A], "absences": [away]})[0].mend


def test_weekends_holidays_and_closed_dates_are_skipped():
    # In Portugal, Good Friday 2027 is 26 March.
    settings = {"start_date": dt.date(2027, 3, 24), "holidays": "PT", "closed_dates": "2027-03-29"}
    study = wb.Study({"activities": [A]}).with_settings(**settings)
    row = wb.solve(study, "allocate").to_dict()["assignments"][0]
    assert (row["start_date"], row["end_date"]) == ("2027-03-24", "2027-03-30")


@given(st.sets(st.integers(0, 6), min_size=1), st.sets(st.integers(0, 40)), st.integers(0, 6))
def test_the_calendar_agrees_with_counting_days_one_by_one(weekdays, off, first):
    start = dt.date(2027, 1, 4) + dt.timedelta(first)
    days = [start + dt.timedelta(n) for n in range(60)]
    days_off = tuple(days[n] for n in off)
    calendar = Calendar(start, tuple(n in weekdays for n in range(7)), days_off)
    working = [day for day in days if day.weekday() in weekdays and day not in days_off]
    assert calendar.dates(range(len(working))) == working
    for day in days:
        assert calendar.start_offset(day) == sum(other < day for other in working)
        assert calendar.end_offset(day) == sum(other <= day for other in working)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Mon-Fri", "1111100"),
        ("sun to thu", "1111001"),
        ("Mon, Wed,Friday", "1010100"),
        ("Mon-Sun", "1111111"),
    ],
)
def test_working_weeks(text, flags):
    assert "".join(str(int(day)) for day in parse_workdays(text)) == flags


def test_a_study_cannot_be_changed_through_its_tables_and_keeps_unknown_columns():
    study = wb.Study({"activities": [{**A, "ticket": "X-1"}]})
    copy = study.activities
    copy["days"] = 9
    revived = pickle.loads(pickle.dumps(study.with_settings(currency="EUR")))
    assert revived.activities[["days", "ticket"]].values.tolist() == [[3, "X-1"]]
    assert study.settings.currency == ""


def test_without_a_skills_table_people_have_the_skills_of_their_timesheets():
    history = [
        {"person": "Ana", "skill": "x", "hours": 2},
        {"person": "Bo", "skill": "y", "hours": 2},
    ]
    facts = wb.Study({"activities": [{**A, "skill": "x", "level": 2}], "timesheets": history}).facts
    assert facts.eligible(facts.activities["a"]) == ("Ana",)
