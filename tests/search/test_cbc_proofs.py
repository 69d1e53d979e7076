"""What CBC calls optimal is what HiGHS finds, on shared days where its cover cuts once erred."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import csr_array

import workbench as wb
from benchmarks.generated import staffing
from tests.seeds import one_by_one
from workbench.engines.assignment.model import AssignmentModel
from workbench.engines.workers import runner
from workbench.forecasting.work import Work
from workbench.questions.catalogue import QUESTIONS
from workbench.questions.posing import Request


@pytest.mark.parametrize("seed", one_by_one(4, range(30)))
def test_cbc_agrees_with_highs(seed):
    study = wb.Study(staffing(90, 10, "multitasking", 1))
    problem = QUESTIONS["allocate"].pose(Work.of(study), Request(engine="cbc")).problem
    count = len(problem.cost)
    cost = problem.cost * np.random.default_rng(seed).uniform(0.95, 1.05, count)
    use = csr_array((problem.limit_weight, problem.limit_option, problem.limit_first))
    use.resize(len(problem.limit), count)
    each = csr_array((np.ones(count), np.arange(count), problem.option_first))
    rows = [LinearConstraint(use, ub=problem.limit), LinearConstraint(each, 1, 1)]
    best = milp(cost, integrality=1, constraints=rows, options={"mip_rel_gap": 0}).fun
    model = AssignmentModel(replace(problem, cost=cost), np.ones(count, dtype=bool))
    # CBC and OR-Tools cannot share a process, and other tests load the latter.
    result = runner.call("cbc", "tests.questions.engines:solve_on_cbc", model.program)
    assert result.finished
    assert result.bound == pytest.approx(best, rel=1e-7)
