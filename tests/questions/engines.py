"""Engines that tests run in workers."""

import os
import time

from workbench.engines.solution import Solution


def anneal_briefly(problem, context):
    from workbench.engines.roadmap import annealing, improving

    improving.first_plans(problem, context)
    if context.best is None:
        context.reply(None)
        return
    search = annealing.Annealing(problem)
    state = search._state(context.best)
    annealing.anneal(search._shape, state, 2.0, 3000, 0)
    context.reply(search._solution(state.best_shift, state.best_option))


def hang(problem, context):
    """Like a solver that ignores its limit."""
    if context.options.get("plan"):
        context.report(Solution(7.0, problem, problem))
    context.note("pid", str(os.getpid()))
    time.sleep(600)


def echo(problem, context):
    """Proves optimal whatever plan another worker has found."""
    while context.best is None:
        time.sleep(0.01)
    context.report_bound(context.best.objective)


def fail(problem, context):
    raise ZeroDivisionError


def mend_in_parts(problem, context):
    from workbench.engines.assignment.search import Search
    from workbench.engines.solvers import cbc as solver

    Search(problem, context, solver.solve).improve(context.remaining())


def solve_file(path, context):
    import highspy

    highs = highspy.Highs()
    highs.readModel(path)
    highs.run()
    context.reply(highs.getObjectiveValue())


def boast(problem, context):
    """Reports a true bound, a false one, and then a plan that refutes it."""
    context.report_bound(3)
    context.report_bound(9)
    context.report(Solution(7.0, problem, problem))


def cut_cbc_short(problem, context):
    """CBC as it behaves at its time limit: a plan, and nearly that plan's cost as the bound."""
    from unittest import mock

    import mip

    from workbench.engines.solvers import cbc as solver
    from workbench.engines.solvers.program import Program

    program = Program()
    program.row(">", 1, (program.columns([5.0, 7.0]), 1))
    optimize = mip.Model.optimize

    def stop_early(model, **limits):
        model.add_constr(model.vars[0] == 0)
        optimize(model, **limits)
        return mip.OptimizationStatus.FEASIBLE

    with (
        mock.patch.object(mip.Model, "optimize", stop_early),
        mock.patch.object(mip.Model, "objective_bound", 7 - 1e-9),
    ):
        context.reply(solver.solve(program, context))


def solve_on_cbc(program, context):
    from workbench.engines.solvers import cbc
    from workbench.engines.workers.context import Context

    context.reply(cbc.solve(program, Context(600)))
