"""The ``auto`` engine for scheduling: the compiled search finds plans, and CP-SAT proves them.

Both run as threads of one worker, outside the interpreter's lock, and share the context.
"""

from __future__ import annotations

import importlib
import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache

from workbench.engines.scheduling import usage
from workbench.engines.scheduling.bounds.clashes import with_implied_links
from workbench.engines.scheduling.bounds.lower import lower_bound
from workbench.engines.scheduling.bounds.windows import Windows
from workbench.engines.scheduling.construct.passes import open_with_a_plan, plans
from workbench.engines.scheduling.problem import SchedulingProblem
from workbench.engines.scheduling.search.encoding import Encoding
from workbench.engines.scheduling.search.turns import Turn
from workbench.engines.workers import compiling
from workbench.engines.workers.context import Context

_PROVER = "workbench.engines.scheduling.cpsat.engine"
_SMALL = 40
"""Activities up to which a proof is likely to come before Numba has even loaded."""
_WITHIN_PROOF = 100
"""Activities up to which CP-SAT keeps its cores even while it gains nothing."""
_SECONDS_AN_OPTION = 1e-3
"""CP-SAT needs about this long to get going."""
_SHARE_BEFORE_SETS, _SHARE_FOR_SETS = 0.05, 0.1
"""Parts of the time limit: for a quick proof, and then at most for the bound from sets."""
_SECONDS_FROM_ABOVE = 1.0
"""After this long without a proof, the bound on a team's price is raised from below."""
_RUNG, _GAP_FOR_A_PROOF = 0.35, 0.04


def solve(problem: SchedulingProblem, context: Context) -> None:
    compiling.see_to_it(context.note)
    problem = with_implied_links(problem)
    windows = open_with_a_plan(problem, context, "list")
    if windows is None:
        _load_for_next_time()
        return
    team = _Team(problem, windows, context)
    if context.threads == 1:
        team.take_turns()
    else:
        team.side_by_side()


@cache
def _load_for_next_time() -> None:
    def load() -> None:
        importlib.import_module(_PROVER)
        compiling.loading()

    threading.Thread(target=load, daemon=True).start()


class _Team:
    def __init__(self, problem: SchedulingProblem, windows: Windows, context: Context) -> None:
        self._problem, self._windows, self._context = problem, windows, context
        self._began, self._seconds = time.monotonic(), context.remaining()
        self._small = problem.activities <= _SMALL
        self._encoding: Encoding | None = None
        self._encoding_lock = threading.Lock()
        self._attempts = 0
        self._has_tried_sets = self._small or not (problem.makespan_weight or len(problem.due))

    def take_turns(self) -> None:
        """On one core, in ever longer turns."""
        context, length, lane = self._context, 0.03 if self._small else 0.25, 0
        self._try_proof_before_loading()
        while context.remaining() > 8 * length and not context.should_stop():
            self._search(lane, length)
            self._prove(1, (6 if self._may_be_proven() else 1) * length)
            length, lane = 5 * length, lane + 1
        if self._may_be_proven() or context.best is None:
            self._search(lane, context.remaining() / 4)
            self._prove(1, context.remaining() * 0.8)
        self._search(lane + 1, context.remaining())

    def _try_proof_before_loading(self) -> None:
        if self._small and not compiling.is_loaded():
            self._prove(self._context.threads, min(1.0, self._seconds / 2))

    def side_by_side(self) -> None:
        threads = self._context.threads
        searchers = max(threads // 4, 1) if self._may_be_proven() else threads // 2
        with ThreadPoolExecutor(threads) as pool:

            def search_on(lanes: range) -> list:
                return [pool.submit(self._search_to_the_end, lane) for lane in lanes]

            try:
                self._try_proof_before_loading()
                lanes = search_on(range(searchers))
                if not self._small:
                    self._let_the_search_lead()
                self._prove(threads - searchers, self._context.remaining())
                for lane in lanes + search_on(range(searchers, threads)):
                    lane.result()
            finally:
                self._context.stop_requested.set()

    def _may_be_proven(self) -> bool:
        return self._problem.activities <= _WITHIN_PROOF

    def _let_the_search_lead(self) -> None:
        """A good plan narrows the windows, which makes CP-SAT's model smaller."""
        if compiling.is_compiled():
            self._wait_for_search(self._context.should_stop)
            self._context.stop_requested.wait(min(0.05, self._seconds / 20))

    def _wait_for_search(self, stop: Callable[[], bool]) -> None:
        loaded = compiling.loading()
        while not stop() and not loaded.done():
            wait([loaded], timeout=0.01)

    def _search_to_the_end(self, lane: int) -> None:
        self._search(lane, self._context.remaining())

    def _search(self, lane: int, seconds: float) -> None:
        context, ends = self._context, time.monotonic() + seconds

        def stop() -> bool:
            return context.should_stop() or time.monotonic() >= ends

        if stop():
            return
        if not compiling.is_compiled() and lane == 0:
            self._list(lambda: stop() or compiling.is_compiled())
        self._wait_for_search(stop)
        if stop():
            return
        if error := compiling.loading().exception():
            context.note("not-compiled", str(error))
            return
        from workbench.engines.scheduling.search.aiming import search

        with self._encoding_lock:
            self._encoding = self._encoding or Encoding(self._problem, self._windows, context.best)
        search(self._encoding, context, lane, ends - time.monotonic(), context.should_stop)

    def _list(self, stop: Callable[[], bool]) -> None:
        seed = self._context.seed + 1
        for plan in plans(self._problem, self._windows, stop, passes=30, attempts=2000, seed=seed):
            self._context.report(plan, "list")

    def _prove(self, threads: int, seconds: float) -> None:
        """Run CP-SAT, again whenever the search has a better plan for it to beat."""
        problem, context = self._problem, self._context
        too_large = len(problem.duration) * _SECONDS_AN_OPTION > seconds
        if context.should_stop() or (too_large and context.best and not self._small):
            return
        improve = importlib.import_module(_PROVER).improve
        if not self._small and not self._attempts:
            from workbench.engines.scheduling.bounds.blended import least_end

            if end := least_end(problem, self._windows, _SHARE_FOR_SETS * seconds):
                context.report_bound(lower_bound(problem, self._windows, end))
            if context.should_stop():
                return
        if context.best is None and not self._small and not self._attempts:
            from workbench.engines.scheduling.cpsat.cycles import settle_cycles

            settle_cycles(problem, context, seconds / 3)
        turn = Turn(
            context, self._began, seconds, None if self._may_be_proven() else self._seconds / 4
        )

        def should_end() -> bool:
            return turn.should_end() or self._sets_are_due()

        if threads == 1 and self._is_about_modes():
            turn.relax_for(max(seconds / 4, 0.5))
        elif self._is_about_prices():
            turn.relax_for(max(seconds / 8, _SECONDS_FROM_ABOVE))
        while not context.should_stop() and not turn.is_over():
            if self._sets_are_due():
                self._bound_by_sets()
                turn.disregard_bound()
                continue
            turn.begin()
            turn.persists = self._is_about_prices() and not turn.relaxing
            rung = self._next_rung() if turn.persists else math.inf
            self._attempts += 1
            seed, relax = context.seed + self._attempts, turn.relaxing
            improve(
                problem,
                context,
                threads=threads,
                seed=seed,
                relax=relax,
                at_most=rung,
                give_up=should_end,
            )
            if not should_end() and context.bound < rung:
                return

    def _next_rung(self) -> float:
        """An objective to refute, part of the way from the bound to the best plan."""
        best, bound = self._context.best, self._context.bound
        gap = (best.objective - bound) / (abs(best.objective) or 1) if best else 0.0
        if not (best and _GAP_FOR_A_PROOF < gap < math.inf):
            return math.inf
        return bound + (best.objective - bound) * _RUNG

    def _sets_are_due(self) -> bool:
        waited = time.monotonic() - self._began > _SHARE_BEFORE_SETS * self._seconds
        return waited and not self._has_tried_sets and compiling.is_loaded()

    def _bound_by_sets(self) -> None:
        from workbench.engines.scheduling.search.set_bound import least_ends

        problem, context, self._has_tried_sets = self._problem, self._context, True
        ends = time.monotonic() + _SHARE_FOR_SETS * self._seconds

        def stop() -> bool:
            return context.should_stop() or time.monotonic() >= ends

        known = context.bound if usage.is_only_makespan(problem) else 0
        if end := max(least_ends(problem, self._windows, known, stop), default=0):
            context.report_bound(lower_bound(problem, self._windows, end))

    def _is_about_prices(self) -> bool:
        """Then the linear relaxation is weak, and refuting all cheap teams is not."""
        return bool(self._problem.prices) and not self._problem.cost.any() and self._may_be_proven()

    def _is_about_modes(self) -> bool:
        """Then linear programming proves a plan soon or not at all, and plain search may."""
        problem = self._problem
        has_choices = len(problem.duration) > problem.activities
        return has_choices and not (problem.cost.any() or problem.prices)
