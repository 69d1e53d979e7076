"""Nothing that the user made is destroyed without a copy, and a message says where that is."""

import re
import shutil
from pathlib import Path

import pytest
import xlsxwriter

import workbench as wb
from tests.conftest import ROOT
from tests.whatif.team import STUDY
from workbench import whatif as w
from workbench.formats.saving import copies
from workbench.solving import export_model

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
TIMESHEETS = ROOT / "sample_data" / "timesheets.csv"


@pytest.fixture(scope="module")
def plan():
    return wb.solve(STUDY, "allocate")


def own_file(path):
    if path.suffix == ".xlsx":
        with xlsxwriter.Workbook(path) as book:
            book.add_worksheet("Budget").write_formula("A1", "=1+1")
    else:
        path.write_text("my own work")
    return path.read_bytes()


def copy_named_in(message):
    return Path(re.search(r"earlier .* (?:is at|are in) (.*)", str(message))[1])


@pytest.mark.parametrize(
    "name",
    ["study.xlsx", "p.xlsx", "p.csv", "p.json", "p.xml", "report.html", "scenarios.json"],
)
def test_saving_over_a_users_file_keeps_a_copy(tmp_path, plan, name):
    before = own_file(path := tmp_path / name)
    write = {
        "study": lambda: wb.save(STUDY, path),
        "report": lambda: wb.report(plan, path),
        "scenarios": lambda: w.save_scenarios([], path),
    }.get(path.stem, lambda: wb.save(plan, path))
    with pytest.warns(UserWarning) as said:
        write()
    assert copy_named_in(said[0].message).read_bytes() == before != path.read_bytes()


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("out.xlsx", ["solve", "STUDY"]),
        ("out.lp", ["solve", "STUDY"]),
        ("out.html", ["report", "STUDY"]),
        ("out.csv", ["sweep", "STUDY", "--vary", "rate=1", "--processes", 1]),
        ("out.csv", ["ingest", TIMESHEETS]),
        ("out.csv", ["forecast", TIMESHEETS, TIMESHEETS.with_name("tasks.csv"), "--method=mean"]),
    ],
)
def test_each_command_says_where_the_copy_is(cli, tmp_path, name, line):
    study, before = wb.save(STUDY, tmp_path / "study"), own_file(tmp_path / name)
    ran = cli(*(study if word == "STUDY" else word for word in line), "--out", tmp_path / name)
    assert (ran.status, copy_named_in(ran.err).read_bytes()) == (0, before)


def test_only_an_untouched_result_is_replaced_without_a_copy(tmp_path, plan):
    path, other = tmp_path / "plan.csv", wb.solve(w.ScaleRate(2).apply(STUDY), "allocate")
    wb.save(plan, path)
    wb.save(other, path)
    assert list(tmp_path.iterdir()) == [path]
    path.write_text(edited := path.read_text() + "my remark\n")
    with pytest.warns(UserWarning) as said:
        wb.save(plan, path)
    assert copy_named_in(said[0].message).read_text() == edited


@pytest.mark.parametrize("name", ["study.xlsx", "folder"])
def test_a_saved_study_is_the_users_own_and_no_copy_replaces_another(tmp_path, name):
    wb.save(STUDY, tmp_path / name)
    wb.save(STUDY, tmp_path / name)
    said = []
    with copies.telling(said.append):
        for factor in (2, 3):
            wb.save(w.ScaleRate(factor).apply(STUDY), tmp_path / name)
    assert len({copy_named_in(message).read_bytes() for message in said}) == 2


def test_scenarios_are_copied_only_when_one_would_be_lost(tmp_path):
    one, two = w.Scenario("one", [w.ScaleRate(2)]), w.Scenario("two")
    path = w.save_scenarios([one], tmp_path / "s.json")
    w.save_scenarios([one, two], path)
    with pytest.warns(UserWarning) as said:
        w.save_scenarios([two], path)
    assert w.load_scenarios(copy_named_in(said[0].message)) == [one, two]


def test_an_ordinary_folder_keeps_copies_of_its_tables(tmp_path):
    own = {"timesheets.csv": "person,hours\nAna,3\n", "projects.csv": "project\nMine\n"}
    for name, text in own.items():
        (tmp_path / name).write_text(text)
    with pytest.warns(UserWarning) as said:
        wb.save(STUDY, tmp_path)
    assert {p.name: p.read_text() for p in copy_named_in(said[0].message).iterdir()} == own
    assert wb.load(tmp_path).tables.keys() == STUDY.tables.keys()


def test_nothing_is_replaced_if_the_copy_cannot_be_made(tmp_path, plan, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left")

    before = own_file(tmp_path / "mine.xlsx")
    monkeypatch.setattr(shutil, "copy2", full)
    with pytest.raises(wb.InputError, match="No space left"):
        wb.save(plan, tmp_path / "mine.xlsx")
    assert (tmp_path / "mine.xlsx").read_bytes() == before


@pytest.fixture
def own_names(tmp_path):
    (folder := tmp_path / "mine").mkdir()
    (folder / "tasks.csv").write_text("activity,days\na,1\nb,1\n")
    (folder / "dependencies.csv").write_text("predecessor,successor\na,b\n")
    return folder


def test_removed_links_do_not_come_back(own_names, tmp_path):
    study = wb.load(own_names)
    assert len(study.links) == 1
    saved = wb.load(wb.save(study.with_tables(links=()), own_names))
    assert saved.links.empty
    for name in ("elsewhere", "book.xlsx"):
        assert wb.load(wb.save(saved, tmp_path / name)).links.empty
    assert (own_names / "dependencies.csv").read_text() == "predecessor,successor\na,b\n"


@pytest.mark.parametrize("name", ["tasks.csv", "activities.csv", "people.csv", "workbench.json"])
def test_a_result_may_not_become_part_of_the_study(cli, own_names, name):
    before = {path: path.read_bytes() for path in own_names.iterdir()}
    ran = cli("solve", own_names, "--out", own_names / name)
    assert (ran.status, "overwrite the study" in ran.err) == (2, True)
    assert {path: path.read_bytes() for path in own_names.iterdir()} == before


@pytest.mark.parametrize(
    ("name", "sign"), [("a.mps/model.lp", "Subject To"), ("a.lp/m.MPS", "ROWS")]
)
def test_a_models_format_follows_its_suffix_alone(tmp_path, name, sign):
    path = export_model(STUDY, "allocate", tmp_path / name)
    assert sign in path.read_text()
    assert list(path.parent.iterdir()) == [path]
