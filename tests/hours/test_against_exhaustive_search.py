"""The engines in hours against a search that tries everything."""

import pytest

import workbench as wb
from tests.hours import exhaustive
from tests.hours.small_studies import mixed
from workbench.questions.answering import answer
from workbench.questions.posing import Request

SEEDS = [
    pytest.param(range(15), id="few"),
    pytest.param(range(15, 120), id="many", marks=pytest.mark.sweep),
]


def assert_optimum(tables, question, request, optimum, seed):
    plan = answer(wb.Study(tables), question, request)
    assert plan.status == ("infeasible" if optimum is None else "optimal"), seed
    assert plan.objective == (None if optimum is None else pytest.approx(optimum)), seed


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("goal", ["makespan", "cost", "least_change", "lateness"])
def test_schedule(goal, seeds):
    with_a_plan = 0
    for seed in seeds:
        tables = mixed(seed, dated=goal == "least_change")
        optimum = exhaustive.schedule(tables, goal)
        with_a_plan += optimum is not None
        for engine in ("auto", "cpsat"):
            assert_optimum(tables, "schedule", Request(engine, 120, 2, goal=goal), optimum, seed)
    assert with_a_plan > len(seeds) / 3


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("question", ["allocate", "select"])
def test_fixed_dates(question, seeds):
    with_a_plan = 0
    for seed in (2 * seed + extra for seed in seeds for extra in (0, 1)):
        tables = mixed(seed, fixed=True)
        optimum = exhaustive.fixed_dates(tables, question)
        with_a_plan += optimum is not None
        assert_optimum(tables, question, Request("cbc", 120), optimum, seed)
    assert with_a_plan > len(seeds) / 3
