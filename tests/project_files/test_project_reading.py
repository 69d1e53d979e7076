import datetime as dt
import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.notes import codes
from tests.project_files.helpers import (
    after,
    assignment,
    at,
    calendar,
    contents,
    damaged,
    days_off,
    links,
    noted,
    opened,
    project,
    resource,
    task,
    xml,
)  # fmt: skip
from workbench.forecasting.work import Work
from workbench.formats.msproject import document, read_project
from workbench.model.errors import InputError

FULL = project(
    [
        task(1, Name="Aplicação", OutlineLevel=1, Deadline=at(19, 17)),
        task(2, hours=16, OutlineLevel=2, Finish=at(2, 17), ActualStart=at(1), DurationFormat=7),
        task(3, after(2, Type=1, LinkLag=14400, LagFormat=8), day=4, OutlineLevel=2),
        task(4, after(1), day=8, OutlineLevel=1, ConstraintType=4, ConstraintDate=at(8)),
    ],
    [
        resource(1, "João", Group="Dev", StandardRate=50, CalendarUID=2, MaxUnits=1),
        resource(2, "Bea", Group="Dev", StandardRate=30, AvailableFrom=at(3)),
        resource(3, "Rigs", MaxUnits=3),
    ],
    [
        assignment(2, 1, 16, xml("Baseline", Number=0, Work="PT12H0M0S"), ActualWork="PT16H0M0S"),
        assignment(3, 1, 6),
        assignment(4, 3, 16, Units=2),
    ],
    [
        calendar(1, days_off("2027-03-05", "2027-06-30", Type=4, MonthDay=5), IsBaseCalendar=1),
        calendar(2, days_off("2027-03-12", "2027-03-15"), BaseCalendarUID=1),
    ],
    MinutesPerDay=480,
    CurrencyCode="EUR",
)


def spans(study):
    return {a.id: (a.start, a.days) for a in study.facts.activities.values()}


def tasks_of(study):
    """Its activities, with the parts of one task counted once."""
    return {key.partition("/")[0] for key in study.facts.activities}


def test_a_whole_file(tmp_path):
    study = opened(tmp_path, FULL)
    facts = study.facts
    assert spans(study) == {"2": (0, 2), "3": (3, 1), "4": (4, 1)}
    assert [a.project for a in facts.activities.values()] == ["Aplicação", "Aplicação", ""]
    assert (facts.projects["Aplicação"].due, facts.activities["4"].release) == (14, 4)
    assert links(study) == {("2", "3", "FS", 1), ("1", "4", "FS", 0)}
    people = {p.name: (p.rate, p.absences) for p in map(facts.people.get, "12")}
    assert people == {"1": (50, ((8, 10),)), "2": (30, ((0, 2),))}
    assert study.people["name"].tolist() == ["João", "Bea", "Rigs 1", "Rigs 2", "Rigs 3"]
    assert [(s.person, s.hours) for s in facts.activities["4"].seats] == [("3/1", 8), ("3/2", 8)]
    assert (study.timing, study.settings.unassigned) == ("hours", "nobody")
    assert study.settings.currency == "EUR"


def test_a_group_may_share_work_that_has_not_begun(tmp_path):
    study = opened(tmp_path, FULL)
    begun, waiting = study.facts.activities["2"], study.facts.activities["3"]
    assert (study.facts.eligible(begun), begun.begun) == (("1",), True)
    assert (study.facts.eligible(waiting), waiting.hours) == (("1", "2"), 6)
    assert "groups" in codes(study)


def test_actual_work_is_history_with_the_baseline_as_estimate(tmp_path):
    (row,) = opened(tmp_path, FULL).timesheets.to_dict("records")
    found = [row[key] for key in ("person", "skill", "hours", "estimate", "finished")]
    assert found == ["1", "Dev", 16, 12, True]


def test_one_overrun_in_the_past_does_not_push_work_out_of_its_days(tmp_path):
    study = opened(tmp_path, FULL)
    assert Work.of(study).efforts.of(study.facts.activities["3"], "1").hours == 6


@pytest.mark.parametrize(
    ("link", "kind", "lag", "note"),
    [
        ({"Type": 0, "LinkLag": 9600, "LagFormat": 7}, "FF", 2, ""),
        ({"Type": 2, "LinkLag": 24000, "LagFormat": 41}, "SF", 5, ""),
        ({"Type": 3, "LinkLag": -4800, "LagFormat": 5}, "SS", -1, ""),
        ({"LinkLag": 1200, "LagFormat": 5}, "FS", 0.25, ""),
        ({"LinkLag": 50, "LagFormat": 19}, "FS", 2, "percent"),
        ({"LinkLag": -25, "LagFormat": 51}, "FS", -1, "percent"),
        # Three days from Thursday evening is Sunday evening: only Friday lies between.
        ({"LinkLag": 43200, "LagFormat": 8}, "FS", 1, "Elapsed"),
        ({"LinkLag": 150, "LagFormat": 20}, "FS", 1, "Elapsed"),
    ],
)
def test_lags_in_every_unit(tmp_path, link, kind, lag, note):
    tasks = [task(1, hours=32, Finish=at(4, 17)), task(2, after(1, **link), day=22)]
    study = opened(tmp_path, project(tasks))
    assert links(study) == {("1", "2", kind, lag)}
    assert noted(study.notes, note) if note else not study.notes


def test_durations_and_milestones(tmp_path):
    tasks = [
        task(1, hours=12),
        task(2, hours=168, DurationFormat=10, Finish=at(5, 17)),
        task(3, hours=0, Start=at(2, 17)),
        task(4, hours=0, day=2),
    ]
    study = opened(tmp_path, project(tasks))
    assert spans(study) == {"1": (0, 2), "2": (0, 5), "3": (2, 0), "4": (1, 0)}
    assert study.facts.activities["1"].length == 1.5


def test_short_tasks_share_a_day(tmp_path):
    tasks = [task(1, hours=2), task(2, after(1), hours=3, Start=at(1, 10))]
    study = opened(tmp_path, project(tasks))
    found = [(a.start_at, a.length) for a in study.facts.activities.values()]
    assert (found, links(study), study.notes) == (
        [(0, 0.25), (0.25, 0.375)],
        {("1", "2", "FS", 0)},
        (),
    )


def test_links_of_summaries_reach_their_leaves(tmp_path):
    tasks = [
        task(1, OutlineLevel=1),
        task(2, after(1), OutlineLevel=1),
        task(3, day=3, OutlineLevel=2),
        task(4, OutlineLevel=2),
        task(5, day=2, OutlineLevel=3),
        task(6, after(2, Type=3), day=9, OutlineLevel=1),
    ]
    study = opened(tmp_path, project(tasks))
    pairs = {(k.predecessor, k.successor, k.type) for k in study.facts.links}
    assert pairs == {("1", "3", "FS"), ("1", "5", "FS"), ("5", "6", "SS")}


def test_a_summary_around_the_whole_file_is_not_a_project(tmp_path):
    tasks = [task(uid, OutlineLevel=level) for uid, level in enumerate((0, 1, 2, 3, 2, 3))]
    assert list(opened(tmp_path, project(tasks)).facts.projects) == ["T2", "T4"]


def test_constraints(tmp_path):
    tasks = [
        task(kind, day=10, hours=16, ConstraintType=kind, ConstraintDate=moment)
        for kind, moment in ((2, at(10)), (4, at(3)), (6, at(5, 17)), (7, at(19, 17)))
    ]
    study = opened(tmp_path, project(tasks))
    rules = [(a.start_pinned, a.release) for a in study.facts.activities.values()]
    assert rules == [(True, 7), (False, 2), (False, 3), (False, 0)]
    assert study.facts.activities["7"].deadline == 15


def test_deadlines_are_soft_and_a_broken_constraint_becomes_one(tmp_path):
    tasks = [
        task(1, hours=16, Deadline=at(2, 17), OutlineLevel=1),
        task(2, hours=16, Deadline=at(1, 17), OutlineLevel=1),
        task(3, hours=16, ConstraintType=5, ConstraintDate=at(3), OutlineLevel=1),
        task(4, OutlineLevel=1),
        task(5, Deadline=at(7, 17), OutlineLevel=2),
        task(6, OutlineLevel=3),
        task(7, hours=24, ConstraintType=7, ConstraintDate=at(2, 17), OutlineLevel=1),
    ]
    study = opened(tmp_path, project(tasks))
    ends = {a.id: (a.due, a.deadline) for a in study.facts.outline.everything.values()}
    soft = {"1": (2, None), "2": (1, None), "5": (5, None), "7": (2, None)}
    assert ends == soft | {"3": (None, 4), "4": (None, None), "6": (None, None)}
    assert noted(study.notes, "give way", "T7")


def test_what_is_left_out_is_listed(tmp_path):
    text = project(
        [task(1, after(3), after(99), FixedCost=5), task(2, IsNull=1), task(3, Active=0)],
        [resource(1, "Ana"), resource(2, "Ana"), resource(3, "Sand", Type=0)],
        [assignment(1, 1, 2), assignment(1, 2, 6), assignment(1, 3, 1), assignment(1, 42, 1)],
    )
    study = opened(tmp_path, text)
    assert [(a.id, a.hours) for a in study.facts.activities.values()] == [("1", 8)]
    for words in (
        "Inactive",
        "Links from",
        "Fixed costs",
        "Sand",
        "or resource",
    ):
        assert noted(study.notes, words), words


def test_a_working_week_and_a_part_timer(tmp_path):
    hours = xml("WorkingTimes", xml("WorkingTime", FromTime="09:00:00", ToTime="15:00:00"))
    week = [xml("WeekDay", hours, DayType=day, DayWorking=int(day < 6)) for day in range(1, 8)]
    text = project(
        [task(1, hours=12)],
        [resource(1, "Ana", MaxUnits=0.5)],
        calendars=[calendar(1, week="".join(week))],
    )
    study = opened(tmp_path, text)
    assert study.calendar.workdays == (True, True, True, True, False, False, True)
    assert (spans(study)["1"], study.facts.people["1"].hours_per_day) == ((0, 2), 3)


@pytest.mark.parametrize(
    ("rule", "days"),
    [
        ({"Type": 2, "Month": 3, "MonthDay": 1}, ["04-01"]),
        ({"Type": 3, "Month": 2, "MonthItem": 4, "MonthPosition": 4}, ["03-29"]),
        ({"Type": 4, "MonthDay": 31}, ["03-31", "04-30"]),
        ({"Type": 5, "MonthItem": 8, "MonthPosition": 1}, ["03-12", "04-09"]),
        ({"Type": 6, "Period": 4, "DaysOfWeek": 8}, ["03-03", "03-31", "04-28"]),
        ({"Type": 7, "Period": 30}, ["03-01", "03-31", "04-30"]),
    ],
)
def test_recurring_days_off(tmp_path, rule, days):
    main = calendar(1, days_off("2027-03-01", "2027-04-30", **rule))
    study = opened(tmp_path, project([task(1, day=2)], calendars=[main]))
    assert study.calendar.days_off == tuple(dt.date.fromisoformat(f"2027-{d}") for d in days)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_again_in_another_encoding(tmp_path, encoding):
    resaved = opened(tmp_path, FULL.replace("\n", "\r\n"), encoding)
    assert contents(resaved) == contents(opened(tmp_path, FULL))


def test_accents_written_as_separate_marks_are_the_same_names(tmp_path):
    decomposed = opened(tmp_path, unicodedata.normalize("NFD", FULL))
    assert contents(decomposed) == contents(opened(tmp_path, FULL))


def test_a_declared_code_page_is_used(tmp_path):
    text = project([task(1, Name="Łódź")]).replace("UTF-8", "windows-1250")
    assert opened(tmp_path, text, "cp1250").facts.activities["1"].name == "Łódź"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE p [<!ENTITY a "x">]><Project><Title>&a;</Title></Project>', "entities"),
        ("<html><body/></html>", "not from Microsoft Project"),
        ("", "damaged or cut short"),
        (FULL[:-12], "damaged or cut short"),
        ("<Project>" + "<a>" * 200, "nested"),
        (project([task(1, Duration="3 days")]), 'row 3, column "Duration": "3 days" is not'),
        (project([task(1), task(1)]), "also the UID"),
        (project([task(1, after(2)), task(2, after(1))]), "cycle"),
        (project([task(1, hours=9_000_000)]), "over the limit"),
    ],
    ids=range(9),
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        opened(tmp_path, text)


def test_a_file_over_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(document, "MAX_MEGABYTES", 1)
    with pytest.raises(InputError, match="limit of 1 MB"):
        opened(tmp_path, FULL + " " * 2_000_000)


VALUES = [found.span(1) for found in re.finditer(r">([^<>\n]+)<", FULL)]
ODD_VALUES = st.sampled_from(
    ["", "0", "1", "2", "3", "-1", "0.5", "20", "nan", "1e400", "999999999999", "x", "PT0H0M0S",
     "-PT8H0M0S", "PT999999999H", "1900-01-01T00:00:00", "2149-12-31T23:59:00", "9999-12-31"]
)  # fmt: skip


@st.composite
def with_odd_values(draw):
    text = FULL
    for start, end in sorted(draw(st.sets(st.sampled_from(VALUES), min_size=1, max_size=4)))[::-1]:
        text = text[:start] + draw(ODD_VALUES) + text[end:]
    return text.encode()


@settings(max_examples=120)
@given(data=with_odd_values() | damaged(FULL.encode()))
def test_damage_gives_our_error_or_a_study(tmp_path, data):
    try:
        study = opened(tmp_path, data)
    except InputError as error:
        assert "plan.xml" in error.issues[0].file
    else:
        assert study.facts.activities


@pytest.mark.outside_data
def test_public_files_load_with_every_task(outside_data):
    files = sorted((outside_data / "ms-project").glob("*.xml"))
    assert files
    for file in files:
        rows = re.findall(r"<Task>.*?</Task>", file.read_text(encoding="utf-8"), re.DOTALL)
        leaves = [row for row in rows if "<Summary>0" in row and "<IsNull>1" not in row]
        assert len(tasks_of(read_project(file))) == max(len(leaves), 1)
