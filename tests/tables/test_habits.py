"""Files as people in several countries save them."""

import datetime as dt

import pandas as pd
import pytest

import workbench as wb
from workbench.formats.sheets.ambiguity import AmbiguousDecimal
from workbench.formats.tasks import read_tasks

JIRA = (
    "Issue key,Assignee,Assignee Id,Log Work,Log Work,Original Estimate,Time Spent\n"
    'A-1,Ana,5b1,"a;b\nc;02/Mar/24 9:00 AM;5b1;3600",;04/Mar/24 1:00 PM;rui;1800,7200,5400\n'
    "A-2,Ana,5b1,,,,\n"
)


def booked(read):
    return read.table[["person", "hours"]].to_numpy().tolist()


def study(write, **tables):
    for name, text in {"activities": "activity,days\nA,1\n", **tables}.items():
        path = write(text, f"study/{name}.csv")
    return wb.load(path.parent)


def test_logged_work_goes_to_its_author(write):
    read = wb.ingest(write(JIRA))
    assert booked(read) == [["Ana", 1], ["rui", 0.5]]
    assert read.table["date"].dt.day.tolist() == [2, 4]
    assert read.table["estimate"].tolist() == [2, 2]
    assert read.skipped["row"].tolist() == [3]
    assert booked(wb.ingest(write(JIRA), mapping={"hours": "Time Spent"})) == [["Ana", 1.5]]
    assert study(write, timesheets=JIRA).timesheets["person"].tolist() == ["Ana", "rui"]


@pytest.mark.parametrize(
    "text",
    [
        "Datum;Mitarbeiter;Stunden\nMi, 13.03.2024;Ana;1,5\nSumme;;1,5",
        "Benutzer;Datum;Dauer (Minuten)\nAna;7. Okt. 2024;90",
        "Name;Datum;Arbeitszeit\nAna;5. März 2024;1 Std. 30 Min.",
        "Name;Von;Bis;Pause\nAna;08:00;10:00;0:30",
        "Name;Mo;Di;Mi;Do;Fr\nAna;;;1,5;;",
        "Name,SO,DO,Hours\nAna,17,18,1.5",
        "Name,Mon,Tues,Weds\nAna,,,1.5",
        "Vorgangsschlüssel;Bearbeiter;Benötigte Zeit\nA-1;Ana;5400",
        "Chave da item,Responsável,Tempo gasto\nA-1,Ana,5400",
        "Full name,Logged Seconds,Logged Hours\nAna,5400,1.5",
        "person,hours,minutes\nAna,1,30\nRui,1,some",
        "person,hours,Worklog\nAna,1.5,fixed; tested; shipped",
        "person,hours,minutes\nAna,1.5,90",
        "person,hours\nAna,1.500",
        "person\thours\nAna\t1.500",
        "person;hours\nAna;1,500",
        'person,seconds\nAna,"5,400"',
        "person,seconds\nAna,5.400",
    ],
)
def test_an_hour_and_a_half(write, text):
    assert booked(wb.ingest(write(text))) == [["Ana", 1.5]]


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("person;hours\nAna;3\nRui;4\nGesamtergebnis;7", ["Ana", "Rui"]),
        ("person;hours\nAna;3\nRui;4\nTotal Geral;7\nMédia;3,5", ["Ana", "Rui"]),
        ("person,hours\nAna,3\nRui,4\nTotal,7.1", ["Ana", "Rui"]),
        ("person,date,hours\nA,2024-01-01,3\nB,2024-01-01,4\nTotal,2024-01-31,7", ["A", "B"]),
        ("person,hours\nAna,3\nTotal,3\nRui,4", ["Ana", "Total", "Rui"]),
        ("person,hours\nTotal,5\nAna,3\nTotal,2", ["Total", "Ana", "Total"]),
        ("User,Hours\nTRUE,1\nAna,2", ["TRUE", "Ana"]),
    ],
)
def test_totals_and_people_with_odd_names(write, text, people):
    assert wb.ingest(write(text)).table["person"].tolist() == people


def test_a_task_to_forecast_that_has_a_person_is_no_total(write):
    tasks = read_tasks(write("task,person,skill,estimate\na,Ana,S,1\nb,Ana,S,1\nTotal,Ana,,2"))
    assert tasks["task"].tolist() == ["a", "b", "Total"]


def test_a_name_that_another_table_uses_is_no_total(write):
    activities = "activity,days\nA,1\nB,2\nTotal,3\n"
    read = study(write, activities=activities, links="predecessor,successor\nB,Total\n")
    assert list(read.facts.activities) == ["A", "B", "Total"]


@pytest.mark.parametrize(
    ("table", "text", "value"),
    [
        ("projects", 'project,value\nP,"$120,000"', 120_000),
        ("projects", "project;value\nP;R$ 120.000", 120_000),
        ("projects", "project,weight\nP,1.500", 1.5),
        ("people", 'person,available_hours\nA,"1,200"', 1200),
        ("activities", "activity,hours\nA,1.500\nB,160", 1.5),
    ],
)
def test_three_digits_after_a_mark(write, table, text, value):
    column = text.replace(";", ",").split()[0].split(",")[1]
    assert study(write, **{table: text}).table(table)[column].iloc[0] == value


def test_a_round_fraction_among_hundreds_is_asked_about(write):
    with pytest.raises(AmbiguousDecimal):
        study(write, people="person,available_hours\nA,1.200\nB,800")


def test_day_numbers_in_cells_formatted_as_dates():
    starts = [dt.datetime(1900, 1, 5), dt.datetime(1900, 3, 1)]
    read = wb.load({"activities": pd.DataFrame({"activity": ["a", "b"], "start": starts})})
    assert read.activities["start"].tolist() == [5, 61]


def test_a_true_cell_is_the_identifier_as_typed():
    frame = pd.DataFrame({"person": [True, "TRUE"], "hours": 1})
    assert wb.ingest(frame).table["person"].tolist() == ["TRUE", "TRUE"]
