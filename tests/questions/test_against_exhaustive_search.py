import os

import pytest

import workbench as wb
from tests.questions import exhaustive, small_studies
from tests.seeds import batches
from workbench.questions.answering import answer
from workbench.questions.posing import Request

SCALE = int(os.environ.get("WORKBENCH_MORE_SEEDS", "1"))


def agree(tables, question, engines, expected, goal=None):
    study = wb.Study(tables)
    for engine in engines:
        plan = answer(study, question, Request(engine, time_limit=120, threads=2, goal=goal))
        wanted = ("infeasible", None) if expected is None else ("optimal", pytest.approx(expected))
        assert (plan.status, plan.objective) == wanted, (engine, tables)
    return plan


def both_kinds(optima):
    """Guards against a generator that makes only feasible, or only infeasible, studies."""
    infeasible = sum(optimum is None for optimum in optima)
    least = 0.03 * len(optima) if len(optima) >= 40 else 0  # A few seeds may all be feasible.
    return least <= infeasible <= 0.7 * len(optima)


@pytest.mark.parametrize("question", ["allocate", "select"])
@pytest.mark.parametrize("seeds", batches(40, 300 * SCALE))
def test_fixed_dates(question, seeds):
    optima = []
    for seed in seeds:
        tables = small_studies.on_fixed_dates(seed)
        optima.append(getattr(exhaustive, question)(tables))
        agree(tables, question, ["auto"], optima[-1])
    assert both_kinds(optima)


@pytest.mark.parametrize("seeds", batches(30, 200 * SCALE))
def test_among_equal_costs_the_plan_changes_least(seeds):
    checked = 0
    for seed in seeds:
        tables = small_studies.on_fixed_dates(seed)
        plan = answer(wb.Study(tables), "allocate", Request())
        if plan.found:
            current = {row["activity"]: row.get("person") for row in tables["activities"]}
            changes = sum(current[a.activity] not in (None, a.person) for a in plan.placed)
            assert changes == exhaustive.fewest_changes(tables), seed
            checked += 1
    assert checked > len(seeds) / 4


@pytest.mark.parametrize("seeds", batches(12, 80 * SCALE))
def test_roadmap(seeds):
    optima = []
    for seed in seeds:
        tables = small_studies.roadmap(seed)
        optimum, never = exhaustive.roadmap(tables, last_shift=11)
        plan = agree(tables, "roadmap", ["cbc", "cpsat", "auto"], optimum)
        assert not plan.found or set(plan.left_out) == never
        optima.append(optimum)
    assert both_kinds(optima)


@pytest.mark.parametrize("goal", ["makespan", "cost"])
@pytest.mark.parametrize("seeds", batches(12, 80 * SCALE))
def test_schedule(goal, seeds):
    optima = []
    for seed in seeds:
        tables = small_studies.schedule(seed)
        optima.append(exhaustive.movable(tables, goal))
        agree(tables, "schedule", ["cbc", "cpsat", "auto"], optima[-1], goal)
    assert both_kinds(optima)


@pytest.mark.parametrize("seeds", batches(12, 80 * SCALE))
def test_size_with_linear_and_tiered_prices(seeds):
    optima = []
    for seed in seeds:
        tables = small_studies.size(seed)
        optima.append(exhaustive.movable(tables, "team_cost"))
        agree(tables, "size", ["cbc", "cpsat", "branch-and-bound", "marginal", "auto"], optima[-1])
    assert both_kinds(optima)


@pytest.mark.parametrize("seeds", batches(10, 50 * SCALE))
def test_support(seeds):
    optima = []
    for seed in seeds:
        tables = small_studies.support(seed)
        optima.append(exhaustive.movable(tables, "total_cost"))
        agree(tables, "support", ["cbc", "cpsat", "auto"], optima[-1])
    assert both_kinds(optima)
