"""Leave is absence, and meetings, support and administration are no capacity for a plan."""

import datetime as dt
import json

import numpy as np
import pandas as pd
import pytest

import workbench as wb
from tests.odds.test_pace import START, log, team
from workbench.analysis.odds_backtest import in_order
from workbench.forecasting.cutoff import cutoff_note
from workbench.forecasting.work import Work
from workbench.model.errors import InputError
from workbench.model.time_words import topics

LEAVE = (
    "Vacation", "Annual leave", "PTO", "Sick day", "Public Holiday", "Parental leave (unpaid)",
    "INT-1: Time off", "Férias", "Baixa médica", "Vacaciones", "Baja por enfermedad",
    "Congés payés", "Arrêt maladie", "Urlaub", "Sonderurlaub", "Krank", "Elternzeit",
    "Ouderschapsverlof", "Ziek", "Ferie", "Malattia",
)  # fmt: skip
OVERHEAD = (
    "Meetings", "Daily stand-up", "Meeting with Acme", "Architecture meeting", "Sprint planning",
    "1:1", "Meetings & admin", "Customer support", "2nd line support", "On-call", "Administration",
    "Reunião de equipa", "Soporte técnico", "Réunions", "Teambesprechung", "Werkoverleg",
    "Amministrazione",
)  # fmt: skip
WORK = (
    "Support for dark mode", "Leave request form", "Meeting room booking API", "Admin panel",
    "Support UTF-8", "Holiday calendar import", "Urlaubsantrag", "Sala de reunião", "Licencia",
    "Add notes to a meeting", "Daily report", "Planning", "Development",
)  # fmt: skip


def booked(person, hours, weeks=20, end=START, **cells):
    """Every working day, with no estimate."""
    return log(person, hours, weeks, end).assign(**{"task": "", "estimate": np.nan, **cells})


def day(study, person="Ana"):
    return Work.of(study).day[person]


def said(study, code):
    return [note.data for note in Work.of(study).remarks if note.code == code]


def solved(cli, folder, plan, timesheets, *options):
    plan.to_csv(folder / "plan.csv", index=False)
    timesheets.to_csv(folder / "hours.csv", index=False)
    ran = cli(
        "solve",
        str(folder / "plan.csv"),
        "--timesheets",
        str(folder / "hours.csv"),
        *options,
        "--json",
    )
    return json.loads(ran.out)["assignments"]


def test_half_days_in_meetings_double_the_time(cli, tmp_path):
    rows = pd.concat([booked("Ana", 4, 13, task="Meetings"), log("Ana", 4, 13)])
    plan = pd.DataFrame({"Task": [f"Build {n}" for n in range(20)], "Owner": "Ana"})
    placed = solved(cli, tmp_path, plan.assign(**{"Estimate (h)": 4}), rows)
    assert max(one["end_at"] for one in placed) == pytest.approx(80 / 4, abs=2)
    placed = solved(cli, tmp_path, plan.assign(Hours=4), rows, "--count-as", "Meetings=work")
    assert max(one["end_at"] for one in placed) == pytest.approx(80 / 8, abs=1)


def test_a_month_of_vacation_in_an_export_is_no_work(cli, tmp_path):
    rows = pd.DataFrame({"Date": pd.bdate_range("2026-10-05", "2026-12-30"), "User": "Ines"})
    rows = rows.assign(Project="Shop", Activity="Development", Duration="4:00")
    away = rows["Date"].between("2026-11-23", "2026-12-18")
    rows.loc[away, ["Project", "Activity", "Duration"]] = "Absence", "Vacation", "8:00"
    plan = {"Task": ["Checkout"], "Owner": "Ines", "Start": "2027-01-04", "Estimate": "80h"}
    (placed,) = solved(cli, tmp_path, pd.DataFrame(plan), rows)
    assert placed["end_at"] - placed["start_at"] == pytest.approx(80 / 4)


def test_leave_that_only_the_summary_of_an_issue_names():
    rows = {"Issue Key": ["INT-1", "APP-2"], "Issue summary": ["Vacation", "Leave request form"]}
    rows |= {
        "Hours": 8,
        "Work date": "2027-01-04",
        "Full name": ["Ana", "Bo"],
        "Issue Type": "Task",
    }
    assert wb.ingest(pd.DataFrame(rows)).table["skill"].tolist() == ["Vacation", "Task"]


def test_a_review_takes_leave_ahead_as_absence_and_not_as_the_status_date():
    week = booked("Ana", 4, 1, end=START + dt.timedelta(weeks=1), task="a")
    ahead = booked("Ana", 8, 1, end=START + dt.timedelta(weeks=2), task="Vacation")
    review = wb.whatif.review(wb.solve(team(log("Ana", 4))), timesheets=pd.concat([week, ahead]))
    assert review.plan.study.facts.status == 5
    assert review.plan.study.facts.people["Ana"].absences == ((5, 10),)


def test_names():
    assert {name: topics(name)[0] for name in LEAVE} == dict.fromkeys(LEAVE, "leave")
    assert [name for name in OVERHEAD if topics(name)[0] in ("", "leave")] == []
    assert [name for name in WORK if topics(name)[0]] == []


@pytest.mark.parametrize("column", ["task", "project", "skill"])
def test_any_column_may_name_them(column):
    leave = booked("Ana", 8, 3, **{column: "Sick leave"})
    before = START - dt.timedelta(weeks=3)
    study = team(
        log("Ana", 5, end=before), booked("Ana", 2, end=before, **{column: "Admin"}), leave
    )
    paces = Work.of(study).paces
    assert paces.worked == {"Ana": 7} and paces.share["Ana"] == pytest.approx(5 / 7, abs=1e-3)
    assert day(study) == pytest.approx(5, abs=0.01)
    assert said(study, "booked-leave") == [{"hours": {"Sick leave": 15 * 8}}]
    assert said(study, "booked-overhead") == [{"hours": {"Admin": 100 * 2}}]
    assert "Sick leave" not in study.facts.people["Ana"].skills


@pytest.mark.parametrize("seed", range(5))
def test_leave_and_overhead_change_no_forecast_and_no_pace(seed):
    rng = np.random.default_rng(seed)
    work = log("Ana", 3).assign(estimate=rng.uniform(1, 6, 100))
    away = rng.random(100) < 0.3
    leave = booked("Ana", rng.choice([3, 8], 100), task=rng.choice(LEAVE, 100))[away]
    overhead = booked("Ana", 2, task=rng.choice(OVERHEAD, 100))[~away]
    study = team(work[~away], leave, overhead)
    assert day(study) == pytest.approx(3)
    coming = pd.DataFrame({"task": ["x", "y"], "person": "Ana", "skill": "", "estimate": [4, None]})
    pd.testing.assert_frame_equal(
        wb.forecast(study, coming), wb.forecast(team(work[~away]), coming)
    )


def test_half_a_day_of_leave_is_half_a_day():
    fridays = log("Ana", 6)["date"].dt.day_of_week == 4
    work = log("Ana", np.where(fridays, 3, 6))
    assert day(team(work, booked("Ana", 3, task="PTO")[fridays])) == 6


def test_a_week_of_leave_in_one_row():
    weekly = booked("Ana", 20, task="Build").iloc[::5].reset_index(drop=True)
    weekly.loc[15, ["task", "hours"]] = "Vacation", 40
    away = team(weekly).facts.leave
    assert away["date"].dt.day_of_week.tolist() == [0, 1, 2, 3, 4] and away["part"].sum() == 5


def test_a_pace_outlasts_parental_leave():
    before = log("Ana", 4, end=START - dt.timedelta(weeks=30))
    assert day(team(before, booked("Ana", 8, 30, skill="Parental leave"), log("Bo", 6, 50))) == 4


def test_leave_booked_ahead_keeps_the_person_away():
    ahead = booked("Ana", 8, 1, end=START + dt.timedelta(weeks=2), task="Vacation")
    study = team(log("Ana", 4), ahead)
    assert study.facts.people["Ana"].absences == ((5, 10),)
    assert wb.solve(study).end_at == pytest.approx(40 / 4 + 5)
    assert not cutoff_note(study)


@pytest.mark.parametrize("name", [*WORK[:4], "Dark mode support"])
@pytest.mark.parametrize("column", ["task", "project"])
def test_real_work_with_such_a_word_is_work(name, column):
    lately = booked("Ana", 2, 10, **{column: name})
    assert day(team(log("Ana", np.repeat([6, 4], 50)), lately, log("Bo", 6))) == 6


def test_an_estimate_speaks_for_work_and_a_standing_bucket_against():
    once = booked("Ana", 2, 2, task="Admin", estimate=20)
    assert day(team(log("Ana", np.repeat([6, 4], [90, 10])), once)) == 6
    for cells in ({"task": "Admin", "estimate": 500}, {"task": "Acme support"}):
        bucket = [booked(name, 4, **cells) for name in ("Ana", "Bo")]
        assert day(team(log("Ana", 4), log("Bo", 4), *bucket)) == 4


def test_those_who_plan_support_have_their_support_hours_for_it():
    logs = [booked(n, 4, project=p) for n in ("Ana", "Bo") for p in ("Support", "Shop")]
    plan = [
        {"activity": "Printer", "hours": 40, "person": "Ana", "project": "Support"},
        {"activity": "Cart", "hours": 40, "person": "Bo", "project": "Shop"},
    ]
    assert Work.of(team(*logs, activities=plan)).day == {"Ana": 8, "Bo": 4}
    assert day(team(booked("Ana", 6, project="Support"))) == 6


def test_one_planned_meeting_does_not_stand_for_half_of_every_day():
    plan = [{"activity": "Kick-off meeting", "hours": 2}, {"activity": "Build", "hours": 80}]
    assert day(team(log("Ana", 4), booked("Ana", 4, task="Meetings"), activities=plan)) == 4


def test_a_product_called_leave_is_work():
    plan = [{"activity": "Form", "hours": 40, "person": "Ana", "project": "Leave"}]
    assert day(team(booked("Ana", 5, project="Leave"), activities=plan)) == 5


def test_someone_who_books_only_meetings_is_not_given_a_full_day():
    assert day(team(booked("Ana", 8, task="Meetings"), log("Bo", 6))) < 1


def test_the_user_corrects_it():
    logs = log("Ana", 2), booked("Ana", 2, task="Admin"), booked("Ana", 4, task="INT-7")
    assert day(team(*logs)) == 6
    assert day(team(*logs, count_as="admin=work; INT-7=overhead")) == 4
    assert said(team(*logs, count_as="Amdin=work"), "count-as-unused")
    with pytest.raises(InputError, match="work, leave or overhead"):
        team(*logs, count_as="Admin=fun")


def test_odds_and_backtest_use_the_series_of_the_plan():
    work = log("Ana", 4, 60)
    away = work["date"].dt.isocalendar().week.to_numpy() % 6 == 0
    meetings = booked("Ana", 3, 60, task="Meetings")[~away]
    tasks = [{"activity": f"t{n}", "hours": 4, "person": "Ana"} for n in range(20)]
    study = team(work[~away], meetings, booked("Ana", 8, 60, task="PTO")[away], activities=tasks)
    finish = wb.risk(in_order(study, study.facts.activities)).finish
    assert list(finish.values()) == pytest.approx([20] * 4, rel=0.06)
    dates = wb.backtest(study, methods="pooled").odds_trials.query("kind == 'dates'")
    assert len(dates) >= 3 and (dates["actual"] == dates["tasks"]).all()
    assert dates["p50"].tolist() == pytest.approx(dates["actual"].tolist(), abs=1)
