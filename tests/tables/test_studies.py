import datetime as dt

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import workbench as wb
from tests.notes import codes
from tests.tables.books import xlsx
from workbench.formats.sheets.ambiguity import AmbiguousDateOrder
from workbench.model.tables import TABLES


@pytest.fixture
def load(write, tmp_path):
    def run(activities="activity\nA\n", **tables):
        for name, text in {"activities": activities, **tables}.items():
            write(text, f"study/{name}.csv")
        return wb.load(tmp_path / "study")

    return run


def test_typed_identifiers_are_their_text():
    activities = pd.DataFrame({"activity": [7, 8], "person": [7.0, None], "days": [1, 2]})
    study = wb.load({"activities": activities, "people": pd.DataFrame({"person": ["7"]})})
    assert study.activities[["activity", "person"]].to_numpy().tolist() == [["7", "7"], ["8", ""]]
    assert wb.load(study) is study


def test_a_lone_file_is_the_activities(write):
    study = wb.load(write("Activity ID;Days;Colour\n007;2;red\nNA;3 days;\n"))
    assert study.activities["activity"].tolist() == ["007", "NA"]
    assert study.activities["days"].tolist() == [2, 3]
    assert study.activities["Colour"].tolist() == ["red", None]


def test_settings_and_points(load):
    study = load(
        "activity,start,hours\nA,15/03/2027,1d\nB,3,\nC,02/03/2027,\nD,46448,\n",
        settings='Key,Value\nStart date,01/03/2027\nhours_per_day,"7,5"\nmultitasking,Sim\n',
        timesheets="person,hours,date\nAna,1,1\nAna,1,6\nAna,1,0\n",
    )
    assert (study.settings.start_date, study.settings.multitasking) == (dt.date(2027, 3, 1), True)
    march = [dt.date(2027, 3, day) for day in (15, 2)]
    assert study.activities["start"].tolist() == [march[0], 3, march[1], march[1]]
    assert study.activities["hours"].iloc[0] == 7.5
    assert study.timesheets["date"].dt.strftime("%m-%d").tolist() == ["03-01", "03-08", "02-26"]


def test_timesheets_do_not_settle_the_dates_of_other_tables(load):
    with pytest.raises(AmbiguousDateOrder):
        load("activity,start\nA,01/03/2027\n", timesheets="person,hours,date\nAna,1,03/14/2024\n")


def test_every_problem_is_listed_once(load):
    with pytest.raises(wb.InputError) as raised:
        load(
            "Plan\n\nactivity,days,pinned,person\nA,two,maybe,\nB,-1,,Anna\n",
            people="person,rate (per day)\nAna,400\n",
            links="predecessor,succesor\nA,B\nB,A\n",
            settings="key,value\nstart_date,5\n",
            timesheets="person,hours\nAna,x\n",
        )
    assert sorted((i.table, i.row, i.column) for i in raised.value.issues) == [
        ("activities", 4, "days"),
        ("activities", 4, "pinned"),
        ("activities", 5, "days"),
        ("activities", 5, "person"),
        ("links", 1, "successor"),
        ("people", 1, "rate (per day)"),
        ("settings", 2, "value"),
        ("timesheets", 2, "hours"),
    ]
    assert all(issue.file.endswith(f"{issue.table}.csv") for issue in raised.value.issues)


def test_portuguese_names_and_demand_columns(load):
    study = load(
        Recursos="Recurso;Capacidade\nQA;2\n",
        modes="activity,mode,days,qa\nA,1,3,2\n",
        Pessoas="Pessoa;Custo por hora\nAna;R$ 45,50\n",
    )
    assert study.modes["QA"].tolist() == [2]
    assert study.people["rate"].tolist() == [45.5]


def test_a_total_row_is_dropped_and_a_project_called_total_is_not(load):
    study = load(
        "activity,start,days\nA,1,2\nB,3,3\nTotal,4,5\n", projects="project,value\nP,1\nTotal,7\n"
    )
    assert study.activities["activity"].tolist() == ["A", "B"]
    assert study.projects["project"].tolist() == ["P", "Total"]
    assert len(study.notes) == 2


def test_a_misspelt_column_or_table_is_pointed_out(load):
    notes = " ".join(load(people="person,rates\nAna,4\n", absenses="person\nAna\n").notes)
    assert 'if it is "rate", rename it' in notes
    assert 'If it is "absences", rename it' in notes


def test_a_row_of_units_is_no_resource(load):
    study = load(resources="resource,capacity,unit_cost\n,-,$\nQA,2,90\n")
    assert study.resources["resource"].tolist() == ["QA"]


def test_a_skills_matrix(load):
    study = load(skills=",,Skills\nID,1,2,3\n1,0,1,0\n2,3,,x\n3,0,0,0\n")
    assert study.skills.to_numpy().tolist() == [["1", "2", 1], ["2", "1", 3], ["2", "3", 1]]


def test_a_calendar_grid(load):
    study = load(
        settings="key,value\nstart_date,2015-12-01\n",
        absences="ID,02/12/2015,03/12/2015,04/12/2015,07/12/2015,09/12/2015\n1,1,0,1,1,1\n2,0,0,0,0,0\n",
    )
    stretches = [(row.person, row.start.day, row.end.day) for row in study.absences.itertuples()]
    assert stretches == [("1", 2, 2), ("1", 4, 7), ("1", 9, 9)]


def test_one_spelling_of_a_person_across_tables(load):
    study = load(
        "activity,person\nA,ana  reis\n",
        people="person\nAna Reis\n",
        timesheets="User,Duration\nANA REIS,1:00\n",
    )
    assert {*study.activities["person"], *study.timesheets["person"]} == {"Ana Reis"}
    assert codes(study).count("same-name") == 2


def test_one_spelling_of_a_skill_across_tables(load):
    study = load("activity,skill\nA,code review\n", skills="person,skill\nAna,Code Review\n")
    assert study.activities["skill"].tolist() == ["Code Review"]


def test_the_template_loads_once_filled_and_is_never_overwritten(cli, tmp_path):
    path = tmp_path / "blank.xlsx"
    assert cli("template", path).status == 0
    blank = path.read_bytes()
    assert cli("template", path).status == 2
    assert path.read_bytes() == blank
    book = CalamineWorkbook.from_path(str(path))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    for table in TABLES.values():
        assert sheets[table.name][0] == [column.name for column in table.columns]
    sheets["activities"].append(["007"])
    study = wb.load(xlsx(tmp_path / "filled.xlsx", sheets))
    assert (list(study.tables), study.notes) == (["settings", "activities"], ())
