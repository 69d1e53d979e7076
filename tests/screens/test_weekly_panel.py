import pytest

import workbench as wb
from tests.screens.hands import control, press, text, upload
from workbench.widgets.workspace import Workspace


def test_an_unclear_date_is_asked_about_and_the_answer_outlasts_a_reload(
    in_a_fresh_folder, tmp_path
):
    study = wb.load({"activities": [{"activity": "API", "hours": 40, "person": "Zoe"}]})
    Workspace(tmp_path).keep_study(study.with_settings(start_date="2027-03-01", timing="hours"))
    panel = wb.widgets.WeeklyPanel()
    assert "no baseline yet" in text(panel)
    press(wb.widgets.WhatIfPanel(), "Adopt as baseline")
    panel.catch_up()
    upload(panel, "New timesheets", {"w.csv": "Date,Person,Task,Hours\n02/03/2027,Zoe,API,8\n"})
    control(panel, "Dates like 01/02/2027").value = "dmy"
    # One day's work is done in two days, so four are left after day 2.
    assert wb.widgets.WeeklyPanel().plan.end_at == pytest.approx(6)
    assert "1 working day later" in text(panel)
