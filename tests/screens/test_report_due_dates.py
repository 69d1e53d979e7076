"""What the top of a report says about due dates and their odds."""

import pandas as pd

import workbench as wb
from tests.notes import codes
from workbench.cli.outcome import finish
from workbench.reporting.answers import dates
from workbench.reporting.assumptions import beside_the_answer
from workbench.reporting.headline import opening


def planned(**activities):
    activities = pd.DataFrame(activities)
    activities["activity"] = [f"t{n}" for n in range(len(activities))]
    settings = pd.DataFrame({"key": ["start_date", "timing"], "value": ["2027-03-01", "hours"]})
    people = pd.DataFrame({"person": activities["person"].unique()})
    study = wb.load({"settings": settings, "people": people, "activities": activities})
    goal = "lateness" if "due" in activities else "makespan"
    return wb.solve(study, "schedule", goal=goal, engine="list", time_limit=2)


def tiles(plan):
    return {tile.label: tile for tile in opening(plan, odds=wb.risk(plan, draws=400))[0].tiles}


def test_days_lost_before_the_plan_are_kept_apart(capsys):
    plan = planned(person=["Ana"], hours=[16], due=["2027-02-12"])
    shown = tiles(plan)
    assert shown["Already past due"][1:] == ("1", "planned to be done by 2027-03-02")
    assert not shown.keys() & {"Due dates missed", "Chance to be on time"}
    finish(plan, as_json=False, with_table=False)
    assert "includes 10 working days lost before the plan begins" in capsys.readouterr().out


def test_the_least_sure_date_may_be_an_activitys():
    plan = planned(
        person=["Ana", "Bo", "Cy"],
        hours=[16, 16, 8],
        due=["2014-02-14", "2027-03-02", "2027-06-01"],
    )
    shown = tiles(plan)
    assert shown["Due dates missed"][1:] == ("0 of 2", "1 more had already passed")
    # A log-normal with a spread of 0.5 stays under its mean in 60% of draws.
    assert shown["Least sure due date"].detail == "t1, by 2027-03-02"
    assert 52 < int(shown["Least sure due date"].value.rstrip("%")) < 68
    table = list(dates(plan))[-1].frame
    assert table["working days"].tolist()[::2] == ["none to spare", "already past due"]
    assert table["on time"].iloc[1] == "100%"


def test_a_far_later_date_and_assumed_hours_are_explained_beside_the_answer():
    people = [f"p{n}" for n in range(12)]
    plan = planned(person=people, hours=40, assumed=["no estimate: one working day"] + [""] * 11)
    (block,) = beside_the_answer(plan, wb.risk(plan, draws=400))
    assert any("own finish is unlikely" in item for item in block.items)
    assert any("no estimate for 1 of 12" in item for item in block.items)


def test_one_persons_queue_leaves_room_for_other_drivers():
    plan = planned(person=["Ana"] * 12 + ["Bo"], hours=[4] * 12 + [40], pinned=True)
    captions = wb.charts.drivers(wb.risk(plan, draws=400)).data[0].text
    assert len(captions) == 4
    assert "Ana, with 9 more of theirs" in captions[2]
    assert "Bo" in captions[3]


def test_hours_outside_their_bounds_are_noted():
    plan = planned(person=["Ana"], hours=[40], hours_low=[60], hours_high=[90])
    assert "outside-range" in codes(wb.risk(plan, draws=10))


def test_a_promise_is_not_for_a_date_that_has_passed():
    study = planned(person=["Ana", "Bo"], hours=16, project=["Old", "New"]).study
    projects = pd.DataFrame(
        {"project": ["Old", "New"], "due": pd.to_datetime(["2014-02-14", "2027-03-02"])}
    )
    plan = wb.solve(study.with_tables(projects=projects), "schedule", engine="list", time_limit=2)
    promise = wb.whatif.promise(plan, most=0, draws=400)
    assert promise.due == 2
    assert promise.chance > 0.2
