"""A scheduling problem as the tables of ``layout``, and plans to and from population rows."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.lower import Workload
from workbench.engines.scheduling.bounds.shadow import shadow_prices
from workbench.engines.scheduling.bounds.windows import Windows, least_peaks
from workbench.engines.scheduling.construct.network import leading_lags, ordered
from workbench.engines.scheduling.construct.passes import day_values, urgency
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.search import layout
from workbench.engines.scheduling.search.layout import Array, Draft, Population, Tables
from workbench.engines.scheduling.usage import Usage, least, most
from workbench.engines.solution import Floats, Ints, Solution

_CELLS = 10_000_000
"""Resource-days in a draft, unless schedules are known to need more."""
_FAR = 1 << 29

# Rows of ``layout.HABITS``. People are alike enough to be chosen afresh in every pass.
_PEOPLE = (0.9, 0.9, 0.3, (0.3, 0.3), 1.0, 2.0, 0.7)
_MODES = (0.3, 0.2, 0.5, (0.4, 0.4), 2.0, 2.5, 0.0)
_COSTS = (0.5, 0.3, 0.2, (0.9, 0.4), 2.0, 4.0, 0.0)
_FINED = (0.5, 0.15, 0.1, (0.9, 0.7), 2.5, 0.0, 0.0)


def _records(dtype: np.dtype, **columns: Any) -> Array:
    rows = np.zeros(max(np.size(column) for column in columns.values()), dtype)
    for name, column in columns.items():
        rows[name] = column
    return rows


def _aligned_zeros(count: int) -> Array:
    """Vector loads that straddle cache lines are slow."""
    cells = np.zeros(count + 32, np.int16)
    return cells[-cells.ctypes.data % 64 // 2 :]


class Encoding:
    """Only usable options are kept, and only budgets that can be overdrawn.

    With ``fines``, members may overdraw each budget at that cost a unit.
    """

    def __init__(
        self,
        problem: SchedulingProblem,
        windows: Windows,
        known: Solution | None,
        fines: Floats | None = None,
    ) -> None:
        self._fines = fines
        self.problem, self._windows, self._usable = problem, windows, windows.usable
        lags = problem.lags.reshape(-1, 5)
        leads = leading_lags(problem, windows)
        followers: list[list[int]] = [[] for _ in range(problem.activities)]
        for before, after in lags[leads, :2].tolist():
            followers[before].append(after)
        self._activity = np.array(ordered(followers, range(problem.activities)))
        self._number = np.argsort(self._activity)
        usable = np.flatnonzero(self._usable)
        self._option = usable[np.argsort(self._number[problem.activity_of[usable]], kind="stable")]
        self._option_number = np.full(len(problem.duration), -1)
        self._option_number[self._option] = np.arange(len(usable))
        self._coarseness = np.where(
            problem.renewable, -(-problem.capacity // layout.MOST_UNITS), 1
        ).clip(1)
        self._days = problem.duration[self._option]
        self.day = max(float(self._days.mean()), 1.0)
        affordable = _CELLS // max(len(problem.capacity), 1)
        ends = known.start + problem.duration[known.option] if known else problem.deadline
        needed = min(2 * int(ends.max()), 20 * affordable)
        # Room beyond the horizon lets the search tell a late schedule from a very late one.
        self._span = min(2 * problem.horizon + 1, max(affordable, needed))
        self._stride = (self._span + int(self._days.max()) + 160) // 64 * 64 + 32
        self.urgency = urgency(problem, windows)[self._activity]
        lags = np.column_stack([self._number[lags[:, :2]], lags[:, 2:].clip(-_FAR, _FAR)])
        self.tables = self._tables(lags[leads], lags[~leads])

    def _tables(self, leading: Ints, closing: Ints) -> Tables:
        problem = self.problem
        held, spent = self._renumbered(usage.held(problem)), self._binding_budgets()
        projects, project = self._projects()
        options = self._options(held, spent)
        activities = self._activities(project)
        priced, prices = self._prices()
        closed = problem.closed.reshape(-1, 3).copy()
        closed[:, 1:] = closed[:, 1:].clip(0, self._span)
        typical = np.bincount(spent.resource, spent.units, len(problem.capacity))
        typical = typical / np.bincount(spent.resource, minlength=len(typical)).clip(1)
        per_unit = 5 / typical.clip(1) if self._fines is None else self._fines
        holds = _records(
            layout.HOLD,
            row=held.resource * self._stride,
            resource=held.resource,
            units=-(-held.units // self._coarseness[held.resource]),
        )
        events = 2 * closing[:, :2] + closing[:, 2:4]
        return Tables(
            self._facts(leading, options, len(spent.option) > 0),
            self._habits(held),
            activities,
            options,
            holds,
            _records(layout.SPEND, resource=spent.resource, units=spent.units),
            *self._lags(leading),
            _records(layout.CHECK, event=events[:, 0], later_event=events[:, 1], gap=closing[:, 4]),
            _records(
                layout.CLOSURE,
                row=closed[:, 0] * self._stride,
                start=closed[:, 1],
                end=closed[:, 2],
            ),
            _records(layout.RESOURCE, limit=problem.capacity, per_unit=per_unit),
            projects,
            priced,
            prices,
        )

    def _facts(self, leading: Ints, options: Array, has_budgets: bool) -> Array:
        problem, values = self.problem, day_values(self.problem)
        money = options["extra_cost"].max() + sum(map(np.ptp, problem.prices.values()))
        only_makespan = not money and (values == problem.makespan_weight).all()
        leeway = math.ceil(self.day * (0.4 if len(options) > problem.activities else 1))
        return _records(
            layout.FACTS,
            span=self._span,
            stride=self._stride,
            free_until=0 if values.any() else min(problem.deadline.max(), self._span),
            leeway=leeway if only_makespan and values.any() else self._span,
            far=math.ceil(self.day / 2),
            makespan_weight=problem.makespan_weight,
            fault_cost=2 * values.max() + money * (1 if self._fines is None else 0.5) + 1e-6,
            # Of two teams at one price, the one with less work is nearer to a cheaper team.
            tie_cost=1e-7 * money / (self.day * problem.activities) if problem.prices else 0.0,
            has_choices=len(options) > problem.activities,
            has_budgets=has_budgets,
            may_overdraw=self._fines is not None,
            starts_follow_links=(leading[:, 2:] >= [1, 0, 0]).all() and not leading[:, 3].any(),
        )

    def _habits(self, held: Usage) -> Array:
        only_people = (self.problem.capacity[held.resource] == 1).all()
        if self.problem.cost.any():
            return np.array([_COSTS if self._fines is None else _FINED], layout.HABITS)
        return np.array([_PEOPLE if only_people else _MODES], layout.HABITS)

    def _renumbered(self, rows: Usage) -> Usage:
        rows = rows.only(self._usable[rows.option])
        option = self._option_number[rows.option]
        order = np.argsort(option, kind="stable")
        return Usage(option[order], rows.resource[order], rows.units[order])

    def _binding_budgets(self) -> Usage:
        """What options spend of the budgets that some choice of options would overdraw."""
        problem, spent = self.problem, self._renumbered(usage.spent(self.problem))
        width = max(len(problem.capacity), 1)
        keys = problem.activity_of[self._option[spent.option]] * width + spent.resource
        pairs, pair = np.unique(keys, return_inverse=True)
        largest = np.zeros(len(pairs), dtype=np.int64)
        np.maximum.at(largest, pair, spent.units)
        binding = np.bincount(pairs % width, largest, len(problem.capacity)) > problem.capacity
        return spent.only(binding[spent.resource])

    def _options(self, held: Usage, spent: Usage) -> Array:
        problem, count = self.problem, len(self._option)
        work = Workload(problem, self._windows)
        load = work.option_work(work.scarcity())[self._option]
        shares = spent.units / problem.capacity[spent.resource].clip(1)
        cheapest = least(problem, problem.cost, self._usable)[problem.activity_of]
        return _records(
            layout.OPTION,
            days=self._days,
            first_hold=held.first(count)[:-1],
            last_hold=held.first(count)[1:],
            first_spend=spent.first(count)[:-1],
            last_spend=spent.first(count)[1:],
            load=self._in_days(load),
            spending=self._in_days(np.bincount(spent.option, shares, count).astype(float)),
            extra_cost=(problem.cost - cheapest)[self._option],
            charge=self._charges()[self._option],
            cost=problem.cost[self._option],
        )

    def _charges(self) -> Floats:
        if not self.problem.cost.any():
            return self.problem.cost
        return shadow_prices(self.problem, self._windows).charge

    def _in_days(self, values: Floats) -> Floats:
        """Scaled to the mean duration, so that one set of weights suits every problem."""
        return values * self.day / max(float(values.mean()), 1e-30)

    def _activities(self, project: Ints) -> Array:
        problem = self.problem
        choices = np.bincount(problem.activity_of[self._option])[self._activity]
        spread = most(problem, problem.cost, self._usable) - least(
            problem, problem.cost, self._usable
        )
        # Where only a deadline makes time precious, a day is worth about what it costs to save.
        values = day_values(problem)
        values = np.where(values > 0, values, max(spread.mean() / self.day, 1e-9))
        return _records(
            layout.ACTIVITY,
            first_option=np.cumsum(choices) - choices,
            last_option=np.cumsum(choices),
            release=least(problem, self._windows.earliest, self._usable)[self._activity],
            deadline=problem.deadline[self._activity].clip(None, self._span),
            project=project[self._activity],
            day_value=values[self._activity],
        )

    def _projects(self) -> tuple[Array, Ints]:
        problem = self.problem
        timed = np.flatnonzero(problem.project_weight + problem.penalty + problem.bonus > 0)
        number = np.full(len(problem.due) + 1, len(timed))
        number[timed] = np.arange(len(timed))
        columns = {"weight": problem.project_weight, "penalty": problem.penalty}
        columns |= {"bonus": problem.bonus, "due": problem.due.astype(float)}
        rows = {name: np.append(column[timed], 0) for name, column in columns.items()}
        return _records(layout.PROJECT, **rows), number[problem.project]

    def _prices(self) -> tuple[Array, Floats]:
        problem = self.problem
        priced = np.array(list(problem.prices), dtype=np.int64)
        coarseness = self._coarseness[priced]
        curves = [problem.prices[r][:: self._coarseness[r]] for r in priced.tolist()]
        lengths = np.array([len(curve) for curve in curves], dtype=np.int64)
        rows = _records(
            layout.PRICED,
            resource=priced,
            first_price=np.cumsum(lengths) - lengths,
            fewest=least_peaks(problem, usage.held(problem), self._windows)[priced] // coarseness,
            most=problem.capacity[priced] // coarseness,
        )
        return rows, np.concatenate([np.zeros(0), *curves])

    def _lags(self, leading: Ints) -> tuple[Array, Array]:
        """Padding lags come from one spare event, which stays at time 0."""
        events = 2 * self.problem.activities
        early, late = (2 * leading[:, :2] + leading[:, 2:4]).T
        source = np.concatenate([early, late ^ 1])
        target = np.concatenate([late, (early ^ 1) + events + 1])
        counts = np.bincount(target, minlength=2 * events + 2)
        padded = -(-counts // layout.LAG_GROUP) * layout.LAG_GROUP
        first = np.cumsum(padded) - padded
        order = np.argsort(target, kind="stable")
        slots = np.arange(len(order)) + (first - np.cumsum(counts) + counts)[target[order]]
        lags = np.zeros(padded.sum(), layout.LAG)
        lags["event"] = events
        lags["event"][slots], lags["gap"][slots] = source[order], np.tile(leading[:, 4], 2)[order]
        return first.reshape(2, -1).astype(np.uint32), lags

    def draft(self, seed: int) -> Draft:
        size, tables = self.problem.activities, self.tables
        return Draft(
            order=np.zeros(size, np.uint32),
            option=np.zeros(size, np.uint32),
            time=np.zeros(2 * size + 1, np.int32),
            capacity=(self.problem.capacity // self._coarseness).clip(0, _FAR).astype(np.int32),
            peak=np.zeros(len(tables.priced), np.int32),
            left=self.problem.capacity.astype(np.int64),
            used=_aligned_zeros(len(tables.resources) * self._stride),
            not_before=np.zeros(size, np.int32),
            aim=np.zeros(size, np.int32),
            key=np.zeros(size, np.int32),
            counts=np.zeros(4 * size + 64, np.int32),
            project_end=np.zeros(len(tables.projects), np.int32),
            style=np.zeros(1, layout.STYLE),
            random=np.array([seed], np.uint64),
        )

    def population(self, count: int) -> Population:
        size = self.problem.activities
        return Population(
            fitness=np.full(count, np.inf),
            start=np.zeros((count, size), np.int32),
            option=np.zeros((count, size), np.uint32),
            order=np.zeros((count, 2, size), np.uint32),
            capacity=np.zeros((count, len(self.tables.priced)), np.int32),
        )

    def random_genes(self, members: Population, rng: np.random.Generator) -> Array:
        """Give every member random options and capacities; keys that lean to urgent work."""
        count, activities, priced = len(members.fitness), self.tables.activities, self.tables.priced
        shape = members.option.shape
        members.option[:] = rng.integers(
            activities["first_option"], activities["last_option"], shape
        )
        members.capacity[:] = rng.integers(
            priced["fewest"], priced["most"] + 1, (count, len(priced))
        )
        reach = np.ptp(self.urgency) + self.day
        keys = self.urgency + rng.random(shape) * rng.random((count, 1)) * reach
        return (keys * (1 << 20) / (np.abs(keys).max() + 1)).astype(np.int32)

    def write(self, plan: Solution, members: Population, keys: Array, row: int) -> None:
        """Make a row of genes from a plan."""
        keys[row] = plan.start[self._activity]
        members.option[row] = self._option_number[plan.option[self._activity]]
        if self.problem.prices:
            peaks = -(-self.problem.peaks(plan.option, plan.start) // self._coarseness)
            priced = self.tables.priced
            members.capacity[row] = np.minimum(peaks[priced["resource"]], priced["most"])

    def read(self, members: Population, row: int) -> Solution:
        option = self._option[members.option[row]]
        return self.problem.solution(option[self._number], members.start[row][self._number])
