"""Grids under a calendar of several rows, and dates that name no day. 1 March 2027 is a Monday."""

import datetime as dt

import pytest
import xlsxwriter

import workbench as wb
from tests.notes import codes


def spans(study):
    return study.activities[["start", "days"]].astype({"start": str}).values.tolist()


@pytest.mark.parametrize(
    "header",
    [
        "Task,Owner,2026,,2027,\n,,Nov,Dec,Jan,Feb",
        ",,2026,,,\nTask,Owner,Nov,Dec,Jan,Feb",
        "Tâche,Qui,2026,2026,2027,2027\nTâche,Qui,nov.,déc.,janv.,févr.",
        "Task,Owner,Nov 2026,Dec 2026,Jan 2027,Feb 2027",
    ],
)
def test_months_under_their_years_give_dates(read, header):
    study = read(f"{header}\nPlan,Ana,,x,,\nBuild,Bo,,,,x\n")
    assert spans(study) == [["2026-12-01", 23], ["2027-02-01", 20]]


@pytest.mark.parametrize(
    "header",
    [
        "Task,Owner,March 2027,,,April 2027,,\n,,29,30,31,1,2,5",
        "Plan 2027\n,,,März,,,April,\nTask,Owner,29,30,31,1,2,5",
        "Task,Owner,2027-03,,,2027-04,,\n,,M,T,W,T,F,M\n,,29,30,31,1,2,5",
        ",,Mar 2027,,,Apr 2027,,\nTask,Owner,29,30,31,1,2,5\n,,Mon,Tue,Wed,Thu,Fri,Mon",
    ],
)
def test_days_under_their_months_give_dates(read, header):
    study = read(f"{header}\nPlan,Ana,,x,x,x,,\nBuild,Bo,,,,,x,x\n")
    assert spans(study) == [["2027-03-30", 3], ["2027-04-02", 2]]


def test_days_with_no_year_begin_this_year(read):
    study = read("Task,Owner,Dec,,,Jan,,\n,,29,30,31,1,2,3\nPlan,Ana,x,x,x,,,\nBuild,Bo,,,,x,x,x\n")
    year = dt.date.today().year
    assert [day.year for day in study.activities["start"]] == [year, year + 1]


def test_week_numbers_under_months_are_no_days(read):
    header = "Task,Owner,March 2027,,,,April 2027,,,\n,,1,2,3,4,5,6,7,8\n"
    study = read(f"{header}Plan,Ana,x,x,x,x,,,,\nBuild,Bo,,,,,x,x,x,x\n")
    assert spans(study) == [["2027-03-01", 23], ["2027-04-01", 22]]


DAYS = ",".join(map(str, range(1, 32)))
WEEKDAYS = ",".join((["Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"] * 5)[:31])
BOOKED = "Ana,Web,,8,7" + "," * 28 + "\nBo,Web,4" + "," * 30 + "\n"


def ingested(tmp_path, text):
    (path := tmp_path / "log.csv").write_text(text, encoding="utf-8")
    return wb.ingest(path)


@pytest.mark.parametrize(
    ("header", "month"),
    [
        (f"Name,Project,March 2027\n,,{DAYS}", "2027-03"),
        (f"Hours for March 2027\nName,Project,{WEEKDAYS}\n,,{DAYS}", "2027-03"),
        (f"Mois,mars,2027\n,,{WEEKDAYS}\nName,Project,{DAYS}", "2027-03"),
        (f"Month:,02/2027\nName,Project,{DAYS}\n,,{WEEKDAYS}", "2027-02"),
        (f"Printed 5 April 2027\nName,Project,{DAYS}\n,,{WEEKDAYS}", None),
        (f"March 2027 and April 2027\nName,Project,{DAYS}", None),
    ],
)
def test_a_month_of_bookings(tmp_path, header, month):
    read = ingested(tmp_path, f"{header}\n{BOOKED}")
    assert read.table[["person", "hours"]].values.tolist() == [["Ana", 8], ["Ana", 7], ["Bo", 4]]
    assert read.skipped.empty
    days = read.table["date"].dropna().dt.strftime("%Y-%m-%d").tolist()
    assert days == ([f"{month}-0{day}" for day in (2, 3, 1)] if month else [])


def test_hours_on_a_day_that_the_month_lacks_are_kept(tmp_path):
    read = ingested(tmp_path, f"February 2027\nName,Project,{DAYS}\nAna,Web,1{',' * 30}2\n")
    assert read.table["hours"].tolist() == [1, 2]
    assert read.table["date"].isna().all()


def test_merged_header_cells_of_a_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "log.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range(0, 0, 1, 0, "Employee")
        sheet.merge_range(0, 1, 0, 31, "")
        sheet.write_datetime(0, 1, dt.date(2027, 3, 1), book.add_format({"num_format": "mmm yyyy"}))
        sheet.write_row(1, 1, range(1, 32))
        sheet.write_row(2, 0, ["Ana", None, 6])
    table = wb.ingest(tmp_path / "log.xlsx").table
    assert table[["person", "hours"]].values.tolist() == [["Ana", 6]]
    assert table["date"].dt.date.tolist() == [dt.date(2027, 3, 2)]


@pytest.mark.parametrize(
    ("written", "day"),
    [
        ("Fin avril 2027", "04-30"),
        ("fin d'avril 2027", "04-30"),
        ("Mi-mai 2027", "05-15"),
        ("Début juin 2027", "06-01"),
        ("End of April 2027", "04-30"),
        ("mid-May", "05-15"),
        ("Ende März 2027", "03-31"),
        ("finales de abril de 2027", "04-30"),
        ("Meados de maio de 2027", "05-15"),
        ("eind mei 2027", "05-31"),
        ("metà giugno 2027", "06-15"),
        ("Q2 2027", "06-30"),
        ("2027-Q3", "09-30"),
        ("April 2027", "04-30"),
    ],
)
def test_a_part_of_a_month_is_a_day(read, written, day):
    study = read(f"Task,Start,Hours,Due\nPlan,2027-03-01,4,{written}\n")
    assert str(study.activities["due"].iloc[0]) == f"2027-{day}"


def test_parts_of_months_at_both_ends(read):
    study = read("Tâche,Période\nÉtude,Début mars - mi-mars 2027\nEssai,Mi-mars - fin mars 2027\n")
    assert spans(study) == [["2027-03-01", 11], ["2027-03-15", 13]]
    assert "rough-dates" in codes(study)
