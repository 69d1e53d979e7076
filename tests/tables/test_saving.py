import dataclasses
import datetime as dt
import json
import os
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import workbench as wb
from workbench.formats.saving import folders, versions
from workbench.model.notes import Note
from workbench.model.plan import Assignment, Conflict, Crew, Savings

pytestmark = pytest.mark.filterwarnings("ignore:.* of the earlier")
FROZEN = Path(__file__).parent / "saved"
AWKWARD = ["=SUM(A1)", "'=x", "+a", "-1", "@x", "007", "NA", "1.234", "1e5", "TRUE", "2024-01-02"]
AWKWARD += ['a;b\t"c",\nd', "<b>x</b></script>", "<r>x</r>", "_x0041_", "Zoë 山田", "sep=;"]

texts = st.sampled_from(AWKWARD) | st.text("ab ='-+,;\"é1.", min_size=1, max_size=6).map(str.strip)
numbers = st.sampled_from([1.234, 120.125, 0.1 + 0.2, 1e-7]) | st.floats(0, 1e9)
points = st.sampled_from([1, 45_000]) | st.dates(dt.date(2027, 1, 1), dt.date(2030, 1, 1))
activities = st.fixed_dictionaries(
    {
        "activity": texts.filter(bool),
        "name": texts,
        "start": st.none() | points,
        "hours": st.none() | numbers,
        "level": numbers,
        "=remark": texts.filter(bool),
    }
)


def example_study(rows=({"activity": "=SUM(A1)", "project": "P", "hours": 1.234},)):
    day_one = dt.date(2027, 1, 1)
    return wb.Study(
        {
            "settings": [{"key": "start_date", "value": day_one}, {"key": "caution", "value": 0.8}],
            "activities": rows,
            "timesheets": [{"person": "007", "hours": -1.125, "date": day_one, "finished": False}],
            "risks": pd.DataFrame({"what": ["rain"]}),
        }
    )


def example_plan():
    study = example_study()
    placed = (Assignment.solo("=SUM(A1)", 0, 2, "007", "m", 1.234, 5.5, (Crew("R", 2, {"S": 1}),)),)
    return wb.Plan(
        study, "support", "total_cost", "feasible", 5.5, 5.0, "cbc", 0.25, placed, {"R": 2},
        {"Q": "too dear"}, Savings(9, 5.5, 38, 1, 50, 2, 1.5, "Saves", 8, 31, 1, ("late",)),
        (Conflict("m", ("A",), ("007",), ("s",)),), (Note("saved-text", "note"),),
        ((0.1, None, float("-inf")),), wb.Plan(study, "support", "total_cost", "unknown"),
    )  # fmt: skip


def cells(study):
    return {
        name: frame.astype(object).fillna("").to_dict("list")
        for name, frame in study.tables.items()
    }


def fields(plan):
    held = {field.name: getattr(plan, field.name) for field in dataclasses.fields(plan)}
    return held | {"study": cells(plan.study), "partial": plan.partial and fields(plan.partial)}


@pytest.mark.parametrize("name", ["study.xlsx", "folder", "plan.json"])
@settings(max_examples=20)
@given(rows=st.lists(activities, min_size=1, max_size=8, unique_by=lambda row: row["activity"]))
def test_a_study_survives_saving(tmp_path, name, rows):
    study = example_study(rows)
    thing = wb.Plan(study, "allocate", "cost", "unknown") if name == "plan.json" else study
    assert cells(wb.load(wb.save(thing, tmp_path / name))) == cells(study)


@pytest.mark.parametrize("name", ["study.xlsx", "folder"])
def test_awkward_names_survive_saving(tmp_path, name):
    study = example_study([{"activity": text} for text in AWKWARD])
    assert wb.load(wb.save(study, tmp_path / name)).activities["activity"].tolist() == AWKWARD


def test_a_plan_comes_back_whole(tmp_path):
    path = wb.save(plan := example_plan(), tmp_path / "plan.json")
    assert fields(wb.load_plan(path)) == fields(plan)
    assert (
        plan.to_dict().items() <= json.loads(path.read_text(), parse_constant=pytest.fail).items()
    )


def test_plan_exports_hold_no_formula(tmp_path):
    assert "\n'=SUM(A1),P,007," in wb.save(example_plan(), tmp_path / "plan.csv").read_text()
    path = wb.save(example_plan(), tmp_path / "plan.xlsx")
    book = CalamineWorkbook.from_path(str(path))
    assert book.sheet_names == ["summary", "assignments", "projects", "capacities", "crews"]
    assert book.get_sheet_by_name("assignments").to_python()[1][:3] == ["=SUM(A1)", "P", "007"]
    with zipfile.ZipFile(path) as archive:
        assert b"<f>" not in archive.read("xl/worksheets/sheet2.xml")


def test_what_microsoft_project_cannot_hold_is_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr("workbench.formats.msproject.write_project", lambda *_: ["No crews."])
    with pytest.warns(UserWarning, match="No crews"):
        wb.save(example_plan(), tmp_path / "plan.xml")


def test_version_one_still_opens():
    for name in ("study.xlsx", "study"):
        assert cells(wb.load(FROZEN / name)) == cells(example_study())
    assert fields(wb.load_plan(FROZEN / "plan.json")) == fields(example_plan())


@pytest.mark.parametrize("name", ["study.xlsx", "folder", "plan.json"])
def test_a_newer_version_is_refused(tmp_path, monkeypatch, name):
    with monkeypatch.context() as future:
        future.setattr(versions, "FORMAT_VERSION", 99)
        wb.save(example_plan() if name == "plan.json" else example_study(), tmp_path / name)
    with pytest.raises(wb.InputError, match="format version 99"):
        wb.load(tmp_path / name)


def test_a_folder_loses_stale_tables_and_keeps_foreign_files(tmp_path):
    wb.save(example_study(), tmp_path)
    for name, text in {"budget.csv": "a;b\n1;2", "tasks.csv": "x", "read me.txt": "x"}.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "People.csv").write_text("person\nAna")
    wb.save(wb.load(tmp_path), tmp_path)
    wb.save(wb.load({"activities": [{"activity": "B"}]}), tmp_path)
    left = {"activities.csv", "budget.csv", "tasks.csv", "read me.txt", "workbench.json"}
    left |= {"workbench-copies"}
    assert set(os.listdir(tmp_path)) == left
    assert (tmp_path / "budget.csv").read_text() == "a;b\n1;2"


@pytest.mark.parametrize("killed", [False, True])
def test_a_failed_save_leaves_the_old_study(tmp_path, monkeypatch, killed):
    wb.save(example_study(), tmp_path)
    new = wb.load({"people": [{"person": "Ana"}], "activities": [{"activity": "B"}]})
    replace = os.replace

    def locked(source, target):
        if Path(target) == tmp_path / "activities.csv":
            raise PermissionError(13, "locked")
        replace(source, target)

    with monkeypatch.context() as broken, pytest.raises(wb.InputError, match="locked"):
        broken.setattr(os, "replace", locked)
        if killed:
            broken.setattr(folders, "_roll_back", lambda folder: None)
        wb.save(new, tmp_path)
    assert cells(wb.load(tmp_path)) == cells(example_study())
    assert cells(wb.load(wb.save(new, tmp_path))) == cells(new)


def test_a_wrong_suffix_is_refused(tmp_path):
    for thing in (example_study(), example_plan()):
        with pytest.raises(wb.InputError, match="End the name in"):
            wb.save(thing, tmp_path / "x.pdf")
    assert not os.listdir(tmp_path)
