import datetime as dt
from pathlib import Path

import pytest
from defusedxml import ElementTree
from hypothesis import given
from hypothesis import strategies as st

import workbench as wb
from tests.project_files.helpers import links, noted, opened
from tests.project_files.test_project_reading import FULL
from workbench.formats.msproject import read_project, write_project
from workbench.model.errors import InputError
from workbench.model.plan import Assignment, Crew, Plan
from workbench.model.study import Study

NAMES = st.sampled_from(
    ["<b>x</b></script>", "=SUM(A1)", "007", "7", "a\x01b", "a\nb", " a", "50%41", "Silva, Ana"]
) | st.text(min_size=1, max_size=6)


def plan_of(tables, *placed, settings=None, **others):
    values = {"start_date": dt.date(2027, 3, 1)} if settings is None else settings
    study = Study({"settings": [{"key": k, "value": v} for k, v in values.items()], **tables})
    return Plan(study, "schedule", "makespan", "feasible", placed=placed, **others)


def activities(names):
    return [{"activity": name} for name in names]


def exported(folder, plan):
    notes = write_project(plan, folder / "out.xml")
    return read_project(folder / "out.xml"), notes


def values(folder, *tags):
    root = ElementTree.parse(folder / "out.xml").getroot()
    return [element.text for element in root.iterfind("/".join(f"{{*}}{tag}" for tag in tags))]


@st.composite
def plans(draw):
    ids = draw(st.lists(NAMES, min_size=1, max_size=5, unique=True))
    people = draw(st.lists(NAMES, min_size=1, max_size=3, unique=True))
    placed = []
    for activity in ids:
        start, days = draw(st.integers(0, 30)), draw(st.integers(0, 6))
        person = draw(st.sampled_from([None, *people]))
        placed.append(Assignment.solo(activity, start, start + days, person, hours=days / 2))
    tables = {
        "people": [{"person": name, "rate": 12.5} for name in people],
        "activities": [
            {"activity": a, "name": draw(NAMES), "project": draw(st.sampled_from([None, "P", "Q"]))}
            for a in ids
        ],
    }
    settings = {
        "start_date": draw(st.dates(dt.date(2026, 12, 1), dt.date(2027, 1, 9))),
        "hours_per_day": draw(st.sampled_from([1, 7.5, 8, 16, 24])),
        "workdays": draw(st.sampled_from(["Mon-Fri", "Sun-Thu", "Mon-Sun", "Tue"])),
        "closed_dates": "2026-12-24 2026-12-25 2027-01-05",
    }
    return plan_of(tables, *placed, settings=settings)


@given(plan=plans())
def test_a_plan_reads_back_with_its_identifiers_people_and_dates(tmp_path, plan):
    study, _ = exported(tmp_path, plan)
    found = {
        a.id: (a.person or None, a.project, study.calendar.first_day(a.start), a.days, a.hours or 0)
        for a in study.facts.activities.values()
    }
    assert found == {
        a.activity: (
            a.person,
            plan.study.facts.activities[a.activity].project,
            plan.study.calendar.first_day(a.start_offset),
            a.end_offset - a.start_offset,
            a.hours,
        )
        for a in plan.placed
    }


def test_dates_skip_days_off_and_are_held_by_a_constraint(tmp_path):
    settings = {"start_date": dt.date(2027, 3, 24), "holidays": "PT"}  # Good Friday is the 26th.
    placed = Assignment.solo("a", 1, 3), Assignment.solo("m", 3, 3)
    study, _ = exported(
        tmp_path, plan_of({"activities": activities("am")}, *placed, settings=settings)
    )
    starts = ["2027-03-25T08:00:00", "2027-03-29T17:00:00"]
    assert values(tmp_path, "Tasks", "Task", "Start") == starts
    assert values(tmp_path, "Tasks", "Task", "ConstraintDate") == starts
    assert values(tmp_path, "Tasks", "Task", "Finish") == [starts[1]] * 2
    assert [a.release for a in study.facts.activities.values()] == [0, 0]


def test_a_study_without_dates_starts_on_a_monday_and_says_so(tmp_path):
    plan = plan_of({"activities": activities("a")}, Assignment.solo("a", 6, 8), settings={})
    study, notes = exported(tmp_path, plan)
    assert (study.facts.activities["a"].start, study.calendar.start_date.weekday()) == (6, 0)
    assert noted(notes, "no start_date", str(study.calendar.start_date))


def test_links_that_project_refuses_are_left_out_and_listed(tmp_path):
    rows = [("a", "b", "SS", 1, 4), ("b", "a", "SS", -4, None), ("a", "b", "FF", 0, None),
            ("b", "c", "FS", 5, None), ("c", "a", "SF", -9, None)]  # fmt: skip
    columns = ("predecessor", "successor", "type", "min_lag", "max_lag")
    tables = {
        "activities": activities("abc"),
        "links": [dict(zip(columns, row, strict=True)) for row in rows],
    }
    placed = Assignment.solo("a", 0, 2), Assignment.solo("b", 1, 3), Assignment.solo("c", 3, 4)
    study, notes = exported(tmp_path, plan_of(tables, *placed))
    assert links(study) == {("a", "b", "SS", 1)}
    for words in (
        ("maximum", "a to b"),
        ("loop", "b to a"),
        ("one link", "FF"),
        ("keep", "b to c"),
    ):
        assert noted(notes, *words)


def test_modes_and_crews_become_units_of_pools(tmp_path):
    tables = {
        "activities": activities("ab"),
        "resources": [{"resource": "Dev", "capacity": 9}, {"resource": "Aide", "capacity": 1}],
        "modes": [{"activity": "a", "mode": "fast", "days": 2, "Dev": 3}],
    }
    crew = Crew("Dev", 2, {"Aide": 1})
    placed = Assignment.solo("a", 0, 2, mode="fast"), Assignment.solo("b", 2, 3, crews=(crew,))
    study, _ = exported(tmp_path, plan_of(tables, *placed, capacities={"Dev": 3}))
    assert {r.name: r.capacity for r in study.facts.resources.values()} == {"Dev": 3, "Aide": 1}
    found = [(m.name, m.demands) for a in study.facts.activities.values() for m in a.modes]
    assert found == [("fast", {"Dev": 3}), ("1", {"Dev": 2, "Aide": 1})]


def test_an_imported_file_goes_back_with_its_unique_ids_and_absences(tmp_path):
    first = opened(tmp_path, FULL)
    placed = tuple(
        Assignment.solo(a.id, a.start, a.start + a.days, a.person or None)
        for a in first.facts.activities.values()
    )
    study, _ = exported(tmp_path, Plan(first, "allocate", "cost", "optimal", placed=placed))
    assert values(tmp_path, "Tasks", "Task", "UID")[1:] == ["2", "3", "4"]
    assert (study.facts.people, study.facts.projects) == (first.facts.people, first.facts.projects)
    assert links(study) == links(first)
    assert values(tmp_path, "Resources", "Resource", "Name")[:2] == ["João", "Bea"]


def test_the_last_day_of_an_activity_is_its_deadline(tmp_path):
    plan = plan_of({"activities": [{"activity": "a", "not_after": 6}]}, Assignment.solo("a", 0, 2))
    study, _ = exported(tmp_path, plan)
    assert values(tmp_path, "Tasks", "Task", "Deadline") == ["2027-03-08T17:00:00"]
    assert study.facts.activities["a"].deadline == 6


def test_no_plan_leaves_the_old_file_alone(tmp_path):
    (tmp_path / "out.xml").write_text("old")
    plan = Plan(Study({"activities": activities("a")}), "schedule", "makespan", "infeasible")
    with pytest.raises(InputError, match="no plan"):
        write_project(plan, tmp_path / "out.xml")
    assert (tmp_path / "out.xml").read_text() == "old"


def test_names_are_written_as_mpxj_writes_them_and_read_back_whole(tmp_path):
    name = "Silva, Ana [QA] " + "x" * 60
    tables = {"people": [{"person": "a", "name": name}], "activities": [{"activity": "a, [b]"}]}
    study, notes = exported(
        tmp_path, plan_of(tables, Assignment.solo("a, [b]", 0, 1, "a", hours=8))
    )
    shown = "Silva; Ana  QA  " + "x" * 60
    assert values(tmp_path, "Resources", "Resource", "Name") == [shown]
    assert values(tmp_path, "Calendars", "Calendar", "Name") == ["Standard", shown[:51]]
    assert values(tmp_path, "Tasks", "Task", "Name") == ["a, [b]"]
    assert study.people["name"].tolist() == [name]
    assert noted(notes, "semicolons", "Silva")


def test_the_software_sample_comes_back_through_mpxj_as_it_was_planned(tmp_path):
    plan = wb.solve(wb.load(Path(__file__).parents[2] / "sample_data" / "software"), time_limit=60)
    # MPXJ goes by what a file holds, so under this suffix it reads the XML and writes it anew.
    write_project(plan, tmp_path / "out.mpp")
    again = wb.solve(wb.load(tmp_path / "out.mpp"), "schedule", goal="least_change")

    def described(plan):
        table, facts = plan.assignments.set_index("activity"), plan.study.facts
        return {
            key: (
                (activity.parent, activity.project, activity.begun, activity.finished),
                (activity.due and plan.study.calendar.last_day(activity.due)),
                table.loc[key, "end_date"],
                {seat["person"]: round(seat["hours"], 1) for seat in table.loc[key, "people"]},
            )
            for key, activity in facts.activities.items()
        }

    assert described(again) == described(plan)
    assert links(again.study) == links(plan.study)


def test_an_assumed_rate_is_not_exported(tmp_path):
    people = [{"person": "Ana", "rate": 50}, {"person": "Bo"}]
    tables = {"people": people, "activities": activities("a")}
    exported(tmp_path, plan_of(tables, Assignment.solo("a", 0, 1, "Bo", hours=8)))
    assert values(tmp_path, "Resources", "Resource", "StandardRate") == ["50"]
