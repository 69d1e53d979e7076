from random import Random

import pytest

import workbench as wb
from tests.screens.in_hours import hours_plan
from workbench.analysis import measures
from workbench.analysis.workload import week_edges, weekly_demand
from workbench.model.plan import Assignment, Member


def test_daily_load_follows_shares_pauses_teams_and_progress():
    load = measures.daily_load(hours_plan()).groupby("person")
    assert load["hours"].agg(list).to_dict() == {
        "Ana": [8, 8, 8, 8, 4, 0],
        "b": [0, 0, 0, 8, 8, 0],
        "Cy": [0, 0, 6, 0, 6, 6],
    }
    assert load["absent"].sum().to_dict() == {"Ana": 0, "b": 1, "Cy": 1}


def test_occupancy_counts_the_part_of_each_day():
    table = measures.portfolio(hours_plan()).occupancy
    assert table["busy_days"].tolist() == [4.5, 2, 2.25]
    assert table["present_days"].tolist() == [6, 5, 5]


def test_demand_and_capacity_by_skill_and_week():
    table = weekly_demand(hours_plan())
    assert table[["skill", "offset", "demand", "other_work", "capacity"]].to_numpy().tolist() == [
        ["Code", 2, 36, 0, 40],
        ["Code", 5, 0, 0, 72],
        ["Write", 2, 12, 16, 32],
        ["Write", 5, 6, 0, 72],
    ]


def test_without_a_plan_demand_is_what_the_dates_ask_for():
    both = [{"activity": key, "skill": "Go", "start": 1, "days": 5} for key in "AB"]
    study = wb.load({"activities": both, "skills": [{"person": "Ana", "skill": "Go"}]})
    table = weekly_demand(wb.Plan(study, "allocate", "cost", "infeasible"))
    assert table[["demand", "capacity"]].to_numpy().tolist() == [[80, 40]]


@pytest.mark.parametrize(("week", "edges"), [("Mon-Fri", [0, 5, 10]), ("Sun-Thu", [0, 4, 9])])
def test_weeks_begin_after_the_weekend(week, edges):
    settings = {"start_date": "2027-01-04", "workdays": week}
    study = wb.load({"settings": settings, "activities": [{"activity": "A", "days": 1}]})
    assert week_edges(study, 0, 7, 100).tolist() == edges


def test_slack_in_hours_passes_along_links_and_people():
    assert measures.slack(hours_plan()) == {"api": 1, "pair": 1, "fix": 1, "docs": 0, "watch": 0}


@pytest.mark.parametrize("seed", range(5))
def test_slack_is_the_longest_slip_that_leaves_the_finish_alone(seed):
    chance = Random(seed)
    work = [(f"T{n}", chance.choice("AB"), chance.randint(1, 8) / 4) for n in range(9)]
    links = [(work[a][0], work[b][0]) for b in range(9) for a in range(b) if chance.random() < 0.15]
    study = wb.load(
        {
            "settings": {"timing": "hours"},
            "people": [{"person": "A", "workdays": "Mon,Tue,Thu,Fri"}, {"person": "B"}],
            "activities": [{"activity": k, "person": who, "hours": 8 * d} for k, who, d in work],
            "links": [{"predecessor": a, "successor": b} for a, b in links],
        }
    )

    def replay(slipped="", extra=0.0):
        free, placed = {}, {}
        for key, who, days in work:
            start = max([free.get(who, 0), *(placed[a].end_at for a, b in links if b == key)])
            free[who] = study.facts.presence.finish([who], start, days + extra * (key == slipped))
            placed[key] = Assignment.of_team(
                key, start, free[who], [Member(who, None, 8 * days, 0)]
            )
        return wb.Plan(study, "schedule", "makespan", "feasible", placed=tuple(placed.values()))

    plan = replay()
    for key, days in measures.slack(plan).items():
        assert replay(key, days).end_at == plan.end_at < replay(key, days + 0.25).end_at


def test_a_resource_used_in_turn_within_a_day_counts_once():
    study = wb.load(
        {
            "settings": {"timing": "hours"},
            "activities": [{"activity": key} for key in "AB"],
            "resources": [{"resource": "Rig", "capacity": 1}],
            "modes": [{"activity": key, "mode": "1", "days": 0.5, "Rig": 1} for key in "AB"],
        }
    )
    placed = (Assignment.of_team("A", 0, 0.5, mode="1"), Assignment.of_team("B", 0.5, 1, mode="1"))
    plan = wb.Plan(study, "schedule", "makespan", "feasible", 1, placed=placed)
    assert measures.resource_profiles(plan)["used"].tolist() == [1]
    assert measures.critical_activities(plan) == ("A", "B")


def test_units_are_priced_by_their_tiers(plans):
    backend = plans["size"].study.facts.resources["Backend developer"]
    assert measures.unit_prices(backend, 5) == [(3, 22000), (2, 30000)]
    assert measures.unit_prices(backend, 0) == []


def test_finished_work_is_no_demand_even_without_a_status_date():
    tasks = {"activity": ["A", "B"], "person": "Ana", "start": 1, "hours": 40, "done": [1, None]}
    settings = {"key": ["timing"], "value": ["hours"]}
    plan = wb.solve(wb.load({"activities": tasks, "settings": settings}), time_limit=2)
    assert weekly_demand(plan)["demand"].sum() == pytest.approx(40)
