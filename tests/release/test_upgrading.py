"""A user's own column, setting or sheet, in a file saved before a later version took its name."""

import json
from pathlib import Path

import pytest

import workbench as wb
from workbench.formats.saving import upgrading
from workbench.model.tables import SETTINGS, TABLES

FIRST_FORMAT = Path(__file__).parent / "files"


def folder(path, version, **tables):
    tables = {"activities": "activity,days\na,2\nb,1\n"} | tables
    for name, text in tables.items():
        (path / f"{name}.csv").write_text(text)
    files = [f"{name}.csv" for name in tables]
    (path / "workbench.json").write_text(json.dumps({"format_version": version, "files": files}))
    return path


def saved_again(study, path):
    wb.save(study, path / "again.xlsx")
    return wb.load(path / "again.xlsx")


@pytest.mark.parametrize(
    ("column", "cell"), [("share", "most"), ("parent", "nothing"), ("parent", "a"), ("due", "soon")]
)
def test_a_column_is_kept_aside_only_in_a_file_that_is_older(tmp_path, column, cell):
    activities = f"activity,days,{column}\na,2,{cell}\nb,1,\n"
    study = wb.load(folder(tmp_path, 1, activities=activities))
    assert [(n.code, n.data) for n in study.remarks if n.code == "set-aside"] == [
        ("set-aside", {"name": column})
    ]
    with pytest.raises(wb.InputError, match=column):
        wb.load(folder(tmp_path, 2, activities=activities))
    for each in (study, saved_again(study, tmp_path)):
        assert each.activities[f"{column} (not read)"].iloc[0] == cell


def test_dates_in_doubt_a_setting_and_a_sheet_are_kept_aside_at_once(tmp_path):
    own = {
        "activities": "activity,days,ended\na,2,03/04/2027\nb,1,05/06/2027\n",
        "settings": "key,value\npace,brisk\nmax_changes,few\ncurrency,EUR\n",
        "roles": "role,who\nlead,Ana\n",
    }
    study = wb.load(folder(tmp_path, 1, **own))
    for each in (study, saved_again(study, tmp_path)):
        assert each.activities["ended (not read)"].tolist() == ["03/04/2027", "05/06/2027"]
        assert dict(each.table("settings")[["key", "value"]].to_numpy()) == {
            "pace (not read)": "brisk",
            "max_changes (not read)": "few",
            "currency": "EUR",
        }
        assert each.tables["roles (not read)"]["who"].tolist() == ["Ana"]


def test_a_newer_column_that_was_added_by_hand_is_read(tmp_path):
    study = wb.load(folder(tmp_path, 1, activities="activity,days,due\na,2,3\n"))
    assert study.facts.activities["a"].due == 3


def test_a_fault_in_a_column_that_the_file_knew_is_refused(tmp_path):
    with pytest.raises(wb.InputError) as refused:
        wb.load(folder(tmp_path, 1, activities="activity,days,due,not_after\na,2,soon,soon\n"))
    assert [issue.column for issue in refused.value.issues] == ["not_after"]


@pytest.mark.parametrize("version", [1, 2])
def test_own_names_that_the_third_format_took(tmp_path, version):
    own = {
        "activities": "activity,days,rank,in_progress\na,2,top,partly\n",
        "people": "person,new\nAna,since May\n",
        "settings": "key,value\nfocus,customers\n",
        "issue_history": "issue,closed\nroof,never\n",
    }
    study = wb.load(folder(tmp_path, version, **own))
    for each in (study, saved_again(study, tmp_path)):
        assert each.activities.filter(like="(not read)").iloc[0].tolist() == ["top", "partly"]
        assert each.people["new (not read)"].tolist() == ["since May"]
        assert each.table("settings").iloc[0].tolist() == ["focus (not read)", "customers"]
        assert each.tables["issue_history (not read)"].iloc[0].tolist() == ["roof", "never"]


def test_a_saved_plan_keeps_aside_all_that_it_was_made_without(tmp_path):
    saved = json.loads((FIRST_FORMAT / "plan.json").read_text())
    tables = saved["study"]["tables"]
    count = len(tables["activities"]["rows"])
    tables["activities"]["columns"] |= {"due": ["soon"] * count, "done": [1] * count}
    tables["roles"] = {"rows": None, "columns": {"who": ["Ana"]}}
    tables["settings"] = {"rows": [99], "columns": {"key": ["status_date"], "value": ["weekly"]}}
    (tmp_path / "plan.json").write_text(json.dumps(saved))
    study = wb.load_plan(tmp_path / "plan.json").study
    assert set(study.activities["due (not read)"]) == {"soon"}
    assert not any(activity.begun for activity in study.facts.activities.values())
    assert study.tables["roles (not read)"]["who"].tolist() == ["Ana"]
    assert study.table("settings").loc[99].tolist() == ["status_date (not read)", "weekly"]


FIRST_NAMES = {
    "tables": "settings people skills absences projects activities links estimates barred "
    "timesheets resources prices modes workloads support",
    "settings": "start_date hours_per_day workdays holidays closed_dates currency "
    "multitasking deadline forecaster caution change_cost",
    "people": "person name rate available_hours hours_per_day skill_budget hours_factor",
    "skills": "person skill level",
    "absences": "person start end",
    "projects": "project value weight mandatory release deadline due bonus_per_day penalty_per_day",
    "activities": "activity project name skill level start days hours person pinned "
    "start_pinned under_way not_before not_after actual_hours",
    "links": "predecessor successor type min_lag max_lag",
    "estimates": "activity person hours rate",
    "barred": "activity person",
    "timesheets": "person hours skill task project date estimate finished",
    "resources": "resource capacity renewable unit_cost",
    "prices": "resource from_unit unit_cost",
    "modes": "activity mode days",
    "workloads": "activity resource work",
    "support": "primary support boost",
}


def test_every_name_since_the_first_format_is_listed_under_its_version():
    first = {(at, name) for at, names in FIRST_NAMES.items() for name in names.split()}
    declared = {("settings", key) for key in SETTINGS} | {("tables", name) for name in TABLES}
    for name in FIRST_NAMES.keys() - {"tables", "settings"}:
        declared |= {(name, column.name) for column in TABLES[name].columns}
    added = {(at, n) for of in upgrading.ADDED.values() for at in of for n in of[at].split()}
    assert declared - first <= added, "list it in upgrading.ADDED"


def test_a_file_of_the_first_format_keeps_whole_days_and_its_people(tmp_path):
    activities = 'activity,hours,person,share\na,2,"Silva, Ana",0.1\n'
    plan = wb.solve(folder(tmp_path, 1, activities=activities), "schedule")
    assert (plan.study.timing, plan.objective, plan.placed[0].person) == ("days", 1, "Silva, Ana")
