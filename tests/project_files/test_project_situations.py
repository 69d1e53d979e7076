"""What real Project files hold, one situation at a time. March 2027 starts on a Monday."""

import datetime as dt

import pytest

import workbench as wb
from tests.notes import codes, data_of
from tests.project_files.helpers import (
    after,
    assignment,
    at,
    calendar,
    days_off,
    links,
    noted,
    opened,
    project,
    resource,
    task,
    times,
    week,
    xml,
)
from workbench.formats.msproject import write_project

ANA, BO = resource(1, "Ana"), resource(2, "Bo")
STANDARD = calendar(1, IsBaseCalendar=1)


@pytest.fixture
def levelled(tmp_path):
    """The plan for a file, which must also be the plan for its own export."""

    def run(*parts, **values):
        plan = wb.solve(
            opened(tmp_path, project(*parts, **values)),
            "schedule",
            goal="least_change",
            time_limit=3,
        )
        write_project(plan, tmp_path / "out.xml")
        again = wb.solve(
            wb.load(tmp_path / "out.xml"), "schedule", goal="least_change", time_limit=3
        )
        assert (again.objective, last_day(again)) == (0, last_day(plan))
        assert hours(again) == pytest.approx(hours(plan))
        assert set(again.study.facts.outline.everything) == set(plan.study.facts.outline.everything)
        return plan

    return run


def last_day(plan):
    return plan.assignments["end_date"].max().day


def hours(plan):
    return plan.assignments["hours"].sum()


def spans(plan):
    return {a.activity: (a.start_at, a.end_at) for a in plan.placed}


def test_a_split_around_another_task_overbooks_nobody(levelled):
    gap = xml("TimephasedData", Type=1, Start=at(1, 17), Finish=at(5), Value="PT0H0M0S")
    tasks = [task(1, hours=16, Finish=at(5, 17)), task(2, day=2, hours=24)]
    plan = levelled(tasks, [ANA], [assignment(1, 1, 16, gap), assignment(2, 1, 24)])
    assert spans(plan) == {"1/1": (0, 1), "1/2": (4, 5), "2": (1, 4)}


def test_someone_who_leaves_a_task_early_is_free_for_the_next(levelled):
    work = [assignment(1, 1, 40), assignment(1, 2, 8, Finish=at(1, 17)), assignment(2, 2, 32)]
    plan = levelled([task(1, hours=40), task(2, day=2, hours=32)], [ANA, BO], work)
    assert (plan.objective, last_day(plan), hours(plan)) == (0, 5, 80)


def test_one_of_a_team_works_on_while_the_other_is_away(levelled):
    away = calendar(2, days_off("2027-03-03", "2027-03-04"), BaseCalendarUID=1)
    people = [ANA, resource(2, "Bo", CalendarUID=2)]
    work = [assignment(1, 1, 40), assignment(1, 2, 24)]
    plan = levelled([task(1, hours=40)], people, work, [STANDARD, away])
    assert (last_day(plan), hours(plan)) == (5, 64)


def test_a_resource_of_several_units_keeps_its_work_cost_and_limit(levelled, tmp_path):
    testers = resource(7, "Testers", MaxUnits=3, StandardRate=10)
    work = [assignment(1, 7, 32, Units=2), assignment(2, 7, 16), assignment(3, 7, 8)]
    plan = levelled([task(1, hours=16), task(2, hours=16), task(3)], [testers], work)
    assert (hours(plan), plan.cost, last_day(plan)) == (56, 560, 3)
    assert (tmp_path / "out.xml").read_text().count("<Resource>") == 1


@pytest.mark.parametrize(("units", "end"), [(0.5, 2), (1, 4)])
def test_a_half_timer_does_four_hours_a_day(levelled, units, end):
    work = [assignment(1, 1, round(16 * units), Units=units)]
    plan = levelled([task(1, hours=16)], [resource(1, "Ana", MaxUnits=0.5)], work)
    assert plan.end_at == end
    assert ("too-much-work" in codes(plan.study)) == (units == 1)


def test_overtime_fits_the_files_dates(levelled):
    plan = levelled([task(1, hours=16)], [ANA], [assignment(1, 1, 20, OvertimeWork="PT4H0M0S")])
    assert (plan.end_at, hours(plan)) == (2, 20)


def test_a_weekend_task_on_its_own_calendar(levelled):
    weekend = calendar(2, week=week((5, 6), (8, 16)), IsBaseCalendar=1)
    tasks = [task(1, day=6, hours=16, CalendarUID=2, Finish=at(7, 16)), task(2, day=5, hours=16)]
    work = [assignment(1, 1, 16), assignment(2, 2, 16)]
    plan = levelled(tasks, [ANA, BO], work, [STANDARD, weekend])
    assert (spans(plan), last_day(plan)) == ({"1": (5, 7), "2": (4, 8)}, 8)


def test_a_persons_own_week_adds_its_days(levelled):
    own = calendar(2, week=week(range(1, 6), (8, 16)), BaseCalendarUID=1)
    people, work = [resource(1, "Ana", CalendarUID=2), BO], [assignment(1, 1, 40)]
    plan = levelled([task(1, day=2, hours=40)], people, work, [STANDARD, own])
    assert plan.study.people["workdays"].tolist() == ["Tue,Wed,Thu,Fri,Sat", "Mon,Tue,Wed,Thu,Fri"]
    assert last_day(plan) == 6


def test_a_short_day_breaks_no_link(levelled):
    short = days_off("2027-03-01", "2027-03-01", DayWorking=1)
    main = calendar(1, short.replace("</Exception>", f"{times((8, 11))}</Exception>"))
    tasks = [task(1, hours=2), task(2, after(1, LinkLag=1200), day=2, Start=at(2, 9), hours=7)]
    plan = levelled(tasks, [ANA], [assignment(1, 1, 2), assignment(2, 1, 7)], [main])
    assert (plan.objective, plan.end_at) == (0, 2)
    assert not noted(plan.study.notes, "give way")


@pytest.mark.parametrize(
    ("last", "day"),
    [
        (task(2, after(1), day=2, hours=0), 2),
        (task(2, after(1), day=6, hours=8, Manual=1, Finish=at(6, 17)), 6),
        (task(2, after(1), Start=at(1, 17), hours=144, DurationFormat=8, Finish=at(7, 17)), 7),
    ],
    ids=["a milestone in the morning", "a manual Saturday", "elapsed days"],
)
def test_the_last_day_is_the_files(levelled, last, day):
    assert last_day(levelled([task(1), last])) == day


def test_a_link_that_the_file_breaks_gives_way(levelled):
    plan = levelled([task(1, hours=24), task(2, after(1), day=2, Manual=1)])
    assert (plan.objective, links(plan.study)) == (0, {("1", "2", "FS", -2)})
    assert noted(plan.study.notes, "give way", "T1", "T2")


def test_work_that_ended_early_in_the_day_delays_nothing(levelled):
    done = task(1, hours=1, Finish=at(1, 9), PercentComplete=100)
    tasks = [done, task(2, after(1), Start=at(1, 9), hours=7)]
    plan = levelled(tasks, [ANA], [assignment(1, 1, 3), assignment(2, 1, 7)])
    assert (plan.objective, plan.end_at) == (0, 1)


def test_fixed_dates_give_way_only_where_they_clash(levelled):
    fixed = {"ConstraintType": 2, "ConstraintDate": at(1)}
    tasks = [task(1, **fixed), task(2, **fixed), task(3), task(4, **fixed)]
    work = [assignment(uid, person, 8) for uid, person in ((1, 1), (2, 1), (3, 2), (4, 2))]
    plan = levelled(tasks, [ANA, BO], work)
    assert spans(plan) == {"1": (0, 1), "2": (1, 2), "3": (1, 2), "4": (0, 1)}
    assert plan.study.facts.activities["2"].due == 1


@pytest.mark.parametrize(("status", "kept"), [(2, 2), (10, 2), (1, 1)])
def test_the_status_date_never_moves_the_files_plan(levelled, status, kept):
    tasks = [task(1, hours=40, PercentComplete=40)]
    plan = levelled(tasks, [ANA], [assignment(1, 1, 40)], StatusDate=at(status, 17))
    assert (plan.study.settings.status_date, plan.end_at) == (dt.date(2027, 3, kept), 5)
    assert any(each["day"] for each in data_of(plan.study, "file-status")) == (status != kept)


def test_begun_work_resumes_when_the_file_says(levelled):
    begun = task(1, hours=24, Finish=at(9, 17), PercentComplete=33, Stop=at(1, 17), Resume=at(8))
    plan = levelled([begun], [ANA], [assignment(1, 1, 24, ActualWork="PT8H0M0S")])
    assert (plan.placed[0].rest_at, plan.end_at, hours(plan)) == (5, 7, 24)
    assert plan.study.facts.activities["1"].left == pytest.approx(2 / 3)


def test_someone_stays_for_their_own_work(levelled):
    leaving = resource(1, "Ana", AvailableTo=at(1, 17))
    plan = levelled([task(1), task(2)], [leaving], [assignment(1, 1, 8), assignment(2, 1, 8)])
    assert plan.end_at == 2
    assert data_of(plan.study, "kept-available") == [{"cases": ["Ana"]}]


def test_work_booked_on_the_whole_project_counts(tmp_path):
    tasks = [task(0, OutlineLevel=0, Summary=1), task(1, OutlineLevel=1)]
    study = opened(tmp_path, project(tasks, [ANA], [assignment(0, 1, 5), assignment(1, 1, 8)]))
    assert hours(wb.solve(study)) == 13


def test_priorities_are_ranks(levelled, tmp_path):
    levelled([task(1, Priority=100), task(2, Priority=900), task(3, Priority=500)])
    for name in ("plan.xml", "out.xml"):
        assert wb.load(tmp_path / name).activities["priority"].tolist() == [3, 1, 2]
