"""Made-up lists with the habits of teams: remarks in cells, split estimates, their own words."""

import pytest
import xlsxwriter

import workbench as wb


def column(study, name):
    return study.activities.set_index("activity")[name].to_dict()


def links(study):
    return set(zip(study.links["predecessor"], study.links["successor"], strict=True))


def noted(study, text):
    return any(text in note for note in study.notes)


def test_a_release_under_milestone_does_not_empty_a_task(read):
    study = read("title,state,milestone\nDraw,open,v2\nWeld,open,v2\n")
    assert column(study, "hours") == {"Draw": 8, "Weld": 8}
    assert noted(study, "not used: milestone")


@pytest.mark.parametrize(
    ("status", "planned"),
    [
        ("Completed late", False),
        ("Deployed to production", False),
        ("Cancelled - too dear", False),
        ("Not needed", False),
        ("100%", False),
        ("Zakończone", False),
        ("완료", False),
        ("Deployed to staging", True),
        ("Fixed (needs review)", True),
        ("Completed 40%", True),
        ("Done, awaiting review", True),
        ("Rejected in QA", True),
        ("Closed - not for us", False),
        ("Resolved (not a bug)", False),
        ("Done (100%)", False),
        ("Done (by Ana)", False),
        ("Complete by Friday", True),
    ],
)
def test_a_status_with_a_remark(read, status, planned):
    study = read(f'Task,Hours,Status\nDraw,2,To do\nCut,1,To do\nWeld,3,"{status}"\n')
    assert ("Weld" in column(study, "hours")) is planned


def test_a_closing_date_shows_a_teams_last_status(read):
    text = "Task,Hours,Status,Closed on\nDraw,2,Blessed,2027-01-04\nWeld,3,Queued,\n"
    assert list(column(read(text), "hours")) == ["Weld"]
    assert len(read(text.replace("Blessed", "Reopened")).activities) == 2


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [("Done", "✅", "❌"), ("Is closed", "true", "false"), ("Date finished", "2027-01-04", "")],
)
def test_other_signs_of_finished_work(read, header, yes, no):
    done = column(read(f"Task,Hours,{header}\nDraw,2,{yes}\nWeld,3,{no}\n"), "done")
    assert [task for task, part in done.items() if part == 1] == ["Draw"]


def test_estimates_by_trade_are_added(read):
    text = "Task,Backend (h),QA (days)\nDraw,4,1\nWeld,,0.5\n"
    assert column(read(text), "hours") == {"Draw": 12, "Weld": 4}
    assert column(read(text, {"mapping": {"hours": "Backend (h)"}}), "hours")["Draw"] == 4
    total = "Task,Backend (h),QA (h),Total (h)\nDraw,4,1,6\nWeld,1,1,3\n"
    assert column(read(total), "hours") == {"Draw": 6, "Weld": 3}


def test_min_is_no_minutes_beside_max(read):
    study = read("Task,Min days,Max days\nDraw,1,2\nWeld,2,3\n")
    assert column(study, "hours") == {"Draw": 16, "Weld": 24}


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("half a day", 4),
        ("1 1/2 d", 12),
        ("¼ d", 2),
        ("<2h", 2),
        ("3d+", 24),
        ("2h-5h", 5),
        ("2 PT", 16),
    ],
)
def test_rough_amounts(read, cell, hours):
    assert column(read(f"Task,Estimate\nDraw,1h\nWeld,{cell}\n"), "hours")["Weld"] == hours


@pytest.mark.parametrize("text", ["Estimate\nDraw,2 SP\nWeld,5 SP", "Effort (SP)\nDraw,2\nWeld,5"])
def test_points_are_never_hours(read, text):
    with pytest.raises(wb.InputError, match="--hours-per-point"):
        read(f"Task,{text}\n")
    assert column(read(f"Task,{text}\n", {"hours_per_point": 3}), "hours")["Weld"] == 15


def test_points_mixed_with_hours_are_refused(read):
    with pytest.raises(wb.InputError, match="mixes story points"):
        read("Task,Estimate\nDraw,2 pts\nWeld,5h\n")


def test_shirt_sizes(read):
    text = "Task,Size,Status\nDraw,M,To do\nWeld,XL,To do\n"
    study = read(text)
    assert column(study, "hours")["Draw"] == pytest.approx(8)
    assert all(column(study, "assumed").values())
    assert column(read(text, {"hours_per_point": 2}), "hours") == {"Draw": 6, "Weld": 16}


def test_a_revised_end_counts(read):
    text = (
        "Task,Start,End,Revised end\n"
        "Draw,2027-03-01,2027-03-02,2027-03-04\nWeld,2027-03-01,2027-03-02,\n"
    )
    assert column(read(text), "days") == {"Draw": 4, "Weld": 2}
    assert column(read(text, {"mapping": {"end": "End"}}), "days") == {"Draw": 2, "Weld": 2}


def test_points_in_either_of_two_fields(read):
    text = (
        "Summary,Issue key,Custom field (Story Points),Custom field (Story point estimate)\n"
        "Draw,K-1,2,\nWeld,L-1,,3\n"
    )
    assert column(read(text, {"hours_per_point": 2}), "hours") == {"K-1": 4, "L-1": 6}


def test_jira_in_another_language(read):
    study = read(
        "Resumen,Clave de incidencia,Estado,Categoría de estado,Campo personalizado (Story Points),"
        "Enlace saliente (Blocks)\n"
        "Dibujar,K-1,Cola,Por hacer,2,K-2\nSoldar,K-2,Cola,Por hacer,3,\n"
        "Cortar,K-3,Visto,Listo,1,\n",
        {"hours_per_point": 2},
    )
    assert column(study, "hours") == {"K-1": 4, "K-2": 6}
    assert links(study) == {("K-1", "K-2")}


@pytest.mark.parametrize(
    "cell", ["@ana @bo", "\"['ana', 'bo']\"", "ana (lead) + bo?", "ana (forms) + bo", "ditto"]
)
def test_names_as_people_write_them(read, cell):
    study = read(f"Task,Owner,Hours\nDraw,ana + bo,2\nWeld,{cell},3\n")
    assert sorted(study.people["person"]) == ["ana", "bo"]
    assert not noted(study, "unassigned")


def test_the_assignee_does_the_work_and_not_the_owner(read):
    study = read("Task,Owner,Assignee,Hours\nDraw,Cy,Ana,2\nWeld,Di,Bo,3\n")
    assert column(study, "person") == {"Draw": "Ana", "Weld": "Bo"}


@pytest.mark.parametrize(
    "cell", ["T01-T02", "T01 (first); T02 - second", "needs T01; T02", "Cut and file; Sand and oil"]
)
def test_links_in_words(read, cell):
    study = read(
        f"ID,Task,Days,Depends on\nT01,Cut and file,1,\nT02,Sand and oil,1,\nT03,Fit,1,{cell}\n"
    )
    assert links(study) == {("T01", "T03"), ("T02", "T03")}


def test_a_first_row_for_the_whole_project(read):
    text = "Task,Owner,Start,End\nShed,Ana + Bo,2027-03-01,2027-03-04\n" + "".join(
        f"Part {n},{who},2027-03-0{n},2027-03-0{n}\n" for n, who in enumerate(["Ana", "Bo"] * 2, 1)
    )
    assert column(read(text), "parent")["Part 4"] == "Shed"
    for work in (text.replace("Ana + Bo", "Ana"), text.replace("Shed", "Daily meetings")):
        assert not column(read(work), "parent")["Part 4"]


def test_epics_listed_together_hold_nothing(read):
    study = read(
        "Title,Type,Hours\nShed,Epic,\nFence,Epic,\nDraw,Task,2\nCut,Task,1\nWeld,Task,3\n"
    )
    assert column(study, "parent") == {"Draw": "", "Cut": "", "Weld": ""}


def test_a_feature_beside_bugs_is_work(read):
    study = read("Title,Type,Status\nExport,Feature,New\nCrash,Bug,New\n")
    assert column(study, "hours") == {"Export": 8, "Crash": 8}


def test_a_struck_out_task_is_not_planned(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "plan.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Task", "Hours"])
        sheet.write_row(1, 0, ["Draw", 2], book.add_format({"font_strikeout": True}))
        sheet.write_row(2, 0, ["Weld", 3])
        sheet.set_row(2, options={"hidden": True})
    study = wb.load(tmp_path / "plan.xlsx")
    assert column(study, "hours") == {"Weld": 3}
    assert noted(study, "struck out")
    assert noted(study, "hidden rows")


@pytest.mark.parametrize(
    "header", ["Aufgabe,Zustaendig,Faelligkeit", "Задача,Исполнитель,Срок", "タスク,担当者,期限"]
)
def test_headers_in_other_spellings_and_languages(read, header):
    study = read(f"{header}\nDraw,Ana,2027-03-01\nWeld,Bo,2027-03-02\n")
    assert column(study, "person") == {"Draw": "Ana", "Weld": "Bo"}


@pytest.mark.parametrize("header", ["ID,As a,I want to", "ID,Issue,Megnevezés"])
def test_the_name_is_no_role_or_second_identifier(read, header):
    study = read(f"{header},Status\n1,#7,Draw it,New\n2,#9,Weld it,New\n")
    assert list(study.activities["name"]) == ["Draw it", "Weld it"]


def test_moscow_letters(read):
    study = read("Task,Hours,Priority\nDraw,1,C\nCut,1,M\nWeld,1,S\n")
    assert column(study, "priority") == {"Draw": 3, "Cut": 1, "Weld": 2}


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("Estimate,Unit\nDraw,2,days\nWeld,4,hours", [16, 4]),
        ("Duration,Duration unit\nDraw,1,Week\nWeld,90,minute", [40, 1.5]),
        ("Effort (person-months)\nDraw,1\nWeld,0.5", [160, 80]),
        ("Duration (sprints)\nDraw,1\nWeld,0.5", [80, 40]),
        ("Hours,Unit\nDraw,2,Sales\nWeld,4,Legal", [2, 4]),
    ],
)
def test_units_apart_from_their_numbers(read, text, hours):
    assert list(read(f"Task,{text}\n").activities["hours"]) == hours


def test_link_types_in_their_own_column(read):
    study = read(
        "Task,Days,After,Link type\nDraw,2,,\nCut,2,Draw,SS\nWeld,2,Cut,Finish-to-Finish\n"
    )
    assert list(study.links["type"]) == ["SS", "FF"]


def test_remarks_and_rows_out_of_scope_are_not_planned(read):
    study = read("Task,Type,Hours,In scope\nDraw,task,2,yes\nIn ink,note,,\nWeld,task,3,no\n")
    assert column(study, "hours") == {"Draw": 2}


def test_build_numbers_are_no_estimates(read):
    with pytest.raises(wb.InputError, match="--map"):
        read("Task,Status,Build,Test\nDraw,New,1204,17\nWeld,New,1207,18\n")


@pytest.mark.parametrize("word", ["Les deux", "Entrambi", "Heel team", "Beide"])
def test_both_of_them_are_no_third_person(read, word):
    study = read(f"Task,Owner,Estimate\nDraw,Ida,2\nWeld,Ugo,3\nShip,{word},4\n")
    assert set(study.facts.people) == {"Ida", "Ugo"}


@pytest.mark.parametrize("row", ["Total,Team,5", "**TOT**,,5"])
def test_a_total_may_be_short_or_name_the_team(read, row):
    study = read(f"Task,Owner,Estimate\nDraw,Ida,2\nWeld,Ugo,3\n{row}\n")
    assert column(study, "hours") == {"Draw": 2, "Weld": 3}


def test_a_task_called_sum_may_be_as_long_as_the_one_before(read):
    study = read("Task,Owner,Estimate\nDraw,Ida,2\nSum,Ugo,2\n")
    assert column(study, "hours") == {"Draw": 2, "Sum": 2}


def test_sprint_tasks_stand_under_their_backlog_items(read):
    study = read(
        "Backlog Item,Sprint Task,Volontario,Stima iniziale (h),Ore rimanenti a fine sprint\n"
        "**Gate**,Draw,Ida,2,2\n,Weld,Ugo,3,1\n"
    )
    assert column(study, "parent")["Weld"] == "Gate"
    assert set(study.facts.people) == {"Ida", "Ugo"}
    assert not noted(study, "not used")


def test_a_summary_in_capitals_does_not_hide_the_others(read):
    study = read(
        "Task,Start,End\nFrame,2027-05-03,2027-05-06\nCut,2027-05-03,2027-05-04\n"
        "Weld,2027-05-05,2027-05-06\nROOF,2027-05-10,2027-05-13\nLay,2027-05-10,2027-05-11\n"
        "Seal,2027-05-12,2027-05-13\n"
    )
    assert [column(study, "parent")[name] for name in ("Cut", "Lay")] == ["Frame", "ROOF"]


def test_a_business_unit_is_no_unit_of_time(read):
    study = read("Task,Owner,Estimate,Business Unit\nDraw,Ida,4,H\nWeld,Ugo,8,M\n")
    assert column(study, "hours") == {"Draw": 4, "Weld": 8}


@pytest.mark.parametrize(
    ("header", "cell"), [("Design status", "Done"), ("Status", "Fixed in next sprint")]
)
def test_work_that_is_only_designed_or_promised_is_open(read, header, cell):
    study = read(f"Task,Owner,Estimate,{header}\nDraw,Ida,4,{cell}\nWeld,Ugo,8,In progress\n")
    assert column(study, "hours") == {"Draw": 4, "Weld": 8}


def test_spanish_antecesores_are_links(read):
    study = read("Id,Nombre,Duración,Antecesores\n1,Cortar,2,\n2,Soldar,3,1\n")
    assert links(study) == {("1", "2")}


def test_with_no_status_nothing_remaining_is_done(read):
    study = read("Task,Owner,Estimate,Remaining\nDraw,Ida,4,0\nWeld,Ugo,8,3\n")
    assert [a.finished for a in study.facts.activities.values()] == [True, False]
    assert noted(study, "nothing remaining")


def test_a_cross_under_completato_is_done(read):
    study = read("Task,Owner,Estimate,Completato\nDraw,Ida,4,X\nWeld,Ugo,8,\n")
    assert [a.finished for a in study.facts.activities.values()] == [True, False]


def test_week_numbers_do_not_wipe_out_deadlines(read):
    study = read("Task,Week,Deadline,Estimate\nDraw,1,2027-05-07,3h\nWeld,2,2027-05-14,5h\n")
    assert study.activities["due"].notna().all()
    assert noted(study, "due dates are used")
