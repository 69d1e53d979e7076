"""Large assignments: tolls from a core of the options, and plans from dives."""

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import csr_array

import workbench as wb
from benchmarks.generated import staffing
from workbench.engines.assignment import search, tolls
from workbench.engines.assignment.diving import dive
from workbench.engines.workers.context import Context
from workbench.forecasting.work import Work
from workbench.questions.catalogue import QUESTIONS
from workbench.questions.posing import Request


@pytest.fixture(scope="module", params=["everyone", "budgets", "multitasking"])
def case(request):
    """A problem, its limits as a matrix, and the optimum of its linear relaxation."""
    study = wb.Study(staffing(120, 30, request.param, 0))
    problem = QUESTIONS["allocate"].pose(Work.of(study), Request()).problem
    count = len(problem.cost)
    parts = (problem.limit_weight, problem.limit_option, problem.limit_first)
    use = csr_array(parts, shape=(len(problem.limit), count))
    each = csr_array((np.ones(count), np.arange(count), problem.option_first))
    return problem, use, linprog(problem.cost, use, problem.limit, each, np.ones(120)).fun


def check(problem, use, option):
    staffed = np.flatnonzero(option >= 0)
    option = option[staffed]
    assert len(staffed) > 110
    assert (problem.activity_of[option] == staffed).all()
    assert (use[:, option].sum(axis=1) <= problem.limit + 1e-6).all()


def test_tolls_from_a_core_bound_the_whole_problem(case, monkeypatch):
    problem, _, relaxed = case
    monkeypatch.setattr(tolls, "_CORE_FROM", 0)
    monkeypatch.setattr(tolls, "CORE", 5)
    pricing = tolls.Tolls(problem)
    assert 0.98 * relaxed < pricing.prices(pricing.estimate()).bound <= relaxed + 1e-6


def test_a_dive_keeps_what_is_given_and_every_limit(case):
    problem, use, _ = case
    pricing, draw = tolls.Tolls(problem), np.random.default_rng(0)
    estimate = pricing.estimate()
    first = dive(problem, pricing, estimate, np.full(120, -1), lambda: False, draw)
    check(problem, use, first)
    kept = (np.arange(120) % 10 > 0) & (first >= 0)
    second = dive(problem, pricing, estimate, np.where(kept, first, -1), lambda: False, draw)
    check(problem, use, second)
    assert (second[kept] == first[kept]).all()


def test_dives_improve_on_the_greedy_plan(case, monkeypatch):
    problem, use, relaxed = case
    monkeypatch.setattr(search, "_DIVE_FROM", 0)
    monkeypatch.setattr(search, "_WINDOW", (20, 60))
    context = Context(600)
    searching = search.Search(problem, context, solver=None)
    greedy = context.best.objective if context.best else np.inf
    searching.dive(600)
    check(problem, use, context.best.option)
    assert context.best.option.min() >= 0
    assert context.bound <= relaxed
    assert context.best.objective - relaxed <= 0.8 * (min(greedy, 1.1 * relaxed) - relaxed) + 1e-6


def test_the_cheapest_options_are_those_that_sorting_gives():
    draw = np.random.default_rng(0)
    owner, score = np.sort(draw.integers(0, 60, 500)), draw.lognormal(size=500)
    theirs = (np.flatnonzero(owner == activity) for activity in range(60))
    expected = [o for options in theirs for o in sorted(options, key=score.__getitem__)[:6]]
    assert np.flatnonzero(tolls.among_cheapest(owner, score, 6)).tolist() == sorted(expected)
