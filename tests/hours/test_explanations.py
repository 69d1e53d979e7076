"""What a plan in hours says about itself, and what it gives when time is short."""

from types import SimpleNamespace

import pytest

import workbench as wb
from tests.hours.test_questions import study
from tests.notes import data_of
from workbench.analysis.fixes import _least_amount
from workbench.engines.hours.openings import first_plan
from workbench.forecasting.work import Work
from workbench.questions.hours.building import Built

DAY = {"days": 1, "person": "Ana"}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"links": [{"predecessor": "a0", "successor": "a1", "min_lag": 2}]}, "break a link"),
        ({"absences": [{"person": "Ana", "start": 3, "end": 3}]}, "is away"),
        ({"settings": {"status_date": 3}}, "Not begun by the status date"),
    ],
)
def test_levelling_says_why_work_moved(tables, words):
    rows = [{**DAY, "start": 1, "done": 1}, {**DAY, "start": 3}]
    plan = wb.solve(study(*rows, **tables), "schedule", goal="least_change")
    assert plan.objective == 1
    [note] = plan.notes
    assert words in note and note.endswith(': "a1".')
    assert not wb.solve(study(*rows), "schedule", goal="least_change").notes


def test_progress_that_cannot_be_used_as_written_is_named():
    rows = [{"done": 1}, {**DAY, "parent": "a0"}, {**DAY, "start": 9, "done": 0.5}]
    warnings = study(*rows, settings={"status_date": 3}).warnings
    assert [(issue.row, issue.column) for issue in warnings] == [(2, "done"), (4, "start")]


def test_the_first_plan_puts_the_weightier_project_first():
    projects = [{"project": "P", "due": 1}, {"project": "Q", "due": 1, "weight": 5}]
    rivals = study(
        {**DAY, "project": "P", "skill": ""},
        {**DAY, "project": "Q", "skill": ""},
        projects=projects,
    )
    assert first_plan(Built(Work.of(rivals), "lateness").problem).objective == 1


def test_whole_day_questions_name_the_rows_of_the_study_itself():
    rows = [{**DAY, "start": 1, "done": 1}, {**DAY, "start": 2}, {"hours": 8, "person": "Ana, Bo"}]
    with pytest.raises(wb.InputError) as raised:
        wb.solve(study(*rows), "roadmap")
    assert [(issue.row, issue.column) for issue in raised.value.issues] == [(4, "start")]


def test_work_with_no_skill_is_one_role_whether_or_not_it_has_a_person():
    rows = [{"hours": 16, "person": "Ana", "skill": ""}, {"hours": 8, "skill": ""}]
    assert wb.solve(study(*rows), "size", deadline=3).capacities == {"Other work": 1}


@pytest.mark.parametrize(("in_time", "amount"), [(True, 7), (False, None)])
def test_a_fix_is_not_offered_at_the_far_end_for_lack_of_time(in_time, amount):
    dial = SimpleNamespace(most=8000, at=lambda days: days)
    checker = SimpleNamespace(in_time=lambda: in_time)
    assert _least_amount(dial, 1, lambda days: days >= 7, checker) == amount


def test_a_team_too_slow_for_size_gets_fixes_for_the_study_itself():
    tight = study({"hours": 32, "person": "Ana, Bo"}, {"hours": 8}, settings={"deadline": 1})
    plan = wb.solve(tight, "size")
    [conflict] = plan.conflicts
    assert plan.study is tight and conflict.activities == ("a0",)
    assert conflict.suggestions[0] == "Move the deadline to day 2."
    assert all(wb.solve(fix.apply(tight), "size").found for fix in wb.whatif.fixes(conflict))
    assert [placed.activity for placed in plan.partial.placed] == ["a1"]


def test_a_project_left_off_a_roadmap_names_activities_and_not_seats():
    rows = [{**DAY, "start": 1, "project": name} for name in "PQ"]
    roles = [{"activity": "a0", "count": 3}]
    plan = wb.solve(study(*rows, roles=roles), "roadmap")
    assert list(plan.left_out) == ["P"] and plan.conflicts[0].activities == ("a0",)


def test_the_earliest_finish_names_the_due_dates_that_it_misses():
    plan = wb.solve(study({"days": 2, "due": 1}, {"days": 2, "due": 2}, timing="days"))
    assert data_of(plan, "unheeded-dues") == [{"tasks": ["a0"]}]


def test_work_does_not_start_before_the_pinned_start_of_its_summary():
    pinned = study({"start": 4, "start_pinned": True}, {**DAY, "parent": "a0"})
    assert wb.solve(pinned, "schedule").objective == 4


def test_unassigned_hours_of_a_summary_come_back_from_a_project_file(tmp_path):
    rows = [{"hours": 6}, {"parent": "a0"}, {**DAY, "parent": "a1"}]
    with pytest.warns(UserWarning):
        wb.save(wb.solve(study(*rows), "schedule"), tmp_path / "plan.xml")
    assert wb.load(tmp_path / "plan.xml").activities["hours"].fillna(0).tolist() == [6, 0, 8]
