"""The ``cpsat`` engine for scheduling problems."""

from __future__ import annotations

import math
from collections.abc import Callable

from ortools.sat.python import cp_model

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.windows import time_windows
from workbench.engines.scheduling.construct.passes import open_with_a_plan
from workbench.engines.scheduling.cpsat.constraints import add_rules
from workbench.engines.scheduling.cpsat.objective import Objective
from workbench.engines.scheduling.cpsat.variables import Variables
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.solution import PROOF_GAP, Solution
from workbench.engines.solvers.cpsat import new_solver, solve_watched
from workbench.engines.workers.context import Context


def solve(problem: SchedulingProblem, context: Context) -> None:
    if open_with_a_plan(problem, context, "cpsat"):
        improve(problem, context, threads=context.threads, seed=context.seed)


def improve(
    problem: SchedulingProblem,
    context: Context,
    *,
    threads: int,
    seed: int,
    relax: bool = True,
    at_most: float = math.inf,
    give_up: Callable[[], bool] = lambda: False,
) -> None:
    """Look for plans that beat ``context.best``. Finding that there are none is the proof.

    Without ``relax`` the solver uses no linear programming: weaker bounds, but a faster search.
    With ``at_most`` it looks only for plans that good, so finding none lifts the bound there.
    """
    known = context.best
    ceiling = proven = math.inf
    if known:
        step = usage.objective_step(problem)
        margin = 0.5 * PROOF_GAP * abs(known.objective) + 5e-10
        ceiling = known.objective - max(step, margin)
        proven = known.objective if step > margin else ceiling
    if at_most < ceiling:
        ceiling, proven, known = at_most, at_most, None
    windows = time_windows(problem, ceiling)
    if windows is None:
        context.report_bound(proven)
        return
    model = cp_model.CpModel()
    variables = Variables(model, problem, windows)
    add_rules(variables)
    objective = Objective(variables)
    if ceiling < math.inf:
        objective.at_most(ceiling)
    if known:
        variables.hint(known)
    solver = new_solver(context.remaining(), threads, seed, _relaxation(variables) * relax)
    solver.best_bound_callback = lambda bound: context.report_bound(
        min(objective.value(bound), proven)
    )
    reporter = _Reporter(variables, lambda plan: context.report(plan, "cpsat"))
    status = solve_watched(solver, model, reporter, lambda: context.should_stop() or give_up())
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    if status == cp_model.INFEASIBLE:
        context.report_bound(proven)
    elif status == cp_model.OPTIMAL and objective.exact:
        plan = variables.read(list(solver.response_proto.solution))
        context.report(plan, "cpsat")
        context.report_bound(plan.objective)
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        context.report_bound(min(objective.value(solver.best_objective_bound), proven))


def _relaxation(variables: Variables) -> int:
    """How much linear programming pays: none without choices, most where they share pools."""
    problem = variables.problem
    if len(variables.chosen) == problem.activities and not problem.prices:
        return int(problem.project_weight.size > 0)
    return 2 if any(problem.capacity[resource] > 1 for resource in variables.holders) else 1


class _Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables: Variables, report: Callable[[Solution], None]) -> None:
        super().__init__()
        self._variables, self._report = variables, report

    def on_solution_callback(self) -> None:
        self._report(self._variables.read(list(self.response_proto.solution)))
