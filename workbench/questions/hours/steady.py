"""After a bar is moved: the plan that the user was looking at, changed as little as need be."""

from __future__ import annotations

import numpy as np

from workbench.engines.hours.machine import Machine
from workbench.engines.hours.network import Network
from workbench.engines.hours.problem import Booking
from workbench.engines.solution import Solution
from workbench.model.plan import Plan
from workbench.questions.hours.building import Built


def booking_like(built: Built, near: Plan) -> Booking | None:
    """The same order, modes and people wherever the study still allows them."""
    problem, choices = built.problem, built.choices
    earlier = {placed.activity: placed for placed in near.placed}
    if not built.open or any(activity.id not in earlier for activity in built.open):
        return None
    before = [earlier[activity.id] for activity in built.open]
    teams = [{choices.roster.number.get(m.person) for m in placed.people} for placed in before]
    holders = zip(problem.task_of_seat[problem.seat_of], problem.person.tolist(), strict=True)
    is_new = np.array([person not in teams[task] for task, person in holders], dtype=bool)
    modes = problem.mode_first[:-1].copy()
    for mode, task in enumerate(problem.task_of_mode.tolist()):
        method = choices.methods[mode]
        if (method.mode, method.crews) == (before[task].mode, before[task].crews):
            modes[task] = mode
    network = Network(problem)
    machine = Machine(network, compiled=False)
    order = network.ordered(np.array([placed.rest_at for placed in before]))
    recipe = machine.recipe(order, is_new * float(problem.horizon), mode=modes)
    machine.score(recipe)
    return machine.last_plan(recipe)


def steadier(like: Booking | None, best: Solution) -> Solution:
    """The familiar plan, unless the other is better by the goal or finishes sooner."""
    assert isinstance(best, Booking)
    if like and like.objective <= best.objective and like.end.max() <= best.end.max():
        return like
    return best
