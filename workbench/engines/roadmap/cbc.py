"""The roadmap master on CBC: one binary for each project and shift."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from workbench.engines.roadmap.problem import RoadmapProblem
from workbench.engines.roadmap.proving import Knowledge, Proposal, initial_knowledge, prove
from workbench.engines.solution import Floats, Ints
from workbench.engines.solvers import cbc as solver
from workbench.engines.solvers.program import Program
from workbench.engines.workers.context import Context

_SLOW_FROM_ENTRIES = 10_000

Team = tuple[int, ...]
"""People who are interchangeable as far as the master knows."""


def solve(problem: RoadmapProblem, context: Context) -> None:
    prove(problem, context, _propose)


def whole_program(problem: RoadmapProblem) -> Program:
    known = initial_knowledge(problem)
    known.named = {activity for activity, people in enumerate(problem.options) if people}
    program = _Master(known).program
    program.row("=", 1, (program.column(problem.objective([0] * len(problem.weight))), 1))
    return program


def _propose(known: Knowledge, context: Context, seconds: float) -> Proposal:
    master, unshifted = _Master(known), known.problem.objective([0] * len(known.last_shift))
    if context.best and master.program.nonzeros > _SLOW_FROM_ENTRIES:
        # CBC tells nothing until it returns, and it may not return in time.
        relaxed = solver.relaxed_bound(master.program, context) + unshifted
        context.report_bound(min(relaxed, context.best.objective))
    result = solver.solve(master.program, context, seconds)
    if result.values is None:
        return Proposal(result.bound + unshifted, result.finished)
    return master.proposal(result.values, result.bound + unshifted, result.finished)


class _Master:
    """A project may also lie beyond its listed shifts, where it needs nobody: a relaxation."""

    def __init__(self, known: Knowledge) -> None:
        self._problem = problem = known.problem
        self.program = Program()
        self._shifts: list[Ints] = []
        self._at: list[Ints] = []
        self._beyond: dict[int, int] = {}
        self._moved = self.program.columns(problem.weight, np.inf, whole=False)
        for project in problem.projects:
            self._one_shift(known, project)
        for before, after, gap in problem.gaps.tolist():
            self.program.row(">", gap, (self._moved[[after, before]], [1, -1]))
        for people, activities in known.groups.items():
            self._no_more_work_than_people(people, [(a, *self._placings(a)) for a in activities])
        self._given: list[tuple[int, Team, Ints]] = []
        self._name_people(known.named)

    def _one_shift(self, known: Knowledge, project: int) -> None:
        program, last = self.program, int(known.last_shift[project])
        reach = min(int(known.reach[project]), last)
        shifts = known.open_shifts(project, reach)
        at = program.columns(np.zeros(len(shifts)))
        beyond = program.columns([0.0] * (reach < last))
        self._shifts.append(shifts)
        self._at.append(at)
        if len(beyond):
            self._beyond[project] = int(beyond[0])
        program.row("=", 1, (at, 1), (beyond, 1))
        program.row(">", 0, (self._moved[project], 1), (at, -shifts), (beyond, -reach - 1))
        program.row("<", 0, (self._moved[project], 1), (at, -shifts), (beyond, -last))

    def _placings(self, activity: int) -> tuple[Ints, Ints]:
        project = self._problem.project[activity]
        return self._shifts[project], self._at[project]

    def _no_more_work_than_people(
        self, people: frozenset[int] | Team, work: list[tuple[int, Ints, Ints]]
    ) -> None:
        """``work`` is activities, each with some shifts and the columns that choose them."""
        problem = self._problem
        running: defaultdict[int, list[int]] = defaultdict(list)
        crowd: defaultdict[int, int] = defaultdict(int)
        for activity, shifts, columns in work:
            begin, length = int(problem.start[activity]), int(problem.duration[activity])
            touched = set()
            for shift, column in zip(shifts.tolist(), columns.tolist(), strict=True):
                for day in range(begin + shift, begin + shift + length):
                    running[day].append(column)
                    touched.add(day)
            for day in touched:
                crowd[day] += 1
        away = [problem.absent[who] for who in people if problem.absent[who]]
        for day, chosen in running.items():
            present = len(people) - sum(mask >> day & 1 for mask in away)
            if crowd[day] > present:
                self.program.row("<", present, (chosen, 1))

    def _name_people(self, named: set[int]) -> None:
        problem, program = self._problem, self.program
        choices: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for team, activities in _teams(problem, named).items():
            work = []
            for activity in activities:
                shifts, _ = self._placings(activity)
                days, away = problem.days[activity], problem.absent[team[0]]
                shifts = shifts[[not days << shift & away for shift in shifts.tolist()]]
                columns = program.columns(np.zeros(len(shifts)))
                work.append((activity, shifts, columns))
                self._given.append((activity, team, columns))
                for shift, column in zip(shifts.tolist(), columns.tolist(), strict=True):
                    choices[activity, shift].append(column)
            self._no_more_work_than_people(team, work)
            for kind, limit in enumerate(problem.budget[team[0]].tolist()):
                if team[0] in problem.budgeted and limit < math.inf:
                    uses = [(c, problem.use[problem.options[a][team[0]], kind]) for a, _, c in work]
                    program.row("<", limit, *uses)
        for activity in named:
            for shift, at in zip(*self._placings(activity), strict=True):
                program.row("=", 0, (choices[activity, shift], 1), (at, -1))

    def proposal(self, values: Floats, bound: float, finished: bool) -> Proposal:
        problem = self._problem
        shift = np.ceil(values[self._moved] - 1e-4).astype(np.int64)
        beyond = tuple(project for project, column in self._beyond.items() if values[column] > 0.5)
        given = [(a, team) for a, team, columns in self._given if values[columns].sum() > 0.5]
        start = problem.start + shift[problem.project]
        person: dict[int, int] = {}
        free_from: defaultdict[int, int] = defaultdict(int)
        # Taken in order of start, a team's activities always find one of its members free.
        for activity, team in sorted(given, key=lambda pair: start[pair[0]]):
            person[activity] = who = min(team, key=free_from.__getitem__)
            if problem.duration[activity]:
                free_from[who] = start[activity] + problem.duration[activity]
        return Proposal(bound, finished, shift, person, beyond)


def _teams(problem: RoadmapProblem, named: set[int]) -> dict[Team, list[int]]:
    eligible: defaultdict[int, list[int]] = defaultdict(list)
    for activity in sorted(named):
        for who in problem.options[activity]:
            eligible[who].append(activity)
    alike: defaultdict[object, list[int]] = defaultdict(list)
    for who, activities in eligible.items():
        alike[who if who in problem.budgeted else (problem.absent[who], *activities)].append(who)
    return {tuple(team): eligible[team[0]] for team in alike.values()}
