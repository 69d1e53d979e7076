"""``my_work/`` as the panels of two releases left it. ``work1/`` and ``work2/`` never change.

Zoe costs 50 an hour and Yan 80. A was edited from 10 hours to 20, B has 10, and a scenario raises
rates by half. The second also has a dragged bar, an unsaved edit and two weekly reviews.
"""

import shutil
from pathlib import Path

import pytest

import workbench as wb
from tests.screens.hands import chips, control, press, text
from tests.screens.test_keeping import column

both = pytest.mark.parametrize("work", ["work1", "work2"], indirect=True)
second = pytest.mark.parametrize("work", ["work2"], indirect=True)


@pytest.fixture
def work(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WORKBENCH_FOREGROUND", "1")
    shutil.copytree(Path(__file__).with_name(request.param), "my_work")


def bring_back(panel, name):
    menu = panel._earlier
    menu.value = next(path for label, path in menu.options if label.startswith(name))


@both
def test_the_study_its_timesheets_and_the_one_before_it(work):
    panel = wb.widgets.StudyPanel()
    study = panel.study
    assert (study.timing, str(study.settings.start_date)) == ("days", "2027-03-01")
    assert study.people[["person", "rate"]].to_numpy().tolist() == [["Zoe", 50], ["Yan", 80]]
    assert study.activities["hours"].tolist() == [20, 10]
    assert study.timesheets["hours"].tolist() == [12, 9, 13]
    bring_back(panel, "My study")
    assert panel.study.activities["hours"].tolist() == [10, 10]


@both
def test_a_saved_scenario(work):
    panel = wb.widgets.WhatIfPanel()
    press(panel, "Load")
    assert (panel.plan.question, panel.plan.objective) == ("allocate", 1.5 * 30 * 50)


@second
def test_what_was_on_screen(work):
    assert chips(wb.widgets.WhatIfPanel()).texts == ["Rate of everyone +50%"]
    assert wb.widgets.StartPanel().plan.objective == 20 * 50 + 10 * 80
    editor = wb.widgets.StudyPanel()
    assert column(editor, "hours") == ["20", "99"]
    assert "has changed" not in text(editor)


@second
def test_what_reading_an_earlier_file_assumed(work):
    panel = wb.widgets.StudyPanel()
    bring_back(panel, "Login")
    assert (panel.study.timing, panel.study.activities["hours"].tolist()) == ("hours", [16, 4])
    assert "Login.csv: these columns are not used: Colour." in panel.study.notes


@second
def test_this_week_and_the_one_before(work):
    panel = wb.widgets.WeeklyPanel()
    assert chips(panel).texts == ["Timesheets: week 2.csv", "A: 6 h left"]
    assert control(panel, "Dates like 01/02/2027").value == "dmy"
    # As that release answered.
    assert "ends on 2027-03-15, 1 working day later" in panel.review.summary()
    press(panel, "Previous baseline")
    assert chips(panel).texts == ["Timesheets: week 1.csv"]
    assert panel.review.bookings["hours"].tolist() == [4]
