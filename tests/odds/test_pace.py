import datetime as dt

import numpy as np
import pandas as pd
import pytest

from workbench.forecasting.work import Work
from workbench.model.study import Study
from workbench.whatif import Hire, ScaleAvailability

START = dt.date(2027, 3, 1)


def log(person, hours, weeks=20, end=START):
    """One task a working day, booked at its estimate. ``hours`` may be one figure for each day."""
    dates = pd.bdate_range(end=end - dt.timedelta(days=1), periods=5 * weeks)
    rows = {"person": person, "date": dates, "hours": hours, "estimate": hours}
    return pd.DataFrame(rows).assign(task=[f"{person}{date:%y%j}" for date in dates])


def team(*logs, people=("Ana", "Bo"), activities=None, absences=(), **settings):
    settings = {"timing": "hours", "start_date": START, "forecaster": "planner", **settings}
    return Study(
        {
            "settings": [{"key": key, "value": value} for key, value in settings.items()],
            "people": [{"person": one} if isinstance(one, str) else one for one in people],
            "activities": activities or [{"activity": "a", "hours": 40, "person": "Ana"}],
            "absences": absences,
            "timesheets": pd.concat(logs, ignore_index=True),
        }
    )


def test_steady_people_get_exactly_their_own_hours_and_the_note_shows_them():
    study = team(log("Ana", 2), log("Bo", 6))
    work = Work.of(study)
    assert work.day == {"Ana": 2, "Bo": 6}
    assert work.length(study.facts.activities["a"]) == pytest.approx(20)
    assert "Ana 2.0, Bo 6.0" in " ".join(map(str, work.remarks))
    assert Work.of(study).paces.weekly.groupby("person")["booked"].mean().to_dict() == work.day


@pytest.mark.parametrize("settings", [{"pace": "stated"}, {"timing": "days"}])
def test_settings_turn_it_off(settings):
    found = Work.of(team(log("Ana", 2), **settings)).paces
    assert not found.measured and not found.notes


def test_a_filled_in_day_wins_and_a_pace_never_passes_the_stated_day():
    people = [{"person": "Ana", "hours_per_day": 7}, "Bo"]
    assert Work.of(team(log("Ana", 2), log("Bo", 11), people=people)).day == {"Ana": 7, "Bo": 8}


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (log("Ana", 3, end=dt.date(2024, 1, 1)), "over half a year"),
        (log("Ana", 0.2), "must miss most"),
        (log("Ana", 40).iloc[[3, -1]], "fewer than 3"),
        (log("Ana", 3).assign(date=pd.NaT), "no dated hours"),
        (log("Cy", 3), "no recent dated entries"),
    ],
)
def test_a_log_that_cannot_show_a_pace_falls_back_and_says_why(rows, said):
    found = Work.of(team(rows, people=["Ana"])).paces
    assert not found.measured
    assert said in " ".join(found.notes)


def test_nothing_after_the_start_or_status_date_counts():
    later = log("Ana", 8, weeks=4, end=START + dt.timedelta(weeks=4))
    assert Work.of(team(log("Ana", 2), later)).paces.measured == {"Ana": 2}
    assert (
        Work.of(team(log("Ana", 2), later, status_date=dt.date(2027, 3, 26))).paces.measured["Ana"]
        > 3
    )


def test_without_a_calendar_the_end_of_the_log_is_the_present():
    old = log("Ana", 3, end=dt.date(2012, 1, 2))
    assert Work.of(team(old, start_date=None)).paces.measured == {"Ana": 3}


def test_days_that_a_plan_pauses_for_do_not_lower_the_pace():
    rows = log("Ana", 4)
    away = rows["date"].between("2027-02-08", "2027-02-19") | (rows["date"].dt.day_of_week == 2)
    study = team(
        rows[~away],
        people=[{"person": "Ana", "workdays": "Mon,Tue,Thu,Fri"}],
        absences=[{"person": "Ana", "start": dt.date(2027, 2, 8), "end": dt.date(2027, 2, 19)}],
    )
    assert Work.of(study).paces.measured == {"Ana": 4}


def test_a_lasting_change_is_followed():
    hours = np.repeat([6.0, 2.0], [100, 60])
    assert Work.of(team(log("Ana", hours, weeks=32))).paces.measured["Ana"] == pytest.approx(
        2, abs=0.15
    )


def test_a_short_uneven_log_leans_on_the_team():
    others = [log(name, 4) for name in "BCDE"]
    uneven = log("Ana", np.repeat([0.5, 3.5, 0.5, 3.5], 5), weeks=4)
    assert 2.2 < Work.of(team(uneven, *others)).paces.measured["Ana"] < 3.5


def test_scaled_availability_scales_the_pace():
    study = ScaleAvailability(0.5, "Ana").apply(team(log("Ana", 3), log("Bo", 6)))
    assert Work.of(study).day == {"Ana": 1.5, "Bo": 6}


def test_a_hire_works_at_the_pace_of_their_model_or_of_the_team():
    study = team(log("Ana", 3), log("Bo", 6))
    days = [Work.of(Hire("Cy", like).apply(study)).day["Cy"] for like in ("Ana", None)]
    assert days == [3, 4.5]
