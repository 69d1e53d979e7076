"""From a Project file to a plan with no option, and back to Project."""

import csv
import datetime as dt
import subprocess
import sys
from pathlib import Path

import pytest

import workbench as wb
from tests.project_files.generated import GeneratedFile
from tests.project_files.helpers import noted, opened
from workbench.formats.msproject import read_project, write_project

CASES = Path(__file__).parent / "cases"
NOBODY_OVERBOOKED = {"01", "04", "05", "08", "09", "10", "12"}


def solved(source, **options):
    """These are proven within a second, so the limit only allows for a busy machine."""
    plan = wb.solve(wb.load(source), time_limit=120, **options)
    assert plan.status == "optimal"
    return plan


def some_plan(source):
    """For a levelling that may take long to prove, where any plan will do."""
    plan = wb.solve(study := wb.load(source), time_limit=1)
    plan = plan if plan.found else wb.solve(study, time_limit=30)
    assert plan.found
    return plan


def finish(plan):
    return plan.assignments["end_date"].max()


def dates(plan):
    """Of each task, whether or not it is in parts."""
    table = plan.assignments
    tasks = table[table["activity"].isin(list(plan.study.facts.activities))]
    tasks = tasks.groupby(tasks["activity"].str.partition("/")[0])
    return tasks.agg({"start_date": "min", "end_date": "max"}).to_dict("index")


@pytest.mark.parametrize(
    ("name", "activities", "summaries", "links", "hours", "cost", "last_day"),
    [
        ("two_people", 2, 0, 0, 120, 6800, 12),
        ("half_days", 6, 0, 5, 24, 1200, 3),
        ("began_early", 3, 0, 2, 96, 5200, 11),
        ("overbooked", 3, 0, 0, 80, None, 10),
        ("half_units", 2, 0, 0, 80, 4000, 12),
        ("pause_for_leave", 2, 0, 1, 56, 2960, 10),
        ("manual_dates", 3, 0, 0, 0, 0, 26),
        ("person_on_summary", 3, 1, 1, 56, 2880, 8),
        ("working_saturdays", 1, 0, 0, 96, 4800, 13),
        ("nested_phases", 3, 3, 1, 32, None, 3),
    ],
)
def test_cases(tmp_path, name, activities, summaries, links, hours, cost, last_day):
    plan = solved(CASES / f"msp_{name}.xml")
    write_project(plan, tmp_path / "out.xml")
    for one in (plan, solved(tmp_path / "out.xml")):
        facts = one.study.facts
        sizes = len(facts.activities), len(facts.outline.summaries), len(facts.written_links)
        assert sizes == (activities, summaries, links)
        assert one.assignments["hours"].sum() == pytest.approx(hours)
        assert cost is None or one.cost == pytest.approx(cost)
        assert finish(one) == dt.date(2027, 3, last_day)


@pytest.mark.parametrize(("name", "day"), [("half_units", 12), ("manual_dates", 26)])
def test_the_earliest_finish_keeps_shares_and_manual_dates(name, day):
    plan = solved(CASES / f"msp_{name}.xml", question="schedule", goal="makespan")
    assert finish(plan) == dt.date(2027, 3, day)


def test_an_overbooking_is_named():
    assert noted(solved(CASES / "msp_overbooked.xml").notes, "Ana", "2027-03-01 to 2027-03-03")


def seeds(quick, many):
    return [*range(quick), *(pytest.param(n, marks=pytest.mark.sweep) for n in range(quick, many))]


@pytest.mark.parametrize("seed", seeds(10, 150))
def test_a_sound_file_keeps_its_dates_and_hours(tmp_path, seed):
    file = GeneratedFile(seed)
    plan = solved(opened(tmp_path, file.text))
    assert (plan.goal, plan.objective, finish(plan)) == ("least_change", 0, file.finish)
    assert plan.assignments["hours"].sum() == pytest.approx(file.hours)
    assert not noted(plan.study.notes, "give way")


# In file 98, the two people of a finished part were never there on the same day.
@pytest.mark.parametrize("seed", [*seeds(6, 98), 98, pytest.param(99, marks=pytest.mark.sweep)])
def test_a_careless_file_is_levelled_and_reads_back_level(tmp_path, seed):
    file = GeneratedFile(seed, careless=True)
    plan = some_plan(opened(tmp_path, file.text))
    write_project(plan, tmp_path / "out.xml")
    again = solved(read_project(tmp_path / "out.xml"))
    assert (again.objective, finish(again)) == (0, finish(plan))
    assert again.assignments["hours"].sum() == pytest.approx(file.hours, abs=0.01)


@pytest.mark.outside_data
@pytest.mark.parametrize("number", [f"{number:02}" for number in range(1, 13)])
def test_real_plans(outside_data, tmp_path, number):
    folder, name = outside_data / "real-plans", f"plan-{number}.xml"
    rows = csv.DictReader((folder / "expected.csv").read_text().splitlines())
    expected = next(row for row in rows if row["file"] == name)
    plan = (solved if number in NOBODY_OVERBOOKED else some_plan)(folder / name)
    seats = [seat for team in plan.assignments["people"] for seat in team]
    assert sum(seat["hours"] for seat in seats) == pytest.approx(float(expected["assigned_hours"]))
    if number in NOBODY_OVERBOOKED:
        assert str(finish(plan)) == expected["file_finish"]
    write_project(plan, tmp_path / name)
    again = solved(tmp_path / name)
    assert dates(again) == dates(plan)
    assert again.cost == pytest.approx(plan.cost)


@pytest.mark.sweep
@pytest.mark.outside_data
def test_mpxj_reads_every_file_and_export_as_we_do(outside_data):
    command = [sys.executable, "-m", "benchmarks.msproject", "--data", str(outside_data)]
    ran = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout + ran.stderr
