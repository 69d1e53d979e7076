"""Small studies in hours whose answers can be worked out by hand."""

import datetime as dt

import pytest

import workbench as wb


def study(activities, settings=(), **tables):
    rows = [{"activity": f"a{n}", "person": "Ana", **row} for n, row in enumerate(activities)]
    given = {"timing": "hours", **dict(settings)}
    return wb.load({"activities": rows, "settings": given, **tables})


MONDAY = {"start_date": dt.date(2027, 3, 1)}
CASES = {
    "small tasks share a day": (study([{"hours": 2}] * 8), None, 2),
    "work pauses for an absence": (
        study([{"hours": 40}], absences=[{"person": "Ana", "start": 2, "end": 2}]),
        None,
        6,
    ),
    "and for an own day off": (
        study([{"hours": 40}], MONDAY, people=[{"person": "Ana", "workdays": "Mon,Tue,Thu,Fri"}]),
        None,
        6,
    ),
    "shares run together": (
        study([{"hours": 24, "share": "50%"}, *[{"hours": 20, "share": "25%"}] * 2]),
        None,
        10,
    ),
    "uneven shares too": (
        study([{"hours": 70, "share": 0.875}, {"hours": 10, "share": "12.5%"}]),
        None,
        10,
    ),
    "a team holds both": (
        study([{"hours": 32, "person": "Ana, Bo"}, {"hours": 24, "person": "Bo"}]),
        None,
        5,
    ),
    "the rest follows the status date": (
        study([{"hours": 40, "done": "60%"}], {"status_date": 4}),
        None,
        6,
    ),
    "due dates set the order": (
        study([{"hours": 32, "due": 7}, {"hours": 24, "due": 3}]),
        "lateness",
        0,
    ),
    "levelling delays the least": (
        study([{"start": 1, "days": 5}, {"start": 3, "days": 3}]),
        "least_change",
        3,
    ),
}


def solved(name, engine="auto"):
    given, goal, _ = CASES[name]
    return wb.solve(given, "schedule", goal=goal, engine=engine)


@pytest.mark.parametrize("engine", ["auto", "cpsat"])
@pytest.mark.parametrize("name", CASES)
def test_the_objective_is_proven(name, engine):
    plan = solved(name, engine)
    assert (plan.status, plan.objective) == ("optimal", CASES[name][2])


def test_paused_work_starts_at_once():
    (row,) = solved("work pauses for an absence").to_dict()["assignments"]
    assert (row["start_at"], row["end_at"], row["start_offset"], row["end_offset"]) == (0, 6, 0, 6)


def test_a_team_splits_the_hours():
    team, own = solved("a team holds both").to_dict()["assignments"]
    assert [(seat["person"], seat["hours"]) for seat in team["people"]] == [("Ana", 16), ("Bo", 16)]
    assert (team["person"], team["hours"] + own["hours"]) == ("Ana", 56)


def test_hours_include_the_done_part():
    (row,) = solved("the rest follows the status date").to_dict()["assignments"]
    assert (row["hours"], row["resume_at"]) == (40, 4)


def test_the_task_that_is_due_first_goes_first():
    assert solved("due dates set the order").assignments["start_at"].tolist() == [3, 0]


def test_levelling_names_the_overbooking():
    notes = solved("levelling delays the least").notes
    assert any("Ana was overbooked" in note and "days 3 to 5" in note for note in notes)


@pytest.mark.parametrize("engine", ["auto", "cpsat"])
@pytest.mark.parametrize("count", [4, 40])
def test_priority_sets_the_order_whatever_the_lengths(engine, count):
    rows = [{"hours": 1 + 7 * n % 23, "priority": 1 + 5 * n % 4} for n in range(count)]
    plan = wb.solve(study(rows), "schedule", goal="lateness", engine=engine, time_limit=5)
    order = [rows[n]["priority"] for n in plan.assignments["start_at"].argsort()]
    assert order == sorted(order)


@pytest.mark.parametrize("engine", ["cbc", "genetic"])
def test_an_engine_names_the_rule_that_it_cannot_take(engine):
    with pytest.raises(wb.InputError, match=f'"{engine}" cannot take teams'):
        solved("a team holds both", engine)
