"""Proving a roadmap optimal without a variable for every person.

A master model chooses shifts, knowing at first only that a group of people cannot do more
activities in a day than it has members. That is a relaxation, so its optimum is a bound. If people
can then be found for its shifts, the plan is optimal. If not, the master learns the group that fell
short or, failing that, chooses the people for the troublesome activities itself.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from workbench.engines.roadmap.board import Board
from workbench.engines.roadmap.improving import first_plans, improve
from workbench.engines.roadmap.problem import NOBODY, RoadmapProblem, blocked_starts
from workbench.engines.roadmap.staffing import shortages, staff
from workbench.engines.solution import Ints
from workbench.engines.workers.context import Context

_STAFFING_STEPS = 3000
_SECONDS_BEFORE_SEARCH = 3.0


@dataclass
class Knowledge:
    """What the master must model.

    Attributes
    ----------
    groups
        Sets of people, each with the activities that only they can do.
    named
        Activities whose person the master chooses.
    last_shift
        For each project, the last shift of any plan that could beat the best.
    reach
        For each project, how far a master that lists shifts should list them.
    """

    problem: RoadmapProblem
    last_shift: Ints
    reach: Ints
    groups: dict[frozenset[int], list[int]] = field(default_factory=dict)
    named: set[int] = field(default_factory=set)

    def learn_group(self, people: frozenset[int]) -> bool:
        if people in self.groups:
            return False
        problem = self.problem
        theirs = [
            activity
            for activity, eligible in enumerate(problem.options)
            if eligible
            and problem.days[activity]
            and len(eligible) <= len(people)
            and people.issuperset(eligible)
        ]
        present = sum(not problem.absent[who] for who in people)
        self.groups[people] = theirs if len(theirs) > present else []
        return True

    def open_shifts(self, project: int, last: int) -> Ints:
        """The shifts up to ``last`` at which no activity has all its people away."""
        problem, blocked = self.problem, 0
        for activity in problem.members[project]:
            nobody = -1 if problem.options[activity] else 0
            for who in problem.options[activity]:
                nobody &= blocked_starts(problem.absent[who], int(problem.duration[activity]))
            blocked |= nobody >> int(problem.start[activity])
        shifts = range(problem.least_shift[project], last + 1)
        return np.array([shift for shift in shifts if not blocked >> shift & 1], dtype=np.int64)


@dataclass(frozen=True)
class Proposal:
    """A master's answer. ``beyond`` are projects that it put past their reach."""

    bound: float
    finished: bool
    shift: Ints | None = None
    person: dict[int, int] = field(default_factory=dict)
    beyond: tuple[int, ...] = ()


Master = Callable[[Knowledge, Context, float], Proposal]


def initial_knowledge(problem: RoadmapProblem) -> Knowledge:
    known = Knowledge(problem, problem.most_shift, problem.most_shift)
    for eligible in filter(None, problem.options):
        known.learn_group(frozenset(eligible))
    return known


def prove(problem: RoadmapProblem, context: Context, master: Master) -> None:
    first_plans(problem, context)
    if context.should_stop():
        return
    known = initial_knowledge(problem)
    begun = problem.shifts(context.best) if context.best else problem.least_shift
    known.reach = begun + (begun.max() - problem.least_shift.min()) // 2 + problem.end.max()
    # Without a search running beside it, a master that is slow must make time for one.
    seconds = _SECONDS_BEFORE_SEARCH if context.options["alone"] else math.inf
    first_try_ends = context.remaining() - seconds
    while not context.should_stop():
        known.last_shift = _last_shifts(problem, context)
        proposal = master(known, context, context.remaining() - first_try_ends)
        context.report_bound(
            min(proposal.bound, context.best.objective if context.best else math.inf)
        )
        if proposal.shift is not None:
            _follow(known, proposal, proposal.shift, context)
        if not proposal.finished:
            if first_try_ends == -math.inf:
                improve(problem, context, math.inf)
                return
            improve(problem, context, context.remaining() / 2)
            first_try_ends = -math.inf


def _last_shifts(problem: RoadmapProblem, context: Context) -> Ints:
    if context.best is None:
        return problem.most_shift
    room = context.best.objective - problem.objective(problem.least_shift) + 1e-9
    affordable = np.minimum(room / np.maximum(problem.weight, 1e-12), 1e9).astype(np.int64)
    last: Ints = np.minimum(problem.most_shift, problem.least_shift + affordable)
    return last


def _follow(known: Knowledge, proposal: Proposal, shift: Ints, context: Context) -> None:
    """Make a plan of a proposal if it can be staffed, and learn from it if not."""
    problem, board = known.problem, Board(known.problem, known.problem.demand)
    order = np.lexsort((-problem.weight, shift)).tolist()
    if board.place_all(order):
        context.report(board.solution())
    if proposal.beyond:
        known.reach[list(proposal.beyond)] = 2 * known.reach[list(proposal.beyond)] + 1
    if context.is_proven() or proposal.beyond:
        return
    moved = shift[problem.project].tolist()
    days = {a: mask << moved[a] for a, mask in enumerate(problem.days) if problem.options[a]}
    people = {a: [p for p in problem.options[a] if not problem.absent[p] & days[a]] for a in days}
    short = [{p for a in crowd for p in problem.options[a]} for crowd, _ in shortages(days, people)]
    if sum(known.learn_group(frozenset(group)) for group in short):
        return
    found = staff(problem, days, people, _STAFFING_STEPS)
    if found.trouble and proposal.person:
        chosen = {activity: [who] for activity, who in proposal.person.items()}
        found = staff(problem, days, people | chosen, _STAFFING_STEPS)
    if found.trouble:
        known.named |= found.trouble if found.trouble - known.named else days.keys()
        return
    board.load(problem.solution(shift, [found.person.get(a, NOBODY) for a in range(len(moved))]))
    for project in order:
        # The master is free to leave a project of weight zero anywhere.
        if not problem.weight[project]:
            crew = board.crew(project)
            board.remove([project])
            if not board.place(project):
                board.put(project, int(shift[project]), crew)
    context.report(board.solution())
