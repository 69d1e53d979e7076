from itertools import product

import pytest

import workbench as wb
from benchmarks import generated
from tests.questions import exhaustive, small_studies
from tests.seeds import batches
from workbench.analysis.measures import portfolio
from workbench.engines.roadmap.listing import PEOPLE_ORDERS, PROJECT_ORDERS
from workbench.engines.workers import runner
from workbench.forecasting.work import Work
from workbench.model import editing
from workbench.model.plan import Plan
from workbench.questions import roadmap
from workbench.questions.posing import PlainlyInfeasible, Request
from workbench.verification import violations


def pilot(third_skill=("P1", "P4")):
    """The published two-project example: optimum 27, and 28 by the list heuristic."""
    work = [
        ("A", "S1", 1, 2),
        ("A", "S2", 2, 3),
        ("A", "S3", 3, 3),
        ("B", "S1", 3, 3),
        ("B", "S2", 1, 2),
        ("B", "S3", 2, 3),
    ]
    holders = {"S1": ("P2", "P3"), "S2": ("P1", "P3", "P4"), "S3": third_skill}
    away = [("P1", 4, 5), ("P2", 2, 3), ("P3", 6, 6), ("P4", 3, 4), ("P4", 8, 8)]
    return wb.Study(
        {
            "people": [{"person": f"P{n}"} for n in range(1, 5)],
            "skills": [
                {"person": p, "skill": skill} for skill, people in holders.items() for p in people
            ],
            "absences": [{"person": p, "start": start, "end": end} for p, start, end in away],
            "projects": [{"project": "A", "weight": 1}, {"project": "B", "weight": 2}],
            "activities": [
                {
                    "activity": f"A{n}",
                    "project": project,
                    "skill": skill,
                    "start": start,
                    "days": days,
                }
                for n, (project, skill, start, days) in enumerate(work, 1)
            ],
        }
    )


@pytest.mark.parametrize("engine", ["auto", "cbc", "cpsat"])
def test_the_published_optimum(engine):
    plan = wb.solve(pilot(), engine=engine)
    assert (plan.question, plan.status, plan.objective) == ("roadmap", "optimal", 27)
    assert plan.project_ends == {"A": 11, "B": 8}


def test_the_published_list_result():
    plan = wb.solve(pilot(), "roadmap", engine="list")
    assert (plan.status, plan.objective) == ("feasible", 28)
    assert [a.person for a in plan.placed] == ["P3", "P4", "P1", "P2", "P3", "P4"]


def test_the_misprinted_skills_give_23():
    assert wb.solve(pilot(("P1", "P3")), "roadmap").objective == 23


def test_portfolio_measures_of_the_published_list_plan():
    measures = portfolio(wb.solve(pilot(), "roadmap", engine="list"))
    assert (measures.mean_wait, measures.cycle_length, measures.idle_people) == (5, 9, ())
    assert measures.occupancy["busy_days"].tolist() == [3, 3, 4, 6]
    assert measures.skills["skill"][0] == "S3"


@pytest.mark.parametrize(
    ("ordering", "first"),
    [
        ("weight", "heavy"),
        ("wspt", "brief"),
        ("shortest", "brief"),
        ("longest", "long"),
        ("largest", "heavy"),
        ("smallest", "long"),
        ("rarity", "heavy"),
    ],
)
def test_each_order_puts_its_project_first(ordering, first):
    work = [("long", 1, 9), ("heavy", 1, 3), ("heavy", 4, 3), ("brief", 1, 1)]
    study = wb.Study(
        {
            "projects": [
                {"project": p, "weight": w} for p, w in (("long", 1), ("heavy", 5), ("brief", 2))
            ],
            "activities": [
                {"activity": n, "project": p, "start": s, "days": d, "person": "Ana"}
                for n, (p, s, d) in enumerate(work)
            ],
        }
    )
    ends = wb.solve(study, "roadmap", engine="list", ordering=ordering).project_ends
    assert min(ends, key=ends.get) == first


def test_every_ordering_gives_a_verified_plan_and_people_orders_differ():
    study = generated.roadmap(300, (2, 8), seed=0)
    plans = {
        orders: wb.solve(study, "roadmap", engine="list", ordering=",".join(orders))
        for orders in [*product(PROJECT_ORDERS, ["table"]), *product(["weight"], PEOPLE_ORDERS)]
    }
    assert all(plan.found for plan in plans.values())
    idle = {people: len(portfolio(plans["weight", people]).idle_people) for people in PEOPLE_ORDERS}
    assert idle["idleness"] < idle["table"] != idle["rarity"]


def test_a_project_that_can_never_be_staffed_is_named_and_left_out():
    both = {"A4": "S3", "A5": "S3"}
    plan = wb.solve(
        editing.with_cells(pilot(), "activities", {"skill": both, "days": {"A5": 3}}), "roadmap"
    )
    assert plan.status == "optimal"
    assert plan.projects["selected"].tolist() == [True, False]
    assert (plan.conflicts[0].activities, plan.conflicts[0].people) == (
        ("A4", "A5", "A6"),
        ("P1", "P4"),
    )


@pytest.mark.parametrize("seeds", batches(6, 25))
def test_annealing_alone_finds_valid_plans_that_are_mostly_optimal(seeds):
    found = hits = 0
    for seed in seeds:
        tables = small_studies.roadmap(seed)
        study, optimum = wb.Study(tables), exhaustive.roadmap(tables, 11)[0]
        try:
            posed = roadmap.pose(Work.of(study), Request())
        except PlainlyInfeasible:
            continue
        best = runner.call("compiled", "tests.questions.engines:anneal_briefly", posed.problem)
        if best:
            reading = posed.read(best)
            plan = Plan(
                study,
                "roadmap",
                posed.goal,
                "feasible",
                best.objective,
                placed=reading.placed,
                left_out=reading.left_out,
            )
            assert violations(plan) == []
            found, hits = found + 1, hits + (best.objective == optimum)
    assert hits >= 0.9 * found > 0.32 * len(seeds)
